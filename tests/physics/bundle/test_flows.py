from math import exp, inf, pi
from types import SimpleNamespace

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from fluids import ATMOSPHERE_1976, Muller_Steinhagen_Heck, friction_factor

import finrate
from finrate.physics.bundle.inside import one_phase as tube_side
from finrate.physics.bundle.inside import two_phase
from finrate.physics.bundle.outside.friction import FRICTIONS
from finrate.physics.bundle.outside.passage import passage
from finrate.physics.bundle.solver import march
from finrate.physics.bundle.solver.layout import lay_out
from finrate.physics.fluids import air, water
from finrate.physics.model import Properties
from tests import peers
from tests.pages import banks
from tests.peers import FROM_FLOWS
from tests.support import CASES, COOLER, LINED, flat, refusal, warned

CONDENSER, OIL = CASES / "bundles/steam-condenser.yaml", CASES / "bundles/oil-cooler.yaml"


BORE = SimpleNamespace(
    bore=0.02, finned_length=6.0, roughness=0.0, tape=None, friction_multiplier=1.0
)
PHASES = [Properties(*(PropsSI(k, "P", 3e5, "Q", x, "Water") for k in "DCVL")) for x in (1, 0)]


def effectiveness(rows, passes, ntu=2.0, ratio=0.5):
    return march.effectiveness(lay_out(rows, passes), ntu, ratio)


@pytest.mark.parametrize(
    ("correlation", "bank"),
    [
        ("briggs-young", {}),
        *((name, {"rows": rows}) for name in ("esdu", "ganguli") for rows in (1, 2, 3, 6)),
        ("esdu", {"across": 0.09, "along": 0.024}),  # the diagonal gap is the narrower
        *(("ganguli", {"along": 0.05, "layout": "inline", "rows": rows}) for rows in (2, 5)),
    ],
)
def test_air_side_agrees_with_ht(correlation, bank):
    for ours, theirs in peers.air_side(correlation, **bank):
        assert ours == pytest.approx(theirs, rel=1e-6)


def test_a_staggered_bank_of_equal_pitches_is_not_taken_as_inline():
    (ours, theirs), _ = peers.air_side("ganguli", along=0.05)
    assert ours / theirs == pytest.approx(0.38 / 0.22)


def test_properties():
    assert max(peers.air_deviations().values()) < 0.002
    assert max(peers.air_deviations(air.HIGHEST_PRESSURE).values()) < 0.01
    assert air.pressure_at(1600) == pytest.approx(ATMOSPHERE_1976(1600).P, rel=1e-4)
    for t, p in (275, 1e5), (350, 1e5), (500, 5e6):
        assert water.liquid(t, p) == pytest.approx(
            [PropsSI(k, "T", t, "P", p, "Water") for k in "DCVL"], rel=4e-3
        )


def test_tube_side_agrees_with_ht_and_has_no_jump():
    ours, theirs = peers.tube_side()
    assert ours == pytest.approx(theirs, rel=1e-3)
    assert tube_side.nusselt_single_phase(500, 50, inf) == pytest.approx(3.66)
    reynolds = np.geomspace(1000, 30000, 3000)
    for values in (
        [tube_side.nusselt_single_phase(re, 5, 200) for re in reynolds],
        [*map(tube_side.friction_factor, reynolds)],
    ):
        assert abs(np.diff(np.log(values))).max() < 0.006


def test_tube_pressure_drop():
    flow = tube_side.single_phase(0.4, BORE, water.liquid(330))
    rho, _, mu, _ = flow.properties
    velocity = 0.4 / rho / (pi * 0.01**2)
    assert flow.pass_drop(6.0) == pytest.approx(
        (friction_factor(rho * velocity * 0.02 / mu) * 300 + 2.5) * rho * velocity**2 / 2
    )


@pytest.mark.parametrize("quality", [0.05, 0.5, 0.95])
def test_condensation_is_shahs_with_muller_steinhagens_friction(quality):
    (rho_v, _, mu_v, _), (rho, cp, mu, k) = PHASES
    flow = two_phase.condensing(0.04, BORE, PHASES, quality, 3e5 / 22.064e6)
    assert flow.coefficient == pytest.approx(
        ht.Shah(0.04, quality, 0.02, rho, mu, k, cp, 3e5, 22.064e6)
    )
    assert flow.gradient == pytest.approx(
        Muller_Steinhagen_Heck(0.04, quality, rho, rho_v, mu, mu_v, 0.02), rel=1e-5
    )


