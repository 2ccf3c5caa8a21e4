import re
import subprocess
import sys

import pytest
from CoolProp.CoolProp import PropsSI
from CoolProp.HumidAirProp import HAPropsSI

import finrate
from finrate.physics.bundle.inside.two_phase import reduced_pressure, silver_bell_ghaly
from finrate.physics.fluids import humid
from finrate.physics.fluids.envelope import Envelope
from finrate.physics.fluids.flash import Flash
from finrate.physics.model import Properties
from tests.support import TRIALS, codes, hold_the_pressure, refusal, warned

NAPHTHA, AFTERCOOLER = TRIALS / "naphtha.yaml", TRIALS / "aftercooler.yaml"
MIXED = {"inside.composition": "{nC5: 30 %, n-hexane: 40 %, C7: 30 %}"}
RICH_GAS = {
    "inside.composition": "{C1: 70, C2: 10, C3: 8, nC4: 6, nC5: 4, nC6: 2}",
    **{"inside.pressure": "60 bara", "inside.temperature": 130, "inside.mass_flow": 5},
    **{"inside.film_coefficient": 1500, "outside.temperature": 30, "outside.mass_flow": 40},
    **{"bundle.passes": 4, "bundle.tubes_per_row": 30},
}
BY_CORRELATION = {"inside.film_coefficient": None}


# From an equilibrium cell model, with both films given and no pressure drop.
@pytest.mark.parametrize(
    ("case", "changes", "kilowatts", "outlet", "vapour"),
    [
        (NAPHTHA, {}, 1699.4, 75.1, 0),
        (NAPHTHA, MIXED, 1699.4, 75.1, 0),
        (NAPHTHA, RICH_GAS, 1173.3, 54.6, 0.808),
        (AFTERCOOLER, {}, 271.6, 57.7, 0.9915),
    ],
)
def test_check_values(monkeypatch, case, changes, kilowatts, outlet, vapour):
    hold_the_pressure(monkeypatch)
    bundle = finrate.rate(case, set=changes)["bundle"]
    assert bundle["duty"] == pytest.approx(1e3 * kilowatts, rel=0.005)
    assert bundle["inside_outlet_temperature"] == pytest.approx(outlet, abs=0.5)
    assert bundle["outlet_quality"] == pytest.approx(vapour, abs=0.002)


def test_an_aftercoolers_duty_has_its_water_in_it():
    wet = finrate.rate(AFTERCOOLER)
    assert wet["bundle"]["required_duty"] == pytest.approx(331e3, rel=0.005)
    ratio = HAPropsSI("W", "T", 303.15, "P", 101325, "R", 0.8)
    dew = HAPropsSI("D", "T", 433.15, "P", 9e5, "W", ratio) - 273.15
    assert wet["bundle"]["inside_dew_point"] == pytest.approx(dew, abs=0.1)
    for same in f"{1e3 * ratio} g/kg", f"{ratio} kg/kg":
        duty = finrate.rate(AFTERCOOLER, set={"inside.humidity": same})["bundle"]["duty"]
        assert duty == pytest.approx(wet["bundle"]["duty"], rel=5e-4)
    dry = finrate.rate(AFTERCOOLER, set={"inside.humidity": None})
    assert dry["bundle"]["required_duty"] == pytest.approx(250e3, rel=0.01)
    assert "taken-as-dry" in codes(dry)
    assert "drawn in" in refusal(
        AFTERCOOLER, {"inside.humidity": "80 %", "inside.temperature": 200}
    )


@pytest.mark.parametrize("pressure", [1e5, 9e5, 18e5])
def test_the_water_that_a_gas_holds(pressure):
    for kelvin in 278.0, 320.0, 360.0:
        theirs = HAPropsSI("Y", "T", kelvin, "P", pressure, "R", 1)
        assert humid.saturated_share(kelvin, pressure) == pytest.approx(theirs, rel=4e-3)
        assert humid.dew_point(theirs, pressure) == pytest.approx(kelvin, abs=0.1)


def test_the_film_of_the_data_books_example():
    """Wolverine Data Book III, which prints 4160."""
    assert silver_bell_ghaly(4768, 404.6, 0.5 * 1880 * 5 / 383975) == pytest.approx(4167, rel=1e-3)


