"""Measured results in a table are compared, and every command says what it assumed."""

import re

import pytest
from CoolProp.CoolProp import PropsSI

import finrate
from tests.support import COOLER, TRIALS, codes, warned

ANSWERS = TRIALS / "answers"
CAPACITY, TEST = ANSWERS / "capacity.yaml", ANSWERS / "plant-test.csv"
OUTLET = "bundle.inside_outlet_temperature"


def test_a_plant_test_that_does_not_balance_has_a_warning():
    good, bad = finrate.solve(CAPACITY, "outside.film_multiplier", OUTLET, each=TEST)
    assert "heat-balance" not in codes(good)
    water = 20 * 4190 * (85 - 56.9)
    air = 2.8 * 40 * 0.0635 * 9 * PropsSI("D", "T", 303.15, "P", 101325, "Air") * 1008 * (69 - 30)
    (text,) = [each["text"] for each in bad["findings"] if each["code"] == "heat-balance"]
    apart = float(re.search(r"([\d.]+) % apart", text)[1])
    assert apart == pytest.approx(200 * (air - water) / (air + water), abs=0.3)
    assert bad["measured"]["bundle"]["outside_outlet_temperature"] == pytest.approx(69)
    assert bad["bundle.outside_outlet_temperature [C]"] == "69.0"


def test_the_table_has_each_measurement_beside_its_result(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "220")
    outcome = cli("rate", CAPACITY, "--each", TEST)
    assert re.search(
        "inside_outlet_temperature +measured +outside_outlet_temp\\w+ +measured", outcome.out
    )
    assert re.search(r"56\.\d +56\.9 +61\.\d +69\.0", outcome.out)
    assert "not used" not in outcome.err
    assert "1 of 2 rows is rated with a warning. At row 3" in outcome.err


def test_a_measurement_that_cannot_be_read_loses_no_row(write):
    text = (
        f"inside.mass_flow [kg/s],{OUTLET} [C],bundle.duty [kW]\n20,n/a,2350\n20,56.9,\n20,56.9,900"
    )
    rows = finrate.rate(CAPACITY, each=write("t.csv", text))
    assert ["heat-balance" in codes(row) for row in rows] == [False, False, True]
    (row,) = finrate.rate(CAPACITY, each=write("u.csv", "inside.mass_flow,bundle.duty [m]\n20,1"))
    assert warned(row, "It is not compared")


@pytest.mark.parametrize("case", [ANSWERS / "field-notes.yaml", COOLER])
def test_a_field_has_the_notes_of_its_rating(case, cli):
    notes = finrate.field(case)["notes"]
    assert set(finrate.rate(case)["notes"]) <= set(notes)
    printed = " ".join(cli("field", case).out.replace("\u00a0", " ").split())
    assert all(note in printed for note in notes)


def test_a_command_that_does_not_sample_says_so():
    case = ANSWERS / "field-notes.yaml"
    for result in finrate.field(case), finrate.solve(case, "inside.fouling", "heat_per_length=700"):
        assert "Taken at their nominal values: outside.film_coefficient." in result["notes"]
