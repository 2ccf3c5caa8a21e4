import pytest
from CoolProp.CoolProp import PropsSI

import finrate
from tests.jobs.rating.test_findings import FROST_OPTIONS, NEGATIVE_INTERCEPT
from tests.support import CASES, COOLER, LINED, STARTERS, TRIALS, codes, refusal, warned

SHORT, L_FOOT = TRIALS / "short-condenser.yaml", TRIALS / "l-foot.yaml"
STEEL = {"tube.material": "stainless-304", "fins.material": "carbon-steel"}


def sentence(done):
    return " ".join(done.out.split("\n\n")[-1].split())


def test_a_condenser_that_leaves_vapour_fails(cli):
    entering, liquid = (PropsSI("H", "P", 19e5, *at, "Propane") for at in (("T", 343.15), ("Q", 0)))
    result = finrate.rate(SHORT)
    assert result["bundle"]["required_duty"] == pytest.approx(10 * (entering - liquid), rel=1e-4)
    assert sentence(cli("rate", SHORT)).startswith("Fails on the duty and the vapour left")


def test_it_fails_whatever_duty_is_met_unless_vapour_is_asked_for():
    partial = {"bundle.required_duty": "2000 kW"}
    result = finrate.rate(SHORT, set=partial)
    assert (result["verdict"]["duty"], result["verdict"]["condensed"]) == (True, False)
    assert "vapour-left" in codes(result)
    for asked in {"bundle.allowed_vapour": "40 %"}, {"bundle.required_outlet_temperature": "60 C"}:
        assert all(finrate.rate(SHORT, set=asked)["verdict"].values())


def test_a_vapour_that_stays_dry_is_no_condenser():
    cool, hot = finrate.sweep(SHORT, "outside.temperature=35,60C")
    assert not cool["verdict"]["condensed"]
    assert hot["verdict"].keys() == {"sound", "inside_pressure_drop"}


def test_a_design_condenses_it_all():
    fixed = {"bundle.rows": 4, "bundle.passes": 2, "tube.finned_length": "9 m"}
    best = finrate.design(SHORT, set=fixed | {"outside.face_velocity": "3 m/s"})
    assert all(best["verdict"].values())
    fewer = {"bundle.tubes_per_row": best["inputs"]["bundle"]["tubes_per_row"] - 1}
    assert not finrate.rate(SHORT, set=fewer)["verdict"]["condensed"]


def test_a_shortfall_is_stated_one_way(cli):
    done = cli("rate", COOLER, "--set=bundle.tubes_per_row=30")
    margin = sentence(done).partition("Margin in area (overdesign) ")[2].rstrip(".")
    assert margin.startswith("-")
    (record,) = cli("rate", COOLER, "--set=bundle.tubes_per_row=30", "--format=json").records
    assert any(f"margin in area is {margin}" in each for each in record["warnings"])
    assert "more area" not in done.out + done.err


def test_a_wrapped_fin_is_held_against_the_inlet(cli):
    result = finrate.rate(L_FOOT)
    assert result["bundle"]["hottest_fin"] < 150
    assert warned(result, "enters at 200 °C", "150 °C", "fans stop")
    assert sentence(cli("rate", L_FOOT)).startswith("Not sound: the fins are past their service")
    assert finrate.rate(L_FOOT, set={"fins.attachment": "embedded"})["verdict"]["sound"]


def test_steel_fins_are_welded_and_have_their_metals_limit(cli):
    hot = {"fins.attachment": None, "outside.temperature": "700 C", "inside.fluid": "Nitrogen"}
    result = finrate.rate(
        L_FOOT,
        set=STEEL | hot | {"bundle.required_outlet_temperature": None, "inside.mass_flow": 1},
    )
    assert warned(result, "carbon-steel fins, 454")
    assert not any("bond" in note for note in result["notes"])
    welded = STEEL | {"fins.attachment": "welded", "bond.contact_pressure": "5 MPa"}
    assert "no bond to predict" in refusal(L_FOOT, welded)