def test_viscosity_at_the_wall():
    oil = Properties(860, 2000, 0.01, 0.13)
    for flow, power in (0.1, 0.25), (3.0, 0.14):
        even, cooled = (tube_side.single_phase(flow, BORE, oil, ratio) for ratio in (1, 0.25))
        assert cooled.nusselt / even.nusselt == pytest.approx(0.25**0.14)
        assert cooled.gradient / even.gradient == pytest.approx(4**power)


@pytest.mark.parametrize(
    ("rows", "passes", "expected"),
    [
        (1, 1, 0.7176),
        (4, 1, 0.7315),
        (2, 2, 0.7545),
        (4, 2, 0.7564),
        (4, 4, 0.7690),
        (6, 2, 0.7567),
        (6, 3, 0.7657),
    ],
)
def test_effectiveness_check_values(rows, passes, expected):
    assert effectiveness(rows, passes) == pytest.approx(expected, abs=2e-4)


@pytest.mark.parametrize("ntu", [1e-9, 0.3, 3, 1e5])
@pytest.mark.parametrize("ratio", [0.1, 1.0, 4.0])
def test_closed_forms(ntu, ratio):
    one_row = -np.expm1(np.expm1(-ntu * ratio) / ratio)
    assert effectiveness(1, 1, ntu, ratio) == pytest.approx(one_row, rel=1e-9)
    assert effectiveness(1, 3, ntu, ratio) == pytest.approx(one_row, rel=1e-9)  # side by side
    condensing = 1e6 * effectiveness(5, 2, ntu * 1e-6, 1e6)
    assert condensing == pytest.approx(-np.expm1(-ntu), rel=1e-4, abs=1e-7)


def test_more_passes_approach_counterflow_at_equal_capacities():
    values = [effectiveness(24, passes, 3.0, 1.0) for passes in (1, 2, 5, 12, 24)]
    assert values == sorted(values)
    assert 0.749 < values[-1] < 3 / (1 + 3)
    assert effectiveness(4, 4, 1e6, 0.01) == pytest.approx(1)


def test_layouts():
    assert lay_out(5, 2).rows_per_pass == [3, 2]
    assert lay_out(4, 3, (1, 1, 1)).rows_per_pass == pytest.approx([4 / 3] * 3)
    assert lay_out(4, 6, (1,) * 6).rows_per_pass == pytest.approx([2 / 3] * 6)
    assert [strip.pass_ for strip in lay_out(2, 4).strips] == [3, 2, 0, 1]


def test_log_mean_of_nearly_equal_ends():
    assert march.log_mean(100.1 - 60.2, 60.1 - 20.2) == pytest.approx(39.9, rel=1e-12)
    assert march.log_mean(exp(1), 1.0) == pytest.approx(exp(1) - 1)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"inside.temperature": 45},
        {"bundle.rows": 5, "bundle.passes": 2},
        {"bundle.passes": 8},
        {"method.fin_efficiency": "2d"},
    ],
)
def test_a_bundle_balances(changes):
    result = finrate.rate(
        COOLER, set=changes | {"bundle.required_outlet_temperature": None}, units="si"
    )
    bundle, inlet = result["bundle"], (changes.get("inside.temperature", 180) - 32) / 1.8
    for fluid, side, start, pressure in (
        ("Water", "inside", inlet, 446063),
        ("Air", "outside", 35, 101325),
    ):
        outlet = bundle[f"{side}_outlet_temperature"], pressure - bundle[f"{side}_pressure_drop"]
        ends = [
            PropsSI("H", "T", t + 273.15, "P", p, fluid) for t, p in ((start, pressure), outlet)
        ]
        assert bundle[f"{side}_mass_flow"] * abs(ends[1] - ends[0]) == pytest.approx(
            bundle["duty"], rel=1e-3
        )
    assert result["overall_coefficient"]["outside"] * bundle["area"] == pytest.approx(
        bundle["ua"], rel=1e-5
    )
    assert abs(result["heat"]) * sum(each["tubes"] for each in bundle["passes"]) == pytest.approx(
        bundle["duty"], rel=1e-5
    )
    ends = inlet, bundle["inside_outlet_temperature"], 35, bundle["outside_outlet_temperature"]
    assert bundle["correction_factor"] * abs(ht.LMTD(*ends)) * bundle["ua"] == pytest.approx(
        bundle["duty"]
    )
    assert (result["heat"] > 0) == (inlet > 35)


