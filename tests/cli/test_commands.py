import csv
import io
import os
import re
import subprocess
import sys

import numpy as np
import pytest

import finrate
from finrate.cli.commands.new import Job
from tests.support import BOOK, CASES, COOLER, FINRATE, HOT_BOND, LINED, REPORT_34, RUNS, STARTERS

TEXT = LINED.read_text()
NUMBER = re.compile(r"\d+\.\d+|\d{3,}")
REPORTS = [
    ["rate", HOT_BOND, "--explain"],
    ["rate", CASES / "bundles/oil-cooler.yaml", "--explain"],
    ["field", LINED],
    ["wilson", RUNS, "--case", REPORT_34 / "tubes/bimetal-0.03.yaml", "--explain"],
    ["bond", REPORT_34 / "water-cold.yaml", "--explain"],
    ["steam", REPORT_34 / "steam-run-54.csv", "--area=21.2 ft2"],
    ["materials"],
]


def installed(*arguments, **environment):
    command = [FINRATE, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def on_a_terminal(*arguments, **environment):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    settings = {
        "PATH": os.environ["PATH"],
        "TERM": "xterm",
        "PYTHONIOENCODING": "utf-8",
    } | environment
    with subprocess.Popen(
        [FINRATE, *map(str, arguments)], stdout=theirs, stderr=theirs, env=settings
    ):
        os.close(theirs)
        shown = b""
        try:
            while chunk := os.read(ours, 4096):
                shown += chunk
        except OSError:  # how Linux says that the other end has closed
            pass
    os.close(ours)
    return shown.decode()


def test_the_table_follows_equation_4_5(cli):
    out = cli("rate", LINED).out
    symbols = [
        "1/h_o",
        "R_fo",
        "R_fin",
        "A_m)₁",
        "R_b A_o/A_b",
        "A_m)₂",
        "R_fi A_o/A_i",
        "(1/h_i)",
        "1/U_o",
    ]
    table = out[out.index("Resistances") :]
    assert sorted(symbols, key=table.index) == symbols
    assert re.search(r"Outside film ◀ +1/h_o +0\.1250 +57\.2 +█+\S* +171\.6", table)
    assert re.search(r"U_o +4\.577 +Btu/hr ft² °F", table)


@pytest.mark.campaign
@pytest.mark.parametrize("command", REPORTS, ids=lambda c: c[0])
def test_reports_fit_80_columns_and_lose_no_number_when_narrow(cli, monkeypatch, command):
    wide = cli(*command).out
    assert max(len(line) for line in wide.splitlines() if str(CASES) not in line) <= 80
    monkeypatch.setenv("COLUMNS", "36")
    unplotted = re.sub(r"(?m)^.*(?:[┤│└]|10\^4 x = ).*$", "", wide)
    assert set(NUMBER.findall(unplotted)) <= set(NUMBER.findall(cli(*command).out))


@pytest.mark.campaign
@pytest.mark.parametrize("command", REPORTS, ids=lambda c: c[0])
def test_a_console_without_our_signs(command):
    done = installed(*command, PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert b"?" not in done.stdout


# Those that a step's numbers carry, in SI.
UNITS = {
    "lb/hr ft²": 1.35623e-3,
    "lb/ft³": 16.0185,
    "inH2O": 249.089,
    "ft³/min": 4.71947e-4,
    "hp": 745.7,
    "ft": 0.3048,
    "kW": 1e3,
}
UNITS |= dict.fromkeys(["kg/m² s", "kg/m³", "Pa", "m³/s", "m", "W", "J/kg"], 1)
UNITS |= {"in": 0.0254, "mil": 25.4e-6, "mm": 1e-3, "µm": 1e-6, "kPa": 1e3, "MPa": 1e6}


def evaluated(numbers):
    from math import log, pi, sqrt, tanh

    numbers = re.sub(
        rf"([\d.]+) ({'|'.join(sorted(UNITS, key=len, reverse=True))})",
        lambda m: str(float(m[1]) * UNITS[m[2]]),
        numbers,
    )
    text = numbers.translate(str.maketrans({"×": "*", "−": "-", "²": "**2", "^": "**"}))
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", re.sub(r"√([\d.]+)", r"√(\1)", text))
    return eval(text.replace("√", "sqrt"), {"π": pi, "sqrt": sqrt, "ln": log, "tanh": tanh})


@pytest.mark.campaign
@pytest.mark.parametrize("units", ["us", "si"])
@pytest.mark.parametrize(
    "command",
    [
        ["rate", LINED, "--set=method.fin_tip=convecting"],
        ["rate", HOT_BOND],
        ["rate", HOT_BOND, "--set=bond.multiplier=2", "--set=method.conductivity=by-temperature"],
        ["rate", HOT_BOND, "--set=inside.temperature=150", "--set=bond.multiplier=2"],
        ["rate", CASES / "bundles/oil-cooler.yaml"],
        ["tunnel", CASES / "lab/tunnel.csv", "--case", CASES / "lab/coil.yaml"],
        ["rate", HOT_BOND, "--set=inside.temperature=150", "--set=bond.contact_pressure=2000"],
        ["rate", CASES / "tubes/wrapped-fins.yaml"],
        ["rate", COOLER, "--set=fans.coldest_temperature=0", "--set=outside.film_multiplier=0.9"],
        ["rate", CASES / "bundles/steam-condenser.yaml", "--set=outside.friction_multiplier=2"],
        ["rate", STARTERS / "economiser.yaml", "--set=fins.segment_height=8mm"],
        ["rate", STARTERS / "coil.yaml", "--set=fans.count=2", "--set=fans.speed=80%"],
        ["rate", STARTERS / "aftercooler.yaml", "--set=inside.film_multiplier=1.1"],
        ["rate", STARTERS / "data-sheet.yaml"],
        ["runs", CASES / "lab/monthly.csv", "--area=20m2", "--mean=arithmetic"],
        ["wilson", RUNS, "--case", REPORT_34 / "tubes/all-aluminum.yaml"],
        ["bond", REPORT_34 / "printed-intercepts.yaml"],
        ["bond", REPORT_34 / "printed-steam-35.yaml"],
    ],
)
def test_the_numbers_of_each_step_give_its_result(cli, command, units):
    working = cli(*command, "--explain", "--units", units).out.partition("\nWorking")[2]
    working = working.replace("\u00a0", "")
    steps = [re.split(r"\n +(?:\S+ )?= ", step) for step in working.split("\n\n")]
    sums = [
        (" ".join(s[2].split()), s[3]) for s in steps if len(s) == 4 and not s[2].startswith("that")
    ]
    assert len(sums) >= 4
    for numbers, result in sums:
        value, _, unit = result.strip().partition("\n")[0].partition(" ")
        if stated := re.fullmatch(r"(\(.*\)) ([A-Za-z][^()]*)", numbers):
            numbers, value = stated[1], float(value) * UNITS[unit] / UNITS[stated[2]]
        factor = UNITS[unit] if unit and re.search(r"\d (?:lb|kg|ft|m|in|Pa|hp|kW)", numbers) else 1
        assert evaluated(numbers) == pytest.approx(float(value) * factor, rel=2e-3), numbers


def test_colour_only_on_a_terminal_that_allows_it():
    assert "\x1b[" in on_a_terminal("rate", BOOK)
    assert "\x1b[" not in on_a_terminal("rate", BOOK, NO_COLOR="1")
    assert b"\x1b[" not in installed("rate", BOOK).stdout


@pytest.mark.campaign
def test_long_work_shows_progress_on_a_terminal():
    assert "Sweeping" in on_a_terminal("sweep", COOLER, "--vary=outside.face_velocity=2:4m/s:4000")


def test_users_text_stays_text(cli, write):
    path = write(
        "c.yaml", TEXT.replace("Steel-lined tube on hot oil", '"=SUM(1) [mm] [/bold] {x} \\e[2J"')
    )
    assert "=SUM(1) [mm] [/bold] {x}  [2J" in cli("rate", path).out
    assert "[mm] [/bold]" in on_a_terminal("rate", path)
    row = next(csv.DictReader(io.StringIO(cli("rate", path, "--format=csv").out)))
    assert row["title"].startswith("'=SUM")


def test_a_batch_goes_on_past_a_bad_case(cli, write, tmp_path):
    write("b/z.yaml", TEXT)
    write("b/a/si.YML", (CASES / "data-book/example-si.yaml").read_text())
    write("b/bad.yaml", "tube: 1")
    write("b/.hidden.yaml", "tube: 1")
    write("b/study.yaml", (REPORT_34 / "water-cold.yaml").read_text())
    (tmp_path / "b/loop").symlink_to(tmp_path / "b")
    outcome = cli("rate", tmp_path / "b", "-", "--format=json", stdin=TEXT)
    assert outcome.status == 1
    assert [os.path.basename(r["case"]) for r in outcome.records] == ["si.YML", "z.yaml", "<stdin>"]
    assert {r["units"]["coefficient"] for r in outcome.records} == {"W/m2 K"}
    assert "study.yaml: passed over" in outcome.err
    assert "hidden" not in outcome.err


@pytest.mark.campaign
def test_all_our_cases_rate_a_line_each(cli):
    outcome = cli("rate", CASES)
    assert outcome.status == 0
    assert outcome.out.count(".yaml") == len(list(CASES.rglob("*.yaml"))) - outcome.err.count(
        "passed over"
    )
    assert cli("rate", BOOK, LINED, "--detail").out.count("Resistances") == 2


def test_csv_columns_are_stable_and_hold_the_json_values(cli):
    short, long = (cli("rate", case, "--format=csv").out.splitlines() for case in (BOOK, COOLER))
    assert short[0] == long[0]
    assert (
        float(next(csv.DictReader(long))["bundle.duty"]) == finrate.rate(COOLER)["bundle"]["duty"]
    )


def test_the_library_returns_the_commands_json(cli):
    assert cli("rate", COOLER, "--format=json").records == [finrate.rate(COOLER)]
    assert cli("wilson", RUNS, "--format=json").records == finrate.wilson(RUNS)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["rate"], 2),
        (["rate", LINED, "--units=imperial"], 2),
        (["rate", LINED, "--set=fins.hight=1"], 2),
        (["rate", LINED, "--set=fins.height"], 2),
        (["rate", LINED, "--set=fins.height=-1"], 1),
        (["rate", "missing.yaml"], 1),
        (["rate", REPORT_34 / "water-cold.yaml"], 1),
        (["rate", CASES / "lab/logs"], 1),
        (["bond", LINED], 1),
        (["wilson", RUNS, "--plot=fit.bmp"], 2),
        (["wilson", RUNS, "--exponent=-1"], 2),
        (["materials", "gold"], 2),
    ],
)
def test_exit_statuses(cli, arguments, status):
    outcome = cli(*arguments)
    assert (outcome.status, outcome.out) == (status, "")
    assert outcome.err


