import re
import shlex
from itertools import pairwise

import pytest

import finrate
from finrate.jobs.search.design import Designer
from tests.support import CASES, COOLER, LINED, STARTERS, TRIALS, at, changed, codes, flat, numbers

BY_TUBES = {"extends": str(CASES / "tasks/lube-oil.yaml")}
GRID = [
    "bundle.rows=3,4",
    "bundle.passes=1,3",
    "tube.finned_length=20,30ft",
    "outside.face_velocity=2,3.5m/s",
]


@pytest.mark.campaign
@pytest.mark.parametrize(
    ("where", "least"),
    [
        ([], "bundle.tube_area"),
        (["bundle.inside_pressure_drop<=3psi"], "bundle.tube_area"),
        (["fans.motor_power<=15hp", "tube_side.velocity>=4ft/s"], "bundle.tube_area"),
        (["bundle.area_margin>=15%", "bundle.face_width<=14ft"], "fans.motor_power"),
    ],
)
def test_it_finds_what_brute_force_does(where, least):
    fans = {"fans.draft": "forced"}
    duty = finrate.rate(COOLER)["bundle"]["required_duty"]
    with pytest.warns(UserWarning, match="impossible"):
        points = list(
            finrate.sweep(
                COOLER,
                [*GRID, "bundle.tubes_per_row=4:130:127"],
                where=[*where, f"bundle.duty>={duty}"],
                show=least,
                set=fans,
            )
        )
    best = min(points, key=lambda point: at(point, least))
    found = finrate.design(COOLER, vary=GRID, where=where, minimize=least)
    assert flat(found["inputs"]) == pytest.approx(flat(best["inputs"]))
    assert at(found, least) == pytest.approx(at(best, least), rel=1e-5)


@pytest.mark.campaign
def test_the_limit_that_binds_and_the_trade_off():
    found = finrate.design(COOLER, vary=GRID, set={"inside.allowed_pressure_drop": "0.03 psi"})[
        "design"
    ]
    assert "bundle.inside_pressure_drop" in found["binding"]
    areas, powers = (
        [at(each, path) for each in found["trade_off"]]
        for path in ("bundle.tube_area", "fans.motor_power")
    )
    assert (areas, powers) == (sorted(areas), sorted(powers, reverse=True))
    slower = finrate.design(COOLER, vary=GRID, set={"inside.allowed_pressure_drop": "0.004 psi"})
    assert any(each["out_of_range"] for each in slower["design"]["trade_off"])  # transitional flow


@pytest.mark.campaign
@pytest.mark.parametrize(
    "case",
    [CASES / "tasks/lube-oil.yaml", STARTERS / "data-sheet.yaml", STARTERS / "condenser.yaml"],
)
def test_rate_confirms_the_case_that_it_writes(cli, tmp_path, case):
    options = [
        "--set=bundle.rows=4",
        "--set=bundle.passes=2",
        "--vary=tube.finned_length=9m",
        "--vary=outside.face_velocity=2.5,3m/s",
        "--set=outside.fouling=0.0001 ± 10 %",
    ]
    files = ["-o", tmp_path / "best.yaml", "--report", tmp_path / "s.html"]
    (found,) = cli("design", CASES / case, *options, *files, "--format=json").records
    rated = finrate.rate(tmp_path / "best.yaml")
    assert all(rated["verdict"].values())
    assert numbers(rated["bundle"]) == pytest.approx(numbers(found["bundle"]), rel=2e-5, abs=1e-5)
    assert "uncertainty" in rated
    assert "Trading area for fan power" in (tmp_path / "s.html").read_text("utf-8")


def test_when_nothing_fits_it_names_the_limit_and_the_nearest_miss():
    with pytest.raises(
        finrate.InputError, match=r"nearest is bundle.rows=4.*misses bundle.face_area at most 50"
    ):
        finrate.design(COOLER, vary=GRID, where="bundle.face_area<50 ft2")


@pytest.mark.parametrize(
    ("case", "keywords", "words"),
    [
        (COOLER, {"set": {"bundle.required_outlet_temperature": None}}, "no duty to design for"),
        (COOLER, {"vary": "bundle.tubes_per_row=3,4"}, "finds bundle.tubes_per_row itself"),
        (COOLER, {"vary": "fins.density=7:11:900"}, "limit is 20,000"),
        (COOLER, {"vary": GRID, "set": {"bundle.transverse_pitch": 1}}, "overlap"),
        (LINED, {}, "is missing"),
    ],
)
def test_refusals(case, keywords, words):
    with pytest.raises(finrate.InputError, match=words):
        finrate.design(case, **keywords)


