"""Freezing, hydrates, acid and the user's own limit: each beside a sound neighbour."""

import pytest

import finrate
from finrate.physics.fluids.hydrates import hydrate_temperature
from tests.support import COOLER, PSI, STARTERS, TRIALS, codes, warned

COOLERS = TRIALS / "coolers"
GAS, ACID = COOLERS / "hydrate.yaml", COOLERS / "acid-fouling.yaml"
QUICK = {"method.cells": 4}


def fahrenheit(kelvin):
    return kelvin * 1.8 - 459.67


def test_the_hydrate_equation():
    assert fahrenheit(hydrate_temperature(885 * PSI, 0.612)) == pytest.approx(59.8, abs=0.05)
    # A textbook gas, which forms them at 50 °F by measurement.
    assert fahrenheit(hydrate_temperature(325 * PSI, 0.69)) == pytest.approx(50, abs=2)


@pytest.mark.campaign
def test_a_wet_natural_gas_on_a_cold_wall(cli, tmp_path):
    result = finrate.rate(GAS)
    bundle = result["bundle"]
    assert bundle["cold_limit"] == bundle["hydrate_temperature"] == pytest.approx(15.4, abs=0.06)
    assert bundle["cold_margin"] == pytest.approx(bundle["coldest_wall"] - bundle["cold_limit"])
    assert "hydrate" in codes(result)
    done = cli(
        "rate", GAS, "--strict", "--plot", tmp_path / "p.svg", "--report", tmp_path / "s.html"
    )
    assert done.status == 3
    assert "below the hydrate point of 15.4 °C" in " ".join(done.out.split())
    for name in "p.svg", "s.html":
        assert "Cold limit" in (tmp_path / name).read_text("utf-8")
    assert finrate.rate(GAS, set={"outside.temperature": 20})["verdict"]["sound"]


@pytest.mark.parametrize(("ambient", "is_told"), [("-20 C", True), ("35 C", False)])
@pytest.mark.parametrize(
    "parts", ["{C1: 91 %, C2: 6 %, C3: 3 %}", "{C1: 85 %, CO2: 10 %, H2S: 5 %}", "{C1: 100 %}"]
)
def test_a_gas_given_with_no_water_is_said_to_be_dry_on_a_cold_wall(parts, ambient, is_told):
    dry = {"inside.composition": parts, "outside.temperature": ambient}
    result = finrate.rate(GAS, set=dry | QUICK)
    assert ("hydrates" in result["verdict"].get("unchecked", [])) == is_told
    assert result["verdict"]["sound"]


def test_a_gas_that_is_dried_forms_no_hydrate():
    dried = {"inside.composition": "{C1: 91 %, C2: 6 %, C3: 3 %, H2O: 30 ppm}"}
    result = finrate.rate(GAS, set=dried | QUICK)
    assert result["bundle"]["cold_limit"] < -10
    assert result["verdict"]["sound"]


@pytest.mark.campaign
@pytest.mark.parametrize(
    "gas",
    [
        {"inside.composition": "{C1: 84.9 %, CO2: 10 %, H2S: 5 %, H2O: 0.1 %}"},
        {
            "inside.composition": "{CO2: 99.8 %, H2O: 0.2 %}",
            "inside.pressure": "30 bara",
            "outside.temperature": 2,
        },
    ],
)
def test_a_gas_that_the_equation_does_not_cover_is_asked_for_its_limit(gas):
    result = finrate.rate(GAS, set=gas | QUICK)
    assert warned(result, "hydrate point as inside.minimum_temperature")
    assert not result["verdict"]["sound"]
    for sound in {"inside.minimum_temperature": -5}, {"outside.temperature": 30}:
        assert "hydrate" not in codes(finrate.rate(GAS, set=gas | QUICK | sound))


def test_compressed_air_forms_no_hydrate():
    result = finrate.rate(STARTERS / "aftercooler.yaml", set={"outside.temperature": "2 C"})
    assert result["verdict"]["sound"]
    assert result["bundle"]["cold_limit"] == pytest.approx(0)


@pytest.mark.campaign
def test_the_users_limit_serves_solve_design_and_the_intervals():
    limit = {"inside.minimum_temperature": "140 F"}
    cold = finrate.rate(COOLER, set=limit | {"outside.temperature": "20 F"})
    assert "too-cold" in codes(cold)
    assert cold["bundle"]["cold_limit_cause"] == "minimum temperature"
    solved = finrate.solve(COOLER, "outside.temperature", "bundle.cold_margin=0F", set=limit)
    assert solved["bundle"]["coldest_wall"] >= 140 - 1e-3
    assert solved["verdict"]["sound"]
    fixed = {"bundle.rows": 4, "inside.minimum_temperature": "135 F"}
    free = finrate.design(COOLER, set=fixed)["bundle"]["cold_margin"]
    held = finrate.design(COOLER, set=fixed, where=f"bundle.cold_margin>={free + 1}F")
    assert held["bundle"]["cold_margin"] >= free + 1
    doubts = finrate.rate(COOLER, set=limit, uncertainty=True)
    interval = doubts["uncertainty"]["bundle"]["cold_margin"]
    assert interval["low"] < doubts["bundle"]["cold_margin"] < interval["high"]


def test_a_fouling_allowance_does_not_lift_the_metal_over_the_acid_dew_point():
    result = finrate.rate(ACID)
    clean = finrate.rate(ACID, set={"inside.fouling": 0})["bundle"]
    assert result["bundle"]["acid_margin"] == pytest.approx(-5.2, abs=0.1)
    assert result["bundle"]["acid_margin"] == pytest.approx(clean["acid_margin"], abs=1e-3)
    assert result["bundle"]["acid_margin_state"] == "clean"
    assert warned(result, "when the tubes are clean", "acid dew point")
    assert finrate.rate(ACID, set={"inside.temperature": 140})["verdict"]["sound"]


def test_nor_over_the_freezing_point():
    winter = {"outside.temperature": "-10 F", "bundle.required_outlet_temperature": None}
    winter |= {"inside.mass_flow": "90000 lb/hr", "outside.fouling": "0.05 hr ft2 F/Btu"}
    result = finrate.rate(COOLER, set=winter)
    clean = finrate.rate(COOLER, set=winter | {"inside.fouling": 0, "outside.fouling": 0})["bundle"]
    assert clean["coldest_wall"] < 32 < result["bundle"]["coldest_wall"]
    assert result["bundle"]["cold_margin"] == pytest.approx(clean["coldest_wall"] - 32, abs=1e-3)
    assert warned(result, "would freeze", "when the tubes are clean")


def test_a_cooler_far_from_its_limit_is_not_rated_twice(monkeypatch):
    monkeypatch.delattr("finrate.physics.bundle.cold.settled_or_not")
    assert finrate.rate(COOLER)["bundle"]["cold_margin_state"] == "as rated"


def test_sulphur_dioxide_alone_on_cold_metal_is_not_sound():
    gas = {"outside.composition": "{N2: 73.6 %, CO2: 12.5 %, H2O: 10.5 %, O2: 3.4 %, SO2: 600 ppm}"}
    cold = finrate.rate(ACID, set=gas)
    assert warned(cold, "SO2 but no SO3")
    assert not cold["verdict"]["sound"]
    warm = finrate.rate(ACID, set=gas | {"inside.temperature": 160})
    assert not warned(warm, "SO3")
    assert warm["verdict"]["sound"]
