import shutil
from dataclasses import replace

import numpy as np
import pytest

import finrate
from finrate.inputs.runs.settings import Settings
from finrate.inputs.study import read_study
from finrate.lab.comparison import compare_tubes
from finrate.lab.study import measure_tubes
from finrate.lab.wilson import WilsonOptions
from tests.mutations import mutate
from tests.support import INCH, REPORT_34, warned

AS_IN_THE_REPORT = {
    "mean": "arithmetic",
    "specific_heat": "1 Btu/lb F",
    "temperature_correction": True,
}
KNOWN_BOND = 2.5e-5
FLOWS = np.linspace(0.3, 1.4, 8)


def millionths(result, method, name="resistance"):
    return [1e6 * each[method][name] for each in result["specimens"]]


def test_from_the_printed_intercepts():
    result = finrate.bond(REPORT_34 / "printed-intercepts.yaml")
    films = (
        result["reference"]["effective_film_coefficient"],
        result["reference"]["film_coefficient"],
    )
    assert films == pytest.approx((142, 289), abs=0.5)
    assert millionths(result, "young") == pytest.approx([138, 145, 183, 152], abs=0.5)
    assert millionths(result, "network") == pytest.approx([86, 89, 83, 85], abs=0.55)
    assert result["specimens"][0]["young"]["error"] is None
    # Appendix F with h_o 5 % higher.
    assert result["specimens"][1]["young"]["sensitivity"] == pytest.approx(
        (1 / 142 - 1 / 149.1) * 0.259 / 3.781, rel=0.003
    )


def test_from_the_runs():
    shared = finrate.bond(REPORT_34 / "water-cold.yaml", **AS_IN_THE_REPORT)
    intercepts = [1e4 * each["intercept"] for each in (*shared["specimens"], shared["reference"])]
    assert intercepts == pytest.approx([5.411, 5.153, 5.237, 5.528, 4.593], abs=6e-4)
    assert millionths(shared, "young") == pytest.approx([156, 123, 131, 157], abs=0.55)
    assert millionths(shared, "network") == pytest.approx([100, 62, 24, 85], abs=0.55)
    assert millionths(shared, "young", "error") == pytest.approx([12] * 4, abs=0.55)
    assert millionths(shared, "network", "error") == pytest.approx([13] * 4, abs=0.55)
    assert warned(shared, "0.04 in", "network", "cannot be told from zero")
    assert [each["bond"]["method"] for each in shared["specimens"]] == ["network"] * 4
    assert warned(shared, "slopes differ")
    separate = finrate.bond(REPORT_34 / "water-cold.yaml", slopes="separate", **AS_IN_THE_REPORT)
    assert millionths(separate, "young") == pytest.approx([15, 55, 101, 123], abs=0.55)


@pytest.mark.parametrize(
    ("pressure", "expected"), [(25, [9.7, 69.0, 66.8, 19.6]), (35, [34.8, 51.0, 116.0, 35.0])]
)
def test_equation_5(pressure, expected):
    result = finrate.bond(REPORT_34 / f"printed-steam-{pressure}.yaml")
    assert millionths(result, "young") == pytest.approx(expected, abs=0.05)
    assert result["specimens"][0]["network"] is None
    assert "inside coefficient" in result["network_omitted"]


def rated_ua(tube, inside_film, bond):
    """Of the finned length, in W/K."""
    changes = {
        "outside.film_coefficient": "1500 W/m2K",
        "inside.film_coefficient": f"{inside_film} W/m2K",
    }
    changes |= {
        "inside.temperature": "1 C",
        "outside.temperature": "0 C",
        "bond.resistance": f"{bond} m2K/W",
    }
    return finrate.rate(REPORT_34 / f"tubes/{tube}.yaml", set=changes, units="si")["heat"]


@pytest.fixture
def made_study(write):
    """Runs that `rate` made, with a known bond."""
    for tube, bore, bond in ("all-aluminum", 1.010, 0), ("bimetal-0.04", 0.928, KNOWN_BOND):
        lines = (REPORT_34 / f"tubes/{tube}.yaml").read_text().splitlines()
        write(f"{tube}.yaml", "\n".join(line for line in lines if "bare_area" not in line))
        uas = [rated_ua(tube, 12 * flow**0.8 / (bore * INCH) ** 1.8, bond) for flow in FLOWS]
        rows = [f"{flow},{50 * ua},50" for flow, ua in zip(FLOWS, uas, strict=True)]
        write(f"{tube}.csv", "\n".join(["flow [kg/s],duty [W],difference [K]", *rows]))
    return write(
        "study.yaml",
        "units: SI\nreference: {case: all-aluminum.yaml, runs: all-aluminum.csv}\n"
        "specimens:\n  - {case: bimetal-0.04.yaml, runs: bimetal-0.04.csv}\n",
    )


