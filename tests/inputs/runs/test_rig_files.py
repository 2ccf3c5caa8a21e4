import shutil

import numpy as np
import pytest
import yaml

import finrate
from tests.inputs.runs.test_form import FLOWS, HOT, RIGHT, TAGS, UA, table, ua_of
from tests.lab.made_rigs import filled, readings, true_answers
from tests.mutations import mutate
from tests.support import CASES, REPORT_34, RUNS, warned

FILES = CASES.parent / "tests/inputs/runs/files"
RIG = """columns:
  hot_inlet: T1
  hot_outlet: T2
  cold_inlet: T3
  cold_outlet: T4
  hot_flow: '#1'
  cold_flow: F1
inside: hot
"""


@pytest.fixture
def runs(write):
    return write("r.csv", table(FLOWS | TAGS))


@pytest.mark.parametrize(
    "command",
    [
        ["wilson", RUNS, "--case", REPORT_34 / "tubes/bimetal-0.03.yaml", "--mean=arithmetic"],
        ["wilson", RUNS, "--no-temperature-correction", "--accuracy=flow=1%", "--exponent=fit"],
        ["wilson", CASES / "lab/runs-european.csv"],
        ["wilson", CASES / "lab/logs", "--runs-by=file"],
        ["wilson", FILES / "air-in-tube.csv"],
        ["wilson", FILES / "kern-case.csv"],
        ["wilson", FILES / "ambient-pressure.csv"],
        ["wilson", FILES / "inside-ignored.csv", "--inside=hot"],
        ["wilson", FILES / "short-names.csv", "--inside=cold"],
        ["runs", FILES / "no-bath-column.csv", "--value=bath=80 C"],
        ["runs", FILES / "labview.lvm"],
        ["runs", FILES / "duration.xlsx"],
        ["runs", FILES / "gauge-kpa.csv", "--column=steam_pressure=#4 [kPag]"],
        ["tunnel", CASES / "lab/tunnel.csv", "--case", CASES / "lab/coil.yaml"],
        ["steam", REPORT_34 / "steam-runs.csv", "--group=tube", "--inlet-weight=0.5"],
    ],
    ids=lambda command: f"{command[0]} {command[1].name}",
)
def test_a_written_rig_reads_the_file_as_it_was_read(cli, tmp_path, command):
    rig = tmp_path / "rig.yaml"
    first = cli(*command, "--write-rig", rig, "--format=json")
    again = cli(*command[:2], "--rig", rig, "--format=json")
    assert (first.status, again.status) == (0, 0), again.err
    for a, b in zip(first.records, again.records, strict=True):
        assert [a.get(k) for k in ("runs", "fit", "tube")] == [
            b.get(k) for k in ("runs", "fit", "tube")
        ]


def test_one_round_of_answers_is_enough(cli, write, tmp_path):
    steady = readings(UA, HOT, 0.5, 70.0, 15.0, "")
    headers = {role: f"{tag[:2]}: 'a' #b {{x}}" for role, tag in TAGS.items()} | {"hot_flow": "F1"}
    path, rig = write("r.csv", table(headers, steady)), tmp_path / "rig.yaml"
    assert "add --write-rig" in cli("runs", path).err
    asked = cli("runs", path, "--write-rig", rig)
    assert (asked.status, "add --write-rig" in asked.err) == (1, False)
    text = rig.read_text()
    assert cli("runs", path, "--rig", rig).err.count("still open") == text.count("# OPEN") == 10
    rig.write_text(filled(text, true_answers(headers)))
    assert ua_of(cli("runs", path, "--rig", rig, "--format=json")) == RIGHT
    again = tmp_path / "again.yaml"
    assert cli("runs", path, "--rig", rig, "--write-rig", again).status == 0
    assert yaml.safe_load(again.read_text())["columns"]["inlet"] == "T1: 'a' #b {x} [C]"


def test_a_written_rig_shows_how_to_answer_what_was_a_default(cli, tmp_path):
    assert cli("runs", RUNS, "--write-rig", tmp_path / "rig.yaml").status == 0
    assert "\n# fluid: FLUID\n" in (tmp_path / "rig.yaml").read_text()


