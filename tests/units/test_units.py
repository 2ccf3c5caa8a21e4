import itertools
import re

import numpy as np
import pint
import pytest

from finrate.errors import BadValue
from finrate.inputs.measures import parse_measure
from finrate.inputs.numbers import marks_shown, parse_number, settled_mark
from finrate.units import expressions
from finrate.units.quantities import (
    QUANTITIES,
    bare_unit,
    data_unit,
    find_unit,
    parse_unit,
    shown_unit,
)
from finrate.units.wording import figures

REGISTRY = pint.UnitRegistry()
# The first spelling of each entry of the unit table, in pint's words where they differ.
PINT_NAMES = {
    "1": "dimensionless",
    "%": "percent",
    "mil": "thou",
    "fpi": "1/inch",
    "fpm": ("1/m", "ft/min"),
    "k": "kelvin",
    "f": "rankine",
    "fps": "ft/s",
    "gpm": "gallon/min",
    "gph": "gallon/hour",
    "lpm": "liter/min",
    "lph": "liter/hour",
    "cfm": "ft**3/min",
    "pph": "lb/hour",
    "kgps": "kg/s",
    "h": "hour",
    "n": "N",
    "j": "J",
    "kj": "kJ",
    "cal": "cal_it",
    "kcal": "kcal_it",
    "gcal": "Gcal_it",
    "sfpm": "0.075 lb/ft**3 * ft/min",
    "smps": "0.075 lb/ft**3 * m/s",
    "btu": "Btu_it",
    "kbtu": "kBtu_it",
    "mmbtu": "MBtu_it",
    "w": "W",
    "kw": "kW",
    "btuh": "Btu_it/hour",
    "pa": "Pa",
    "hpa": "hPa",
    "kpa": "kPa",
    "gpa": "GPa",
    "inwc": "inch_H2O",
    "mmwc": "mmH2O",
    "inhg": "inHg",
    "mmhg": "mmHg",
    "cp": "centipoise",
    "bbl": "oil_barrel",
    "kbbl": "kilooil_barrel",
    "acf": "ft**3",
    "cfh": "ft**3/hour",
    "bpd": "oil_barrel/day",
    "bph": "oil_barrel/hour",
    "kpph": "klb/hour",
    "cst": "cSt",
    "kwh": "kWh",
    "mbh": "kBtu_it/hour",
    "mmbh": "MBtu_it/hour",
    "TR": "12000 Btu_it/hour",
    "sg": "999.016 kg/m**3",
    "lbmol": "mol * lb/g",
    "scf": "atm * ft**3 / (R * 519.67 degR)",
    "mscf": "1e3 atm * ft**3 / (R * 519.67 degR)",
    "mmscf": "1e6 atm * ft**3 / (R * 519.67 degR)",
    "ncm": "atm * m**3 / (R * 273.15 K)",
    "scm": "atm * m**3 / (R * 288.15 K)",
    "kncm": "1e3 atm * m**3 / (R * 273.15 K)",
    "mmncm": "1e6 atm * m**3 / (R * 273.15 K)",
    "ncmlitre": "atm * liter / (R * 273.15 K)",
    "kscm": "1e3 atm * m**3 / (R * 288.15 K)",
    "mmscm": "1e6 atm * m**3 / (R * 288.15 K)",
    "scmh": "atm * m**3 / (R * 288.15 K) / hour",
    "scmd": "atm * m**3 / (R * 288.15 K) / day",
    "mmscmd": "1e6 atm * m**3 / (R * 288.15 K) / day",
    "tph": "tonne/hour",
    "tpd": "tonne/day",
    "Mcal": "Mcal_it",
    "scfm": "atm * ft**3 / (R * 529.67 degR) / min",
    "scfh": "atm * ft**3 / (R * 519.67 degR) / hour",
    "scfd": "atm * ft**3 / (R * 519.67 degR) / day",
    "mscfd": "1e3 atm * ft**3 / (R * 519.67 degR) / day",
    "mmscfd": "1e6 atm * ft**3 / (R * 519.67 degR) / day",
}
SYMBOLS = [
    (names.split()[0], factor, dimension)
    for dimension, groups in expressions._SYMBOLS.items()
    for names, factor in groups.items()
]


