from math import log, pi

import numpy as np
import pytest
from scipy.integrate import quad

import finrate
from tests.support import (
    BOOK,
    CASES,
    FOOT,
    LINED,
    US_COEFFICIENT,
    at,
    changed,
    numbers,
    random_case,
    warned,
)

RANDOM = [random_case(np.random.default_rng(seed)) for seed in range(60)]


@pytest.mark.parametrize(
    ("case", "path", "expected"),
    [
        (BOOK, "fin.parameter", 0.43970),
        (BOOK, "resistances.fin", 0.0082809),
        (BOOK, "overall_coefficient.outside", 7.06871),
        (LINED, "fin.efficiency", 0.946375),
        (LINED, "resistances.fin", 0.00669922),
        (LINED, "resistances.root_wall", 0.000374021),
        (LINED, "resistances.liner_wall", 0.00396978),
        (LINED, "resistances.bond", 0.00955256),
        (LINED, "overall_coefficient.outside", 4.57664),
    ],
)
def test_check_values(case, path, expected):
    assert at(finrate.rate(case), path) == pytest.approx(expected, rel=1.2e-5)


def test_the_books_printed_areas():
    areas = finrate.rate(BOOK)["areas"]
    assert (round(areas["root"], 3), round(areas["fin"], 2)) == (0.219, 3.62)


def test_us_and_si_agree():
    us, si = finrate.rate(BOOK, units="si"), finrate.rate(CASES / "data-book/example-si.yaml")
    assert numbers(us) == pytest.approx(numbers(si), rel=1e-5)
    us, si = finrate.rate(LINED), finrate.rate(LINED, units="si")
    assert si["overall_coefficient"]["bare"] == pytest.approx(
        us["overall_coefficient"]["bare"] * US_COEFFICIENT
    )
    assert si["temperatures"]["fin_tip"] == pytest.approx(
        (us["temperatures"]["fin_tip"] - 32) / 1.8
    )
    assert si["areas"]["outside"] == pytest.approx(us["areas"]["outside"] * FOOT)


def test_laws_hold_for_random_tubes():
    for case in RANDOM:
        result = finrate.rate(case)
        terms, u, areas, t = (
            result[k] for k in ("resistances", "overall_coefficient", "areas", "temperatures")
        )
        assert sum(terms.values()) - terms["total"] == pytest.approx(1 / u["outside"])
        heat = result["heat_per_length"]
        for name in ("outside", "bare", "inside"):
            assert u[name] * areas[name] * (
                t["inside_fluid"] - t["outside_fluid"]
            ) == pytest.approx(heat)
        shed = areas["root"] + result["fin"]["efficiency"] * areas["fin"]
        surface = 1 / case["outside"]["film_coefficient"] + case["outside"]["fouling"]
        assert shed * (t["fin_base"] - t["outside_fluid"]) / surface == pytest.approx(heat)
        chain = [
            "outside_fluid",
            "fin_tip",
            "outside_surface",
            "fin_base",
            "bond_outer",
            "bond_inner",
            "inside_wall",
            "inside_deposit",
            "inside_fluid",
        ]
        assert (np.diff([t[name] for name in chain if name in t]) * np.sign(heat) >= -1e-9).all()


def test_more_resistance_never_raises_u():
    for case in RANDOM[:30]:
        clean = finrate.rate(case)["overall_coefficient"]["outside"]
        for worse in (
            changed(case, outside={"fouling": 6e-4}),
            changed(case, inside={"fouling": 6e-4}),
            changed(case, outside={"film_coefficient": 14}),
            changed(case, inside={"film_coefficient": 190}),
            changed(case, bond={"resistance": 4e-4}),
            changed(case, fins={"conductivity": 100}),
            changed(case, tube={"conductivity": 10}),
        ):
            assert finrate.rate(worse)["overall_coefficient"]["outside"] < clean


def test_fins_of_another_metal_by_hand():
    result = finrate.rate(CASES / "tubes/embedded-fins.yaml")
    root, tip, bore = 0.0254, 0.0572, 0.0254 - 2 * 0.00277
    phi = 1 / (1 + 0.0159**2 * 2 * 48 / (230 * 0.0004) / 3 * (tip / root) ** 0.5)
    surface = pi * root * (1 - 433 * 0.0004) + phi * pi / 2 * (tip**2 - root**2) * 433
    per_length = 1 / (48 * surface) + 1 / (30000 * pi * root) + log(root / bore) / (2 * pi * 51.9)
    per_length += (0.00035 + 1 / 1100) / (pi * bore)
    assert result["heat"] == pytest.approx(9 * (220 - 35) / per_length)
    assert result["temperatures"]["bond_outer"] == result["temperatures"]["fin_base"]


def test_metal_mass_of_a_tapered_fin():
    result = finrate.rate(
        CASES / "data-book/tapered.yaml", set={"tube.inside_diameter": 0.9}, units="si"
    )
    fin = quad(lambda r: 2 * pi * r * np.interp(r, [0.5, 0.9375], [0.02, 0.01]), 0.5, 0.9375)[0]
    section = (11 * fin + pi / 4 * (1 - 0.81)) * 0.0254**2
    assert result["mass_per_length"] == pytest.approx(2730 * section)


def test_without_an_inside_only_the_fin_is_rated():
    result = finrate.rate(CASES / "data-book/copper-nickel.yaml")
    assert "overall_coefficient" not in result
    assert set(result["resistances"]) == {"outside_film", "outside_fouling", "fin"}


def test_a_convecting_tip_by_equation_4_1_is_near_the_exact_one():
    tip = {"method.fin_tip": "convecting"}
    book, exact = (
        finrate.rate(LINED, set=tip | {"method.fin_efficiency": m}) for m in ("data-book", "bessel")
    )
    assert book["heat_per_length"] == pytest.approx(exact["heat_per_length"], rel=3e-4)
    assert book["heat_per_length"] > 1.01 * finrate.rate(LINED)["heat_per_length"]


def test_a_thick_fin_is_warned_of():
    changes = {
        "fins.material": "stainless-304",
        "fins.thickness": 0.06,
        "outside.film_coefficient": 800,
        "outside.fouling": 0,
    }
    assert warned(finrate.rate(LINED, set=changes), "Biot")