def test_given_films_win_and_give_the_one_row_closed_form():
    changes = {
        "outside.film_coefficient": 50,
        "inside.film_coefficient": 900,
        "bond.resistance": 0,
        "bundle.rows": 1,
        "bundle.passes": 1,
    }
    result = finrate.rate(OIL, set=changes | {"bundle.required_duty": None})
    bundle, capacity = result["bundle"], 9 * 2350
    assert result["films"] == pytest.approx({"outside": 50, "inside": 900})
    air_capacity = bundle["duty"] / (bundle["outside_outlet_temperature"] - 32)
    share = 1 - exp(-air_capacity / capacity * (1 - exp(-bundle["ua"] / air_capacity)))
    assert bundle["duty"] == pytest.approx(share * capacity * (230 - 32))


def test_the_margin_is_the_area_in_hand():
    fixed = {
        "outside.film_coefficient": 50,
        "inside.film_coefficient": 900,
        "bond.resistance": 0,
        "outside.mass_flow": 50,
    }
    margin = finrate.rate(OIL, set=fixed)["bundle"]["area_margin"]
    just_enough = finrate.rate(OIL, set=fixed | {"tube.finned_length": f"{9 / (1 + margin)} m"})
    assert just_enough["bundle"]["duty"] == pytest.approx(2.6e6, rel=1e-3)
    assert warned(finrate.rate(OIL, set={"bundle.required_duty": "9 MW"}), "no area would meet")


def test_a_predicted_bond_opens_first_at_the_hot_end():
    passes = finrate.rate(OIL)["bundle"]["passes"]
    resistances = [each["bond_resistance"] for each in passes]
    assert resistances == sorted(resistances, reverse=True)
    assert passes[0]["gap"] > 0 == passes[-1]["gap"]


def test_slow_steam_condenses_as_nusselts_film():
    (rho_v, *_), (rho, _, mu, k), latent = *PHASES, 2163.5e3
    flow = two_phase.condensing(0.002, BORE, PHASES, 0.5, 0.0136, 0.002 / 6)
    drop = 0.002 * latent / (flow.coefficient * pi * 0.02 * 6)
    film = (9.80665 * rho * (rho - rho_v) * k**3 * latent / (mu * drop * 0.02)) ** 0.25
    assert flow.coefficient == pytest.approx(0.8**0.75 * 0.725 * film, rel=5e-3)


def test_a_volume_flow_is_at_the_inlet():
    by_volume = finrate.rate(
        COOLER, set={"inside.volume_flow": "120 m3/h", "outside.volume_flow": "90 m3/s"}, units="si"
    )["bundle"]
    assert by_volume["inside_mass_flow"] == pytest.approx(
        PropsSI("D", "T", 355.372, "P", 446063, "Water") / 30, rel=1e-4
    )
    assert by_volume["face_velocity"] * by_volume["face_area"] == pytest.approx(90)