@pytest.mark.parametrize(("name", "factor", "dimension"), SYMBOLS)
def test_every_factor_agrees_with_pint(name, factor, dimension):
    spelling = PINT_NAMES.get(name, name)
    if name == "fpm":
        per_metre, feet_per_minute = spelling
        is_a_speed = dimension[2] != 0
        spelling = feet_per_minute if is_a_speed else per_metre
    assert in_si(REGISTRY.Quantity(spelling), dimension) == pytest.approx(factor, rel=1e-10)


def in_si(quantity, dimension):
    return quantity.to("m**{} * kg**{} * s**{} * K**{} * mol**{}".format(*dimension)).magnitude


PREFIXES = [
    "Y",
    "Z",
    "E",
    "P",
    "T",
    "G",
    "M",
    "k",
    "h",
    "da",
    "d",
    "c",
    "m",
    "u",
    "n",
    "p",
    "f",
    "a",
]
# Each unit in pint's words, and the places in which it may stand.
PLACES = {
    "length": (
        ["m", "in", "ft", "mil"],
        ["{}", "{}/s", "{}/hr", "W/{} K", "Btu/hr {} F", "kg/{} s"],
    ),
    "mass": (
        ["g", "lb", "t"],
        ["{}", "{}/hr", "{}/h", "{}/s", "{}/ms", "{}/min", "Btu/{}", "J/{} K"],
    ),
    "time": (["s", "min", "h", "hr"], ["{}", "kg/{}", "lb/{}", "m3/{}", "Btu/{}"]),
    "volume": (["l", "L", "gal"], ["{}", "{}/hr", "{}/min"]),
    "others": (
        ["W", "J", "Btu", "cal", "Pa", "bar", "psi", "N"],
        ["{}", "{}/hr", "{}/m2 K", "{}/lb"],
    ),
}
SIDE_BY_SIDE = {"hm", "hin", "hft", "hlb", "ms", "mh", "mhr"}  # as in kg/ms and Btu/hft F
OF_THE_TRADE = {"ft", "min", "Min", "fin", "mpa", "mpsi", "gal", "ML", "Nl", "NL", "nl", "nL"}


@pytest.mark.parametrize("kind", PLACES)
def test_a_prefixed_unit_is_what_pint_makes_of_it_or_is_refused(kind):
    names = {"Btu": "Btu_it", "cal": "cal_it", "mil": "thou", "h": "hour", "hr": "hour"}
    units, places = PLACES[kind]
    accepted = 0
    for prefix, unit, place, quantity in itertools.product(PREFIXES, units, places, QUANTITIES):
        text = place.format(prefix + unit)
        ours = find_unit(text, quantity)
        if ours is None or prefix + unit in OF_THE_TRADE:
            continue
        word = prefix + names.get(unit, unit)
        if prefix + unit in SIDE_BY_SIDE:
            word = f"{names.get(prefix, prefix)} {names.get(unit, unit)}"
        place = place.replace("ms", "m s").replace("2", "**2").replace("3", "**3")
        place = re.sub(r"\bh\b", "hour", place).replace(" F", " degR").replace("Btu", "Btu_it")
        theirs = REGISTRY.Quantity("({})/({})".format(*[*place.format(word).split("/"), 1]))
        dimension = expressions.readings(QUANTITIES[quantity].data[1])[0].dimension
        assert in_si(theirs, dimension) == pytest.approx(ours.factor), text
        accepted += 1
    assert accepted


