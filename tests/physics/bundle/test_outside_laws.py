"""Any stream in one phase, against a plain calculation by `fluids` and CoolProp."""

from math import pi

import fluids
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import assume, given
from hypothesis import strategies as st

import finrate
from tests.plants import ZERO, between, law, plants, rated, simple
from tests.support import TRIALS, changed, codes
from tests.twins import EXACT, differences

BORE = 0.0212
DENSE = st.one_of(
    simple("CO2", "CO2", (330, 400), (8e6, 1.5e7), 400),
    simple("CO2", "CO2", (330, 400), (8e6, 1.5e7), 400, composition={"CO2": 0.9999, "N2": 1e-4}),
    simple("Ethylene", "Ethylene", (320, 400), (6e6, 1.2e7), 300),
    simple("Methane", "Methane", (300, 420), (4e6, 1.5e7), 400),
    simple("Hydrogen", "Hydrogen", (300, 420), (4e6, 2e7), 100),
    simple("air", "Air", (300, 450), (4e5, 1.5e7), 70),
)
ONE_PHASE = st.one_of(
    DENSE,
    DENSE,
    simple("water", "IF97::Water", (280, 420), (1e6, 3e6), 1200),
    simple("n-Decane", "n-Decane", (330, 420), (1e6, 2e6), 1200),
)


def enthalpy(name, celsius, pascals):
    return PropsSI("H", "T", celsius + ZERO, "P", pascals, name)


def plain_drop(name, case, passes):
    """Darcy and Weisbach along each pass, and 2.5 heads at its inlet."""
    pressure = 1e3 * case["inside"]["pressure"]
    length = float(case["tube"]["finned_length"].removesuffix(" m"))
    for each in passes:
        flux = case["inside"]["mass_flow"] / (each["tubes"] * pi / 4 * BORE**2)
        inlet, outlet = each["inlet_temperature"] + ZERO, each["outlet_temperature"] + ZERO
        pressure -= 2.5 * flux**2 / (2 * PropsSI("D", "T", inlet, "P", pressure, name))
        for kelvin in np.linspace(inlet, outlet, 17)[1::2]:
            density, viscosity = (PropsSI(x, "T", kelvin, "P", pressure, name) for x in "DV")
            factor = fluids.friction_factor(flux * BORE / viscosity, eD=0)
            pressure -= factor * length / 8 / BORE * flux**2 / (2 * density)
    return 1e3 * case["inside"]["pressure"] - pressure


@pytest.mark.campaign
@law
@given(plants(ONE_PHASE))
def test_the_drop_and_the_enthalpy_balance(plant):
    inside, bundle = plant.case["inside"], rated(plant.case)["bundle"]
    assume("outlet_quality" not in bundle)
    entering, drop = 1e3 * inside["pressure"], bundle["inside_pressure_drop"]
    change = enthalpy(plant.theirs, inside["temperature"], entering)
    change -= enthalpy(plant.theirs, bundle["inside_outlet_temperature"], entering - drop)
    assert bundle["duty"] == pytest.approx(inside["mass_flow"] * abs(change), rel=3e-3)
    assume(min(each["reynolds"] for each in bundle["passes"]) > 1e4)
    # The plain one has no wall viscosity, and a straight line for the temperature.
    assert drop == pytest.approx(plain_drop(plant.theirs, plant.case, bundle["passes"]), rel=0.08)


@pytest.mark.campaign
@law
@given(
    plants(ONE_PHASE),
    st.sampled_from([-0.3, -0.01, 0.01, 0.3]),
    st.sampled_from(["flow", "duty", "both"]),
    between(0.99, 1.01),
)
def test_the_verdict_the_margin_and_the_outlet_agree(plant, beyond, stated, slip):
    case, plain = plant.case, rated(plant.case)["bundle"]
    inlet, air = case["inside"]["temperature"], case["outside"]["temperature"]
    outlet, way = plain["inside_outlet_temperature"], np.sign(air - inlet)
    asked = outlet + beyond * way
    assume("outlet_quality" not in plain and way * (air - asked) > 0.1 and abs(inlet - outlet) > 3)
    case = changed(case, bundle={"required_outlet_temperature": asked})
    if stated != "flow":
        pressure = 1e3 * case["inside"]["pressure"]
        heat = enthalpy(plant.theirs, inlet, pressure) - enthalpy(plant.theirs, asked, pressure)
        case["bundle"]["required_duty"] = f"{slip * case['inside']['mass_flow'] * abs(heat)} W"
    if stated == "duty":
        del case["inside"]["mass_flow"]
    result = rated(case)
    bundle = result["bundle"]
    is_reached = bool(way * (bundle["inside_outlet_temperature"] - asked) >= 0)
    assert result["verdict"]["duty"] == is_reached
    assert (bundle.get("area_margin", -1) >= 0) == is_reached
    assert (bundle["duty"] >= bundle["required_duty"]) == is_reached
    assert ("duty-short" in codes(result)) != is_reached
    if stated == "duty":
        assert f"{bundle['required_duty']} W" == case["bundle"]["required_duty"]


def test_a_dense_gas_needs_the_duty_of_its_outlets_pressure():
    result = finrate.rate(TRIALS / "answers/co2-outlet.yaml")
    leaving = 90e5 - result["bundle"]["inside_pressure_drop"]
    required = 9.5 * (enthalpy("CO2", 115, 90e5) - enthalpy("CO2", 40, leaving))
    assert result["bundle"]["required_duty"] == pytest.approx(required, rel=5e-4)
    assert result["verdict"]["duty"]


@pytest.mark.campaign
@law
@given(plants())
def test_other_units_change_no_field(plant):
    inside, outside = plant.case["inside"], plant.case["outside"]
    metres = float(plant.case["tube"]["finned_length"].removesuffix(" m"))
    imperial = changed(
        plant.case,
        tube={"root_diameter": "1 in", "finned_length": f"{metres / 0.3048} ft"},
        fins={"diameter": "2.25 in", "density": f"{394 * 0.0254} fpi"},
        bundle={"transverse_pitch": "2.5 in"},
        inside={
            "temperature": f"{1.8 * inside['temperature'] + 32} F",
            "pressure": f"{inside['pressure'] / 6.894757293168} psia",
            "mass_flow": f"{inside['mass_flow'] * 3600 / 0.45359237} lb/hr",
        },
        outside={
            "temperature": f"{1.8 * outside['temperature'] + 32} F",
            "face_velocity": f"{outside['face_velocity'] * 60 / 0.3048} ft/min",
        },
    )
    assert differences(rated(plant.case), finrate.rate(imperial), EXACT) == {}
