from math import pi

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from CoolProp.HumidAirProp import HAPropsSI
from scipy.integrate import solve_bvp

import finrate
from finrate.physics.fluids.humid import acid_dew_point
from finrate.physics.fluids.ideal_gas import IdealGas
from tests.support import STARTERS, TRIALS, codes, refusal, warned

COIL, FLUE = TRIALS / "wet-coil.yaml", TRIALS / "flue-dew.yaml"
ECONOMISER = STARTERS / "economiser.yaml"
RATIO, OUTLET = "outside_outlet_humidity_ratio", "outside_outlet_temperature"


# From solving each fin along its radius.
@pytest.mark.parametrize(
    ("humidity", "kilowatts", "air", "grams", "condensate"),
    [(60, 127.5, 18.5, 12.17, 0.0233), (40, 95.4, 16.7, 9.69, 0.0057), (10, 85.8, 15.8, 2.63, 0)],
)
def test_check_values(humidity, kilowatts, air, grams, condensate):
    result = finrate.rate(COIL, set={"outside.humidity": f"{humidity} %"})
    bundle = result["bundle"]
    assert bundle["duty"] == pytest.approx(1e3 * kilowatts, rel=0.005)
    assert bundle[OUTLET] == pytest.approx(air, abs=0.3)
    assert bundle[RATIO] == pytest.approx(grams / 1e3, abs=2e-4)
    assert bundle["outside_condensate"] == pytest.approx(condensate, abs=8e-4)
    assert bundle["ua"] == pytest.approx(
        bundle["area"] / sum(list(result["resistances"].values())[:-1])
    )
    assert any("that of dry fins" in note for note in result["notes"]) == bool(condensate)


@pytest.mark.campaign
def test_heat_and_water_balance_for_any_coil():
    rng = np.random.default_rng(8)
    for _ in range(25):
        air, relative, water = (
            rng.uniform(15, 55),
            min(rng.uniform(0.2, 1.2), 1),
            rng.uniform(2, 14),
        )
        changes = {
            **{"outside.temperature": air, "outside.humidity": relative},
            **{"inside.temperature": water, "inside.mass_flow": rng.uniform(0.5, 8)},
            **{
                "bundle.passes": int(rng.choice([1, 2, 4, 8])),
                "bundle.rows": int(rng.choice([2, 4, 8])),
            },
            "bundle.flow": str(rng.choice(["counter", "co-current"])),
        }
        bundle = finrate.rate(COIL, set=changes)["bundle"]
        entering, leaving = (
            ("T", air + 273.15, "P", 101325),
            ("T", bundle[OUTLET] + 273.15, "P", 101325),
        )
        ratio = HAPropsSI("W", *entering, "R", relative)
        dry = 6 / (1 + ratio)
        assert dry * (ratio - bundle[RATIO]) == pytest.approx(
            bundle["outside_condensate"], rel=3e-3, abs=2e-5
        )
        assert bundle[RATIO] <= 1.005 * HAPropsSI("W", *leaving, "R", 1)
        fall = HAPropsSI("H", *entering, "W", ratio) - HAPropsSI("H", *leaving, "W", bundle[RATIO])
        # The condensate leaves somewhere between the two fluids' temperatures.
        least, most = (dry * fall - bundle["outside_condensate"] * 4186 * t for t in (air, water))
        assert 0.996 * least < bundle["duty"] < 1.004 * most
        assert bundle["sensible_duty"] + bundle["latent_duty"] == pytest.approx(bundle["duty"])


def test_wet_passes_smoothly_into_dry():
    duties = [
        each["bundle"]["duty"] for each in finrate.sweep(COIL, "outside.humidity=0.2:0.45:51")
    ]
    steps = np.diff(duties) / duties[0]
    assert steps.min() > -1e-6
    assert abs(np.diff(steps)).max() < 1.5e-3
    dry = finrate.rate(COIL, set={"outside.humidity": None})
    assert finrate.rate(COIL, set={"outside.humidity": 0})["bundle"]["duty"] == pytest.approx(
        dry["bundle"]["duty"], rel=1e-4
    )
    assert "taken-as-dry" in codes(dry)