def test_no_file_is_written_over(cli, write, runs):
    rig = write("rig.yaml", RIG)
    for more in [], ["--rig", rig]:
        assert "exists" in cli("runs", runs, "--write-rig", rig, *more).err
    assert cli("runs", runs, "--write-rig", runs).status == 2
    assert rig.read_text() == RIG


def test_the_command_line_wins_role_by_role(write, runs):
    rig = write(
        "rig.yaml", RIG.replace("F1", "F2") + "mean: arithmetic\nparallel: yes\nexponent: 1\n"
    )
    (result,) = finrate.runs(
        runs, rig=rig, columns={"cold_flow": "F1"}, mean="log", arrangement="counter"
    )
    assert [run["ua"] for run in result["runs"]] == RIGHT
    assert "exponent: not for this command" in result["assumptions"]["rig"]["value"]
    (result,) = finrate.runs(runs, rig=rig, values="cold_flow=1 kg/s")
    assert (result["runs"][0]["outside_flow"], result["runs"][0]["arrangement"]) == (1, "parallel")


def test_the_case_is_found_from_the_rig_and_the_sheet_shows_the_rig(cli, write, tmp_path, runs):
    rig = write("lab/rig.yaml", RIG + "case: tubes\\t.yaml  # the rig's own\n")
    write("lab/tubes/t.yaml", (REPORT_34 / "tubes/all-aluminum.yaml").read_text())
    assert cli("runs", runs, "--rig", rig, "--report", tmp_path / "s.html").status == 0
    assert "hot_outlet: T2" in (tmp_path / "s.html").read_text()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("runsby: file", "rig.yaml:9: 'runsby' is no key of a rig file. Did you mean 'runs_by'?"),
        ("runs_by: day", "rig.yaml:9: runs_by: 'day' is not one of"),
        ("inside: cold", "rig.yaml:9: 'inside' is repeated"),
        ("area: 2", "rig.yaml:9: area: '2' has no unit"),
        ("area:", "rig.yaml:9: area has no value"),
        ("area: [1, 2]", "rig.yaml:9: area takes one value"),
        ("fluid: watr", "rig.yaml:9: fluid:"),
        ("parallel: maybe", "rig.yaml:9: parallel must be true or false"),
        ("values:\n  barometer: 1 bar\n  bth: 80 C", "rig.yaml:9: values: 'bth' is not a role"),
        ("values:\n  bath: #3", "rig.yaml:10: bath has no value. Give one, in quotes"),
        ("case: gone.yaml", "rig.yaml:9: there is no file"),
        ("tube: {}", "rig.yaml:9: this is a case"),
    ],
)
def test_a_fault_is_shown_where_it_stands(cli, write, runs, line, words):
    outcome = cli("runs", runs, "--rig", write("rig.yaml", RIG + line))
    assert (outcome.status, words in outcome.err) == (1, True), outcome.err


def test_another_rigs_file_is_one_error(cli, write):
    message = cli("runs", RUNS, "--rig", write("rig.yaml", RIG)).err
    assert message.count("error:") == 1
    assert "rig.yaml: no header is 'T1' or 'T2'" in message


@pytest.mark.campaign
def test_a_study_takes_a_rig_for_all_or_for_one(write, tmp_path):
    folder = shutil.copytree(REPORT_34, tmp_path / "r")
    study, runs = folder / "water-cold.yaml", folder / "water-runs.csv"
    expected = finrate.bond(study)["specimens"]
    runs.write_text(runs.read_text().replace("inlet [", "TC1 ["))
    with pytest.raises(finrate.InputError, match=r"rig: rig\.yaml"):
        finrate.bond(study)
    rig = write("r/rig.yaml", "columns: {inlet: TC1}")
    assert finrate.bond(study, rig=rig)["specimens"] == expected
    entries = yaml.safe_load(study.read_text())
    for entry in entries["reference"], *entries["specimens"]:
        entry["rig"] = "rig.yaml"
    study.write_text(yaml.safe_dump(entries))
    rig.write_text("columns: {inlet: TC1}\nexponent: 0.7")
    result = finrate.bond(study)
    assert result["specimens"] == expected
    assert warned(result, "exponent", "not used")


