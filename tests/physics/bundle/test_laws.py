"""What must hold of any plant."""

import tempfile
from pathlib import Path

import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import assume, given
from hypothesis import strategies as st

import finrate
from tests.plants import BARE_PLANT, ZERO, between, law, plants, pure_fluids, rated, steam
from tests.support import TRIALS, changed, hold_the_pressure

OUTLET = "inside_outlet_temperature"


@pytest.mark.campaign
@law
@given(plants())
def test_every_route_gives_the_same(plant):
    alone, pressure = rated(plant.case), plant.case["inside"]["pressure"]
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "t.csv")
        table.write_text(f"inside.pressure [kPa]\n{pressure}\n")
        (row,) = finrate.rate(plant.case, each=table)
    point = next(finrate.sweep(plant.case, f"inside.pressure={pressure},{1.07 * pressure}"))
    assert row["bundle"]["duty"] == pytest.approx(alone["bundle"]["duty"], rel=1e-6)
    assert point["bundle"]["duty"] == pytest.approx(alone["bundle"]["duty"], rel=3e-3)


@pytest.mark.campaign
@law
@given(plants())
def test_the_duty_is_the_change_of_enthalpy_and_no_stream_passes_the_other(plant):
    bundle, inside = rated(plant.case)["bundle"], plant.case["inside"]
    inlets = inside["temperature"], plant.case["outside"]["temperature"]
    pressure = bundle["inside_inlet_pressure"] - bundle["inside_pressure_drop"]
    # A fluid that falls in pressure changes its temperature by that alone.
    throttling = 3e-5 * bundle["inside_pressure_drop"] * (1 + 30e5 / pressure)
    if plant.theirs:
        entering = PropsSI("H", "T", inlets[0] + ZERO, "P", inside["pressure"] * 1e3, plant.theirs)
        quality, gain = bundle.get("outlet_quality", 0), bundle["duty"] / inside["mass_flow"]
        wanted = entering + (gain if inlets[1] > inlets[0] else -gain)

        def enthalpy(*state):
            return PropsSI("H", "P", pressure, *state, plant.theirs)

        if 0 < quality < 1 and "&" not in plant.theirs:
            assert enthalpy("Q", quality) == pytest.approx(wanted, abs=5e-3 * gain)
        elif plant.theirs != "R407C" or bundle[OUTLET] < bundle.get("inside_bubble_point", 0) - 1:
            # Near the critical point a hundredth of a degree is much enthalpy.
            low, high = (enthalpy("T", bundle[OUTLET] + ZERO + slack) for slack in (-0.02, 0.02))
            assert low - 3e-3 * gain < wanted < high + 3e-3 * gain
    for outlet in bundle[OUTLET], bundle["outside_outlet_temperature"]:
        assert min(inlets) - throttling - 0.01 < outlet < max(inlets) + 0.01 + throttling


@pytest.mark.campaign
@law
@given(plants())
def test_a_small_change_makes_a_small_change(plant):
    duty, inside = rated(plant.case)["bundle"]["duty"], plant.case["inside"]
    steps = {
        # That of a mixture which enters wet moves its vapour, and so its duty, fast.
        "pressure": (2e-4 if "composition" in inside else 1e-3) * inside["pressure"],
        "temperature": 0.02,
        "mass_flow": 0.002 * inside["mass_flow"],
    }

    def duty_at(key, step):
        return rated(changed(plant.case, inside={key: inside[key] + step}))["bundle"]["duty"]

    for key, step in steps.items():
        if duty_at(key, step) != pytest.approx(duty, rel=0.015):
            # At the pseudo-critical point the inlet's own enthalpy is that steep, but has no cliff.
            duties = [duty_at(key, step * n / 10) for n in range(11)]
            assert duties[1:] == pytest.approx(duties[:-1], rel=0.005), key


@pytest.mark.campaign
@law
@given(plants())
def test_more_area_never_gives_less_duty(plant):
    case = changed(plant.case, inside={"film_coefficient": 1500}, outside={"film_coefficient": 50})
    with pytest.MonkeyPatch.context() as patch:
        hold_the_pressure(patch)
        first = rated(case)["bundle"]["duty"]
        more = rated(changed(case, fins={"density": 430}))["bundle"]["duty"]
    assert more >= first * (1 - 1e-5)


@pytest.mark.campaign
@law
@given(plants(st.one_of(pure_fluids(), steam()), cooled=True), between(0.8, 1.1), st.booleans())
def test_a_condensers_margin_and_its_verdict_agree(plant, asked, gives_a_duty):
    first = rated(plant.case)
    assume("condensed" in first["verdict"] and "area_margin" in first["bundle"])
    duty = {"required_duty": asked * first["bundle"]["required_duty"]} if gives_a_duty else {}
    # Near a margin of zero, where the two could part.
    length = float(plant.case["tube"]["finned_length"].split()[0]) / (
        1 + first["bundle"]["area_margin"]
    )
    assume(0.3 < length < 30)
    result = rated(changed(plant.case, tube={"finned_length": f"{length} m"}, bundle=duty))
    bundle, verdict = result["bundle"], result["verdict"]
    assume(abs(bundle.get("area_margin", 0)) > 1e-4)
    assert (bundle["area_margin"] > 0) == (verdict["duty"] and verdict["condensed"])
    if bundle["area_margin"] > 0:
        assert bundle["outlet_quality"] == 0


@pytest.mark.campaign
def test_a_condensers_back_pressure():
    case = TRIALS / "coolers/back-pressure.yaml"
    result = finrate.solve(case, "inside.pressure", "bundle.area_margin=0")
    assert result["verdict"] == {"sound": True, "duty": True, "condensed": True}
    assert result["bundle"]["outlet_quality"] == pytest.approx(0, abs=1e-5)


def cooler(length, air, velocity, **inside):
    return changed(
        BARE_PLANT,
        tube={"finned_length": f"{length} m"},
        bundle={"rows": 4, "passes": 2},
        outside={"temperature": air, "face_velocity": velocity},
        inside=inside,
    )


def test_a_sweep_past_the_pseudo_critical_point_is_its_single_ratings():
    case = cooler(9.6, 87, 3.4, fluid="Ammonia", temperature=134, pressure=12400, mass_flow=2.9)
    pressures = 12220, 12340, 12400, 12710
    swept = finrate.sweep(case, f"inside.pressure={','.join(map(str, pressures))}")
    for point, each in zip(swept, pressures, strict=True):
        alone = finrate.rate(case, set={"inside.pressure": each})["bundle"]["duty"]
        assert point["bundle"]["duty"] == pytest.approx(alone, rel=2e-3)


def test_a_wall_that_wets_slowly_settles():
    case = cooler(8.8, 188.56, 3.62, fluid="steam", temperature=269, pressure=1349, mass_flow=0.384)
    duties = [each["bundle"]["duty"] for each in finrate.sweep(case, "inside.pressure=1340:1360:9")]
    assert duties == sorted(duties)
