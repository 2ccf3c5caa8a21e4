"""What the user says of the columns wins over what their headers seem to say."""

import numpy as np
import pytest

import finrate
from tests.inputs.runs.test_assumptions import refusal
from tests.inputs.runs.test_form import COLD, HOT, METERED, NAMED, RIGHT, TWO, UA, table
from tests.lab.made_rigs import readings
from tests.support import warned

LEFTOVER = """water_in [C],water_out [C],air_in [C],air_out [C],flow_a [kg/s],Q [m3/s]
80,70,20,45,0.5,{0}
80,73,20,47,0.75,{0}"""
ENDS = "water_in", "water_out", "air_in", "air_out"
# The first run's duty over its log mean, with water's c_p at 75 °C by IAPWS.
LEFTOVER_UA = 0.5 * 4192 * 10 / (15 / np.log(50 / 35))


def uas(result):
    return [run["ua"] for run in result["runs"]]


@pytest.mark.parametrize(
    ("roles", "leftover"),
    [
        ("hot_inlet hot_outlet cold_inlet cold_outlet hot_flow", 0),
        ("hot_inlet hot_outlet cold_inlet cold_outlet hot_flow", ""),
        ("inlet outlet outside_inlet outside_outlet flow", 0),
        ("outside_inlet outside_outlet inlet outlet outside_flow", 0),
        ("outside_inlet outside_outlet inlet outlet outside_flow", "low"),
    ],
)
def test_a_meter_that_the_mapping_makes_needless_is_passed_over(cli, write, roles, leftover):
    path = write("r.csv", LEFTOVER.format(leftover))
    columns = dict(zip(roles.split(), [*ENDS, "flow_a"], strict=True))
    (result,) = finrate.runs(path, columns=columns)
    assert uas(result)[0] == pytest.approx(LEFTOVER_UA, rel=1e-3)
    assert (
        "Not used: Q" in cli("runs", path, *(f"--column={r}={h}" for r, h in columns.items())).out
    )


def test_a_meter_whose_header_names_its_stream_is_still_read(write):
    columns = {role: header for role, header in METERED.items() if role != "cold_flow"}
    (result,) = finrate.runs(write("r.csv", table(METERED)), columns=columns)
    assert [run["heat_balance"] for run in result["runs"]] == pytest.approx([0] * 3, abs=3e-3)


def test_a_meter_with_readings_is_the_other_streams_unless_that_is_none(write):
    path = write("r.csv", table(METERED | {"cold_flow": "F1 [kg/s]"}))
    for more, read in ({}, True), ({"cold_flow": "none"}, False):
        (result,) = finrate.runs(path, columns={"hot_flow": "hot flow"} | more)
        assert ("heat_balance" in result["runs"][0]) == read


def test_one_stream_and_its_bath_make_other_streams_needless(write):
    columns = {"inlet": "water_in", "outlet": "water_out", "flow": "flow_a"}
    (result,) = finrate.runs(
        write("r.csv", LEFTOVER.format(0)), columns=columns, values="bath=20 C"
    )
    assert uas(result)[0] == pytest.approx(0.5 * 4192 * np.log(60 / 50), rel=1e-3)


@pytest.mark.parametrize("role", ["cold_flow", "outside_flow"])
def test_none_drops_a_flow_by_either_of_its_names(cli, write, tmp_path, role):
    path = write("r.csv", table(METERED, TWO | {"cold_flow": 3 * TWO["cold_flow"]}))
    assert warned(finrate.runs(path)[0], "poor heat balance")
    (result,) = finrate.runs(path, columns={role: "None"})
    assert (uas(result), result["warnings"]) == (RIGHT, [])
    assert (
        cli("runs", path, f"--column={role}=none", "--write-rig", tmp_path / "r.yaml").status == 0
    )
    assert uas(finrate.runs(path, rig=tmp_path / "r.yaml")[0]) == RIGHT


def test_none_drops_a_meter_that_names_no_stream(write):
    text = table(METERED | {"cold_flow": "Q [kg/s]"}, TWO | {"cold_flow": 0})
    for role in "flow", "cold_flow", "outside_flow":
        assert uas(finrate.runs(write("r.csv", text), columns={role: "none"})[0]) == RIGHT


