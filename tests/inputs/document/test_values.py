"""A value means what a data sheet means by it, or is refused."""

import random

import pytest

import finrate
from finrate.errors import BadValue
from finrate.inputs.measures import parse_measure
from tests.support import COOLER, FOOT, INCH, LINED, PSI, RUNS, TRIALS, codes, refusal, warned

TYPING = TRIALS / "typing"
NORMAL, STANDARD = 1 / 0.0224140, 1 / 0.0236448  # mol/m³ at 0 and 15 °C


@pytest.mark.parametrize(
    ("text", "quantity", "value"),
    [
        ("5/8 in", "length", 0.625 * INCH),
        ("5/4 in", "length", 1.25 * INCH),
        ("10/16 in", "length", 0.625 * INCH),
        ("15/1000 in", "length", 0.015 * INCH),
        ("2-1/4 in", "length", 2.25 * INCH),
        ("2¼″", "length", 2.25 * INCH),
        ("1/2 mm", "length", 0.0005),
        ("1/5000 m2K/W", "resistance", 0.0002),
        ("1/3", "number", 1 / 3),
        ("2/3", "fraction", 2 / 3),
        ("7-1/2 hp", "power", 7.5 * 745.7),
        ("3/4 psi", "pressure_drop", 0.75 * PSI),
        ("24'-0\"", "tube_length", 24 * FOOT),
        ("5 ft 6 in", "tube_length", 5.5 * FOOT),
        ("5' 6-1/2\"", "tube_length", 66.5 * INCH),
        ("1 MSm3/d", "standard_flow", 1e6 * STANDARD / 86400),
        ("1 MMSCMD", "standard_flow", 1e6 * STANDARD / 86400),
        ("1000 kSm³/d", "standard_flow", 1e6 * STANDARD / 86400),
        ("1000 e3m3/d", "standard_flow", 1e6 * STANDARD / 86400),
        ("3.6 kNm3/h", "standard_flow", NORMAL),
        ("60000 Nl/min", "standard_flow", NORMAL),
        ("36 tph", "mass_flow", 10),
        ("3.6 Mcal/h", "duty", 4186.8),
        ("86.4 ML/d", "volume_flow", 1),
        ("60 mL/min", "volume_flow", 1e-6),
        ("60 ML/MIN", "volume_flow", 1e-6),
        ("2 kJ/[kg.K]", "specific_heat", 2000),
    ],
)
def test_forms_that_have_one_meaning(text, quantity, value):
    assert parse_measure(text, quantity, None) == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "quantity"),
    [
        ("110/78 F", "temperature"),
        ("110 F / 78 F", "temperature"),
        ("43.5/26 C", "temperature"),
        ("35/-10 C", "temperature"),
        ("-10/35 C", "temperature"),
        ("1/2 C", "temperature"),
        ("50/150 psig", "pressure"),
        ("10/8 psi", "pressure_drop"),
        ("24/30 ft", "tube_length"),
        ("25/32 mm", "length"),
        ("12/14 BWG", "length"),
        ("4/2", "number"),
        ("60/80 %", "fraction"),
        ("10/11 fpi", "fin_density"),
    ],
)
def test_a_pair_is_refused(text, quantity):
    with pytest.raises(BadValue, match="is a pair"):
        parse_measure(text, quantity, None, gauge=True)


def test_no_two_whole_numbers_of_a_process_are_ever_divided():
    rng = random.Random(44)
    units = {"temperature": "F", "pressure": "psia", "mass_flow": "kg/s", "tube_length": "ft"}
    for _ in range(400):
        quantity = rng.choice(list(units))
        with pytest.raises(BadValue, match="is a pair"):
            text = f"{rng.randint(1, 500)}/{rng.randint(1, 500)} {units[quantity]}"
            parse_measure(text, quantity, "US")


def test_a_pair_is_refused_by_every_route(write):
    assert "outside.wet_bulb" in refusal(COOLER, {"outside.temperature": "43/26 C"})
    assert "required_outlet_temperature" in refusal(LINED, {"inside.temperature": "400/350 F"})
    table = write("t.csv", "outside.temperature [C]\n43/26\n")
    for call in (
        lambda: list(finrate.sweep(COOLER, "outside.temperature=30C,43/26C")),
        lambda: list(finrate.rate(COOLER, each=table)),
        lambda: finrate.solve(
            COOLER, "inside.temperature", "bundle.inside_outlet_temperature=60/50C"
        ),
        lambda: finrate.wilson(RUNS, min_flow="1/2 kg/s"),
        lambda: finrate.rate(COOLER, set={"outside.temperature": "30 ± 43/26 C"}),
    ):
        with pytest.raises(finrate.InputError, match="is a pair"):
            call()


def test_a_signed_percentage_is_no_multiplier(write):
    assert "write 1.25" in refusal(COOLER, {"outside.friction_multiplier": "+25 %"})
    table = write("t.csv", "outside.friction_multiplier [%]\n+25\n")
    with pytest.raises(finrate.InputError, match="is a change"):
        list(finrate.rate(COOLER, each=table))


def test_a_gauge_on_high_ground_is_told_both_pressures():
    case = TYPING / "gauge-at-altitude.yaml"
    # The standard atmosphere has 81.49 kPa at 1800 m.
    assert warned(finrate.rate(case), "41.33 kPa", "21.49 kPa")
    at_the_coast = finrate.rate(case, set={"outside.elevation": "50 m"})
    assert "gauge-at-altitude" not in codes(at_the_coast)
    assert any("over 1 atm" in note for note in at_the_coast["notes"])
    under_pressure = finrate.rate(case, set={"inside.pressure": "10 barg"})
    assert "gauge-at-altitude" not in codes(under_pressure)


def test_the_true_error_comes_alone():
    said = refusal(COOLER, {"tube.wall_thickness": "14 in"})
    assert "leaves no" in said
    assert "roughness" not in said


@pytest.mark.parametrize("line", ["attachment: plate", "type: plate fins", "plate_height: 1 m"])
def test_plate_fins_are_said_not_to_be_rated(write, line):
    case = write("case.yaml", f"extends: {COOLER}\nfins:\n  {line}\n")
    assert "Plate fins, which join many tubes, are not rated" in refusal(case)


@pytest.mark.campaign
@pytest.mark.parametrize("table", ["dwsim.csv", "aspen-massvfra.csv", "aspen-molar.csv"])
def test_a_simulators_table_is_read_in_bracketed_or_molar_units(table):
    changes = {"inside.heat_release.table": str(TYPING / table)}
    if "molar" in table:
        changes["inside.heat_release.mass_flow"] = "3.5 kg/s"
    own = finrate.rate(TYPING / "overhead.yaml")["bundle"]
    other = finrate.rate(TYPING / "overhead.yaml", set=changes)["bundle"]
    for name in "duty", "inside_pressure_drop":
        assert other[name] == pytest.approx(own[name], rel=1e-3)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Vapor Viscosity (cP)", "Vapor Viscosity (lbr)", "its unit, 'lbr', is not understood"),
        ("Liquid Density (kg/m3)", "Liquid Density (kmol/m3)", "'Liquid molecular weight'"),
    ],
)
def test_a_column_that_is_there_is_not_called_missing(write, old, new, words):
    table = write("t.csv", (TYPING / "dwsim.csv").read_text().replace(old, new))
    said = refusal(TYPING / "overhead.yaml", {"inside.heat_release.table": str(table)})
    assert words in said
    assert "no column" not in said
