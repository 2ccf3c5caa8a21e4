"""Every fluid that can be named is held against a second source, or the bounds of its kind."""

import numpy as np
import pytest

import finrate
from finrate.inputs.fluids.names import known_fluid
from finrate.physics.fluids.coolprop import open_coolprop
from finrate.physics.fluids.curves import source_of
from finrate.physics.fluids.library import load, share_range, solution_codes
from finrate.physics.fluids.library_errors import (
    NOT_FOR_RATING,
    OF_OTHER_LIQUIDS,
    OF_PURE_LIQUIDS,
    OF_VAPOURS,
    Error,
    why_unfit,
)
from finrate.physics.fluids.source import Phase
from tests.pages.handbooks import AGREES, departures, our_states, pure_names
from tests.support import TRIALS, codes, warned

BUNDLE = TRIALS / "bundle.yaml"
# Density, specific heat, viscosity and conductivity near room temperature, in SI.
SOLUTION = (780, 2100), (1250, 4400), (5e-4, 0.1), (0.22, 0.66)
ORGANIC = (600, 1600), (1000, 2700), (2e-4, 0.2), (0.05, 0.19)
MOLTEN = {"NaK": (0.4, 0.6), "LiqNa": (70, 90), "LBE": (8, 16)}  # conductivities


def test_a_pure_fluid_agrees_with_the_handbooks_or_its_error_is_stated():
    checked = 0
    for name in pure_names():
        found = departures(name)
        stated = OF_PURE_LIQUIDS.get(name, Error())._asdict()
        stated["vapour_conductivity"] = OF_VAPOURS.get(name, 0.0)
        if name == "DimethylEther":  # the Atlas's fit runs away at 60 °C
            found = found | {"viscosity": stated["viscosity"]}
        for each, departure in found.items():
            if stated.get(each):
                assert stated[each] == pytest.approx(departure, abs=0.03), (name, each)
            else:
                assert abs(departure) < (0.03 if each == "density" else AGREES + 0.01), (name, each)
        checked += bool(found)
    assert checked > 70


def test_a_pure_fluid_with_no_second_source_is_within_the_bounds_of_a_liquid():
    bounds = {"density": (50, 2100), "viscosity": (8e-6, 0.01), "conductivity": (0.03, 0.7)}
    bounds |= {"vapour_viscosity": (3e-6, 4e-5), "vapour_conductivity": (0.005, 0.25)}
    for name in pure_names():
        if not departures(name):
            for each, _, value in our_states(open_coolprop(name, "")):
                assert bounds[each][0] < value < bounds[each][1], (name, each)


def _is_within(name, *kinds):
    source = open_coolprop(name, "")
    cold, hot = (end.temperature for end in source.extent)
    values = source.state(np.clip(300, cold + 1, hot - 1), 5e6, Phase.LIQUID)[2:]
    pairs = (zip(values, bounds, strict=True) for bounds in kinds)
    return any(all(low < value < high for value, (low, high) in each) for each in pairs)


def test_an_oil_or_a_solution_is_within_the_bounds_of_its_kind_or_is_serious():
    gross = {code for code, error in OF_OTHER_LIQUIDS.items() if max(error) > 2}
    for code in solution_codes():
        if not code.startswith(NOT_FOR_RATING):
            for share in np.linspace(*share_range(code), 3).round(3)[1:]:
                assert _is_within(f"INCOMP::{code}[{share}]", SOLUTION) or why_unfit(code, share), (
                    code
                )
    for code in load().get_global_param_string("incompressible_list_pure").split(","):
        if code in MOLTEN:
            conductivity = load().PropsSI("L", "T", 600, "P", 1e6, f"INCOMP::{code}")
            assert MOLTEN[code][0] < conductivity < MOLTEN[code][1]
        elif not code.startswith((*NOT_FOR_RATING, "Acetone")):  # acetone has no conductivity
            assert _is_within(f"INCOMP::{code}", SOLUTION, ORGANIC) != (code in gross), code


def rated(fluid, temperature="50 C", **more):
    inside = {"fluid": fluid, "temperature": temperature, "pressure": "6 bara"}
    inside["mass_flow"] = "15 kg/s"
    return finrate.rate(BUNDLE, set={f"inside.{k}": v for k, v in (inside | more).items()})


def test_an_error_is_told_with_its_size_and_a_sound_fluid_is_quiet():
    assert warned(rated("cyclopentane"), "viscosity is 24 % low")
    assert warned(rated(None, composition="{nC5: 80 %, nC6: 20 %}"), "viscosity is 17 % low")
    assert "fluid-data-wrong" in codes(rated("INCOMP::HFE"))
    for quiet in rated("hexane"), rated(None, composition="{nC5: 30 %, nC6: 70 %}"):
        assert not [code for code in codes(quiet) if code.startswith("fluid-data")]


@pytest.mark.parametrize(
    ("share", "ratios"), [(30, (0.984, 1.015, 0.78, 1.0)), (50, (0.983, 1.021, 0.76, 1.0))]
)
def test_hot_glycol_follows_ashrae(share, ratios):
    """At 120 °C over 100 °C, from ASHRAE's tables."""
    source = source_of(known_fluid(f"{share}% ethylene glycol by volume"), "inside")
    hot, edge = (np.array(source.state(t, 5e5, Phase.LIQUID)) for t in (393.15, 373.15))
    assert hot[2:] / edge[2:] == pytest.approx(ratios, abs=0.025)
    assert (hot[2:4] / edge[2:4]) == pytest.approx(ratios[:2], abs=0.004)
    assert hot[0] - edge[0] == pytest.approx(20 * (hot[3] + edge[3]) / 2)


def test_an_iso_oil_follows_walther_and_cragoe():
    oil = source_of(known_fluid("ISO VG 68"), "inside")
    for celsius, centistokes in (0, 1030), (40, 68), (70, 20.1), (100, 8.7):
        found = oil.properties(oil.enthalpy(celsius + 273.15))
        assert 1e6 * found.viscosity / found.density == pytest.approx(centistokes, rel=0.015)
    assert found.specific_heat == pytest.approx(2158, rel=1e-3)
    assert found.conductivity == pytest.approx(0.1258, rel=1e-3)


def test_lube_oil_and_jacket_water_are_rated_without_noise():
    oil = rated("ISO VG 46", "80 C", mass_flow="25 kg/s")
    assert any("typical mineral oil" in note for note in oil["notes"])
    jacket = rated("50% ethylene glycol by volume", "115 C")
    for result in oil, jacket:
        assert result["verdict"]["sound"]
        assert "unchecked" not in result["verdict"]