def test_none_drops_run_numbers_and_labels(write):
    path = write("r.csv", table(METERED, run=[7, 8, 9], mode="parallel"))
    (result,) = finrate.runs(path, columns=["run=none", "arrangement=none"])
    assert ([run["run"] for run in result["runs"]], uas(result)) == (["1", "2", "3"], RIGHT)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        (["hot_flow=none", "hot_flow=#5"], "both a column and none"),
        (["flow=none", "outside_flow=none"], "no flow is left"),
        (["outside_inlet=none"], "write cold_inlet=none"),
    ],
)
def test_a_none_that_cannot_be_obeyed_is_refused(write, columns, words):
    assert words in refusal(write("r.csv", table(METERED)), finrate.runs, columns=columns)


def test_a_gauge_pressure_takes_the_barometer_as_a_value_or_as_a_column(write):
    header, row = "flow [kg/s],inlet [C],outlet [C],barometer [kPa]", "1,20,30,80"
    by_column = finrate.runs(write("c.csv", f"{header},steam [kPag]\n{row},21.325"))
    by_value = finrate.runs(write("v.csv", f"{header}\n{row}"), values="steam_pressure=21.325 kPag")
    # Steam at one atmosphere, and water's c_p at 25 °C, by IAPWS.
    for (result,) in by_column, by_value:
        assert uas(result) == pytest.approx([4182 * np.log(79.974 / 69.974)], rel=1e-3)


@pytest.mark.parametrize("inside", ["hot", "cold"])
def test_a_plain_time_serves_the_meter_that_has_none_of_its_own(cli, write, tmp_path, inside):
    timed = {"hot time for 50 kg [s]": 50 / HOT, "cold collected [kg]": 30 * COLD, "time [s]": 30}
    path, rig = write("r.csv", table(NAMED, **timed)), tmp_path / "rig.yaml"
    assert cli("runs", path, "--inside", inside, "--write-rig", rig).status == 0
    for options in {"inside": inside}, {"rig": rig}:
        assert uas(finrate.runs(path, **options)[0]) == RIGHT


def test_a_written_rig_keeps_to_the_weighed_flow_beside_a_stray_meter(cli, write, tmp_path):
    weighed = {"hot collected [kg]": 30 * HOT, "hot time [s]": 30, "Q [kg/s]": 9}
    values = readings(UA, HOT, None, 80.0, 20.0, "cools")
    headers = {"inlet": "hot in [C]", "outlet": "hot out [C]", "bath": "bath [C]"}
    path, rig = write("r.csv", table(headers, values, **weighed)), tmp_path / "rig.yaml"
    assert cli("runs", path, "--write-rig", rig).status == 0
    assert uas(finrate.runs(path, rig=rig)[0]) == RIGHT


def test_none_drops_a_weighed_flow_by_its_side(write):
    weighed = {"cold gross [kg]": 90 * COLD + 2, "cold tare [kg]": 2, "cold time [s]": 30}
    path = write("r.csv", table(NAMED | {"hot_flow": "hot flow [kg/s]"}, **weighed))
    assert uas(finrate.runs(path, inside="hot", columns="outside_flow=none")[0]) == RIGHT


@pytest.mark.parametrize("options", [[], ["--inside=hot"], ["--inside=cold"]])
def test_a_written_rig_keeps_a_time_for_an_amount_with_its_stream(cli, write, tmp_path, options):
    headers = {role: h.replace("hot", "oil").replace("cold", "water") for role, h in NAMED.items()}
    path = write("r.csv", table(headers, **{"water time for 50 kg [s]": 50 / COLD}))
    assert cli("runs", path, *options, "--write-rig", tmp_path / "rig.yaml").status == 0
    assert uas(finrate.runs(path, rig=tmp_path / "rig.yaml")[0]) == RIGHT


def test_an_amount_in_other_digits_is_asked_about(write):
    path = write("r.csv", "Time for ٥٠ kg [s],inlet [C],outlet [C],bath [C]\n50,20,30,80")
    assert "fill in this form" in refusal(path, finrate.runs)


def test_a_barometer_given_as_a_needless_value_says_so(write):
    (result,) = finrate.runs(write("r.csv", table(METERED)), values="barometer=90 kPa")
    assert warned(result, "barometer", "changes nothing")


def test_a_thermometer_named_t_is_no_tare_in_tonnes(write):
    text = "collected [kg],time [s],inlet [C],outlet [C],bath [C],Room T\n50,50,20,30,80,22"
    assert finrate.runs(write("r.csv", text))[0]["warnings"] == []