@pytest.mark.campaign
def test_fewer_tubes_are_found_where_more_turn_the_flow_laminar():
    oil = CASES / "tasks/lube-oil.yaml"
    fixed = {
        "bundle.rows": 4,
        "bundle.passes": 4,
        "tube.finned_length": "8 m",
        "outside.face_velocity": 3,
    }
    fixed |= {"inside.properties.viscosity": "4 cP", "bundle.required_outlet_temperature": None}
    swept = finrate.sweep(oil, "bundle.tubes_per_row=10:260:251", show="bundle.duty", set=fixed)
    duties = [each["bundle"]["duty"] for each in swept]
    peak = next(a for a, b in pairwise(duties) if b < a)
    for share, start in (0.9, 240), (0.997, 240), (0.997, 90), (1.02, 20):
        asked = {"bundle.required_duty": f"{share * peak} W"}
        case = finrate.design(changed(BY_TUBES, bundle={"tubes_per_row": start}), set=fixed | asked)
        fewest = 10 + next(n for n, duty in enumerate(duties) if duty >= share * peak)
        assert case["inputs"]["bundle"]["tubes_per_row"] == fewest


@pytest.mark.campaign
def test_passing_over_beaten_layouts_changes_no_answer(monkeypatch):
    asked = {
        "vary": ["tube.finned_length=16,30ft"],
        "set": {"inside.allowed_pressure_drop": "4 psi"},
    }
    quick = finrate.design(COOLER, **asked)["design"]
    monkeypatch.setattr(Designer, "_test_for_beaten", lambda _: lambda _: False)
    full = finrate.design(COOLER, **asked)["design"]
    for name in "best", "trade_off":
        assert [each["inputs"] for each in quick[name]] == [each["inputs"] for each in full[name]]


@pytest.mark.campaign
@pytest.mark.parametrize("lengths", ["4,30ft", "4ft", "100ft"])
def test_an_odd_face_is_offered_a_mend_that_works(cli, lengths):
    asked = "design", COOLER, f"--vary=tube.finned_length={lengths}", "--set=bundle.rows=4"
    asked += "--set=bundle.passes=4", "--minimize=bundle.inside_pressure_drop" * ("," in lengths)
    asked = tuple(filter(None, asked))
    mend = re.search(r"hard to build. Add (.*)\. \[", cli(*asked).err)[1]
    done = cli(*asked, *shlex.split(mend))
    assert (done.status, "hard to build" in done.err) == (0, False)


ANSWERS = TRIALS / "answers"


@pytest.mark.campaign
def test_a_sound_layout_ranks_before_a_smaller_one_that_freezes(cli, tmp_path):
    best, lengths = tmp_path / "best.yaml", "--vary=tube.finned_length=3,6 m"
    options = lengths, "--vary=bundle.rows=3,4", "--output", best, "--format=json", "--strict"
    outcome = cli("design", ANSWERS / "winter-design.yaml", *options)
    assert outcome.status == 0
    soundness = [each["sound"] for each in outcome.records[0]["design"]["best"]]
    assert soundness == sorted(soundness, reverse=True)
    assert all(finrate.rate(best)["verdict"].values())


@pytest.mark.campaign
def test_if_none_is_sound_that_is_said_first(cli):
    options = "--set=bundle.passes=1", "--set=tube.finned_length=12m", "--vary=bundle.rows=4,6"
    outcome = cli("design", ANSWERS / "winter-design.yaml", *options, "--strict")
    assert outcome.status == 3
    assert outcome.out.index("None of the 2 layouts that fit is sound") < outcome.out.index("Rows")


@pytest.mark.campaign
@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("table-design", {}),
        ("dense-pure", {"bundle.air_outlet_temperature": "45 C", "outside.mass_flow": "70 kg/s"}),
    ],
)
def test_it_takes_the_duty_that_rate_derives(name, changes):
    case = ANSWERS / f"{name}.yaml"
    required = finrate.rate(case, set=changes)["bundle"]["required_duty"]
    fixed = changes | {"bundle.passes": 2, "bundle.rows": 4}
    if changes:
        fixed = changes | {"bundle.passes": 4, "bundle.rows": 4}
    found = finrate.design(case, set=fixed)
    assert found["bundle"]["required_duty"] == pytest.approx(required, rel=1e-6)
    assert found["verdict"]["duty"]


@pytest.mark.campaign
@pytest.mark.parametrize("budget", [{"MOST_ROUNDS": 1}, {"MOST_CLOSE_RATINGS": 20}])
def test_a_search_that_its_budget_ends_says_so(monkeypatch, budget):
    assert "search-cut-short" not in codes(finrate.design(COOLER))
    for name, value in budget.items():
        monkeypatch.setattr(f"finrate.jobs.search.design.{name}", value)
    found = finrate.design(COOLER)
    assert "search-cut-short" in codes(found)
    assert found["verdict"]["duty"]
