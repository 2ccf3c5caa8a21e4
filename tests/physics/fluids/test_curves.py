"""Fluids whose phase was once guessed."""

import os
import subprocess
import sys

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import finrate
from tests.support import COOLER, TRIALS, codes, refusal


def gained(fluid, inlet, result):
    """In W, by a direct call at the printed outlet."""
    bundle = result["bundle"]
    pressure = bundle["inside_inlet_pressure"]
    outlet = bundle["inside_outlet_temperature"] + 273.15, pressure - bundle["inside_pressure_drop"]
    first, last = (
        PropsSI("H", "T", t, "P", p, fluid) for t, p in ((inlet + 273.15, pressure), outlet)
    )
    return bundle["inside_mass_flow"] * (last - first)


@pytest.mark.campaign
def test_carbon_dioxide_does_not_condense_above_its_critical_pressure():
    case = TRIALS / "co2-cooler.yaml"
    alone = finrate.rate(case)
    assert alone["fluids"]["inside"]["phase"] == "supercritical"
    assert "outlet_quality" not in alone["bundle"]
    assert alone["bundle"]["duty"] == pytest.approx(-gained("CO2", 110, alone), rel=2e-3)
    duties = [p["bundle"]["duty"] for p in finrate.sweep(case, "inside.pressure=70:80bara:21")]
    assert duties[10] == pytest.approx(alone["bundle"]["duty"], rel=1e-3)
    steps = np.diff(np.log(duties))
    assert steps.min() > 0
    assert steps.max() < 0.03


def test_carbon_dioxide_below_its_triple_pressure_is_a_gas():
    case = TRIALS / "co2-gas.yaml"
    result = finrate.rate(case)
    assert result["fluids"]["inside"]["phase"] == "gas"
    assert result["bundle"]["duty"] == pytest.approx(110.3e3, rel=3e-3)


def test_steam_can_be_heated():
    result = finrate.rate(TRIALS / "ganapathy-e1.yaml")
    assert result["bundle"]["duty"] == pytest.approx(gained("IF97::Water", 265, result), rel=1e-3)
    assert "mass_flow" in refusal(TRIALS / "ganapathy-e1.yaml", {"inside.mass_flow": None})


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"inside.fluid": "30% MEG", "inside.temperature": 95, "inside.pressure": "0.3 bara"},
        {
            "inside.fluid": "INCOMP::MEG-30%",
            "inside.temperature": 95,
            "inside.pressure": "0.3 bara",
        },
        {"inside.fluid": "INCOMP::TVP1", "outside.temperature": 390, "inside.mass_flow": 2},
    ],
)
def test_every_liquid_boils(changes):
    assert "would boil" in refusal(TRIALS / "incomp-boils.yaml", changes)


def test_a_wall_that_boils_a_liquid_is_serious():
    assert "wall-boils" in codes(
        finrate.rate(
            TRIALS / "incomp-boils.yaml",
            set={"inside.mass_flow": 30, "inside.film_coefficient": 500},
        )
    )


def test_an_outlet_within_a_blends_glide_is_wet():
    result = finrate.rate(TRIALS / "r407c.yaml")
    pressure = 20e5 - result["bundle"]["inside_pressure_drop"]
    bubble, dew = (PropsSI("T", "P", pressure, "Q", x, "R407C") for x in (0, 1))
    liquid, vapour = (PropsSI("H", "P", pressure, "Q", x, "R407C") for x in (0, 1))
    leaving = liquid + (320.75 - bubble) / (dew - bubble) * (vapour - liquid)
    flow = 250e3 / (PropsSI("H", "P", 20e5, "T", 353.15, "R407C") - leaving)
    assert result["bundle"]["inside_mass_flow"] == pytest.approx(flow, rel=1e-3)
    assert "condensed" not in result["verdict"]


@pytest.mark.campaign
def test_threads_leave_the_callers_streams_alone_and_agree():
    program = f"""
import finrate, concurrent.futures as futures
def duty(pressure):
    changes = {{"inside.fluid": "R134a", "inside.pressure": pressure, "inside.temperature": "60 C",
        "bundle.required_outlet_temperature": None, "inside.mass_flow": "3 kg/s"}}
    return finrate.rate({str(COOLER)!r}, set=changes)["bundle"]["duty"]
pressures = ["14 bara", "15 bara", "14 bara", "30 bara"]
together = list(futures.ThreadPoolExecutor(4).map(duty, pressures))
print(together == list(map(duty, pressures)), end="")
print(finrate.rate({str(TRIALS / "co2-gas.yaml")!r})["bundle"]["duty"] // 1e3)
"""
    environment = {name: value for name, value in os.environ.items() if "COOLPROP" not in name}
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, env=environment
    )
    assert (done.stdout, done.stderr) == ("True110.0\n", "")
