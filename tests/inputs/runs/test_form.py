"""Columns that headers do not place are asked about with one form, unless a balance places them."""

import re

import numpy as np
import pytest
import yaml

import finrate
from tests.lab.made_rigs import HEAT, filled, readings, true_answers
from tests.mutations import mutate
from tests.support import codes, warned

UA = 900.0
HOT, COLD = np.array([0.3, 0.45, 0.6]), np.array([0.9, 0.5, 0.8])
TWO = readings(UA, HOT, COLD, 70.0, 15.0, "")
NAMED = {
    "hot_inlet": "hot in [C]",
    "hot_outlet": "hot out [C]",
    "cold_inlet": "cold in [C]",
    "cold_outlet": "cold out [C]",
}
TAGS = {role: f"T{n} [C]" for n, role in enumerate(NAMED, 1)}
FLOWS = {"hot_flow": "F2 [kg/s]", "cold_flow": "F1 [kg/s]"}
METERED = NAMED | {"hot_flow": "hot flow [kg/s]", "cold_flow": "cold flow [kg/s]"}


def table(headers, values=TWO, **more):
    columns = {header: values[role] for role, header in headers.items()} | more
    rows = zip(*np.broadcast_arrays(*columns.values()), strict=True)
    return "\n".join([",".join(columns), *(",".join(map(str, row)) for row in rows)])


def ua_of(outcome):
    return [run["ua"] for run in outcome.records[0]["runs"]]


RIGHT = pytest.approx([UA] * 3, rel=3e-3)


@pytest.fixture
def form(cli, write, tmp_path):
    """The form that a file is asked with, as --write-rig saves it."""

    def of_text(text, *options, command="runs"):
        saved = tmp_path / "form.yaml"
        saved.unlink(missing_ok=True)
        assert cli(command, write("r.csv", text), *options, "--write-rig", saved).status == 1
        return saved.read_text()

    return of_text


@pytest.fixture
def one_round(cli, write, form, tmp_path):
    """What comes of a file once its form is answered, and any `more` lines are added."""

    def of_text(text, answers, more="", command="runs"):
        rig = write("rig.yaml", filled(form(text, command=command), answers) + more)
        outcome = cli(command, tmp_path / "r.csv", "--rig", rig, "--format=json")
        assert outcome.status == 0, outcome.err
        return outcome

    return of_text


# What a heat balance leaves to be said of two streams of water.
UNPLACED = {"inside": "hot", "fluid": "water", "outside_fluid": "water", "arrangement": "counter"}


def open_in(text):
    return re.findall(r"(?m)^ *([^:#]+?): .*# OPEN$", text)


def test_the_one_placing_that_balances_fills_the_form(cli, form, one_round):
    for temperatures in NAMED, TAGS:
        text = table(FLOWS | temperatures)
        message = cli("runs", "-", stdin=text).err
        assert "the duties agree within 1 %, if both streams are water" in message
        assert open_in(form(text)) == list(UNPLACED)
        assert ua_of(one_round(text, UNPLACED)) == RIGHT


def test_a_balance_with_no_units_fills_the_form_and_leaves_the_rest_open(form, one_round):
    headers = {role: header.partition(" ")[0] for role, header in (FLOWS | TAGS).items()}
    assert yaml.safe_load(form(table(headers)))["columns"]["hot_flow"] == "F2 [UNIT]"
    assert ua_of(one_round(table(headers), true_answers(headers), command="runs")) == RIGHT


def test_a_balance_does_not_overrule_a_mapping(cli, write):
    message = cli("runs", write("r.csv", table(FLOWS | TAGS)), "--column=hot_flow=F1").err
    assert "agree" not in message


def test_a_balance_keeps_what_the_headers_say_of_the_tube(cli, write):
    headers = FLOWS | TAGS | {"cold_inlet": "Tube TC3 [C]"}
    assert "inside: cold" in cli("runs", write("r.csv", table(headers))).err