def test_the_film_is_continuous_through_the_dew_point_and_a_trace_is_a_gas():
    dew = finrate.rate(NAPHTHA)["bundle"]["inside_dew_point"]
    short = BY_CORRELATION | {"tube.finned_length": "1 m"}
    above, below = finrate.sweep(
        NAPHTHA, f"inside.temperature={dew + 0.002},{dew - 0.002}", set=short
    )
    assert above["bundle"]["duty"] == pytest.approx(below["bundle"]["duty"], rel=2e-3)
    cold = BY_CORRELATION | {"inside.humidity": None, "outside.temperature": 1}
    trace, dry = (
        finrate.rate(
            AFTERCOOLER, set=cold | {"inside.dew_point": dew, "tube.finned_length": "16 m"}
        )
        for dew in (6, -20)
    )
    assert trace["bundle"]["inside_condensate"] > 0
    # At 6 °C and 9 bar the water adds 112 J/kg K to the air's 1020, so Z is 0.9 or more.
    assert 1 <= trace["films"]["inside"] / dry["films"]["inside"] < 1 / 0.9


def test_a_table_and_its_composition_agree_by_the_correlations():
    table, mixed = (finrate.rate(NAPHTHA, set=BY_CORRELATION | each) for each in ({}, MIXED))
    assert table["bundle"]["duty"] == pytest.approx(mixed["bundle"]["duty"], rel=0.02)
    for point in "inside_dew_point", "inside_bubble_point":
        assert table["bundle"][point] == pytest.approx(mixed["bundle"][point], abs=0.05)


@pytest.mark.parametrize("name", ["Water", "Ammonia", "Propane", "n-Hexane"])
def test_the_reduced_pressure_follows_from_the_densities(name):
    for reduced in 0.002, 0.01, 0.1, 0.44:
        densities = (
            PropsSI("D", "P", reduced * PropsSI("pcrit", name), "Q", x, name) for x in (1, 0)
        )
        phases = tuple(Properties(each, 1, 1, 1) for each in densities)
        assert reduced_pressure(0, None, phases) == pytest.approx(reduced, rel=0.25)


@pytest.mark.parametrize(
    ("name", "phase", "density"),
    [
        ("liquid-mixture", "liquid", 697),
        ("lpg", "liquid", 541),
        ("hydrogen-blend", "gas", None),
        ("natural-gas", "gas", None),
    ],
)
def test_a_mixtures_phase(name, phase, density):
    assert finrate.rate(TRIALS / f"{name}.yaml")["fluids"]["inside"]["phase"] == phase
    if density:
        changes = {
            "inside.temperature": 30,
            "outside.temperature": 25,
            "inside.volume_flow": "0.01 m3/s",
        }
        flow = finrate.rate(TRIALS / f"{name}.yaml", set=changes)["bundle"]["inside_mass_flow"]
        assert flow == pytest.approx(density / 100, rel=3e-3)


def test_a_wet_gas_says_where_its_water_condenses():
    assert any("forms on it" in note for note in finrate.rate(TRIALS / "wet-gas.yaml")["notes"])
    result = finrate.rate(TRIALS / "wet-gas.yaml", set={"inside.mass_flow": 3})
    assert result["bundle"]["inside_dew_point"] == pytest.approx(45.5, abs=0.2)
    assert result["bundle"]["inside_condensate"] > 0
    assert "condensed" not in result["verdict"]


def test_a_composition_by_mass_and_a_sum_that_is_scaled():
    masses = [0.3 * 72.149, 0.4 * 86.175, 0.3 * 100.202]
    shares = ", ".join(f"C{n}: {99 * each / sum(masses)} %" for n, each in enumerate(masses, 5))
    result = finrate.rate(
        NAPHTHA, set={"inside.composition": f"{{{shares}}}", "inside.composition_basis": "mass"}
    )
    assert result["bundle"]["inside_dew_point"] == pytest.approx(106.81, abs=0.02)
    assert any("sum to 99 %" in note for note in result["notes"])


@pytest.mark.parametrize(
    ("composition", "words"),
    [
        ("{C1: 80 %, C2: 10 %}", "sum to 90 %"),
        ("{C1: 90 %, C7+: 10 %}", "lump"),
        ("{methane: 50 %, CH4: 50 %}", "twice"),
        ("{methan: 90 %, C2: 10 %}", "Did you mean 'Methane'"),
        ("{C6: 90 %, water: 10 %}", "second liquid"),
        ("{R134a: 50 %, decane: 50 %}", "no data for"),
    ],
)
def test_compositions_that_are_refused(composition, words):
    message = refusal(NAPHTHA, {"inside.composition": composition})
    assert words in message
    assert ("heat_release" in message) == (words in ("lump", "second liquid", "no data for"))


