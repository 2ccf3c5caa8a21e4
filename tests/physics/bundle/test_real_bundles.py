"""Long and short rows, passes side by side, and what else a data sheet says of a bundle."""

from math import exp, pi

import pytest

import finrate
from tests.pages import heaters
from tests.plants import BARE_PLANT
from tests.support import CASES, TRIALS, changed, codes, refusal

KSK, SPLIT = CASES / "published/ksk-air-heater.yaml", TRIALS / "coolers/pass-split.yaml"


def constant(specific_heat, density):
    return {
        "density": density,
        "specific_heat": specific_heat,
        "viscosity": "1 cP",
        "conductivity": 0.5,
    }


PLAIN = changed(
    BARE_PLANT,
    tube={"finned_length": "6 m"},
    outside={
        "temperature": 20,
        "mass_flow": 20,
        "film_coefficient": 50,
        "properties": constant(1000, 1),
    },
    inside={
        "temperature": 90,
        "mass_flow": 3,
        "film_coefficient": 3000,
        "properties": constant(4000, 1000),
    },
)


def rate(**bundle):
    return finrate.rate(PLAIN, set={f"bundle.{key}": value for key, value in bundle.items()})


@pytest.mark.parametrize(
    ("tubes", "rows", "longest"), [(249, 6, 42), (94, 4, 24), (35, 3, 12), (34, 3, 12)]
)
def test_the_area_is_of_all_the_tubes_and_the_face_of_a_long_row(tubes, rows, longest):
    ours, full = (
        rate(tubes=tubes, rows=rows)["bundle"],
        rate(tubes_per_row=longest, rows=rows)["bundle"],
    )
    assert ours["face_area"] == pytest.approx(longest * 0.0635 * 6)
    assert ours["area"] == pytest.approx(full["area"] * tubes / (rows * longest))
    assert ours["passes"][0]["tubes"] == pytest.approx(tubes)
    assert full["duty"] * tubes / (rows * longest) < ours["duty"] < full["duty"]


@pytest.mark.parametrize("passes", [[207, 42], [208, 41], [125, 124], [100, 149]])
def test_listed_passes_have_their_tubes(passes):
    result = rate(tubes=249, rows=6, tubes_per_pass=str(passes))
    assert [each["tubes"] for each in result["bundle"]["passes"]] == pytest.approx(passes)
    if passes[1] < 50:  # the last pass is the first row, whole
        first_row, last_pass = result["bundle"]["by_row"][0], result["bundle"]["passes"][1]
        assert first_row["duty"] == pytest.approx(last_pass["duty"])


def test_a_whole_number_of_rows_is_the_same_either_way():
    assert rate(tubes=80, rows=4)["bundle"] == rate(tubes_per_row=20, rows=4)["bundle"]


def test_counts_that_are_refused():
    assert "cannot fill 4 rows" in refusal(PLAIN, {"bundle.tubes": 3, "bundle.rows": 4})
    assert "Keep one" in refusal(changed(PLAIN, bundle={"tubes": 80, "rows": 4}))
    listed = {"bundle.tubes_per_row": 42, "bundle.rows": 6, "bundle.tubes_per_pass": "[207, 42]"}
    assert "give bundle.tubes" in refusal(PLAIN, listed)


@pytest.mark.parametrize("passes", [2, 4, 5])
def test_passes_side_by_side_are_coolers_in_series_that_each_have_fresh_air(passes):
    """Two rows in one pass have a closed form, by Schedwill."""
    bundle = rate(rows=2, passes=passes, flow="side-by-side")["bundle"]
    ratio = 12000 / (20000 / passes)  # of the water's capacity to that of one pass's air
    k = 1 - exp(-bundle["ua"] / 20000 / 2)
    left = exp(-2 * k / ratio) * (1 + k**2 / ratio)
    assert bundle["inside_outlet_temperature"] == pytest.approx(20 + 70 * left**passes, abs=0.01)


def test_a_heater_with_passes_side_by_side_has_a_colder_wall(cli, tmp_path):
    beside, counter = (
        finrate.rate(KSK, set={"bundle.flow": each})["bundle"]
        for each in ("side by side", "counter")
    )
    assert beside["duty"] < counter["duty"]
    assert beside["coldest_wall"] < counter["coldest_wall"]
    assert (beside["coldest_wall_row"], beside["coldest_wall_pass"]) == (1, 4)
    assert "94 tubes in 4 rows" in cli("rate", KSK, "--report", tmp_path / "s.html").out
    assert "From above" in (tmp_path / "s.html").read_text("utf-8")


def test_whole_rows_are_an_assumption_that_is_printed():
    result = finrate.rate(SPLIT)
    assert any("96, 48, 48 and 48 tubes" in note and "equal" in note for note in result["notes"])
    assert "drop-over" in codes(result)
    equal = finrate.rate(SPLIT, set={"bundle.tubes_per_pass": "equal"})
    assert equal["bundle"]["inside_pressure_drop"] == pytest.approx(26.8e3, rel=0.005)
    for sound in equal, finrate.rate(SPLIT, set={"bundle.rows": 4}):
        assert not any("whole rows" in note for note in sound["notes"])


