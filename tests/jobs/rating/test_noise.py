"""A warning depends on how much the result could move. Each is tried beside one that matters."""

import pytest

import finrate
from tests.support import CASES, COOLER, STARTERS, TRIALS, codes, warned

OIL = CASES / "tasks/lube-oil.yaml"


def test_transitional_flow_warns_only_if_it_could_move_u():
    def at(reynolds):
        flow = 250_000 * reynolds / finrate.rate(COOLER)["bundle"]["passes"][-1]["reynolds"]
        changes = {"inside.mass_flow": flow, "outside.temperature": "170 F"}
        return codes(
            finrate.rate(COOLER, set=changes | {"bundle.required_outlet_temperature": None})
        )

    assert "transitional" not in at(9000)
    assert "transitional" in at(3000)


def test_a_short_stretch_of_condensate_does_not_warn():
    case = STARTERS / "condenser.yaml"
    short = finrate.rate(case)
    assert 0.02 < short["bundle"]["zones"]["subcooling"]["area_share"] < 0.2
    assert not {"laminar", "transitional"} & set(codes(short))
    assert "laminar" in codes(finrate.rate(TRIALS / "streams/steam-pure.yaml"))


def test_a_viscosity_from_inlet_to_outlet_is_enough_unless_the_wall_is_far_beyond():
    given = {"inside.properties.viscosity": "{78 C: 9.1 cSt, 110 C: 4.4 cSt}"}
    assert "fluid-data" not in codes(finrate.rate(OIL, set=given | {"outside.temperature": 50}))
    assert "fluid-data" in codes(finrate.rate(OIL, set=given | {"outside.temperature": 0}))


@pytest.mark.campaign
def test_water_that_condenses_from_air_is_no_wide_glide():
    humid = {"inside.humidity": "95 % at 38 C", "outside.temperature": "10 C"}
    result = finrate.rate(STARTERS / "aftercooler.yaml", set=humid)
    assert result["bundle"]["inside_dew_point"] - result["bundle"]["inside_outlet_temperature"] > 30
    assert "glide" not in codes(result)
    assert "glide" not in codes(finrate.rate(TRIALS / "streams/air-water.yaml"))


def test_a_slight_change_in_a_metals_conductivity_is_a_note():
    case, constant = TRIALS / "coolers/acid-fouling.yaml", {"method.conductivity": "constant"}
    hot = {"outside.temperature": 750, "inside.temperature": 250, "inside.pressure": "160 bara"}
    results = [
        finrate.rate(case, set=constant | each) for each in ({}, hot | {"inside.mass_flow": 40})
    ]
    assert "metal-data" not in codes(results[0])
    assert any("conductivities would move U" in note for note in results[0]["notes"])
    assert "metal-data" in codes(results[1])


def test_the_screen_says_a_failed_verdict_once(cli):
    failing = "--set=inside.allowed_pressure_drop=1psi", "--set=outside.temperature=120F"
    done = cli("rate", COOLER, *failing, "--strict")
    assert "Fails on the duty and the inside pressure drop" in done.out
    assert (done.status, done.err) == (3, "")
    (record,) = cli("rate", COOLER, *failing, "--format=json").records
    assert codes(record) == ["duty-short", "drop-over"]
    assert "duty-short" in cli("rate", COOLER, *failing, "--show=bundle.duty").err


def test_a_value_just_past_a_correlations_range_does_not_warn():
    def at(reduced):
        pressure = f"{reduced * 42.512} bara"  # of propane
        changes = {"inside.pressure": pressure, "inside.temperature": 90, "inside.mass_flow": 12}
        result = finrate.rate(TRIALS / "bundle.yaml", set=changes | {"inside.fluid": "Propane"})
        return warned(result, "reduced pressure")

    assert (at(0.447), at(0.5)) == (False, True)


def test_an_overhead_may_enter_near_its_dew_point():
    overhead = finrate.rate(CASES / "tasks/overhead.yaml", set={"inside.temperature": 108})
    assert overhead["bundle"]["inside_dew_point"] > 105
    assert "near-saturation" not in codes(overhead)
    pure = {"inside.fluid": "Propane", "inside.pressure": "17.2 bara", "inside.temperature": 51}
    result = finrate.rate(TRIALS / "bundle.yaml", set=pure | {"inside.mass_flow": 3})
    assert "near-saturation" in codes(result)


def test_our_own_choice_of_correlation_is_not_advised_against_if_another_agrees():
    thin = {"fins.thickness": "0.3 mm"}
    default = finrate.rate(COOLER, set=thin | {"outside.correlation": ""})
    assert "correlation-range" not in codes(default)
    assert any("covers it, and differs by only" in note for note in default["notes"])
    chosen = finrate.rate(COOLER, set=thin | {"outside.correlation": "briggs-young"})
    assert "correlation-range" in codes(chosen)