@pytest.mark.campaign
def test_no_sheet_is_green_while_a_serious_finding_stands(cli, write, tmp_path):
    small = ["--set=bundle.rows=4", "--set=bundle.passes=4", "--set=tube.finned_length=9m"]
    commands = [
        ["rate", COOLER, *FROST_OPTIONS],
        ["design", L_FOOT, *small],
        ["rate", LINED, "--set=inside.temperature=900F"],
        ["wilson", write("runs.csv", NEGATIVE_INTERCEPT)],
    ]
    for command in commands:
        cli(*command, "--report", tmp_path / "sheet.html")
        page = (tmp_path / "sheet.html").read_text("utf-8")
        assert 'class="verdict failed">Not sound: ' in page
        assert "verdict passed" not in page


def test_the_sheet_takes_a_job(cli, tmp_path):
    job = ["--set=job.number=J-1042", "--set=job.item=<E-101>", "--set=job.revision=B"]
    cli("rate", LINED, *job, "--report", tmp_path / "sheet.html")
    assert "Job J-1042 · Item &lt;E-101&gt; · Rev. B" in (tmp_path / "sheet.html").read_text(
        "utf-8"
    )


def test_what_is_assumed_reaches_every_output(cli, write):
    case, changes = STARTERS / "data-sheet.yaml", {"inside.film_multiplier": 0.9}
    notes = finrate.rate(case, set=changes)["notes"]
    assert all(any(word in each for each in notes) for word in ("smooth", "Fans", "flow", "0.9"))
    table = " ".join(cli("rate", case, "--set=inside.film_multiplier=0.9").out.split())
    assert all(each in table for each in notes)
    point, _ = finrate.sweep(case, "inside.film_multiplier=0.9,1")
    row, _ = finrate.rate(case, each=write("t.csv", "inside.film_multiplier\n0.9\n1\n"))
    assert point["notes"] == row["notes"] == notes
    assert "smooth bore" in cli("sweep", case, "--vary=fins.density=9,10").err


@pytest.mark.campaign
@pytest.mark.parametrize(
    "arguments",
    [
        ["rate", COOLER],
        ["rate", SHORT],
        ["rate", CASES / "bundles/oil-cooler.yaml"],
        ["rate", STARTERS / "data-sheet.yaml", "--set=inside.fouling=0.001 ± 20 %"],
        [
            "solve",
            STARTERS / "data-sheet.yaml",
            "--for=tube.finned_length",
            "--target=bundle.area_margin=0",
        ],
        ["design", COOLER, "--vary=bundle.rows=4,5", "--set=bundle.passes=2"],
        ["wilson", CASES / "lab/runs.csv", "--case", CASES / "report-34/tubes/bimetal-0.03.yaml"],
        ["wilson", CASES / "report-34/water-runs.csv", "--group=tube", "--group=series"],
        ["runs", CASES / "report-34/water-runs.csv"],
        ["tunnel", CASES / "lab/tunnel.csv", "--case", CASES / "lab/coil.yaml"],
        ["steam", CASES / "report-34/steam-runs.csv", "--group=tube"],
        ["bond", CASES / "report-34/water-cold.yaml"],
    ],
    ids=lambda arguments: f"{arguments[0]} {arguments[1].stem}",
)
def test_one_screen(cli, arguments):
    brief, full = cli(*arguments).out, cli(*arguments, "--detail").out
    assert len(brief.splitlines()) <= 60
    assert len(full) > len(brief)
    assert "not needed" not in brief
    assert "; inH2O" not in full


def test_a_plain_tube_has_nothing_more_to_show(cli):
    assert cli("rate", LINED).out == cli("rate", LINED, "--detail").out


def test_a_table_of_cases_ends_with_its_misses(cli, write, tmp_path):
    table = write("t.csv", "day,outside.temperature [F]\nMon,60\nTue,120\nWed,110\nThu,80\n")
    outlet = finrate.rate(COOLER, set={"outside.temperature": 120})["bundle"][
        "inside_outlet_temperature"
    ]
    worst = f"row 3 (Tue), with {outlet:.1f} °F against 152.0 °F"
    summary = f"2 of 4 rows miss the outlet; the worst is {worst}."
    assert sentence(cli("rate", COOLER, "--each", table, "--plot", tmp_path / "p.svg")) == summary
    assert "fails, or is not sound" in (tmp_path / "p.svg").read_text("utf-8")
    assert cli("rate", COOLER, "--each", table, "--format=csv").err.endswith(f"{summary}\n")
