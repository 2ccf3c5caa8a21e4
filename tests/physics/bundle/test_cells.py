"""The cell-by-cell rating, against independent models and the conservation of energy."""

from math import exp, pi

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from fluids import friction_factor

import finrate
from tests import naive_cells
from tests.naive_cells import TUBE
from tests.support import CASES, COOLER, changed, hold_the_pressure, refusal, share_evenly, warned

CONDENSER = CASES / "bundles/steam-condenser.yaml"


def bundle(fluid, bara, inlet, flow, layout, films, air_flow, air):
    rows, passes, tubes, length = layout
    case = changed(
        TUBE,
        tube={"finned_length": f"{length} m"},
        bundle={"rows": rows, "passes": passes, "tubes_per_row": tubes, "transverse_pitch": 63.5},
        outside={"temperature": air, "mass_flow": air_flow},
        inside={
            "fluid": fluid,
            "pressure": f"{bara} bara",
            "temperature": inlet,
            "mass_flow": flow,
        },
    )
    for side, film in zip(("outside", "inside"), films, strict=False):
        case[side]["film_coefficient"] = film
    return case


WINTER = bundle("water", 4, 80, 12, (6, 1, 40, 9), (35, 850), 48, -25)
CARBON_DIOXIDE = bundle("CO2", 80, 60, 6, (4, 4, 40, 9), (50, 2500), 80, 20)
PROPANE = bundle("propane", 19, 70, 2.5, (4, 4, 80, 6), (50, 1500), 105, 35)
WET_PROPANE = bundle("propane", 19, 70, 2.5, (2, 1, 40, 6), (50, 1500), 52, 35)
STEAM = bundle("steam", 6, 200, 1.2, (2, 2, 40, 4), (50, 5000), 36, 15)


@pytest.fixture
def no_pressure_drop(monkeypatch):
    """The independent models hold the pressure."""
    hold_the_pressure(monkeypatch)


# From an enthalpy cell model on CoolProp, 240 cells a row: good to 0.5 % and 0.3 K.
@pytest.mark.parametrize(
    ("case", "kilowatts", "outlet", "quality"),
    [
        (WINTER, 2653.6, 27.15, None),
        (CARBON_DIOXIDE, 939.1, 32.62, None),
        (PROPANE, 920.7, 35.55, 0),
        (WET_PROPANE, 353.3, 54.82, 0.621),
        (STEAM, 2124.9, 158.8, 0.196),
    ],
)
@pytest.mark.usefixtures("no_pressure_drop")
def test_check_values(case, kilowatts, outlet, quality):
    result = finrate.rate(case)["bundle"]
    assert result["duty"] == pytest.approx(kilowatts * 1e3, rel=5e-3)
    assert result["inside_outlet_temperature"] == pytest.approx(outlet, abs=0.3)
    assert result.get("outlet_quality") == pytest.approx(quality, abs=5e-3)


def test_the_first_row_of_a_winter_cooler_freezes_at_its_wall(monkeypatch):
    share_evenly(monkeypatch)  # as the model that gave these values does
    result = finrate.rate(WINTER)
    rows = result["bundle"]["by_row"]
    leaving = [row["inside_outlet_temperature"] for row in rows]
    assert leaving == pytest.approx([11.4, 18.5, 25.0, 30.8, 36.2, 41.0], abs=0.1)
    assert result["bundle"]["coldest_wall"] == pytest.approx(-4.4, abs=0.2)
    assert (result["bundle"]["coldest_wall_row"], result["bundle"]["coldest_wall_position"]) == (
        1,
        1,
    )
    assert sum(row["duty"] for row in rows) == pytest.approx(result["bundle"]["duty"])
    assert warned(result, "would freeze at the tube wall", "row 1")


def test_the_hottest_fin_is_held_to_the_service_limit():
    economiser = {
        "units": "US",
        "tube": {
            "material": "CS",
            "root_diameter": 2,
            "inside_diameter": 1.77,
            "finned_length": 120,
        },
        "fins": {"height": 0.75, "thickness": 0.05, "density": 4, "service_limit": 850},
        "bundle": {
            "rows": 12,
            "tubes_per_row": 18,
            "passes": 12,
            "transverse_pitch": 4,
            "longitudinal_pitch": 4,
        },
        "outside": {
            "temperature": 1500,
            "correlation": "ganguli",
            "mass_flow": 150000,
            "fouling": 0.001,
        },
        "inside": {
            "fluid": "water",
            "temperature": 230,
            "mass_flow": 4e5,
            "pressure": "900 psig",
            "fouling": 0.001,
        },
        "method": {"fin_efficiency": "bessel"},
    }
    result = finrate.rate(economiser)
    assert result["bundle"]["hottest_fin"] == pytest.approx(880, abs=10)
    assert result["bundle"]["hottest_fin_row"] == 1
    assert warned(result, "above the given service limit")