@pytest.mark.parametrize(
    "text",
    [
        table(TAGS | {"hot_flow": "Flow [kg/s]"}, readings(UA, HOT, 0.5, 70.0, 15.0, "")),
        table(TAGS | FLOWS, readings(UA, HOT, HOT * 1.01, 70.0, 15.0, "")),
        table(
            NAMED | FLOWS,
            readings(UA, HOT, HOT * np.array([1.35, 1.41, 1.47]), 70.0, 15.0, "")
            | {"hot_flow": 2 * HOT},
        ),
    ],
    ids=["one meter", "equal flows balance either way", "an unnamed oil balances the wrong way"],
)
def test_nothing_else_is_placed_by_the_readings(cli, write, text):
    message = cli("runs", write("r.csv", text)).err
    assert "agree" not in message
    assert message.count("flow: 'HEADER [UNIT]'") >= 1


def test_the_form_asks_the_same_of_every_file_and_is_printed_as_it_is_saved(cli, form, tmp_path):
    asked = set()
    for text in (
        "a,b,c,d\n1,20,30,80",
        "flow,inlet,outlet,bath\n1,20,30,80",
        table(NAMED | {"cold_flow": "Flow [kg/s]"}),
        "Oil flow [kg/s],Oil in [C],Oil out [C],Steam temp [C]\n1,20,30,100",
    ):
        saved = form(text).partition("\n\n")[2].splitlines()
        printed = cli("runs", tmp_path / "r.csv").err.splitlines()
        assert [line.removeprefix("  ") for line in printed[-2 - len(saved) : -2]] == saved
        asked.add(tuple(line for line in saved if line.lstrip().startswith("#")))
    (questions,) = asked
    assert re.findall(r"# (\d)\. ", "".join(questions)) == list("12345")


def test_what_the_headers_settle_is_filled_in(form):
    text = "Water flow [kg/s],Water inlet [C],Coil exit,Fume supply,Stack\n0.1,12,32,90,55"
    saved = form(text)
    assert yaml.safe_load(saved)["columns"]["inlet"] == "Water inlet [C]"
    second = ["outside_inlet", "outside_outlet", "bath", "outside_flow", "outside_fluid"]
    assert open_in(saved) == ["outlet", *second, "arrangement"]
    half = "Water flow [kg/s],Water in [C],Water out [C],Air flow [kg/s],T9 [C],Air out [C]"
    assert open_in(form(f"{half}\n1,80,70,2,20,40")) == ["outside_inlet", "bath", "arrangement"]
    bare = form("flow,inlet,outlet,bath\n1,20,30,80")
    assert open_in(bare) == ["inlet", "outlet", "bath", "flow", "fluid"]


def test_tags_that_look_like_short_forms_are_not_filled_in(form):
    saved = form("FI1 [kg/s],TI2 [C],TI3 [C],TI4 [C]\n1,20,30,80")
    assert set(yaml.safe_load(saved)["columns"].values()) == {"HEADER [UNIT]"}


def test_a_second_stream_is_not_taken_for_a_bath(one_round):
    text = "Water flow [kg/s],Water inlet [C],Coil exit,Fume supply,Stack\n0.1,12,32,90,55"
    answers = {"outlet": "Coil exit [C]", "outside_inlet": "#4 [C]", "outside_outlet": "Stack [C]"}
    difference = (58 - 43) / np.log(58 / 43)
    found = ua_of(one_round(text, answers | {"arrangement": "counter"}))
    assert found == pytest.approx([0.1 * 4183 * 20 / difference], rel=1e-3)


def test_a_gas_is_not_taken_for_water(one_round):
    answers = {"flow": "meter [m3/h]", "inlet": "t_a [C]", "outlet": "t_b [C]", "bath": "T_b [C]"}
    outcome = one_round("meter,t_a,t_b,T_a,T_b\n20,22,68,100.4,100", answers | {"fluid": "air"})
    flow = 20 / 3600 * 101325 / (287.05 * 295.15)
    assert ua_of(outcome) == pytest.approx([flow * 1007 * np.log(78 / 32)], rel=2e-3)


ENDS = """mode,T1,T2,M,t1,t2,m
C,70,50,0.05,35,15,0.05
C,70,46,0.05,27,15,0.10
P,70,52,0.05,15,33,0.05
P,70,48,0.05,15,26,0.10"""