def test_the_inlet_nozzles_momentum():
    changes = {"bundle.rows": 2, "bundle.count": 2, "inside.nozzle_diameter": "50 mm"}
    speed = 1.5 / 1000 / (pi / 4 * 0.05**2)
    assert finrate.rate(PLAIN, set=changes)["bundle"]["nozzle_momentum"] == pytest.approx(
        1000 * speed**2
    )
    us = finrate.rate(PLAIN, set=changes, units="us")["bundle"]["nozzle_momentum"]
    assert us == pytest.approx(1000 * speed**2 / 1.488164, rel=1e-6)


@pytest.mark.parametrize("elevation", [0, 2500])
@pytest.mark.parametrize(
    ("key", "typed", "flux"),
    [
        ("face_velocity", "600 sfpm", 600 * 0.00508 * 1.201385),
        ("face_velocity", "3 Sm/s", 3 * 1.201385),
        ("mass_velocity", "3.4 kg/m2 s", 3.4),
    ],
)
def test_air_as_it_is_quoted(key, typed, flux, elevation):
    result = finrate.rate(SPLIT, set={f"outside.{key}": typed, "outside.elevation": elevation})
    assert result["bundle"]["outside_mass_flow"] == pytest.approx(
        flux * 48 * 0.0635 * 9.144, rel=1e-6
    )
    assert any("of standard air" in note for note in result["notes"]) == (key == "face_velocity")
    (point,) = finrate.sweep(SPLIT, f"outside.{key}={typed}", set={"outside.elevation": elevation})
    assert point["bundle"]["mass_velocity"] == pytest.approx(flux, rel=1e-6)


def test_icfm_is_what_a_compressor_or_a_fan_draws_in():
    dry = {"inside.humidity": None, "inside.fluid": "dry air", "outside.elevation": 1500}
    flows = {"inside.volume_flow": "1000 icfm", "outside.volume_flow": "30000 icfm"}
    result = finrate.rate(TRIALS / "aftercooler.yaml", set=dry | flows)
    density = 84556 / (287.05 * 303.15)  # in the standard atmosphere at 1500 m, but at 30 °C
    for side, cfm in ("inside", 1000), ("outside", 30000):
        assert result["bundle"][f"{side}_mass_flow"] == pytest.approx(
            density * cfm * 4.719474e-4, rel=1e-3
        )
    assert any("what the compressor draws in" in note for note in result["notes"])


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Therminol 66", "T66"),
        ("DOWTHERM™ Q", "DowQ"),
        ("paratherm-nf", "PNF"),
        ("Therminol® VP1", "TVP1"),
    ],
)
def test_a_liquid_by_its_trade_name(name, code):
    ours, theirs = (
        finrate.rate(SPLIT, set={"inside.fluid": each, "inside.pressure": "4 bar"})
        for each in (name, f"INCOMP::{code}")
    )
    assert ours["bundle"] == theirs["bundle"]
    assert codes(ours) == codes(theirs)


def test_a_grade_with_no_data_is_not_taken_for_another():
    assert "Therminol 72" in refusal(SPLIT, {"inside.fluid": "Therminol 55"})


@pytest.mark.parametrize(
    ("section", "key", "words"),
    [
        ("bundle", "bays", "bundle.count"),
        ("fans", "fans_per_bay", "fans.count"),
        ("tube", "total_length", "less its tubesheets"),
        ("outside", "recirculation", "Add its rise to outside.temperature"),
        ("bundle", "overdesign", "bundle.area_margin"),
        ("inside", "pour_point", "inside.minimum_temperature"),
        ("inside", "design_pressure", "does not enter a thermal rating"),
        ("inside", "colour", "finrate schema"),
    ],
)
def test_a_line_that_has_no_key_gets_advice(section, key, words):
    message = refusal(changed(PLAIN, **{section: {key: 2}}), {"bundle.rows": 2})
    assert words in message
    assert message.count(",") < 5


def test_advice_names_the_friction_that_scored_best():
    (warning,) = finrate.rate(KSK)["warnings"]
    assert "set outside.friction to genic" in warning
    assert "esdu" not in warning
    for rows in 3, 4:
        misses = heaters.misses(rows, 4, 1.1)
        assert min(heaters.FRICTIONS, key=lambda name: abs(misses[name])) == "genic"


def test_the_makers_worked_selection():
    """Its catalogue gives w = 1.14 m/s and K = 47.4 W/m² K, on its own area and mean difference."""
    bundle = finrate.rate(KSK)["bundle"]
    difference = (
        135 + bundle["inside_outlet_temperature"] - bundle["outside_outlet_temperature"]
    ) / 2
    assert bundle["passes"][0]["velocity"] == pytest.approx(1.14, rel=0.01)
    assert bundle["duty"] / (0.734 * 1.655 * 94 * difference) == pytest.approx(47.4, rel=0.08)