@pytest.mark.parametrize(
    ("fluid", "inlet", "flow", "layout", "passes"),
    [
        ("INCOMP::T66", 150, 0.25, {"passes": 3}, [[2], [1], [0]]),  # transitional to laminar
        ("INCOMP::T66", 150, 0.25, {"passes": 3, "flow": "co-current"}, [[0], [1], [2]]),
        ("Water", 10, 0.3, {"passes": 2}, [[1], [0], [0]]),
        (
            "Water",
            90,
            0.4,
            {"passes": 3, "tubes_per_pass": "equal"},
            [[2, 2, 2], [1, 1, 2], [1, 1, 0], [0, 0, 0]],
        ),
        ("Water", 90, 0.2, {"tubes_per_pass": [3, 2, 1]}, [[2, 1, 1], [0, 0, 0]]),
    ],
)
@pytest.mark.usefixtures("no_pressure_drop")
def test_the_fast_march_agrees_with_a_naive_one(fluid, inlet, flow, layout, passes):
    tubes = len(passes[0])
    case = bundle(fluid, 5, inlet, flow, (len(passes), None, tubes, 8), (45,), 1.5 * tubes, 35)
    ours = finrate.rate(changed(case, bundle=layout))["bundle"]["duty"]
    naive = naive_cells.duty(fluid, 5e5, inlet + 273.15, flow, 308.15, 1.5 * tubes, 45, 8, passes)
    assert ours == pytest.approx(naive, rel=4e-4)


# The fluid, its name in CoolProp, bara, the range of its inlet, and of the air's.
SERVICES = [
    ("water", "Water", 20, (10, 170), (5, 190)),
    ("35% propylene glycol", "INCOMP::MPG-35%", 30, (-5, 95), (-10, 95)),
    ("INCOMP::T66", "INCOMP::T66", 30, (60, 300), (30, 320)),
    ("Nitrogen", "Nitrogen", 40, (-60, 400), (-30, 300)),
    ("CO2", "CO2", 76, (33, 120), (5, 30)),
    ("CO2", "CO2", 72, (33, 90), (5, 28)),
    ("steam", "Water", 8, (175, 300), (5, 60)),
    ("R134a", "R134a", 16, (60, 100), (-10, 45)),
    ("Ammonia", "Ammonia", 18, (50, 130), (0, 35)),
]


def random_bundle(seed):
    rng = np.random.default_rng(seed)
    fluid, name, bara, inlets, airs = SERVICES[seed % len(SERVICES)]
    rows, passes, tubes = int(rng.integers(1, 7)), int(rng.integers(1, 7)), 30
    each_tube = rng.uniform(0.15, 1) * (0.02 if fluid in ("steam", "Ammonia") else 0.15)
    layout = rows, passes, tubes, rng.uniform(2, 9)
    case = bundle(
        fluid,
        bara,
        rng.uniform(*inlets),
        each_tube * rows * tubes / passes,
        layout,
        (),
        None,
        rng.uniform(*airs),
    )
    case["outside"]["face_velocity"] = rng.uniform(1.5, 4)
    case["bundle"] |= {
        "tubes_per_pass": "equal",
        "flow": str(rng.choice(["counter", "co-current"])),
    }
    return case, name, bara * 1e5


@pytest.mark.campaign
@pytest.mark.parametrize("seed", range(36))
def test_the_duty_is_each_streams_change_in_enthalpy(seed):
    case, name, pressure = random_bundle(seed)
    result = finrate.rate(case)["bundle"]
    state = "T", result["inside_outlet_temperature"] + 273.15
    if 0 < result.get("outlet_quality", 0) < 1:
        state = "Q", result["outlet_quality"]
    outlet = pressure - result["inside_pressure_drop"]
    if "MPG" in name:  # its fits know no pressure
        pressure = outlet = 1e5
    inside = PropsSI(
        "H", "T", case["inside"]["temperature"] + 273.15, "P", pressure, name
    ) - PropsSI("H", *state, "P", outlet, name)
    ends = case["outside"]["temperature"], result["outside_outlet_temperature"]
    air = np.diff([PropsSI("H", "T", t + 273.15, "P", 101325, "Air") for t in ends])[0]
    assert inside * air > 0
    assert abs(inside) * result["inside_mass_flow"] == pytest.approx(result["duty"], rel=1e-3)
    assert abs(air) * result["outside_mass_flow"] == pytest.approx(result["duty"], rel=1e-3)
    finer = finrate.rate(case, set={"method.cells": 64})
    assert finer["bundle"]["duty"] == pytest.approx(result["duty"], rel=1e-3)


