import re

import pytest

import finrate
from finrate.jobs.search.solve import FLOW_EFFORT
from tests.support import CASES, COOLER, HOT_BOND, LINED, at, warned


def test_fouling_from_a_measured_u():
    result = finrate.solve(LINED, "inside.fouling", "overall_coefficient.outside=4.2")
    ratio = result["areas"]["outside"] / result["areas"]["inside"]
    assert result["solution"]["value"] == pytest.approx(
        0.001 + (1 / 4.2 - 1 / 4.57664) / ratio, rel=1e-4
    )
    assert result["solution"]["unit"] == "hr ft2 F/Btu"


@pytest.mark.campaign
@pytest.mark.parametrize(
    ("case", "key", "value", "field"),
    [
        (LINED, "bond.resistance", "0.003 hr ft2 F/Btu", "overall_coefficient.outside"),
        (LINED, "inside.fouling", "0 hr ft2 F/Btu", "heat"),
        (LINED, "inside.temperature", "-20 F", "heat_per_length"),
        (LINED, "tube.root_diameter", "0.0835 ft", "resistances.root_wall"),
        (LINED, "fins.pitch", "0.002 ft", "areas.outside"),
        (HOT_BOND, "bond.contact_pressure", "700 psi", "bond.gap"),
        (COOLER, "tube.finned_length", "17 ft", "bundle.duty"),
        (COOLER, "outside.face_velocity", "7 ft/s", "bundle.outside_pressure_drop"),
        (CASES / "report-41/analysis-1.yaml", "tube.wall_thickness", "0.0005 ft", "crowding_loss"),
    ],
)
def test_an_input_is_found_from_its_result(case, key, value, field):
    target = at(finrate.rate(case, set={key: value}), field)
    solution = finrate.solve(case, key, f"{field}={target!r}")["solution"]
    number, unit = value.split(" ", 1)
    assert solution == {
        "key": key,
        "value": pytest.approx(float(number), rel=1e-6, abs=1e-12),
        "unit": unit,
    }


@pytest.mark.campaign
def test_the_length_that_just_condenses_the_steam():
    condenser = CASES / "bundles/steam-condenser.yaml"
    result = finrate.solve(
        condenser, "tube.finned_length", "bundle.outlet_quality=0", set={"inside.mass_flow": 1}
    )
    assert result["bundle"]["duty"] == pytest.approx(2163.4e3, rel=5e-4)  # latent heat at 3 bar


def test_an_unreachable_target_gives_the_reachable_range(cli):
    outcome = cli("solve", LINED, "--for=inside.fouling", "--target=overall_coefficient.outside=9")
    clean = 1 / (1 / 4.57664 - 0.016363)
    assert outcome.status == 1
    assert float(re.search(r"reachable range is .* to ([\d.]+)", outcome.err)[1]) == pytest.approx(
        clean, rel=1e-4
    )


def test_several_solutions_are_said_even_beside_a_peak():
    (peak,) = finrate.sweep(LINED, "fins.height=0.2:1.5:20001", maximize="heat_per_mass")
    target = f"heat_per_mass={peak['heat_per_mass'] * (1 - 1e-6)}"
    assert warned(finrate.solve(LINED, "fins.height", target), "several values")
    height = 12 * peak["inputs"]["fins"]["height"]
    one = finrate.solve(LINED, "fins.height", target, between=f"{height}:3")
    assert 12 * one["solution"]["value"] > height
    assert not warned(one, "several")


@pytest.mark.parametrize(
    ("key", "target", "words"),
    [
        ("fins.material", "heat=1", "not continuous"),
        ("inside.fouling", "fin.efficiency=0.9", "does not depend"),
        ("inside.fouling", "crowding_loss=1%", "fin_efficiency=2d"),
        ("inside.fouling", "bond.share=10", "Write 10%"),
        ("inside.fouling", "U=4", "overall_coefficient.outside"),
        ("inside.fouling", "heat=5 mm", "a heat flow"),
        ("bundle.required_duty", "heat=5", "is missing"),
    ],
)
def test_refusals(key, target, words):
    with pytest.raises(finrate.InputError, match=words):
        finrate.solve(LINED, key, target)


@pytest.mark.campaign
@pytest.mark.parametrize(("key", "duty"), [("bundle.tubes_per_row", 9e6), ("bundle.rows", 9.5e6)])
def test_a_whole_number_is_the_first_to_reach_the_target(key, duty):
    found = finrate.solve(COOLER, key, f"bundle.duty={duty}")
    fewer = finrate.rate(COOLER, set={key: found["solution"]["value"] - 1})
    assert isinstance(found["solution"]["value"], int)
    assert fewer["bundle"]["duty"] < duty <= found["bundle"]["duty"]


def test_the_multiplier_that_explains_a_reading():
    rated = finrate.rate(COOLER)["bundle"]["outside_pressure_drop"]
    found = finrate.solve(
        COOLER, "outside.friction_multiplier", f"bundle.outside_pressure_drop={1.3 * rated}"
    )
    assert found["solution"]["value"] == pytest.approx(1.3)


def test_a_search_that_its_budget_ends_says_so(monkeypatch):
    monkeypatch.setattr(
        "finrate.jobs.search.solve.FLOW_EFFORT", FLOW_EFFORT._replace(most_ratings=1)
    )
    with pytest.raises(finrate.InputError, match="budget of 1 ratings"):
        finrate.solve(COOLER, "inside.mass_flow", "bundle.area_margin=0")
