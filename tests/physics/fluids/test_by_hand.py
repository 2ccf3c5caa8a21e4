import pytest
from CoolProp.HumidAirProp import HAPropsSI

from finrate.inputs.fluids.names import known_fluid
from finrate.physics.fluids import humid, hydrates


def test_the_wet_bulb_of_nearly_saturated_air():
    state = "T", 303.15, "P", 101325, "R", 0.98
    ours = humid.wet_bulb(303.15, HAPropsSI("W", *state), 101325, 0.028966)
    assert ours == pytest.approx(HAPropsSI("B", *state), abs=0.03)


def test_an_oil_is_given_as_far_as_it_is_listed():
    viscosity = known_fluid("ISO VG 46").given.viscosity
    assert (viscosity.x[0], viscosity.x[-1]) == pytest.approx((273.15, 473.15))


def test_a_sour_gas_is_sweetened_to_what_the_equation_covers():
    most = hydrates._MOST_ACID_GAS["CarbonDioxide"]
    sour = {"Methane": 0.63, "Ethane": 0.07, "CarbonDioxide": 0.3}
    molar_mass = (1 - most) * (0.9 * 16.043 + 0.1 * 30.069) + most * 44.01
    assert hydrates.sweetened_gravity(sour) == pytest.approx(molar_mass / 28.965, rel=1e-3)