@pytest.mark.parametrize("bara", [73, 73.7, 73.78, 73.9, 75])
def test_it_settles_near_the_critical_point(bara):
    case = changed(bundle("CO2", bara, 45, 4, (4, 4, 40, 9), (), 80, 25))
    result = finrate.rate(case)["bundle"]
    most = np.diff([PropsSI("H", "T", t, "P", bara * 1e5, "CO2") for t in (298.15, 318.15)])[0]
    assert 0.6 < result["duty"] / (4 * most) < 1.001


def test_a_condensers_zones():
    result = finrate.rate(PROPANE)["bundle"]
    zones, ends = result["zones"], [PropsSI("H", "P", 19e5, "Q", x, "Propane") for x in (1, 0)]
    superheat = PropsSI("H", "P", 19e5, "T", 343.15, "Propane") - ends[0]
    assert zones["desuperheating"]["duty"] == pytest.approx(2.5 * superheat, rel=0.01)
    assert zones["condensing"]["duty"] == pytest.approx(2.5 * (ends[0] - ends[1]), rel=0.01)
    assert sum(zone["duty"] for zone in zones.values()) == pytest.approx(result["duty"])
    assert sum(zone["area_share"] for zone in zones.values()) == pytest.approx(1)


def test_saturation_falls_with_the_pressure():
    result = finrate.rate(CONDENSER, set={"inside.mass_flow": 3, "bundle.passes": 2})["bundle"]
    saturated = PropsSI("T", "P", 3e5 - result["inside_pressure_drop"], "Q", 0, "Water") - 273.15
    assert result["inside_outlet_temperature"] == pytest.approx(saturated, abs=0.02)
    assert saturated < 130


@pytest.mark.usefixtures("no_pressure_drop")
def test_with_no_flow_given_a_condenser_takes_what_it_condenses():
    result = finrate.rate(CONDENSER)["bundle"]
    latent = PropsSI("H", "P", 3e5, "Q", 1, "Water") - PropsSI("H", "P", 3e5, "Q", 0, "Water")
    assert result["effectiveness"] == pytest.approx(1 - exp(-result["ntu"]), rel=1e-3)
    assert result["inside_mass_flow"] * latent == pytest.approx(result["duty"], rel=1e-4)


def test_steam_that_runs_out_subcools():
    result = finrate.rate(CONDENSER, set={"inside.mass_flow": 0.5})["bundle"]
    assert result["outlet_quality"] == 0
    assert 25 < result["inside_outlet_temperature"] < 100
    assert result["zones"]["subcooling"]["area_share"] > 0.5


def test_a_wet_inlet_by_its_pressure_or_its_temperature():
    wet = {"inside.quality": 0.6, "inside.fluid": "R134a", "inside.mass_flow": 3}
    pressure = PropsSI("P", "T", 323.15, "Q", 1, "R134a")
    first = finrate.rate(CONDENSER, set=wet | {"inside.pressure": f"{pressure} Pa"})["bundle"]
    second = finrate.rate(CONDENSER, set=wet | {"inside.temperature": 50})["bundle"]
    latent = np.diff([PropsSI("H", "T", 323.15, "Q", x, "R134a") for x in (0, 1)])[0]
    assert first["duty"] == pytest.approx(second["duty"], rel=1e-6)
    assert first["zones"]["condensing"]["duty"] == pytest.approx(3 * 0.6 * latent, rel=2e-3)


def test_steam_in_one_tube_is_a_bundle_of_one():
    steam = {"fluid": "steam", "pressure": "3 bara", "mass_flow": 0.03}
    tube = changed(
        TUBE,
        tube={"finned_length": "2 m"},
        inside=steam,
        outside={"temperature": 25, "film_coefficient": 50},
    )
    one = changed(
        tube,
        bundle={"rows": 1, "tubes_per_row": 1, "transverse_pitch": 63.5},
        outside={"mass_flow": 1000},
    )
    alone, within = finrate.rate(tube), finrate.rate(one)
    assert alone["heat"] == pytest.approx(within["bundle"]["duty"], rel=1e-3)
    assert alone["bundle"]["outlet_quality"] == pytest.approx(
        1 - alone["heat"] / 0.03 / 2163.5e3, abs=3e-3
    )
    assert "cannot pass" in refusal(tube, {"inside.mass_flow": 0.2})