@pytest.mark.parametrize("slopes", ["shared", "separate"])
def test_a_known_bond_comes_back(made_study, slopes):
    result = finrate.bond(made_study, slopes=slopes)
    assert result["reference"]["film_coefficient"] == pytest.approx(1500)
    assert result["specimens"][0]["network"]["resistance"] == pytest.approx(KNOWN_BOND)
    assert result["warnings"] == []


@pytest.mark.campaign
@pytest.mark.parametrize("shared", [True, False])
def test_the_interval_covers_95_in_100(made_study, shared):
    tubes = read_study(str(made_study), Settings("bond", [], {})).tubes
    rng, covered, repeats = np.random.default_rng(8), 0, 500
    for _ in range(repeats):
        noisy = [
            replace(
                t,
                runs=replace(
                    t.runs, difference=t.runs.difference + t.runs.duty * rng.normal(0, 2e-5, 8)
                ),
            )
            for t in tubes
        ]
        study = compare_tubes(
            noisy, measure_tubes(noisy, WilsonOptions(0.8, 0.6), False, shared, 0.75)
        )
        low, high = study.specimens[0].network.resistance.interval
        covered += low <= KNOWN_BOND <= high
    assert covered / repeats == pytest.approx(0.95, abs=0.025)


def test_a_known_bond_comes_back_at_duplicate_conditions(made_study, write, tmp_path):
    for tube, bond in ("all-aluminum", 0), ("bimetal-0.04", KNOWN_BOND):
        write(
            f"{tube}.yaml",
            (tmp_path / f"{tube}.yaml").read_text() + "\ninside: {film_coefficient: 7000 W/m2K}",
        )
        write(f"{tube}.csv", f"duty [W],difference [K]\n{rated_ua(tube, 7000, bond)},1")
    assert finrate.bond(made_study)["specimens"][0]["network"]["resistance"] == pytest.approx(
        KNOWN_BOND
    )


@pytest.fixture
def printed(tmp_path):
    shutil.copytree(REPORT_34 / "tubes", tmp_path / "tubes")
    return (REPORT_34 / "printed-intercepts.yaml").read_text()


def test_fouling_in_a_case_is_not_taken_off_in_silence(write, printed):
    case = "tubes/bimetal-0.03.yaml"
    write(case, (REPORT_34 / case).read_text() + "inside: {fouling: 0.0001}")
    assert warned(finrate.bond(write("s.yaml", printed)), "0.03 in", "fouling is taken off")


def test_an_impossible_velocity_is_warned_of_in_a_study(write, printed):
    write("water-runs.csv", (REPORT_34 / "water-runs.csv").read_text())
    case = "tubes/bimetal-0.02.yaml"
    write(case, (REPORT_34 / case).read_text().replace("0.928 in", "0.3 in"))
    study = write("s.yaml", (REPORT_34 / "water-warm.yaml").read_text())
    assert warned(finrate.bond(study), "0.02 in", "would run at up to")


def test_a_forgotten_select_is_noticed(write, printed):
    write("water-runs.csv", (REPORT_34 / "water-runs.csv").read_text())
    text = (REPORT_34 / "water-warm.yaml").read_text().replace("tube=bimetal-0.02, ", "")
    assert warned(finrate.bond(write("s.yaml", text)), "share runs")


def test_a_negative_result_says_so(write, printed):
    result = finrate.bond(write("s.yaml", printed.replace("0.00052", "0.0003")))
    assert result["specimens"][2]["young"]["verdict"] == "negative"
    assert warned(result, "0.04 in", "is negative")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("bimetal-0.03.yaml", "missing.yaml", r"s.yaml:13: there is no file"),
        ("intercept: 0.00052 hr F/Btu", "overall_coefficient: 90", "of one kind"),
        ("intercept: 0.00052", "intercep: 0.00052", "Did you mean 'intercept'"),
        ("0.00052", "-0.00052", "more than zero"),
        ("0.000418", "0.00000418", "less than its walls"),
        ("specimens:", "specimen:", "specimens"),
    ],
)
def test_a_fault_is_named(write, printed, old, new, words):
    with pytest.raises(finrate.InputError, match=words):
        finrate.bond(write("s.yaml", printed.replace(old, new)))


@pytest.mark.campaign
def test_mutated_studies_are_reduced_or_refused(write, printed, cli):
    rng = np.random.default_rng(9)
    for _ in range(80):
        outcome = cli("bond", write("s.yaml", mutate(printed, rng)), "--explain")
        assert ("error:" in outcome.err) == (outcome.status == 1) == (outcome.out == "")