@pytest.mark.parametrize(("enters", "leaves"), [("t2", "t1"), ("t1", "t2")])
def test_thermometers_may_be_named_by_their_end(one_round, enters, leaves):
    answers = {
        "inlet": "T1 [C]",
        "outlet": "T2 [C]",
        "flow": "M [kg/s]",
        "outside_flow": "m [kg/s]",
    }
    answers |= {"outside_inlet": f"{enters} [C]", "outside_outlet": f"{leaves} [C]"}
    answers |= {"fluid": "water", "outside_fluid": "water"}
    outcome = one_round(ENDS, answers, "labels: {C: counter, P: parallel}")
    differences = [35, 12 / np.log(43 / 31), 36 / np.log(55 / 19), 33 / np.log(55 / 22)]
    duties = 0.05 * HEAT * np.array([20, 24, 18, 22])
    assert ua_of(outcome) == pytest.approx(duties / differences, rel=2e-3)
    assert f"enters at '{leaves}'" in outcome.records[0]["assumptions"]["reversed_stream"]["value"]


def test_one_run_that_goes_backwards_is_a_fault_and_no_reversal(cli, write):
    text = ENDS.replace("T1,T2,M,t1,t2,m", "Thi,Tho,mh,Tco,Tci,mc").replace("15,26", "26,15")
    labels = "--label=C=counter", "--label=P=parallel"
    assert "row 4" in cli("runs", write("r.csv", text), "--input-units=si", *labels).err


def test_steam_may_be_inside_with_the_one_stream_outside(one_round):
    values = readings(UA, HOT, None, 100.0, 20.0, "heats")
    text = table({role: f"C{n}" for n, role in enumerate(values)}, values)
    answers = {"outside_flow": "C0 [kg/s]", "outside_inlet": "C1 [C]", "outside_outlet": "C2 [C]"}
    outcome = one_round(text, answers | {"bath": "C3 [C]", "outside_fluid": "water"})
    assert (ua_of(outcome), "flow" in outcome.records[0]["runs"][0]) == (RIGHT, False)


@pytest.mark.parametrize("inside", ["hot", "cold"])
def test_a_lone_flow_is_not_given_to_whichever_stream_is_inside(one_round, inside):
    headers = NAMED | {"cold_flow": "Flow [kg/s]"}
    assert ua_of(one_round(table(headers), true_answers(headers, inside))) == RIGHT


def test_an_empty_column_is_no_reading(cli, write, one_round):
    headers = METERED | {"cold_inlet": "t_cold_in_pt100 [C]", "cold_outlet": "t_cold_out_pt100 [C]"}
    path = write("r.csv", table(headers, **{"cold in [C]": "", "cold out [C]": "n/a"}))
    message = cli("runs", path).err
    assert message.count("(empty)") == 2
    assert ua_of(one_round(path.read_text(), UNPLACED)) == RIGHT


def test_a_bath_is_never_guessed(form, one_round):
    values = readings(UA, HOT, None, 80.0, 20.0, "cools")
    own = {"flow": "flow [kg/s]", "inlet": "Tin [C]", "outlet": "Tout [C]", "bath": "Tamb [C]"}
    assert "bath" in open_in(form(table(own, values)))
    outcome = one_round(table(own, values), true_answers(own))
    assert (ua_of(outcome), "lower bound" in outcome.err) == (RIGHT, True)


@pytest.mark.parametrize(("header", "value"), [("p_atm", 1.01), ("p_atm", 1012), ("p [kPa]", 101)])
def test_a_barometer_is_not_steam(one_round, header, value):
    headers = METERED | {"hot_inlet": "t_sole_in [C]", "hot_outlet": "t_sole_out [C]"}
    del headers["hot_flow"]
    assert ua_of(one_round(table(headers, **{header: value}), true_answers(headers))) == RIGHT


def test_runs_with_steam_inside_have_a_form_of_their_own(one_round):
    answers = {"inlet_pressure": "A [bara]", "condensate": "B [kg/s]", "bath": "C [C]"}
    outcome = one_round("A,B,C\n1.01325,0.01,50", answers, command="steam")
    assert ua_of(outcome) == pytest.approx([0.01 * 2256.5e3 / 49.974], rel=1e-3)