@pytest.mark.parametrize(
    ("text", "quantity", "value"),
    [
        ("95 klb/hr", "mass_flow", 95000 * 0.45359237 / 3600),
        ("95 kpph", "mass_flow", 95000 * 0.45359237 / 3600),
        ("500 MBH", "duty", 500e3 * 0.29307107),
        ("100 tons", "duty", 351685.3),
        ("100 tons of refrigeration", "duty", 351685.3),
        ("1000 bbl/d", "volume_flow", 158.987295 / 86400),
        ("32 cSt", "kinematic_viscosity", 32e-6),
        ("SG 0.86", "density", 859.154),
        ("0,86 s.g.", "density", 859.154),
        ("10 °API", "density", 999.016),
        ("35 API", "density", 849.01),
        ("22.414 Nm³/h", "standard_flow", 1000 / 3600),
        ("23.645 Sm3/h", "standard_flow", 1000 / 3600),
        ("379.48 scfh", "standard_flow", 453.59237 / 3600),
        ("1 MMSCFD", "standard_flow", 13.8343),
        ("20 oC", "temperature", 293.15),
    ],
)
def test_the_units_of_the_trade(text, quantity, value):
    assert parse_measure(text, quantity, None) == pytest.approx(value, rel=2e-5)


@pytest.mark.parametrize(
    ("text", "quantity", "words"),
    [
        ("5 MBtu/hr", "duty", "a thousand to some"),
        ("5 Mlb/hr", "mass_flow", "a thousand to some"),
        ("5 Btu/hr", "conductance", "measures a heat flow"),
        ("5 Mbar", "pressure", "not a unit"),
        ("5 Clb/hr", "mass_flow", "not a unit"),
    ],
)
def test_doubtful_units_are_refused(text, quantity, words):
    with pytest.raises(BadValue, match=words):
        parse_measure(text, quantity, None)


@pytest.mark.parametrize(
    ("quantity", "meaning", "spellings"),
    [
        (
            "coefficient",
            "Btu_it/hour/ft**2/delta_degF",
            [
                "Btu/hr ft2 F",
                "BTU/(h·ft²·°F)",
                "Btu/hr-ft2-degF",
                "Btu/hr/ft^2/F",
                "btu per hr sq ft deg F",
                "Btu/(hr)(°F)(ft²)",
                "Btu/hft2R",
            ],
        ),
        (
            "coefficient",
            "W/m**2/K",
            [
                "W/m2K",
                "W/m^2-K",
                "W/(m²·K)",
                "W m-2 K-1",
                "W·m⁻²·K⁻¹",
                "w/m2℃",
                "W/m**2/K",
                "W/m2.K",
            ],
        ),
        ("coefficient", "kcal_it/hour/m**2/K", ["kcal/h m2 C", "kcal/m²h°C", "kcal/m2hC"]),
        ("conductivity", "W/m/K", ["W/mK", "W/m-K", "W/(m °C)"]),
        ("conductivity", "Btu_it*inch/hour/ft**2/delta_degF", ["Btu in/hr ft2 F"]),
        ("resistance", "m**2*K/W", ["m2K/W", "m²·°C/W", "(W/m2K)^-1"]),
        ("resistance", "hour*ft**2*delta_degF/Btu_it", ["hr ft2 F/Btu", "h·ft²·°F/BTU"]),
        ("viscosity", "mPa*s", ["mPa s", "cP", "mPa·s"]),
        ("specific_heat", "kJ/kg/K", ["kJ/kgK", "kJ/kg-C"]),
        ("volume_flow", "m**3/hour", ["m³/h", "m3/hr"]),
        ("fin_density", "1/inch", ["fpi", "/in", "fins/in", "per inch", "1/in"]),
        ("stress", "MPa", ["MPa", "mpa", "N/mm2"]),
    ],
)
def test_spellings(quantity, meaning, spellings):
    expected = REGISTRY.Quantity(1, meaning).to_base_units().magnitude
    assert [parse_unit(text, quantity).factor for text in spellings] == pytest.approx(
        [expected] * len(spellings)
    )