@pytest.mark.parametrize(
    ("case", "changes", "words"),
    [
        (COOLER, {"inside.temperature": 250, "inside.pressure": None}, "would boil"),
        (
            COOLER,
            {
                "outside.temperature": 600,
                "inside.mass_flow": 20000,
                "bundle.required_outlet_temperature": None,
            },
            "would boil",
        ),
        (COOLER, {"outside.temperature": -30, "inside.mass_flow": 9000}, "would freeze"),
        (COOLER, {"inside.fluid": "30% MEG", "inside.quality": 1}, "a fluid that condenses"),
        (COOLER, {"inside.mass_flow": 2e6}, "cannot pass"),
        (
            COOLER,
            {"bundle.tubes_per_pass": "[100, 50, 50, 20]"},
            "220 tubes in 4 passes, but a bundle has 224",
        ),
        (CONDENSER, {"outside.temperature": 150}, "boiling is not rated"),
        (COOLER, {"inside.fluid": "treacle"}, "not a fluid"),
        (CONDENSER, {"inside.temperature": 100, "inside.pressure": 300}, "condenses at"),
        (COOLER, {"bundle.transverse_pitch": 2}, "overlap"),
        (COOLER, {"bundle.longitudinal_pitch": 1}, "overlap"),
        (COOLER, {"bundle.passes": 6}, "cannot be laid out"),
        (COOLER, {"bundle.rows": 2.5}, "whole number"),
        (COOLER, {"bundle.layout": "inline"}, "staggered banks only"),
        (COOLER, {"bundle.required_outlet_temperature": 80}, "must lie between"),
        (COOLER, {"outside.face_velocity": 600}, "needs its unit"),
        (COOLER, {"tube.finned_length": None}, "finned_length is missing"),
    ],
)
def test_refusals(case, changes, words):
    assert words in refusal(case, changes)


@pytest.mark.parametrize(
    ("case", "changes", "words"),
    [
        (
            FROM_FLOWS,
            {"outside.face_velocity": 9},
            ["Briggs-Young", "Reynolds number is", "1100 to 18000"],
        ),
        (FROM_FLOWS, {"fins.thickness": 0.25}, ["fin thickness is 0.25 mm", "0.33 mm to 2.02 mm"]),
        (COOLER, {"bundle.required_outlet_temperature": 130}, ["its margin in area is -"]),
        (COOLER, {"bundle.required_duty": 233}, ["Check its unit"]),
        (CONDENSER, {"inside.mass_flow": 2}, ["its margin in area is -"]),
        (FROM_FLOWS, {"inside.velocity": 0.1}, ["transitional"]),
        (FROM_FLOWS, {"inside.velocity": 0.02}, ["laminar"]),
        (FROM_FLOWS, {"outside.film_coefficient": 50}, ["face_velocity is not used"]),
        (
            FROM_FLOWS,
            {"bundle.layout": "inline", "bundle.rows": 4, "outside.friction": "esdu"},
            ["in-line", "staggered banks only"],
        ),
        (
            FROM_FLOWS,
            {"inside.temperature": 2, "outside.temperature": -35},
            ["would freeze at the tube wall"],
        ),
        (
            CONDENSER,
            {"inside.pressure": "120 bara", "inside.mass_flow": 60},
            ["Shah", "reduced pressure"],
        ),
        (CONDENSER, {"inside.pressure": "3 bar"}, ["read as absolute"]),
    ],
)
def test_warnings(case, changes, words):
    assert warned(finrate.rate(case, set=changes), *words)


def test_friction_check_values():
    air = {
        "density": 1.1,
        "specific_heat": 1007,
        "viscosity": "1.95e-5 Pa s",
        "conductivity": 0.027,
    }
    changes = {f"outside.properties.{name}": value for name, value in air.items()}
    changes |= {"units": "SI", "outside.face_velocity": 3.5 / 1.1}
    result = finrate.rate(COOLER, set=changes)
    drops = {"ganguli": 100.0, "robinson_briggs": 86.8, "esdu": 128.1}
    assert result["air"]["pressure_drops"] == pytest.approx(drops, abs=0.06)
    assert result["bundle"]["outside_pressure_drop"] == pytest.approx(100.0, abs=0.06)
    assert result["air"]["pressure_drop_spread"] == pytest.approx(0.413, abs=2e-3)


