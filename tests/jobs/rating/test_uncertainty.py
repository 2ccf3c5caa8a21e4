import random

import numpy as np
import pytest
from scipy import stats

import finrate
from finrate.errors import BadValue
from finrate.inputs.document.values import read_value
from tests.support import COOLER, HOT_BOND, LINED, PSI, US_COEFFICIENT, numbers, refusal, warned

DOUBTS = {
    "outside.film_coefficient": "8 ± 15 %",
    "bond.resistance": "0.0001 to 0.002",
    "inside.film_coefficient": "300 ± 20 %",
}


def ends(interval):
    return [interval[name] for name in ("low", "median", "high")]


@pytest.mark.parametrize(
    ("key", "text", "nominal", "width"),
    [
        *(
            ("outside.film_coefficient", text, 8 * US_COEFFICIENT, 1.2 * US_COEFFICIENT)
            for text in (
                "8 ± 15 %",
                "8+/-1.2",
                "8 +- 15%",
                "8 Btu/hr ft2 F ± 15 %",
                "8 ± 15 % Btu/hr ft2 F",
                "6.8 to 9.2",
            )
        ),
        *(
            ("outside.film_coefficient", text, 50, 5)
            for text in (
                "50 ± 5 W/m2K",
                "50 W/m2K ± 5",
                "(50 ± 5) W/m2K",
                "45 to 55 W/m2K",
                "45 W/m2K to 55",
                "55 W/m2K to 0.045 kW/m2K",
            )
        ),
        ("outside.temperature", "35 ± 2 C", 308.15, 2),
        ("outside.temperature", "95 F ± 2 K", 308.15, 2),
        ("outside.temperature", "35 C ± 9 F", 308.15, 5),
        ("outside.temperature", "-10 to -4 C", 266.15, 3),
        ("inside.pressure", "50 psig ± 10 %", 50 * PSI + 101325, 5 * PSI),
        ("inside.pressure", "50 ± 2 psig", 50 * PSI + 101325, 2 * PSI),
        ("liner.wall_thickness", "14 BWG ± 10 %", 0.083 * 0.0254, 0.0083 * 0.0254),
        ("fins.thickness", "0,4 ± 0,02 mm", 4e-4, 2e-5),
        ("inside.properties.viscosity", "30 ± 3 cSt", 30e-6, 3e-6),
        ("inside.properties.density", "0.85 ± 0.01 SG", 849.16, 9.99),
        ("fans.efficiency", "60 to 80 %", 0.7, 0.1),
    ],
)
def test_forms(key, text, nominal, width):
    _, value, doubt = read_value(key, text, "US")
    assert (value, doubt.width) == pytest.approx((nominal, width), rel=1e-4)
    assert doubt.kind == ("uniform" if " to " in text else "normal")


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("outside.temperature", "95 ± 5 %", "in degrees"),
        ("fins.height", "1 ± -0.1", "negative"),
        ("fins.height", "1 ± 2 kg", "a mass"),
        ("fins.height", "1 to 2 ± 3", "one uncertainty"),
        ("bundle.rows", "3 to 5", "whole number"),
        ("fans.efficiency", "70 % ± 5 %", "two ways"),
    ],
)
def test_refusals(key, text, words):
    assert words in refusal(COOLER, {key: text})


def test_any_text_is_a_doubt_or_is_refused():
    rng, read = random.Random(1), 0
    words = [
        "8",
        "1.5",
        "-2",
        "±",
        "+/-",
        "to",
        "%",
        "C",
        "psig",
        "(",
        ")",
        "BWG",
        "SG",
        "1e400",
        "mm",
    ]
    for _ in range(12000):
        key = rng.choice(
            [
                "inside.temperature",
                "inside.pressure",
                "tube.wall_thickness",
                "inside.properties.density",
            ]
        )
        try:
            _, value, doubt = read_value(
                key, " ".join(rng.choices(words, k=rng.randint(2, 5))), "SI"
            )
        except BadValue:
            continue
        read += bool(doubt)
        assert np.isfinite(value) and (doubt is None or 0 <= doubt.width < np.inf)
    assert read > 10


def test_check_values():
    """From four million samples of the same equations, drawn apart."""
    result = finrate.rate(LINED, set=DOUBTS)
    found = result["uncertainty"]
    assert result["overall_coefficient"]["outside"] == pytest.approx(4.4787, abs=1e-4)
    assert ends(found["overall_coefficient"]["outside"]) == pytest.approx(
        [3.958, 4.461, 5.014], rel=1.5e-3
    )
    assert [each["key"] for each in found["shares"]] == list(DOUBTS)
    assert [each["share"] for each in found["shares"]] == pytest.approx(
        [0.51, 0.31, 0.18], abs=0.015
    )
    assert finrate.rate(LINED, set=dict(reversed(DOUBTS.items()))) == result


def test_heat_is_linear_in_the_temperatures():
    plain = finrate.rate(LINED, set={"inside.temperature": 300, "outside.temperature": 100})
    found = finrate.rate(
        LINED, set={"inside.temperature": "300 ± 4", "outside.temperature": "100 ± 3"}
    )["uncertainty"]
    assert ends(found["heat"]) == pytest.approx(
        plain["heat"] / 200 * np.array([195, 200, 205]), rel=2e-4
    )
    assert [each["share"] for each in found["shares"]] == pytest.approx([16 / 25, 9 / 25], abs=2e-3)


