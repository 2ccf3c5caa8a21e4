"""The one bond to use: with steam, with unlike tests, and as a section of a case."""

import re

import pytest
import yaml

import finrate
from tests.support import REPORT_34, TRIALS, codes, warned

BOND = TRIALS / "bond"


def specimen(study, **options):
    result = finrate.bond(study if "/" in str(study) else BOND / f"{study}.yaml", **options)
    return result, result["specimens"][0]


def study_of(write, reference, runs):
    return write(
        "study.yaml",
        f"units: SI\nreference: {{case: {BOND}/plain.yaml, runs: {reference}}}\n"
        f"specimens: [{{case: {BOND}/lined.yaml, runs: {runs}}}]",
    )


def test_a_steel_liner_is_not_counted_as_bond():
    result, tube = specimen("steam")
    low, high = tube["bond"]["interval"]
    assert tube["bond"]["method"] == "network"
    assert 45e-6 < low < 50e-6 < high < 55e-6
    assert "condensate" in result["assumptions"]["inside_film"]["value"]
    assert result["findings"] == []
    # The liner's ln(25.4/21.2) d / 2k, less the 1.7 mm of aluminium that it stands in for.
    assert tube["young"]["wall"] == pytest.approx(45.9e-6 - 9.1e-6, abs=0.5e-6)
    assert tube["young"]["resistance"] == pytest.approx(90.6e-6, abs=0.1e-6)


def test_young_alone_is_not_sound_where_the_walls_differ(write):
    write("plain.csv", "duty [W],difference [K]\n35200,64.9\n35250,64.9")
    write("lined.csv", "duty [W],difference [K]\n24950,64.9\n24990,64.9")
    result, tube = specimen(study_of(write, "plain.csv", "lined.csv"))
    assert tube["bond"]["method"] == "young"
    assert codes(result) == ["wall-as-bond"]

    # The advice works.
    write("plain.yaml", (BOND / "plain.yaml").read_text() + "inside: {film_coefficient: 9000}")
    text = (
        "units: SI\nreference: {case: plain.yaml, runs: plain.csv}\n"
        f"specimens: [{{case: {BOND}/lined.yaml, runs: lined.csv}}]"
    )
    result, tube = specimen(write("given.yaml", text))
    assert result["findings"] == []
    assert tube["bond"]["resistance"] == pytest.approx(50e-6, abs=2e-6)


@pytest.mark.parametrize(
    ("study", "true"),
    [("jacket-slower", 50e-6), ("jacket-faster", 120e-6), ("jacket-cooler", 50e-6)],
)
def test_an_unlike_test_is_not_sound_and_its_interval_holds_the_truth(study, true, cli):
    result, tube = specimen(study)
    low, high = tube["bond"]["interval"]
    assert low < true < high
    assert codes(result) == ["unlike-tests"]
    outcome = cli("bond", BOND / f"{study}.yaml", "--strict")
    assert outcome.status == 3
    assert "put this in the case" not in outcome.out


def test_the_film_moves_as_the_flow_to_the_power_0_6():
    change = specimen("jacket-slower")[1]["conditions"]["film_change"]
    assert change == pytest.approx((1.3 / 2.0) ** 0.6 - 1, abs=0.003)


def test_an_unmetered_jacket_is_judged_by_its_heat_balance(write):
    for name in "jacket-plain", "jacket-slower":
        rows = [line.split(",") for line in (BOND / f"{name}.csv").read_text().splitlines()]
        write(f"{name}.csv", "\n".join(",".join(row[:3] + row[4:]) for row in rows))
    result, tube = specimen(study_of(write, "jacket-plain.csv", "jacket-slower.csv"))
    assert tube["conditions"]["outside_flow"] == pytest.approx(1.3, rel=0.01)
    assert "unlike-tests" in codes(result)


def test_a_drift_of_two_percent_only_widens_the_interval(write):
    alike, tube = specimen("jacket-alike")
    assert alike["findings"] == []
    assert tube["bond"]["resistance"] == pytest.approx(50e-6, abs=0.2e-6)
    write("drift.csv", (BOND / "jacket-alike.csv").read_text().replace(",2.000,", ",2.040,"))
    result, drifted = specimen(
        study_of(write, BOND / "jacket-plain.csv", "drift.csv"), duty="inside"
    )
    assert result["findings"] == []
    low, high = drifted["bond"]["interval"]
    steps_of_five_percent = (1.02**0.6 - 1) / 0.05
    assert (high - low) / 2 > steps_of_five_percent * drifted["network"]["sensitivity"] * 0.95


@pytest.mark.parametrize("study", sorted(p.name for p in REPORT_34.glob("*.yaml")))
def test_report_34s_tests_are_alike_and_its_walls_harmless(study):
    assert not {"unlike-tests", "wall-as-bond"} & set(codes(finrate.bond(REPORT_34 / study)))


def test_the_conditions_are_in_the_detailed_report_and_on_the_sheet(cli, tmp_path):
    study, sheet = BOND / "jacket-slower.yaml", tmp_path / "sheet.html"
    assert "Test conditions" not in cli("bond", study).out
    assert re.search(r"lined .* 1\.300 .* -22\.8", cli("bond", study, "--detail").out)
    cli("bond", study, "--report", sheet)
    assert "Test conditions" in sheet.read_text("utf-8")


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("study", ["steam", "jacket-alike"])
def test_the_printed_section_rates_the_tube(study, units, cli, write):
    printed = cli("bond", BOND / f"{study}.yaml", "--units", units).out
    section = printed[printed.index("\nbond:") :]
    assert set(yaml.safe_load(section)["bond"]) == {"resistance", "test_temperature"}
    films = (
        "outside: {film_coefficient: 60, temperature: 30}\n"
        "inside: {film_coefficient: 5000, temperature: 220}"
    )
    rated = finrate.rate(write("hot.yaml", f"extends: {BOND}/lined.yaml\n{films}{section}"))
    assert rated["bond"]["resistance"] == pytest.approx(50e-6, abs=1.5e-6)
    assert warned(rated, "was measured at")


def test_the_bond_lies_between_the_films_in_proportion():
    _, tube = specimen("steam")
    # 25 kW pass a steam film of 9100 W/m2K on 0.0999 m2, 46e-6 of liner and half the bond.
    drop = 25_000 * (1 / (9100 * 0.0999) + (46e-6 + 25e-6) / 0.1197)
    assert tube["bond"]["test_temperature"] == pytest.approx(130.1 - drop, abs=1)
