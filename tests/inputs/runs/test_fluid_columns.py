"""A column that names a fluid is used, or else reported."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import finrate
from tests.inputs.runs.test_assumptions import refusal
from tests.inputs.runs.test_form import METERED, table
from tests.lab.test_modified_plot import GLYCOL, INTERCEPT, made
from tests.support import CASES, codes, warned

COOLANT = "{},flow [L/min],inlet [C],outlet [C],bath [C]\n{},3,80,72,25\n{},3,80,71,25"


def ua(fluid, outlet):
    density = PropsSI("D", "T", 353.15, "P", 101325, fluid)
    heat = PropsSI("C", "T", 273.15 + (80 + outlet) / 2, "P", 101325, fluid)
    return 3 / 60000 * density * heat * np.log(55 / (outlet - 25))


EACH_ITS_OWN = pytest.approx([ua("Water", 72), ua("INCOMP::MEG-50%", 71)], rel=2e-3)


def uas(results):
    return [run["ua"] for result in results for run in result["runs"]]


@pytest.mark.parametrize("header", ["Liquid", "fluid", "Coolant type", "Working fluid"])
@pytest.mark.parametrize(
    "names",
    [
        ("Water", "EG 50%"),
        ("Tap water", "50/50 MEG-water"),
        ("H2O", "EG 50%"),
        ("DI h2o", "EG 50%"),
    ],
)
def test_each_run_has_its_own_fluid(write, header, names):
    path = write("r.csv", COOLANT.format(header, *names))
    (result,) = finrate.runs(path)
    assert (uas([result]), result["warnings"]) == (EACH_ITS_OWN, [])
    assert result["columns"]["fluid"] == [header]
    assert "water or 50 % ethylene glycol" in result["assumptions"]["inside_fluid"]["value"]
    assert uas(finrate.runs(path, group=header)) == EACH_ITS_OWN


def test_a_name_holds_until_the_next_and_parts_a_log(write):
    rows = [f"{ {0: 'water', 30: GLYCOL}.get(n, '') },3,80,{72 - n // 30},25" for n in range(60)]
    header = COOLANT.format("Fluid", "", "").splitlines()[0]
    assert uas(finrate.runs(write("r.csv", "\n".join([header, *rows])))) == EACH_ITS_OWN


def test_a_column_that_may_be_of_something_else_is_reported_and_can_be_picked(write):
    path = write("r.csv", COOLANT.format("Series", "Water", "EG 50%"))
    assert codes(finrate.runs(path)[0]) == ["fluid-not-read"]
    (picked,) = finrate.runs(path, fluid="Series")
    assert (uas([picked]), picked["warnings"]) == (EACH_ITS_OWN, [])


@pytest.mark.parametrize("name", ["nanofluid 1%", "EG", "river water", "EG 90%"])
def test_a_name_that_is_not_understood_is_serious(write, name):
    path = write("r.csv", COOLANT.format("Fluid", "Water", name))
    (result,) = finrate.runs(path)
    assert ("fluid-not-read" in codes(result), warned(result, repr(name))) == (True, True)
    assert "in column 'Fluid'" in refusal(path, finrate.runs, fluid="Fluid")
    assert finrate.runs(path, exclude="2")[0]["warnings"] == []


def test_an_option_wins_and_says_so(write):
    (result,) = finrate.runs(
        write("r.csv", COOLANT.format("Fluid", "Water", "EG 50%")), fluid="water"
    )
    assert uas([result])[1] == pytest.approx(ua("Water", 71), rel=2e-3)
    assert codes(result) == ["not-used"]


@pytest.mark.parametrize(
    ("header", "text"), [("Bath medium", "oil"), ("Heating", "steam"), ("Notes", "air bubbles")]
)
def test_what_is_not_of_a_stream_draws_no_finding(write, header, text):
    (result,) = finrate.runs(write("r.csv", COOLANT.format(header, text, text)))
    assert (result["assumptions"]["inside_fluid"]["value"], result["warnings"]) == ("water", [])


@pytest.mark.parametrize(
    ("header", "text"),
    [("Bath fluid", "oil"), ("Bath liquid", GLYCOL), ("Inlet side", "left"), ("Flow", "low")],
)
def test_a_column_of_text_is_no_reading(write, header, text):
    (result,) = finrate.runs(write("r.csv", COOLANT.format(header, text, text)))
    assert uas([result]) == pytest.approx([ua("Water", 72), ua("Water", 71)], rel=2e-3)
    assert (result["columns"]["bath"], result["warnings"]) == (["bath [C]"], [])


@pytest.mark.parametrize("header", ["Fluid", "Cold fluid", "Mix"])
def test_of_two_streams_an_option_must_say_whose_it_is(write, header):
    path = write("r.csv", table(METERED, **{header: GLYCOL}))
    assert "fluid-not-read" in codes(finrate.runs(path)[0])
    (result,) = finrate.runs(path, inside="hot", outside_fluid=header)
    taken = [result["assumptions"][f"{side}_fluid"]["value"] for side in ("inside", "outside")]
    assert (taken[0], "glycol" in taken[1], warned(result, "not used")) == ("water", True, False)


def test_headers_that_say_water_are_not_overruled_in_silence(write):
    text = COOLANT.format("Coolant", GLYCOL, GLYCOL).replace("flow", "water flow")
    (result,) = finrate.runs(write("r.csv", text))
    assert result["assumptions"]["inside_fluid"]["value"] == "water"
    assert warned(result, "'Coolant'", "is not used")


def test_a_tunnel_test_takes_one_fluid_at_a_time(write):
    header, *rows = (CASES / "lab/tunnel.csv").read_text().splitlines()
    named = [f"{row},{GLYCOL if n else 'water'}" for n, row in enumerate(rows)]
    path = write("r.csv", "\n".join([f"{header},Coolant", *named]))
    options = {"case": CASES / "lab/coil.yaml", "fluid": "Coolant"}
    assert "Part them with --group" in refusal(path, finrate.tunnel, **options)


def test_runs_of_two_fluids_lie_on_one_modified_plot(write):
    lines = []
    for fluid in "water", GLYCOL:
        header, *rows = made(fluid, 15, 85).splitlines()
        lines += [f"{row},{fluid}" for row in rows]
    fit = finrate.wilson(write("r.csv", "\n".join([f"{header},Fluid", *lines])))[0]["fit"]
    assert (fit["form"], fit["intercept"]) == ("modified", pytest.approx(INTERCEPT, rel=5e-3))