def test_a_study_of_tagged_runs_is_asked_about_its_streams(write, tmp_path):
    study = shutil.copytree(REPORT_34, tmp_path / "r") / "s.yaml"
    entry = f"{{case: tubes/all-aluminum.yaml, runs: '{CASES / 'lab/tags.csv'}'}}"
    study.write_text(f"reference: {entry}\nspecimens: [{entry}]")
    with pytest.raises(finrate.InputError, match="Two streams, or one stream in a bath"):
        finrate.bond(study)
    tube = finrate.bond(study, rig=CASES / "lab/tags-rig.yaml", units="si")["reference"]
    assert (tube["form"], tube["intercept"]) == ("modified", pytest.approx(8e-4, rel=0.01))


@pytest.mark.campaign
def test_mutated_rigs_are_read_or_refused(cli, write, runs):
    rng, statuses = np.random.default_rng(11), set()
    for _ in range(100):
        text = mutate(RIG + "rows: 2\naccuracy: {flow: 1 %}\nlabels: [A=cross]\n", rng)
        outcome = cli("runs", runs, "--rig", write("rig.yaml", text), "--format=json")
        assert ("error:" in outcome.err) == (outcome.status == 1) == (outcome.out == ""), text
        statuses.add(outcome.status)
    assert statuses == {0, 1}


BATH = "flow [kg/s],inlet [C],outlet [C],bath [C]\n1,20,30,120"
STEAM = "flow [kg/s],inlet [C],outlet [C],P [barg]\n1,20,30,2"


@pytest.mark.parametrize(
    ("text", "mapping", "words"),
    [
        (BATH, "bath: bath [F]", "in F. The file says C."),
        (BATH.replace("bath [C]", "bath_C"), "bath: bath [F]", "in F. The file says C."),
        ("flow,inlet,outlet,bath\nkg/s,C,C,C\n1,20,30,120", "bath: bath [F]", "The file says C."),
        (BATH, "flow: flow [kg/h]", "in kg/h. The file says kg/s."),
        (BATH, "flow: flow [L/s]", "in L/s. The file says kg/s."),
        (STEAM, "steam_pressure: P [bara]", "in bara. The file says barg."),
    ],
)
def test_a_rig_for_other_units_is_a_serious_finding(cli, write, text, mapping, words):
    rig = write("rig.yaml", f"columns:\n {mapping}")
    outcome = cli("runs", write("r.csv", text), "--rig", rig, "--strict")
    assert outcome.status == 3
    assert words in " ".join(outcome.err.split())
    assert "[serious: rig-unit]" in outcome.err


def test_a_unit_that_overrules_the_file_is_obeyed_and_told(write):
    path = write("r.csv", BATH)
    (in_fahrenheit,) = finrate.runs(write("f.csv", BATH.replace("bath [C]", "bath [F]")))
    by_place = write("rig.yaml", "columns: {bath: '#4 [F]'}")
    for options in {"columns": "bath=bath [F]"}, {"rig": by_place}:
        (result,) = finrate.runs(path, **options)
        assert result["runs"] == in_fahrenheit["runs"]
        assert warned(result, "The file says C")
    (meant,) = finrate.runs(path, rig=write("meant.yaml", "columns: {bath: 'bath [C] [F]'}"))
    assert (meant["runs"], meant["warnings"]) == (in_fahrenheit["runs"], [])


@pytest.mark.parametrize(
    ("text", "mapping"),
    [(BATH, "bath: bath [°C]"), (STEAM.replace("barg", "bar"), "steam_pressure: P [barg]")],
)
def test_a_rig_may_spell_a_unit_otherwise_or_add_its_datum(write, text, mapping):
    rig = write("rig.yaml", f"columns:\n {mapping}")
    assert finrate.runs(write("r.csv", text), rig=rig)[0]["warnings"] == []


def test_a_header_that_only_looks_like_an_open_question_is_read(write):
    path = write("r.csv", BATH.replace("inlet", "T1_PV-OR-SP"))
    (result,) = finrate.runs(path, rig=write("rig.yaml", "columns: {inlet: T1_PV-OR-SP}"))
    assert result["columns"]["inlet"] == ["T1_PV-OR-SP [C]"]
