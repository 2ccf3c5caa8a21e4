import io
import os
import subprocess

import pytest

import finrate
from finrate.cli.main import COMMANDS
from finrate.reports.render import terminal
from finrate.reports.render.screen import Screen
from tests.support import CASES, COOLER, FINRATE, LINED


def piped(page, *arguments):
    environment = os.environ | {"PYTHONIOENCODING": page}
    return subprocess.run([FINRATE, *map(str, arguments)], env=environment, capture_output=True)


@pytest.mark.campaign
@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help(command):
    done = piped("cp437", *command.split(), "--help")
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"Usage" in done.stdout


@pytest.mark.campaign
@pytest.mark.parametrize("page", ["cp1252", "cp437"])
def test_results_and_errors(page):
    assert piped(page, "--help").returncode == 0
    for arguments in [COOLER, "--explain"], [COOLER, "--each", CASES / "tasks/readings.csv"]:
        done = piped(page, "rate", *arguments)
        assert done.returncode == 0
        assert b"?" not in done.stdout
    for wrong in "--Δ", "--set=fins.Δ=1", "--units=Δ":
        done = piped(page, "rate", LINED, wrong)
        assert done.returncode == 2
        assert b"Traceback" not in done.stderr


def test_a_starter_reads_back(write):
    case = write("case.yaml", piped("cp437", "new", "--bundle").stdout)
    assert finrate.rate(case)["warnings"] == []


@pytest.mark.parametrize("is_classic", [False, True])
def test_a_classic_windows_console_gets_no_escape_codes(monkeypatch, is_classic):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr(terminal, "detect_legacy_windows", lambda: is_classic)
    stream = io.StringIO()
    monkeypatch.setattr(stream, "isatty", lambda: True)
    terminal.Terminal(Screen(stream)).message("error", "no such file", [])
    assert ("\x1b" in stream.getvalue()) != is_classic
