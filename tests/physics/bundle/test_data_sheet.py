from math import pi

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import finrate
from tests.support import CASES, COOLER, STARTERS, refusal, warned

SI = {
    "units": "SI",
    "outside.temperature": 35,
    "inside.temperature": 80,
    "inside.pressure": "4 bara",
}
WATER = np.diff([PropsSI("H", "T", t, "P", 4e5, "Water") for t in (338.15, 353.15)])[0]
AIR = np.diff([PropsSI("H", "T", t, "P", 101325, "Air") for t in (308.15, 328.15)])[0]
STATED = {
    "bundle.required_duty": 2e6,
    "inside.mass_flow": 2e6 / WATER,
    "bundle.required_outlet_temperature": 65,
    "outside.mass_flow": 2e6 / AIR,
    "bundle.air_outlet_temperature": 55,
}


def sheet(*left_out):
    return SI | STATED | dict.fromkeys(("outside.face_velocity", *left_out))


@pytest.mark.parametrize(
    "left_out",
    [
        (),
        ("inside.mass_flow", "outside.mass_flow"),
        ("bundle.required_duty", "outside.mass_flow"),
        ("bundle.required_duty", "inside.mass_flow"),
        ("bundle.required_outlet_temperature", "bundle.air_outlet_temperature"),
    ],
)
def test_any_sufficient_set_gives_the_rest(left_out):
    result = finrate.rate(COOLER, set=sheet(*left_out))
    found = [
        result["bundle"][name]
        for name in ("required_duty", "inside_mass_flow", "outside_mass_flow")
    ]
    assert found == pytest.approx([2e6, 2e6 / WATER, 2e6 / AIR], rel=1e-3)
    assert len(result["notes"][:-1]) == sum("temperature" not in key for key in left_out)


def test_too_much_must_agree_and_too_little_is_refused():
    assert "gives 2000 kW, and the inside flow and outlet gives 2099 kW" in refusal(
        COOLER, sheet() | {"inside.mass_flow": 2.1e6 / WATER}
    )
    assert "without a duty" in refusal(
        COOLER, sheet("bundle.required_duty", "inside.mass_flow", "outside.mass_flow")
    )


def test_the_three_coefficients_on_the_pressure_tube():
    result = finrate.rate(COOLER)
    u, bundle = result["overall_coefficient"], result["bundle"]
    assert bundle["tube_area"] == pytest.approx(224 * 24 * pi / 12)
    assert u["tube_outside"] == pytest.approx(1.08 * u["bare"])
    assert u["tube_outside"] * bundle["tube_area"] == pytest.approx(bundle["ua"])
    assert 1 / u["tube_outside"] - 1 / u["clean"] == pytest.approx(0.001 / 0.834)
    # Four passes are within 1 % of counterflow.
    ends = 180 - 95 - bundle["required_duty"] / bundle["outside_mass_flow"] / 0.2406, 152 - 95
    assert u["required"] == pytest.approx(
        bundle["required_duty"]
        / bundle["tube_area"]
        * np.log(ends[0] / ends[1])
        / (ends[0] - ends[1]),
        rel=0.01,
    )


def test_the_verdict(cli):
    changes = {"inside.allowed_pressure_drop": 5, "outside.allowed_pressure_drop": 0.5}
    assert finrate.rate(COOLER, set=changes)["verdict"] == {
        "sound": True,
        "duty": True,
        "inside_pressure_drop": False,
        "outside_pressure_drop": True,
    }
    assert (
        cli("rate", COOLER, "--set=inside.allowed_pressure_drop=5")
        .out.split("\n\n")[-1]
        .startswith("Fails on the inside pressure drop")
    )


@pytest.mark.parametrize("draft", ["forced", "induced"])
def test_fans(draft):
    fans = {
        "fans.count": 2,
        "fans.diameter": "3 m",
        "fans.draft": draft,
        "fans.allowance": "20 Pa",
        "fans.coldest_temperature": "-20 C",
    }
    result = finrate.rate(COOLER, set=fans, units="si")
    bundle = result["bundle"]
    kelvin = 273.15 + (35 if draft == "forced" else bundle["outside_outlet_temperature"])
    density = 101325 / 287.05 / kelvin
    volume, static = bundle["outside_mass_flow"] / density, bundle["outside_pressure_drop"] + 20
    velocity = density * (volume / (2 * pi * 1.5**2)) ** 2 / 2
    shaft = volume * (static + velocity) / 0.7
    names = "static_pressure", "velocity_pressure", "shaft_power", "motor_power", "cold_motor_power"
    assert [result["fans"][name] for name in names] == pytest.approx(
        [static, velocity, shaft, shaft / 0.92, shaft / 0.92 * kelvin / 253.15], rel=1e-4
    )


def test_fans_that_are_too_small_or_do_not_fit():
    assert finrate.rate(COOLER, set={"fans.count": 2})["fans"]["coverage"] == pytest.approx(0.4)
    assert warned(finrate.rate(COOLER, set={"fans.diameter": "6 ft"}), "cover 20.2 % of the face")
    assert warned(finrate.rate(COOLER, set={"fans.diameter": "12 ft"}), "do not fit")


def test_the_operating_point_is_on_the_fan_curve():
    curve = {"fans.count": 2, "fans.curve": "{20 m3/s: 200 Pa, 40 m3/s: 140 Pa, 60 m3/s: 0 Pa}"}
    result = finrate.rate(COOLER, set=curve, units="si")
    given = np.interp(
        result["bundle"]["face_velocity"] * result["bundle"]["face_area"] / 2,
        [20, 40, 60],
        [200, 140, 0],
    )
    assert result["bundle"]["outside_pressure_drop"] == pytest.approx(
        given * 101325 / 287.05 / 308.15 / 1.2, rel=1e-5
    )
    assert "does not cross" in refusal(
        COOLER, curve | {"fans.curve": "{5 m3/s: 300 Pa, 10 m3/s: 280 Pa}"}
    )
    assert "stalls" in refusal(COOLER, curve | {"fans.curve": "{5 m3/s: 100 Pa, 90 m3/s: 280 Pa}"})


@pytest.mark.campaign
def test_a_data_sheets_air_flow_is_not_left_to_move_unsaid():
    case = STARTERS / "data-sheet.yaml"
    assert warned(
        finrate.rate(case, set={"outside.temperature": 60}), "outside flow follows", "moves with"
    )
    plain = finrate.rate(case)["bundle"]
    found = finrate.rate(case, set={"outside.temperature": "95 ± 9"})["uncertainty"]["bundle"][
        "duty"
    ]
    assert found["low"] / plain["duty"] == pytest.approx((185 - 104) / (185 - 95), abs=3e-3)


def test_a_condensers_required_coefficient_is_that_of_condensing():
    result = finrate.rate(CASES / "bundles/steam-condenser.yaml", set={"inside.mass_flow": 0.4})
    bundle = result["bundle"]
    air = 1006 * bundle["outside_mass_flow"]
    needed = -air * np.log(1 - bundle["required_duty"] / air / (133.5 - 25))
    assert result["overall_coefficient"]["required"] * bundle["tube_area"] == pytest.approx(
        needed, rel=0.01
    )