def flue_gas_by_solving_its_fins(water, rows):
    """Steel fins with a film of 60, on a tube whose water stays at one temperature."""
    h, k, y, n, inner, outer, dry_flow = 60, 50, 0.0012, 157, 0.0254, 0.0444, 12 / 1.1325
    gas, ratio, heat, radii = 180.0, 0.1325, 0.0, np.linspace(inner, outer, 40)
    inward = np.log(25.4 / 22) / (2 * pi * k) + 1 / (5000 * pi * 0.044)
    grid = np.arange(20.0, 70)
    pressures = 1.006 * PropsSI("P", "T", grid + 273.15, "Q", 0, "Water")
    saturated, guess = (
        18.015 / 29.87 * pressures / (101325 - pressures),
        np.array([[60.0], [0], [0]]) + 0 * radii,
    )
    for _ in range(steps := 6 * rows):
        capacity = 1005 + 1890 * ratio

        def taken(t, ratio=ratio, capacity=capacity):
            return h / capacity * np.maximum(ratio - np.interp(t, grid, saturated), 0)

        def flux(t, gas=gas):
            return h * (gas - t) + taken(t) * (2.501e6 - 2390 * t + 1880 * (gas - t))

        def at_the_root(t, slope):
            return 2 * pi * inner * (n * k * y * slope + (1 - n * y) * flux(t))

        fin = solve_bvp(
            lambda r, t: [t[1], -2 * flux(t[0]) / (k * y) - t[1] / r, 4 * pi * r * n * taken(t[0])],
            lambda a, b: [(a[0] - water) - inward * at_the_root(*a[:2]), b[1], a[2]],
            radii,
            guess,
            tol=0.02,
        )
        guess, length = fin.sol(radii), 14 * 3 * rows / steps
        root, slope = fin.y[:2, 0]
        condensed = length * (fin.y[2, -1] + 2 * pi * inner * (1 - n * y) * taken(root))
        passed = length * at_the_root(root, slope)
        gas -= (passed - condensed * (2.38e6 + 1880 * (gas - 50))) / (dry_flow * capacity)
        ratio, heat = ratio - condensed / dry_flow, heat + passed
    return heat, dry_flow * (0.1325 - ratio)


@pytest.mark.parametrize("water", [25, 40])
def test_steel_fins_that_are_wet_only_at_the_root(water):
    changes = {
        **{"tube.conductivity": 50, "fins.conductivity": 50, "outside.film_coefficient": 60},
        **{"inside.film_coefficient": 5000, "inside.temperature": water, "inside.mass_flow": 900},
        **{"bundle.passes": 1, "method.fin_efficiency": "bessel"},
    }
    bundle = finrate.rate(FLUE, set=changes)["bundle"]
    heat, condensate = flue_gas_by_solving_its_fins(water + 0.2, 10)
    assert bundle["outside_dew_point"] == pytest.approx(58, abs=0.3)
    assert 0.955 < bundle["duty"] / heat < 1
    assert bundle["outside_condensate"] == pytest.approx(condensate, rel=0.1)


def test_a_deep_condensing_economiser_settles():
    deep = {"bundle.rows": 40, "bundle.passes": 40, "inside.temperature": 10, "method.cells": 2}
    bundle = finrate.rate(FLUE, set=deep)["bundle"]
    rise = bundle["inside_outlet_temperature"] - 10
    assert bundle["duty"] == pytest.approx(10 * 4185 * rise, rel=3e-3)
    assert 0 < bundle[RATIO] < 0.1325


def test_a_flue_gas_to_a_thousand_degrees():
    parts = {"Nitrogen": 0.8, "CarbonDioxide": 0.15, "Oxygen": 0.05}
    gas = IdealGas(tuple(parts.items()))
    cold, hot = (gas.state(t, 1e5, None) for t in (300.0, 1273.0))
    rise = sum(
        x * (PropsSI("Hmolar", "T", 1273, "P", 100, n) - PropsSI("Hmolar", "T", 300, "P", 100, n))
        for n, x in parts.items()
    )
    assert (hot[0] - cold[0]) * gas.molar_mass == pytest.approx(rise, rel=1e-4)
    hottest = {"outside.temperature": 1000, "inside.mass_flow": 90, "inside.pressure": "60 bara"}
    assert "radiation" in codes(finrate.rate(FLUE, set=hottest))


@pytest.mark.campaign
def test_the_acid_dew_point_and_the_feed_that_clears_it():
    assert acid_dew_point(10132.5, 1.01325) == pytest.approx(137.3 + 273.15, abs=0.1)
    cold = finrate.rate(ECONOMISER, set={"inside.temperature": 105})
    assert "acid-condenses" in codes(cold)
    assert not cold["verdict"]["sound"]
    cleared = finrate.solve(ECONOMISER, "inside.temperature", "bundle.acid_margin=10K")
    assert cleared["verdict"]["sound"]
    assert cleared["bundle"]["coldest_wall"] < cleared["bundle"]["acid_dew_point"] + 10