def test_a_normal_doubt_is_cut_off_where_its_key_is_impossible():
    clean = finrate.rate(LINED, set={"inside.fouling": 0})
    found = finrate.rate(LINED, set={"inside.fouling": "0.001 ± 0.003"})["uncertainty"]
    sigma, ratio = 0.003 / 1.959964, clean["areas"]["outside"] / clean["areas"]["inside"]
    foulings = stats.truncnorm(-0.001 / sigma, np.inf, 0.001, sigma).ppf([0.975, 0.5, 0.025])
    assert ends(found["overall_coefficient"]["outside"]) == pytest.approx(
        1 / (clean["resistances"]["total"] + ratio * foulings), rel=1e-4
    )
    assert found["impossible"] == 0


def test_impossible_samples_are_counted_and_a_warnings_share_is_said():
    result = finrate.rate(LINED, set={"fins.density": 10, "fins.thickness": "0.02 to 0.12"})
    assert result["uncertainty"]["impossible"] / result["uncertainty"]["samples"] == pytest.approx(
        0.2, abs=1e-3
    )
    assert warned(result, "samples are impossible", "overlap")
    assert warned(
        finrate.rate(LINED, set={"inside.fouling": "0.004 to 0.012 m2K/W"}),
        "in 25 % of the samples",
        "outside the usual",
    )


def test_the_chance_is_bounded_by_the_samples_that_cannot_be_rated(cli):
    # The fins overlap at a pitch under 2.25 in: a fifth of these. The rest meet so small a duty.
    doubt, duty = "bundle.transverse_pitch=2.2 to 2.45 in", "bundle.required_duty=500 kW"
    said = " ".join(cli("rate", COOLER, "--set", doubt, "--set", duty).out.split())
    assert "over 99.9 % (80 to 100 % with the samples that cannot be rated)" in said


def test_other_commands_take_the_nominal_values():
    nominal = {"bond.resistance": 0.00105}
    for job in (
        lambda s: next(finrate.sweep(LINED, "fins.height=0.4", set=s)),
        lambda s: finrate.solve(LINED, "inside.fouling", "heat=2e4", set=s),
        lambda s: finrate.field(LINED, set=s),
    ):
        assert numbers(job(DOUBTS)) == pytest.approx(numbers(job(nominal)))


@pytest.mark.campaign
def test_a_coolers_intervals_cover_random_truths(write):
    changes = {"inside.fouling": "0.0005 to 0.004", "outside.temperature": "95 ± 6"}
    found, rng, count = (
        finrate.rate(COOLER, set=changes, uncertainty=True)["uncertainty"],
        np.random.default_rng(5),
        3000,
    )
    normals = {
        "outside.temperature": (95, 6),
        "outside.film_multiplier": (1, 0.2),
        "outside.friction_multiplier": (1, 0.25),
        "inside.film_multiplier": (1, 0.1),
    }
    columns = {
        name: rng.normal(mean, reach / 1.96, count) for name, (mean, reach) in normals.items()
    }
    columns["inside.fouling"] = rng.uniform(0.0005, 0.004, count)
    text = "\n".join(
        ",".join(map(str, row)) for row in (columns, *zip(*columns.values(), strict=True))
    )
    names = ["duty", "inside_outlet_temperature", "outside_pressure_drop"]
    truths = finrate.rate(
        COOLER, each=write("t.csv", text), show=[f"bundle.{name}" for name in names]
    )
    for name in names:
        low, _, high = ends(found["bundle"][name])
        assert np.mean([low < each["bundle"][name] < high for each in truths]) == pytest.approx(
            0.95, abs=0.012
        )
    met = np.mean([each["bundle"]["inside_outlet_temperature"] <= 152 for each in truths])
    assert found["chance_of_duty"] == pytest.approx(met, abs=0.025)


def test_the_extra_area_is_that_of_the_fouling_which_one_in_twenty_exceeds():
    found = finrate.rate(COOLER, set={"inside.fouling": "0 to 0.005"})["uncertainty"]
    margin = finrate.rate(COOLER, set={"inside.fouling": 0.00475})["bundle"]["area_margin"]
    assert found["extra_area"] == pytest.approx(1 / (1 + margin) - 1, rel=1e-3)


def test_the_methods_doubts_are_said_to_be_our_judgement_and_can_be_overridden(cli):
    drop = finrate.rate(COOLER)["bundle"]["outside_pressure_drop"]
    fixed = {"outside.film_multiplier": "1 ± 0", "inside.film_multiplier": "1 ± 0"}
    found = finrate.rate(COOLER, set=fixed, uncertainty=True)["uncertainty"]
    assert ends(found["bundle"]["outside_pressure_drop"]) == pytest.approx(
        [0.75 * drop, drop, 1.25 * drop], rel=1e-3
    )
    assert [each["key"] for each in found["shares"]] == ["outside.friction_multiplier"]
    assert "our judgement" in " ".join(cli("rate", HOT_BOND, "--uncertainty").out.split())
    assert "adds nothing" in cli("rate", LINED, "--uncertainty").out
