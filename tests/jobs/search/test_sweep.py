import itertools
import warnings

import pytest

import finrate
from finrate.jobs.search import grid
from tests.support import CASES, COOLER, HOT_BOND, LINED, TRIALS, numbers, warned


def points(*arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        return list(finrate.sweep(*arguments, **options))


@pytest.mark.parametrize(
    ("case", "axes"),
    [
        (LINED, {"fins.conductivity": [20, 110, 120, 220]}),
        (CASES / "tubes/wrapped-fins.yaml", {"fins.youngs_modulus": ["60GPa", "80GPa"]}),
        (HOT_BOND, {"fins.conductivity": [20, 110, 120, 220]}),
        (
            LINED,
            {
                "fins.height": ["0.25in", "0.9in", "2in"],
                "fins.material": ["copper", "steel"],
                "fins.thickness": [0.01, 0.03, 0.2],
            },
        ),
        (
            LINED,
            {
                "method.fin_efficiency": ["bessel", "data-book"],
                "method.fin_tip": ["insulated", "convecting"],
                "fins.root_thickness": [0.02, 0.03],
                "fins.tip_thickness": [0.01, 0.02],
            },
        ),
        (
            LINED,
            {
                "tube.wall_thickness": [-1, 0.02, 0.5],
                "inside.fouling": [0, 0.1],
                "inside.temperature": [50, 100, 1200],
            },
        ),
        (
            LINED,
            {
                "bond.conductance": [500, 5000],
                "liner.conductivity": [8, 220],
                "fins.spacing": [0.05, 0.1],
            },
        ),
        (
            HOT_BOND,
            {
                "inside.temperature": [70, 300, 900],
                "bond.release_temperature": [30, 150, 250],
                "outside.temperature": [100, 500],
            },
        ),
        (
            HOT_BOND,
            {
                "bond.contact_pressure": [0, 900],
                "liner.material": ["copper", "aluminum-3003"],
                "fins.density": [7, 11],
            },
        ),
        (
            CASES / "report-41/analysis-1.yaml",
            {"tube.wall_thickness": [0.01, 0.03], "method.fin_efficiency": ["2d", "bessel"]},
        ),
        (
            COOLER,
            {
                "bundle.rows": [3, 4],
                "outside.correlation": ["esdu", "briggs-young"],
                "inside.temperature": [170, 400],
            },
        ),
    ],
)
@pytest.mark.parametrize("block", [5, 65536])
def test_every_point_equals_rate_with_set(case, axes, block, monkeypatch):
    monkeypatch.setattr(grid, "_BLOCK", block)
    expected = []
    for values in itertools.product(*axes.values()):
        try:
            expected.append(finrate.rate(case, set=dict(zip(axes, values, strict=True))))
        except finrate.InputError:
            continue
    swept = points(case, [f"{key}={','.join(map(str, values))}" for key, values in axes.items()])
    assert len(swept) == len(expected) > 1
    for point, single in zip(swept, expected, strict=True):
        del point["inputs"]
        assert numbers(point) == pytest.approx(numbers(single), rel=1e-6, abs=1e-9)
        assert sorted(point["warnings"]) == sorted(single["warnings"])


def test_a_range_has_its_ends_and_one_unit_stands_for_all():
    swept = points(LINED, "fins.height=10:20mm:3", units="si")
    assert [point["inputs"]["fins"]["height"] for point in swept] == pytest.approx(
        [0.01, 0.015, 0.02]
    )


def test_the_best_point_is_the_best_of_those_within_the_limits(monkeypatch):
    monkeypatch.setattr(grid, "_BLOCK", 50)
    axes = [
        "fins.height=0.2:1.2:21",
        "fins.material=copper,aluminum-1100",
        "fins.thickness=0.008:0.12:9",
    ]
    allowed = [
        p for p in points(LINED, axes) if p["fin"]["efficiency"] >= 0.9 and p["heat"] > 20000
    ]
    limits = ["fin.efficiency>=90%", "heat > 20000"]
    assert len(points(LINED, axes, where=limits)) == len(allowed)
    for option, pick in ("maximize", max), ("minimize", min):
        (best,) = points(LINED, axes, where=limits, **{option: "heat_per_mass"})
        assert numbers(best) == pytest.approx(
            numbers(pick(allowed, key=lambda p: p["heat_per_mass"]))
        )


def test_impossible_points_are_counted_and_named(cli):
    outcome = cli(
        "sweep",
        LINED,
        "--vary=fins.thickness=0.02,0.2,0.3",
        "--vary=fins.diameter=1,2",
        "--format=csv",
        "--show=heat",
    )
    assert outcome.status == 0
    assert (
        outcome.out.splitlines()[0]
        == "case,title,inputs.fins.thickness,inputs.fins.diameter,heat,units,warnings"
    )
    assert len(outcome.out.splitlines()) == 2
    assert "3 of 6 points are impossible" in outcome.err
    assert (
        "2 of 6 points are impossible. At fins.thickness=0.2 in, fins.diameter=2 in: the fins"
        " overlap" in outcome.err
    )


@pytest.mark.parametrize(
    ("values", "doubted"), [("2,3bar", True), ("2:3bar:2", True), ("2,3bara", False)]
)
def test_a_steam_pressure_that_may_be_gauge_is_warned_of(values, doubted):
    swept = points(CASES / "bundles/steam-condenser.yaml", f"inside.pressure={values}")
    assert [warned(point, "read as absolute") for point in swept] == [doubted, doubted]


def test_a_long_table_says_what_it_leaves_out(cli):
    assert (
        "The first 200 of 1000 points" in cli("sweep", LINED, "--vary=fins.height=0.3:0.6:1000").out
    )


def test_an_output_file_takes_its_format_from_its_name(cli, tmp_path):
    outcome = cli("sweep", LINED, "--vary=fins.height=0.3:0.6:4", "-o", tmp_path / "grid.jsonl")
    assert (outcome.status, outcome.out) == (0, "")
    assert (tmp_path / "grid.jsonl").read_text().count('{"case"') == 4


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        (
            ["--vary=fins.height=1:2:100000", "--vary=fins.density=1:2:100000"],
            2,
            "10,000,000,000 points",
        ),
        (["--vary=fins.height=1:2"], 2, "START:STOP:COUNT"),
        (["--vary=fins.hight=1,2"], 2, "fins.height"),
        (["--vary=fins.height=0.4,0.5", "--vary=fins.diameter=2,3"], 2, "already varied"),
        (["--vary=fins.height=0.4in,9mm,0.5"], 2, "mixed"),
        (["--vary=fins.height=0.4,0.5", "--maximize=efficiency"], 2, "fin.efficiency"),
        (["--vary=fins.height=0.4,0.5", "--maximize=bundle.duty"], 1, "no bundle.duty"),
        (["--vary=fins.height=0.4,0.5", "--where=heat<0"], 1, "meets the limits"),
        (["--vary=fins.thickness=1,2"], 1, "overlap"),
    ],
)
def test_refusals(cli, options, status, words):
    outcome = cli("sweep", LINED, *options)
    assert (outcome.status, outcome.out) == (status, "")
    assert words in outcome.err


def test_a_note_names_the_first_point_that_it_is_true_of(cli):
    said = cli("sweep", TRIALS / "wet-coil.yaml", "--vary", "outside.humidity=5,60,80%").err
    assert "This is at outside.humidity=60 %" in " ".join(said.split())