def test_steam_near_one_atmosphere_is_read_with_a_warning(write):
    values = readings(UA, HOT, None, 99.974, 20.0, "heats")
    own = {"flow": "flow [kg/s]", "inlet": "in [C]", "outlet": "out [C]"}
    (result,) = finrate.runs(write("r.csv", table(own, values, **{"pressure [atm]": 1})))
    assert [run["ua"] for run in result["runs"]] == RIGHT
    assert warned(result, "as a barometer does")
    (result,) = finrate.runs(write("r.csv", table(own, values, p_atm=2.0)))
    assert result["assumptions"]["outside_fluid"]["value"] == "saturated steam"


def test_a_row_of_units_wins_over_a_last_word(cli, write):
    lines = table({role: role for role in METERED}, p_atm=1002).splitlines()
    path = write("r.csv", "\n".join([lines[0], "C,C,C,C,kg/s,kg/s,mbar", *lines[1:]]))
    assert ua_of(cli("runs", path, "--column=barometer=p_atm", "--format=json")) == RIGHT
    assert "no barometer reads" in cli("runs", path, "--column=barometer=p_atm [bar]").err


@pytest.mark.parametrize("inside", ["hot", "cold"])
def test_a_fluid_with_no_name_is_given_by_its_properties(one_round, inside):
    headers = {r: h.replace("hot", "Oil").replace("cold", "Water") for r, h in METERED.items()}
    oil = "" if inside == "hot" else "outside_"
    answers = true_answers(headers, inside) | {f"{oil}fluid": "none"}
    text = table(headers, TWO | {"hot_flow": 2 * HOT})
    assert ua_of(one_round(text, answers, f"{oil}specific_heat: {HEAT / 2} J/kg K")) == RIGHT


def test_a_fluid_that_is_answered_with_none_is_not_water(cli, write):
    message = cli("runs", write("r.csv", table(METERED)), "--inside=hot", "--fluid=none").err
    assert "Give --specific-heat" in message


def test_a_fluid_with_no_meter_needs_no_properties(one_round, tmp_path):
    headers = {
        r: h.replace("hot", "Glycol").replace("cold", "Water")[:-4] for r, h in NAMED.items()
    }
    headers["cold_flow"] = "Water flow [kg/s]"
    assert ua_of(one_round(table(headers), true_answers(headers) | {"fluid": "none"})) == RIGHT
    path = tmp_path / "r.csv"
    misled = finrate.runs(path, input_units="si", inside="cold", specific_heat="3.5 kJ/kg K")
    assert warned(misled[0], "headers say water", "--outside-specific-heat")


def test_duties_that_are_far_apart_are_serious(cli, write):
    path = write("r.csv", table(NAMED | FLOWS))
    exchanged = {"hot_flow": "F1", "cold_flow": "F2"}
    (result,) = finrate.runs(path, columns=exchanged)
    assert "duties-apart" in codes(result)
    assert warned(result, "two flows exchanged")
    assert (
        cli("runs", path, "--column=hot_flow=F1", "--column=cold_flow=F2", "--strict").status == 3
    )


def test_one_wrong_mapping_is_one_error(cli, write):
    many = readings(UA, np.resize(HOT, 60), np.resize(COLD, 60), 70.0, 15.0, "")
    path = write("r.csv", table(METERED, many, note="none"))
    message = cli("runs", path, "--column=hot_inlet=hot out", "--column=hot_outlet=hot in").err
    assert (message.count("error:"), "hot_inlet: 'hot out [C]'" in message) == (1, True)
    message = cli("runs", path, "--column=hot_inlet=note [C]").err
    assert (message.count("error:"), "60 of 60 runs" in message) == (1, True)


def test_a_guess_that_spoils_every_run_is_shown_among_the_columns(cli, write):
    text = table(METERED | {"cold_flow": "Q [kg/s]"}, TWO | {"cold_flow": 0})
    assert "Q [kg/s] 0 0 0 -> flow" in " ".join(cli("runs", write("r.csv", text)).err.split())


def test_one_bad_cell_does_not_spoil_a_balance(cli, write):
    values = readings(UA, np.resize(HOT, 6), np.resize(COLD, 6), 70.0, 15.0, "")
    lines = table(FLOWS | TAGS, values).splitlines()
    lines[3] = lines[3].replace("70.0", "oops")
    message = cli("runs", write("r.csv", "\n".join(lines))).err
    assert "hot_inlet: 'T1 [C]'" in message