@pytest.mark.parametrize(
    ("text", "quantity", "expected"),
    [
        ("5/8 in", "length", 0.015875),
        ('1-7/8"', "length", 0.047625),
        ("1 7/8 in", "length", 0.047625),
        ("1⅞″", "length", 0.047625),
        ("0,38 mm", "length", 0.00038),
        ("010 mm", "length", 0.01),
        ("433 /m", "fin_density", 433),
        ("433 1/m", "fin_density", 433),
        ("11/in", "fin_density", 11 / 0.0254),
        ("1e-4", "resistance", 1e-4),
        ("1.5×10⁻⁴ m2K/W", "resistance", 1.5e-4),
        ("1 500 W/m2K", "coefficient", 1500),
        ("1.500,5 W/m2K", "coefficient", 1500.5),
        ("−40 °F", "temperature", 233.15),
        ("671.67 R", "temperature", 373.15),
        ("25 C", "temperature", 298.15),
        ("18 F", "temperature_difference", 10),
        ("2 barg", "pressure", 301325),
        ("2 bar(a)", "pressure", 2e5),
    ],
)
def test_values(text, quantity, expected):
    assert parse_measure(text, quantity, "SI") == pytest.approx(expected, rel=1e-12)


def test_wall_gauges_agree_with_fluids():
    from fluids.piping import t_from_gauge

    for gauge in range(37):
        wall = parse_measure(f"{gauge} BWG", "length", None, gauge=True)
        assert wall == pytest.approx(t_from_gauge(gauge, False, "BWG") * 0.0254)


@pytest.mark.parametrize(
    ("text", "quantity", "words"),
    [
        ("1,000 W/m2K", "coefficient", "ambiguous"),
        ("10 delta F", "temperature", "temperature difference"),
        ("10 W/mK", "coefficient", "thermal conductivity"),
        ("14 BWG", "length", "only for a wall"),
        ("10", "length", "no unit"),
        (".nan", "length", "not a finite"),
        ("1e999 mm", "length", "too large"),
        ("1/0 in", "length", "fraction"),
        ("1.2.3 mm", "length", "not a number"),
        ("1-2 mm", "length", "not a unit"),
        ("2 1 mm", "length", "not a unit"),
        ("3 min", "length", "a time"),
        ("5 m 6 in", "length", "not a unit"),
        ("400 psig", "stress", "a pressure"),
    ],
)
def test_refusals(text, quantity, words):
    with pytest.raises(BadValue, match=words):
        parse_measure(text, quantity, None)


def test_numbers_survive_both_conventions():
    rng = np.random.default_rng(1)
    for value in np.round(10 ** rng.uniform(-2, 7, 300), 2):
        english = f"{value:,.2f}"
        german = english.translate(str.maketrans(",.", ".,"))
        assert parse_number(english, None) == parse_number(german, None) == value
    assert parse_number("10,890", settled_mark(marks_shown(["56.08"]))) == 10890
    assert parse_number("10,890", settled_mark(marks_shown(["56,08"]))) == 10.89


@pytest.mark.parametrize("system", ["US", "SI"])
def test_every_quantity_has_readable_units(system):
    for name in QUANTITIES:
        for unit in filter(None, (f(name, system) for f in (data_unit, shown_unit, bare_unit))):
            assert unit.from_si(unit.to_si(3.5)) == pytest.approx(3.5)


def test_figures():
    values = [0.0082809, 9.99996, 123456.7, 1e-12, 0.0, -0.5]
    assert [figures(v) for v in values] == [
        "0.008281",
        "10.00",
        "123\u00a0500",
        "1.000e-12",
        "0",
        "-0.5000",
    ]


@pytest.mark.parametrize(
    ("spelt", "quantity", "short"),
    [
        ("MegaWatts", "duty", "MW"),
        ("kilowatt", "duty", "kW"),
        ("milliwatts", "duty", "mW"),
        ("kilocalories per hour", "duty", "kcal/h"),
        ("kiloPascals", "pressure_drop", "kPa"),
        ("millibars", "pressure_drop", "mbar"),
        ("kilograms per second", "mass_flow", "kg/s"),
        ("tonnes per hour", "mass_flow", "t/h"),
        ("cubic metres per hour", "volume_flow", "m3/h"),
        ("watts per square metre kelvin", "coefficient", "W/m2K"),
        ("mmAq", "air_pressure_drop", "mmH2O"),
        ("inches of water", "air_pressure_drop", "inH2O"),
    ],
)
def test_units_as_data_sheets_spell_them(spelt, quantity, short):
    assert parse_unit(spelt, quantity).factor == parse_unit(short, quantity).factor
