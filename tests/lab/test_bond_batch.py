"""A day's production against a limit."""

import shutil

import numpy as np
import pytest

import finrate
from tests.mutations import mutate
from tests.support import CASES, REPORT_34, codes, warned

WORKS = CASES / "tube-works"
TRUE = [24, 67, 27, 65, 160, 66, 52, 29, 77, 83, 49, 45, 250, 36, 73, 41, 105, 38, 40, 32]


@pytest.fixture
def works(tmp_path):
    shutil.copytree(WORKS, tmp_path, dirs_exist_ok=True)
    return tmp_path


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def outcomes(result):
    return {each["name"]: each["acceptance"] for each in result["specimens"]}


def not_passing(result):
    return {name: outcome for name, outcome in outcomes(result).items() if outcome != "pass"}


@pytest.mark.parametrize("medium", ["water", "steam"])
def test_only_the_bad_tubes_do_not_pass(medium, cli):
    result = finrate.bond(WORKS / f"{medium}.yaml")
    assert list(outcomes(result)) == [f"T{n:02}" for n in range(1, 21)]
    bonds = [1e6 * each["bond"]["resistance"] for each in result["specimens"]]
    assert bonds == pytest.approx(TRUE, abs=3)
    assert not_passing(result) == {"T05": "fail", "T13": "fail", "T17": "fail"}
    assert codes(result) == ["tube-rejected"]

    outcome = cli("bond", WORKS / f"{medium}.yaml", "--strict")
    assert outcome.status == 3
    assert "17 pass, 3 fail (T05, T13 and T17) and 0 must" in " ".join(outcome.out.split())
    assert cli("bond", WORKS / f"{medium}.yaml", "--strict", "--limit=3e-4 m2K/W").status == 0


def test_a_tube_whose_interval_holds_the_limit_is_tested_again(cli):
    result = finrate.bond(WORKS / "water.yaml", limit="0.000105 m2K/W")
    assert outcomes(result)["T17"] == "retest"
    assert cli("bond", WORKS / "water.yaml", "--strict", "--limit=2.48e-4 m2K/W").status == 3


def test_the_instruments_widen_the_interval():
    plain, biased = (
        finrate.bond(WORKS / "water.yaml", **options)["specimens"][12]
        for options in ({}, {"accuracy": "flow=10%"})
    )
    assert np.ptp(biased["bond"]["interval"]) > 2 * biased["network"]["systematic"]
    assert np.ptp(biased["bond"]["interval"]) > 1.5 * np.ptp(plain["bond"]["interval"])


def test_one_steam_run_takes_the_scatter_of_the_study(works):
    header, *rows = (works / "steam.csv").read_text().splitlines()
    (works / "steam.csv").write_text("\n".join([header, *rows[:5], *rows[5::3]]))
    result = finrate.bond(works / "steam.yaml")
    assert {each["count"] for each in result["specimens"]} == {1}
    assert set(not_passing(result)) == {"T05", "T13", "T17"}
    assert codes(result) == ["tube-rejected"]


def made_batch(works, bonds, rng):
    """Rewrite water.csv by the resistances in series, with noise on the outlet thermometer."""
    rows = ["serial,flow [kg/s],inlet [C],outlet [C],bath [C]"]
    runs = [("REF", flow, None) for flow in np.geomspace(0.25, 1.15, 8)]
    runs += [(f"S{n:03}", 0.7, bond) for n, bond in enumerate(bonds)]
    for name, flow, bond in runs:
        bore = 0.022 if bond is None else 0.0212
        film = 5.5 * flow**0.8 / bore**1.8
        resistance = 1.0e-3 + 1 / (film * np.pi * bore * 1.5)
        if bond is not None:  # the liner, less the aluminium in its place
            walls = np.log(25.4 / 21.2) / 50 - np.log(25.4 / 22) / 200
            resistance += walls / (2 * np.pi * 1.5) + bond / (np.pi * 0.0254 * 1.5)
        outlet = 75 - 55 * np.exp(-1 / (resistance * flow * 4180)) + rng.normal(0, 0.01)
        rows.append(f"{name},{flow:.5f},20,{outlet:.4f},75")
    (works / "water.csv").write_text("\n".join(rows))


@pytest.mark.campaign
def test_the_interval_of_a_single_run_covers_95_in_100(works):
    rng, covered = np.random.default_rng(41), []
    for _ in range(40):
        bonds = rng.uniform(20e-6, 200e-6, 10)
        made_batch(works, bonds, rng)
        options = {"temperature_correction": False, "specific_heat": "4180 J/kg K"}
        tubes = finrate.bond(works / "water.yaml", **options)["specimens"]
        for tube, bond in zip(tubes, bonds, strict=True):
            low, high = tube["bond"]["interval"]
            covered.append(low < bond < high)
    assert np.mean(covered) == pytest.approx(0.95, abs=0.045)


def test_two_hundred_tubes_fit_one_screen_with_the_worst_first(works, cli):
    rng = np.random.default_rng(2)
    bonds = rng.uniform(20e-6, 80e-6, 200)
    bonds[10:25], bonds[77] = 150e-6, 400e-6
    made_batch(works, bonds, rng)
    out = cli("bond", works / "water.yaml").out
    assert len(out.splitlines()) <= 46
    assert out.index("S077") < out.index("S010")
    assert all(f"S{n:03}" in out for n in range(10, 25))
    assert "184 pass, 16 fail" in out