def test_sour_gas_and_an_inlet_at_its_dew_point():
    sour = RICH_GAS | BY_CORRELATION | {"inside.composition": "{C1: 85 %, CO2: 10 %, H2S: 5 %}"}
    assert finrate.rate(NAPHTHA, set=sour)["fluids"]["inside"]["phase"] == "gas"
    for changes in {}, MIXED:
        saturated = finrate.rate(NAPHTHA, set=changes | {"inside.quality": 1})["bundle"]
        assert saturated["inside_inlet_temperature"] == pytest.approx(106.81, abs=0.02)


@pytest.mark.campaign
def test_searches_and_doubts_work_on_these_fluids(cli, tmp_path):
    humidities = ["40 % at 30 C", "43 % at 30 C", "42 % at 30 C", "90 % at 30 C"]
    for point, each in zip(
        finrate.sweep(AFTERCOOLER, f"inside.humidity={','.join(humidities)}"),
        humidities,
        strict=True,
    ):
        alone = finrate.rate(AFTERCOOLER, set={"inside.humidity": each})["bundle"]["duty"]
        assert point["bundle"]["duty"] == pytest.approx(alone, rel=5e-4)
    solved = finrate.solve(AFTERCOOLER, "tube.finned_length", "bundle.inside_outlet_temperature=45")
    assert solved["bundle"]["inside_condensate"] == pytest.approx(0.0312, rel=0.02)
    doubted = finrate.rate(
        AFTERCOOLER, set={"inside.humidity": "0.8 ± 0.05 at 30 C", "method.cells": 4}
    )
    assert doubted["uncertainty"]["bundle"]["duty"]["low"] < doubted["bundle"]["duty"]
    fixed = ["--set=bundle.rows=4", "--set=bundle.passes=2", "--set=tube.finned_length=6m"]
    assert (
        cli(
            "design", NAPHTHA, *fixed, "-o", tmp_path / "best.yaml", "--plot", tmp_path / "p.png"
        ).status
        == 0
    )
    assert cli("rate", tmp_path / "best.yaml", "--strict", "--plot", tmp_path / "p.svg").status == 0
    assert "Cooling curve" in (tmp_path / "p.svg").read_text("utf-8")


def test_a_wide_glide_warns():
    wide = RICH_GAS | BY_CORRELATION | {"inside.mass_flow": 2}
    assert warned(finrate.rate(NAPHTHA, set=wide), "Silver, Bell and Ghaly")


def test_a_second_liquid_forms_where_the_two_vapour_pressures_make_up_the_whole():
    def both(t):
        return sum(PropsSI("P", "T", t + 273.15, "Q", 0, n) for n in ("Water", "n-Hexane"))

    message = refusal(NAPHTHA, {"inside.composition": "{C6: 90 %, water: 10 %}"})
    limit = float(re.search(r"limit is ([\d.]+)", message)[1])
    assert both(limit) == pytest.approx(2.5e5, rel=0.12)


@pytest.mark.parametrize(
    ("parts", "pressure"),
    [
        ({"Methane": 0.909, "Ethane": 0.06, "Propane": 0.03, "Water": 0.001}, 61e5),
        ({"Methane": 0.8, "Propane": 0.15, "n-Pentane": 0.05}, 40e5),
        ({"Propane": 0.5, "n-Butane": 0.5}, 12e5),
    ],
)
def test_a_followed_split_is_the_one_that_coolprop_finds(parts, pressure):
    envelope = Envelope(Flash(list(parts), list(parts.values())))
    envelope.boundaries(1.05 * pressure, (280, 380))  # to have splits to follow
    bubble, dew, _ = envelope.boundaries(pressure, (280, 380))
    name = "&".join(f"{part}[{share}]" for part, share in parts.items())

    def theirs(temperature):
        return PropsSI("Q", "T", temperature, "P", pressure, name)

    assert 0 < theirs(dew - 0.5) < 1
    assert not 0 < theirs(dew + 0.05) < 1
    middle = (max(bubble, 280) + dew) / 2
    split = envelope.split_at(middle, pressure)
    assert 1 - split.vapour_share == pytest.approx(1 - theirs(middle), rel=1e-3)


@pytest.mark.campaign
def test_a_composition_leaves_nothing_on_standard_error_at_exit():
    command = [sys.executable, "-m", "finrate", "rate", TRIALS / "coolers/hydrate.yaml"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "leaked" not in done.stderr