def test_the_three_ways_of_saying_a_humidity_agree():
    state, wanted = ("T", 303.15, "P", 101325, "R", 0.6), finrate.rate(COIL)["bundle"]["duty"]
    for key, theirs in ("dew_point", "D"), ("wet_bulb", "B"):
        result = finrate.rate(COIL, set={f"outside.{key}": f"{HAPropsSI(theirs, *state)} K"})
        assert result["bundle"]["duty"] == pytest.approx(wanted, rel=3e-3)


def test_frost_and_a_single_wet_tube_are_serious():
    frosty = finrate.rate(COIL, set={"inside.fluid": "40% MEG", "inside.temperature": -12})
    assert "frost" in codes(frosty)
    one = {
        "bundle.tubes_per_row": None,
        "outside.face_velocity": 3,
        "outside.film_coefficient": None,
    }
    assert warned(finrate.rate(COIL, set=one), "One tube is rated as dry")


def test_an_outlet_asked_of_wet_air():
    outlet = finrate.rate(COIL)["bundle"][OUTLET]
    for asked, met in (outlet + 0.05, True), (outlet - 0.05, False):
        changes = {"bundle.air_outlet_temperature": asked, "outside.mass_flow": 6}
        assert finrate.rate(COIL, set=changes)["verdict"]["duty"] is met
    assert "Give both flows" in refusal(COIL, {"bundle.air_outlet_temperature": 18})


@pytest.mark.campaign
def test_sweeps_doubts_and_design(cli):
    for point, each in zip(
        finrate.sweep(COIL, "outside.temperature=5,20,38"), (5, 20, 38), strict=True
    ):
        alone = finrate.rate(COIL, set={"outside.temperature": each})["bundle"]["duty"]
        assert point["bundle"]["duty"] == pytest.approx(alone, rel=1e-3)
    doubted = finrate.rate(COIL, set={"outside.humidity": "0.6 ± 0.05", "method.cells": 2})
    low = finrate.rate(COIL, set={"outside.humidity": 0.55})["bundle"]["duty"]
    assert doubted["uncertainty"]["bundle"]["duty"]["low"] == pytest.approx(low, rel=5e-3)
    fixed = ["--set=bundle.rows=4", "--set=bundle.passes=4", "--set=tube.finned_length=2m"]
    assert cli("design", STARTERS / "coil.yaml", *fixed).status == 0


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"outside.humidity": "10 %"}, "Remove one"),
        ({"outside.composition": "{N2: 100 %, SO3: 5 ppm}"}, "Add H2O"),
    ],
)
def test_gases_that_are_refused(changes, words):
    assert words in refusal(FLUE, changes)


def test_the_leaving_wet_bulb():
    bundle = finrate.rate(COIL)["bundle"]
    theirs = HAPropsSI("B", "T", bundle[OUTLET] + 273.15, "P", 101325, "W", bundle[RATIO])
    assert bundle["outside_outlet_wet_bulb"] == pytest.approx(theirs - 273.15, abs=0.05)


@pytest.mark.campaign
def test_an_economiser_as_its_engineer_types_it(cli, tmp_path):
    typed = {"inside.fluid": "BFW", "tube.material": "SA-210 A1", "fins.attachment": "HF welded"}
    typed["outside.composition"] = "{N2: 74 %, CO2: 12 %, H2O: 11 %, O2: 3 %, SO3: 5 ppmv}"
    assert finrate.rate(ECONOMISER, set=typed)["bundle"] == finrate.rate(ECONOMISER)["bundle"]
    asked = "--for=inside.temperature", "--target=bundle.acid_margin=10K"
    assert "needs SO3" in cli("solve", FLUE, *asked).err
    assert "would boil" in cli("solve", ECONOMISER, *asked, "--set=inside.pressure=6barg").err
    assert "given whole" in cli("rate", ECONOMISER, "--set=outside.composition.SO3=9ppm").err
    cli("solve", ECONOMISER, *asked, "--report", tmp_path / "s.html")
    assert "as solved for" in (tmp_path / "s.html").read_text("utf-8")
    cli("rate", ECONOMISER, "--plot", tmp_path / "p.svg")
    assert "Acid dew point" in (tmp_path / "p.svg").read_text("utf-8")


def test_a_flue_gas_analysed_dry_warns_when_it_is_cooled():
    dry = {"outside.composition": "{N2: 79 %, CO2: 18 %, O2: 3 %}"}
    assert warned(finrate.rate(FLUE, set=dry), "taken as dry", "H2O")
    assert "taken-as-dry" not in codes(finrate.rate(FLUE, set=dry | {"outside.humidity": 0}))