@pytest.mark.parametrize(
    ("bank", "kind", "misses"),
    [
        ("CF-8.72", "film", {"briggs-young": -12, "esdu": -3, "ganguli": -8}),
        ("CF-8.72", "friction", {"ganguli": 36, "esdu": 27, "robinson-briggs": 32, "genic": -2}),
        ("CF-8.72(c)", "friction", {"ganguli": 20, "esdu": 23, "robinson-briggs": 48, "genic": -7}),
        ("CF-8.8-1.0J(B)", "film", {"briggs-young": -13}),
        ("CF-8.8-1.0J(B)", "friction", {"ganguli": -8}),
        ("Holfeld, serrated", "friction", {"weierman": -21}),
    ],
)
def test_the_published_banks_are_missed_by_what_was_found_apart(bank, kind, misses):
    """Those figures are over every published point, and the project holds a few."""
    ours = {
        name: 100 * np.mean([each.miss(name) for each in banks.of(kind, bank)]) for name in misses
    }
    assert ours == pytest.approx(misses, abs=2.5)


def test_genics_friction_and_where_it_is_offered():
    gap = passage(*banks.coil(25.4, 57.15, 0.4, 393.7, 63.5, 63.5 * 3**0.5 / 2, 6))
    assert FRICTIONS["genic"].factor(gap, 8000) == pytest.approx(0.2612, rel=2e-3)
    small = {
        "units": "SI",
        "tube": {"conductivity": 200, "root_diameter": 9.65},
        "fins": {"diameter": 23.4, "thickness": 0.46, "density": 343},
        "bundle": {"transverse_pitch": 24.8, "longitudinal_pitch": 20.3, "rows": 6},
        "outside": {"temperature": 25, "face_velocity": 4},
    }
    assert warned(finrate.rate(small), "root diameter", "set outside.friction to genic.")
    assert not warned(finrate.rate(small, set={"outside.friction": "genic"}), "pressure drop")


def test_a_gas_of_given_properties_gives_plain_numbers():
    result = finrate.rate(banks.PUBLISHED / "ganapathy-e.1.yaml")
    del result["verdict"]
    assert [name for name, value in flat(result).items() if isinstance(value, list)] == [
        "bundle.passes",
        "bundle.by_row",
        "notes",
        "warnings",
        "findings",
    ]


def test_strongly_heated_air_accelerates():
    result = finrate.rate(CONDENSER, set={"inside.pressure": "20 bara"})
    bundle, open_share = result["bundle"], (63.5 - 25.4 - 31.6 * 0.4 * 0.394) / 63.5
    flux = bundle["outside_mass_flow"] / bundle["face_area"] / open_share
    growth = 287.05 * (bundle["outside_outlet_temperature"] - 25) / 101325
    assert bundle["outside_pressure_drop"] - result["air"]["pressure_drops"][
        "ganguli"
    ] == pytest.approx((1 + open_share**2) * flux**2 * growth / 2, rel=1e-3)


def test_an_ordinary_cooler_draws_no_warning():
    assert (
        finrate.rate(COOLER, set={"outside.correlation": None, "outside.face_velocity": "3 m/s"})[
            "warnings"
        ]
        == []
    )


def test_multipliers_are_applied_and_shown(cli):
    changes = {"outside.film_multiplier": 0.8, "inside.film_multiplier": 0.5, "bond.multiplier": 3}
    plain, changed = finrate.rate(LINED), finrate.rate(LINED, set=changes)
    for name, factor in ("outside_film", 1.25), ("inside_film", 2), ("bond", 3):
        assert changed["resistances"][name] == pytest.approx(factor * plain["resistances"][name])
    assert "the outside film by 0.8" in cli("rate", LINED, "--set=outside.film_multiplier=0.8").out
    assert "Multiplied" not in cli("rate", LINED).out


@pytest.mark.parametrize("case", [COOLER, CONDENSER])
def test_a_margin_is_warned_of_exactly_when_it_is_short_or_ample(case):
    """The warnings do without the margin where a bound shows that it is neither."""
    duty = finrate.rate(case, units="si")["bundle"]["duty"]
    seen = set()
    for share in 0.02, 0.05, 0.07, 0.1, 0.5, 0.99, 1.01:
        asked = {
            "bundle.required_duty": f"{share * duty} W",
            "bundle.required_outlet_temperature": "",
        }
        result = finrate.rate(case, set=asked)
        margin = result["bundle"]["area_margin"]
        assert bool(warned(result, "a small part of what the bundle gives")) == (margin > 20)
        assert bool(warned(result, "its margin in area is -")) == (margin < 0)
        seen.add((margin > 20, margin < 0))
    assert len(seen) == 3
