"""A mixture's viscosity and conductivity."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import finrate
from finrate.physics.fluids.mixture import Mixture
from finrate.physics.fluids.parts import Parts
from finrate.physics.fluids.source import Phase
from finrate.physics.fluids.water import Water
from tests.pages.mixtures import compared
from tests.support import TRIALS, codes

STREAMS = TRIALS / "streams"


def transport(parts, kelvin, pascals):
    return np.array(Mixture(tuple(parts.items()), "").state(kelvin, pascals, Phase.LIQUID)[-2:])


# Computed apart from this code, in µPa s and mW/m K.
@pytest.mark.parametrize(
    ("parts", "celsius", "bar", "expected"),
    [
        ({"CarbonDioxide": 0.9999, "Nitrogen": 0.0001}, 30, 80, (56.2, 78.1)),
        ({"CarbonDioxide": 0.9999, "Nitrogen": 0.0001}, 35, 80, (29.1, 84.5)),
        ({"n-Propane": 0.9999, "n-Butane": 0.0001}, 90, 45, (45.3, 68.8)),
        ({"n-Hexane": 0.5, "n-Decane": 0.5}, 25, 1, (508, 126)),
        ({"Methane": 0.9, "Ethane": 0.07, "n-Propane": 0.03}, 40, 200, (20.3, 61.7)),
    ],
)
def test_check_values(parts, celsius, bar, expected):
    ours = transport(parts, celsius + 273.15, bar * 1e5) * (1e6, 1e3)
    assert ours == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("name", ["Water", "CarbonDioxide", "n-Decane", "Methane", "Hydrogen"])
def test_it_is_exact_for_a_fluid_that_is_all_but_pure(name):
    rng = np.random.default_rng(1)
    for _ in range(12):
        kelvin, pascals = rng.uniform(280, 600), 10 ** rng.uniform(5, 7.3)
        theirs = [PropsSI(key, "T", kelvin, "P", pascals, name) for key in "VL"]
        ours = transport({name: 1 - 1e-6, "Nitrogen": 1e-6}, kelvin, pascals)
        assert ours == pytest.approx(theirs, rel=2e-3)


def test_blends_that_have_data_of_their_own():
    for name, states, misses in compared():
        assert (abs(misses).max(axis=0) < (0.15, 0.25)).all(), (name, states)


@pytest.mark.parametrize(
    ("gas", "share"),
    [("Methane", 0.05), ("CarbonDioxide", 0.05), ("n-Propane", 0.05), ("Hydrogen", 0.003)],
)
def test_a_gas_in_an_oil_thins_it_smoothly_however_cold(gas, share):
    """The gas's own corresponding state is far beyond its data."""
    temperatures = np.arange(250.0, 340, 3)
    ours = np.array(
        [transport({gas: share, "n-Decane": 1 - share}, t, 1e7)[0] for t in temperatures]
    )
    oil = PropsSI("V", "T", temperatures, "P", 1e7, "n-Decane")
    assert ((ours > 0.8 * oil) & (ours < 1.05 * oil)).all()
    assert abs(np.diff(np.log(ours / oil))).max() < 0.02


# At 300 K and no pressure, from the CRC Handbook's tables for gases.
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("CarbonMonoxide", (17.8, 25.0)),
        ("NitrousOxide", (15.0, 17.4)),
        ("Neon", (32.1, 49.8)),
        ("SulfurDioxide", (12.9, 9.6)),
    ],
)
def test_a_gas_with_no_data_borrows_a_twins(name, expected):
    ours = Parts([name]).thin(np.ones(1), 300) * (1e6, 1e3)
    assert ours == pytest.approx(expected, rel=0.06)


def test_a_syngas_is_rated_and_says_what_it_borrows():
    result = finrate.rate(STREAMS / "syngas.yaml")
    assert any("CarbonMonoxide from Nitrogen" in note for note in result["notes"])
    assert "fluid-data" not in codes(result)
    pure = finrate.rate(STREAMS / "syngas.yaml", set={"inside.fluid": "CarbonMonoxide"})
    twin = finrate.rate(STREAMS / "syngas.yaml", set={"inside.fluid": "Nitrogen"})
    assert pure["bundle"]["duty"] == pytest.approx(twin["bundle"]["duty"], rel=0.01)


def test_a_liquid_that_borrows_warns():
    changes = {"inside.fluid": "Acetone", "inside.temperature": 50}
    assert "fluid-data" in codes(finrate.rate(STREAMS / "syngas.yaml", set=changes))


def test_dense_carbon_dioxide_with_a_trace():
    ours, pure = (finrate.rate(STREAMS / f"co2-dense{end}.yaml") for end in ("", "-pure"))
    assert ours["bundle"]["duty"] == pytest.approx(pure["bundle"]["duty"], rel=1e-3)


@pytest.mark.parametrize("bar", [1, 30, 120, 160])
def test_steams_conductivity_has_its_critical_term(bar):
    dew = PropsSI("T", "P", bar * 1e5, "Q", 1, "IF97::Water")
    for kelvin in dew - 60, dew - 0.01, dew + 0.01, dew + 20, dew + 200:
        ours = Water(as_steam=True).state(kelvin, bar * 1e5, Phase.VAPOUR)[-1]
        theirs = PropsSI("L", "T", kelvin, "P", bar * 1e5, "IF97::Water")
        assert ours == pytest.approx(theirs, rel=1e-3)
