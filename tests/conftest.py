import gc
import json
import os
import sys
from typing import NamedTuple

import pytest
from typer.testing import CliRunner

from finrate.cli.main import build_app

# As the command sets them. The tests run on every core already, and CoolProp then loads quickly.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY", "1")


def pytest_collection_finish():
    """As the command does: what has been imported is not searched for garbage again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def cli(monkeypatch):
    """Run a command in this process. An exception that would be a traceback fails the test."""
    monkeypatch.delenv("COLUMNS", raising=False)

    def run(*arguments, stdin=None):
        words = [str(each) for each in arguments]
        monkeypatch.setattr(sys, "argv", ["finrate", *words])
        result = CliRunner().invoke(build_app(words), words, input=stdin, catch_exceptions=False)
        return Outcome(result.exit_code, result.stdout, result.stderr)

    return run


@pytest.fixture
def write(tmp_path):
    def to_file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return to_file
