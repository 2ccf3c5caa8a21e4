PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test campaigns lint format bench validation docs

demo: $(VENV)/.run
	$(BIN)/finrate rate cases/data-book/example.yaml

test: $(VENV)/.dev
	$(BIN)/python -m pytest -q --numprocesses auto --dist worksteal -m "not campaign"

campaigns: $(VENV)/.dev
	$(BIN)/python -m pytest -q --numprocesses auto --dist worksteal -m campaign

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

format: $(VENV)/.dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

bench: $(VENV)/.dev
	$(BIN)/python -m tests.bench

validation: $(VENV)/.dev
	$(BIN)/python -m tests.pages validation

docs: $(VENV)/.dev
	$(BIN)/python -m tests.pages text pictures

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "finrate needs Python 3.11 or later: try make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	$(BIN)/python -m compileall -q finrate
	@touch $@

$(VENV)/.dev: $(VENV)/.run
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@