def test_a_bad_run_names_its_tube_and_can_be_left_out(works):
    lines = (works / "water.csv").read_text().splitlines()
    lines[11] = "T03,0.7,20.00,79.0,75.0"
    (works / "water.csv").write_text("\n".join(lines))
    with pytest.raises(finrate.InputError, match=r"row 12 \(run 11, serial T03\)"):
        finrate.bond(works / "water.yaml")
    edit(works / "water.yaml", "group: serial", "group: serial, exclude: 11")
    result = finrate.bond(works / "water.yaml")
    assert "T03" not in outcomes(result)
    assert warned(result, "T03: every run is left out")


def test_a_tube_in_a_cooler_bath_is_tested_again_and_the_others_stand(works):
    lines = (works / "water.csv").read_text().splitlines()
    lines[9] = "T01,0.7,20.00,23.2,50.0"
    (works / "water.csv").write_text("\n".join(lines))
    result = finrate.bond(works / "water.yaml")
    assert not_passing(result) == {"T01": "retest", "T05": "fail", "T13": "fail", "T17": "fail"}
    assert warned(result, "T01: its outside film")


def test_a_warning_that_many_tubes_share_is_told_once(works):
    (works / "lined.yaml").write_text(
        (WORKS / "lined.yaml").read_text() + "inside: {fouling: 1e-6}"
    )
    result = finrate.bond(works / "water.yaml")
    assert codes(result).count("taken-off") == 1
    assert warned(result, "T01 (and likewise T02")


def test_given_values_cannot_pass():
    result = finrate.bond(REPORT_34 / "printed-intercepts.yaml", limit="0.001 hr ft2 F/Btu")
    assert set(outcomes(result).values()) == {"retest"}


@pytest.mark.parametrize("limit", ["0.0001", "0,0001 m2K/W", "0.000567826 hr ft2 F/Btu"])
def test_a_limit_is_read_in_any_form(works, limit):
    edit(works / "water.yaml", "0.0001 m2K/W", limit)
    assert finrate.bond(works / "water.yaml")["limit"] == pytest.approx(1e-4, rel=1e-5)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.0001 m2K/W", "100 m2K/W", r"water.yaml:4: limit: '100 m2K/W' is outside"),
        ("group: serial", "group: serail", "serail"),
        ("select: serial=REF", "group: serial", "the reference is one tube"),
        (", select: serial=REF", "", "no serial is left"),
        ("runs: water.csv, group", "intercept: 0.002, group", "names a column of a runs file"),
    ],
)
def test_a_fault_is_named(works, old, new, words):
    edit(works / "water.yaml", old, new)
    with pytest.raises(finrate.InputError, match=words):
        finrate.bond(works / "water.yaml")


def test_one_run_needs_a_shared_slope():
    with pytest.raises(finrate.InputError, match=r"T01: .* at least 3 runs"):
        finrate.bond(WORKS / "water.yaml", slopes="separate")


def test_a_serial_number_stays_text(works, cli):
    edit(works / "water.csv", "T13", "<b>[red]h_o$")
    sheet = works / "sheet.html"
    outcome = cli("bond", works / "water.yaml", "--report", sheet, "--plot", works / "b.png")
    assert "<b>[red]h_o$" in outcome.out
    page = sheet.read_text("utf-8")
    assert "<b>[red]" not in page
    assert "[red]h<sub>" not in page


@pytest.mark.campaign
def test_mutated_batches_are_judged_or_refused(works, cli):
    rng = np.random.default_rng(41)
    for name in ["water.yaml", "water.csv", "steam.csv"] * 12:
        (works / name).write_text(mutate((WORKS / name).read_text(), rng))
        outcome = cli("bond", (works / name).with_suffix(".yaml"), "--explain")
        assert ("error:" in outcome.err) == (outcome.status == 1) == (outcome.out == "")
        shutil.copy(WORKS / name, works)


def test_a_tube_does_not_pass_on_a_run_that_is_out_of_balance(works):
    _, *rows = (works / "water.csv").read_text().splitlines()
    lines = ["serial,flow [kg/s],inlet [C],outlet [C],"]
    lines[0] += "jacket flow [kg/s],jacket in [C],jacket out [C]"
    for serial, *readings in (row.split(",") for row in rows):
        flow, inlet, outlet, bath = map(float, readings)
        fall = flow * (outlet - inlet) / 2 * (1.16 if serial == "T01" else 1)
        lines.append(f"{serial},{flow},{inlet},{outlet},2,{bath + fall / 2},{bath - fall / 2}")
    (works / "water.csv").write_text("\n".join(lines))
    result = finrate.bond(works / "water.yaml")
    assert (outcomes(result)["T01"], outcomes(result)["T03"]) == ("retest", "pass")


def test_of_two_runs_that_disagree_neither_is_named_as_the_wrong_one(works):
    header, *rows = (works / "water.csv").read_text().splitlines()
    cells = next(row for row in rows if row.startswith("T01")).split(",")
    cells[3] = str(float(cells[3]) + 1.5)
    (works / "water.csv").write_text("\n".join([header, *rows, ",".join(cells)]))
    result = finrate.bond(works / "water.yaml")
    assert warned(result, "T01", "nothing shows which is wrong")
    assert outcomes(result)["T01"] == "retest"


def test_a_column_that_picks_the_tubes_is_no_run_number(works):
    expected = finrate.bond(works / "water.yaml")
    for name in "water.csv", "water.yaml":
        edit(works / name, "serial", "Tube No.")
    result = finrate.bond(works / "water.yaml")
    assert (outcomes(result), codes(result)) == (outcomes(expected), codes(expected))