@pytest.mark.parametrize(("command", "status"), [('rate "$1" >&-', 0), ("rate - <&- 2>&-", 1)])
def test_closed_streams(command, status):
    done = subprocess.run(["sh", "-c", f'"$0" {command}', FINRATE, BOOK], capture_output=True)
    assert (done.returncode, done.stderr) == (status, b"")


def test_a_closed_pipe_is_quiet():
    command = [FINRATE, "sweep", LINED, "--vary=fins.height=0.3:0.6:50000", "--format=csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


@pytest.mark.campaign
@pytest.mark.parametrize(
    "options", [[], ["--bundle"], *([job, f"--units={u}"] for job in Job for u in ("us", "si"))]
)
def test_a_new_case_rates_without_a_warning(cli, options):
    outcome = cli("rate", "-", stdin=cli("new", *options).out)
    assert (outcome.status, outcome.err) == (0, "")


@pytest.mark.campaign
def test_a_starters_values_do_not_depend_on_its_units(cli):
    for job in list(Job)[2:]:
        us, si = (
            cli(
                "rate", "-", "--units=si", "--show=bundle.duty", stdin=cli("new", job, each).out
            ).out
            for each in ("--units=us", "--units=si")
        )
        assert us == si


def test_help_puts_the_main_options_first(cli):
    text = cli("wilson", "--help").out
    assert text.index("\n  --case") < text.index("More:") < text.index("\n  --outside-density")


def test_version_help_and_completion(cli):
    assert cli("--version").out == f"finrate {finrate.__version__}\n"
    for name in (
        "rate",
        "sweep",
        "solve",
        "field",
        "wilson",
        "steam",
        "bond",
        "new",
        "materials",
        "schema",
    ):
        assert f"  finrate {name}" in cli(name, "--help").out.partition("Example")[2]
    done = installed(_FINRATE_COMPLETE="complete_bash", COMP_WORDS="finrate wi", COMP_CWORD="1")
    assert done.stdout.split() == [b"wilson"]


def test_the_module_runs_too():
    assert subprocess.run(
        [sys.executable, "-m", "finrate", "--version"], capture_output=True
    ).stdout.startswith(b"finrate")


def test_a_rig_file_in_a_folder_of_cases_is_passed_over(cli, write, tmp_path):
    write("case.yaml", cli("new").out)
    rig = write("rig.yaml", "columns: {flow: F1}\ninside: hot\n")
    done = cli("rate", tmp_path)
    assert (done.status, "passed over" in done.err) == (0, True)
    assert "--rig" in cli("rate", rig).err


def test_files_of_a_clean_and_a_fouled_tube_are_not_pooled_in_silence(cli, write):
    def runs(name, resistance):
        flows = np.array([0.2, 0.3, 0.5, 0.8, 1.2])
        outlets = 80 - 65 * np.exp(-1 / (4180 * flows * (resistance + 3e-4 * flows**-0.8)))
        rows = "".join(f"{w},15,{t:.3f},80\n" for w, t in zip(flows, outlets, strict=True))
        return write(name, f"flow [kg/s],inlet [C],outlet [C],bath [C]\n{rows}")

    clean, again, fouled = runs("a.csv", 4e-4), runs("b.csv", 4e-4), runs("c.csv", 6e-4)
    assert "--group file" in cli("wilson", clean, fouled).err
    assert "--group file" not in cli("wilson", clean, again).err
    assert cli("wilson", clean, fouled, "--group=file").status == 0


def test_a_long_table_may_show_only_text(cli, tmp_path):
    table = tmp_path / "ambients.csv"
    table.write_text("outside.temperature [F]\n" + "".join(f"{t}\n" for t in range(50, 90)))
    arguments = "rate", COOLER, "--each", table, "--show=air.correlation"
    done = cli(*arguments)
    assert done.status == 0
    assert "esdu" in done.out
    drawn = cli(*arguments, "--plot", tmp_path / "trend.png")
    assert drawn.status == 2
    assert "air.correlation is text" in drawn.err