@pytest.mark.campaign
@pytest.mark.parametrize("headers", [FLOWS | TAGS, METERED], ids=["tags", "named"])
def test_mutated_files_are_read_or_asked_about(cli, write, headers):
    text = table(headers, date=["3/14/2025 6:00", "3/15/2025 6:00", "3/16/2025 6:00"])
    rng, statuses = np.random.default_rng(9), set()
    for _ in range(100):
        outcome = cli("runs", write("r.csv", mutate(text, rng)), "--format=json")
        assert ("error:" in outcome.err) == (outcome.status == 1) == (outcome.out == "")
        statuses.add(outcome.status)
    assert 1 in statuses


def test_a_label_that_is_not_understood_is_asked_about(write, one_round):
    header = "hot flow [kg/s],hot in [C],hot out [C],cold in [C],cold out [C],Assetto"
    path = write("r.csv", f"{header}\n1,60,50,15,35,Equicorrente\n2,60,50,15,35,Controcorrente")
    answers = {"labels": ["Equicorrente=parallel", "Controcorrente=counter"], "inside": "hot"}
    answers["fluid"] = "water"
    runs = one_round(path.read_text(), answers).records[0]["runs"]
    assert [run["temperature_difference"] for run in runs] == pytest.approx(
        [30 / np.log(45 / 15), 10 / np.log(35 / 25)]
    )
    assert finrate.runs(path, parallel=True)[0]["runs"][1]["arrangement"] == "parallel"
    coded = write("c.csv", table(METERED, Configuration=np.array(["A", "B", "A"])))
    assert warned(finrate.runs(coded)[0], "--column arrangement=Configuration")
    (result,) = finrate.runs(coded, labels={"A": "counter", "B": "parallel"})
    assert [run["arrangement"] for run in result["runs"]] == ["counter", "parallel", "counter"]


@pytest.mark.parametrize(
    ("header", "cells", "doubted"),
    [
        ("Series", ["C", "P", "C"], True),
        ("Setup", ["A", "B", "B"], True),
        ("Series", ["A", "B", "B"], False),
        ("Mode", "auto", False),
    ],
)
def test_codes_that_may_be_arrangements_are_not_passed_over(write, header, cells, doubted):
    path = write("r.csv", table(METERED, **{header: cells}))
    assert warned(finrate.runs(path)[0], f"arrangement={header}", "--label") == doubted


def test_every_unknown_label_is_asked_about_at_once(form):
    many = readings(UA, np.resize(HOT, 6), np.resize(COLD, 6), 70.0, 15.0, "")
    text = table(METERED, many, Test=["C1", "C2", "C3", "P4", "P5", "P6"])
    assert len(yaml.safe_load(form(text, "--column=arrangement=Test"))["labels"]) == 6


def test_a_second_weight_beside_a_collected_one_may_be_its_tare(write):
    header = "Empty bucket (kg),Weight (kg),Time (s),in [C],out [C],bath [C]"
    path = write("r.csv", f"{header}\n10,40,30,20,30,80")
    assert warned(finrate.runs(path)[0], "Empty bucket", "the gross and the tare")
    (result,) = finrate.runs(path, columns={"gross": "Weight", "tare": "Empty bucket"})
    assert (result["runs"][0]["flow"], result["warnings"]) == (pytest.approx(1), [])


def test_flows_that_name_their_streams_are_filled_in_beside_tags(form):
    values = readings(UA, HOT, HOT * 1.01, 70.0, 15.0, "")
    assert not {"hot_flow", "cold_flow"} & set(open_in(form(table(METERED | TAGS, values))))


@pytest.mark.parametrize("names", [["--fluid=water"], ["--fluid=H2O", "--outside-fluid=Water"]])
def test_naming_the_water_keeps_the_placing(form, names):
    text = table(FLOWS | TAGS)
    assert yaml.safe_load(form(text, *names))["columns"] == yaml.safe_load(form(text))["columns"]
    assert "agree" not in form(text, "--fluid=30% ethylene glycol")