def test_bundles_side_by_side_share_the_flows():
    one = finrate.rate(COOLER, set={"inside.nozzle_diameter": 6})["bundle"]
    two = finrate.rate(
        COOLER, set={"inside.nozzle_diameter": 6, "bundle.count": 2, "inside.mass_flow": 5e5}
    )["bundle"]
    for name, ratio in ("duty", 2), ("area", 2), ("inside_pressure_drop", 1), ("area_margin", 1):
        assert two[name] == pytest.approx(ratio * one[name], rel=1e-5)


def test_roughness_and_nozzles_add_their_pressure_drop():
    oil = {"density": 800, "specific_heat": 2000, "viscosity": "1 cP", "conductivity": 0.12}
    case = bundle("oil", 9, 60, 20, (4, 2, 20, 6), (), 20, 35)
    case = changed(
        case, tube={"roughness": 0.046}, inside={"properties": oil, "nozzle_diameter": 100}
    )
    velocity, nozzle = 20 / 800 / (40 * pi / 4 * 0.0212**2), 20 / 800 / (pi / 4 * 0.1**2)
    heads = 2 * (friction_factor(800 * velocity * 0.0212 / 1e-3, 0.046 / 21.2) * 6 / 0.0212 + 2.5)
    expected = 400 * (heads * velocity**2 + 1.5 * nozzle**2)
    assert finrate.rate(case)["bundle"]["inside_pressure_drop"] == pytest.approx(expected, rel=1e-5)


def test_a_data_sheets_oil_rates_as_the_fluid_that_it_was_read_from():
    case = bundle("INCOMP::T66", 9, 150, 8, (6, 6, 40, 9), (), 80, 35)
    names = {"density": "D", "specific_heat": "C", "viscosity": "V", "conductivity": "L"}
    sheet = {
        name: {
            t: PropsSI(key, "T", t + 273.15, "P", 9e5, "INCOMP::T66") for t in range(40, 151, 10)
        }
        for name, key in names.items()
    }
    named, given = (
        finrate.rate(each)["bundle"] for each in (case, changed(case, inside={"properties": sheet}))
    )
    assert given["duty"] == pytest.approx(named["duty"], rel=5e-3)
    assert given["inside_pressure_drop"] == pytest.approx(named["inside_pressure_drop"], rel=1e-2)


@pytest.mark.campaign
def test_points_in_an_array_are_rated_as_they_are_alone():
    vary = ["inside.mass_flow=0.5,1.5,3,30", "outside.temperature=-5,40,150"]
    with pytest.warns(UserWarning, match="impossible"):
        points = list(finrate.sweep(CONDENSER, vary))
    assert len(points) >= 5
    for point in points:
        inputs = {f"{side}.{k}": v for side, own in point["inputs"].items() for k, v in own.items()}
        alone = finrate.rate(CONDENSER, set=inputs)
        assert point["bundle"]["duty"] == pytest.approx(alone["bundle"]["duty"], rel=1e-5)
        assert point["bundle"]["by_row"][0] == pytest.approx(alone["bundle"]["by_row"][0], rel=1e-4)
        assert len(point["warnings"]) == len(alone["warnings"])


def test_setting_one_of_steams_two_values_keeps_it_saturated_or_superheated():
    both = {
        name: bundle("steam", 3, inlet, 1.2, (2, 1, 40, 4), (), 36, 15)
        for name, inlet in (("saturated", 133.5), ("superheated", 200))
    }
    for phase, case in both.items():
        (swept,) = finrate.sweep(case, "inside.pressure=2 bara")
        for result in swept, finrate.rate(case, set={"inside.pressure": "2 bara"}):
            assert result["fluids"]["inside"]["phase"] == phase
            assert result["bundle"]["inside_inlet_temperature"] == pytest.approx(
                120.2 if phase == "saturated" else 200, abs=0.05
            )


def test_too_many_cells_are_refused():
    assert "over 64,000 cells" in refusal(
        COOLER, {"bundle.rows": 99, "bundle.passes": 97, "bundle.tubes_per_pass": "equal"}
    )
