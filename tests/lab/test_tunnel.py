import numpy as np
import pytest
import yaml
from CoolProp.CoolProp import PropsSI

import finrate
from tests.support import CASES, warned

RUNS, COIL = CASES / "lab/tunnel.csv", CASES / "lab/coil.yaml"
HEADER, *LINES = RUNS.read_text().splitlines()
READINGS = np.loadtxt(LINES, delimiter=",")
LAWS = {"constant": 0.16, "exponent": 0.62, "friction_constant": 3.2, "friction_exponent": -0.27}


def table(write, readings, header=HEADER):
    return write(
        "runs.csv", "\n".join([header, *(",".join(f"{v:.9g}" for v in row) for row in readings)])
    )


def coil(**sections):
    case = yaml.safe_load(COIL.read_text())
    return {**case, **{name: case.get(name, {}) | keys for name, keys in sections.items()}}


def test_it_gives_back_the_laws_that_made_the_runs():
    (result,) = finrate.tunnel(RUNS, case=COIL)
    narrowest = 8 * 0.6 * (0.0635 - 0.0254 - 0.03175 * 0.4e-3 * 394)
    for run, row in zip(result["runs"], READINGS, strict=True):
        cp, mu, k = (PropsSI(n, "T", 273.15 + row[5:7].mean(), "P", 101325, "Air") for n in "CVL")
        reynolds = row[4] / narrowest * 0.0254 / mu
        assert run["reynolds"] == pytest.approx(reynolds, rel=2e-3)
        assert run["film"] == pytest.approx(
            0.16 * reynolds**0.62 * (cp * mu / k) ** (1 / 3) * k / 0.0254, rel=3e-3
        )
        assert run["j"] == pytest.approx(0.16 * reynolds**-0.38, rel=3e-3)
        assert run["f"] == pytest.approx(3.2 * reynolds**-0.27, rel=3e-3)
    found = [result[law][name] for law in ("fit", "friction") for name in ("constant", "exponent")]
    assert found == pytest.approx(list(LAWS.values()), rel=3e-3)
    assert result["warnings"] == []


def test_the_printed_lines_make_rate_give_the_runs_again(cli):
    lines = yaml.safe_load(
        "outside:"
        + cli("tunnel", RUNS, "--case", COIL, "--explain").out.rpartition("\noutside:")[2]
    )
    for _, water, hot, cold, air, ambient, _, drop in READINGS[::3]:
        case = coil(
            outside=lines["outside"] | {"mass_flow": air, "temperature": ambient},
            inside={"fluid": "water", "mass_flow": water, "temperature": hot},
        )
        result = finrate.rate(case)
        assert result["bundle"]["inside_outlet_temperature"] == pytest.approx(cold, abs=0.02)
        assert result["bundle"]["outside_pressure_drop"] == pytest.approx(drop, rel=1e-3)
    assert warned(finrate.rate(case, set={"outside.mass_flow": 3}), "outside the tested range")


@pytest.mark.parametrize("steam", [False, True], ids=["water", "steam"])
def test_a_round_trip_by_face_velocity_with_the_tube_side_by_correlation(write, steam):
    case = coil(inside={"film_coefficient": None, "fouling": 0}, bundle={"passes": 2})
    inside = (
        {"fluid": "steam", "pressure": "1 barg"}
        if steam
        else {"fluid": "water", "temperature": 70, "mass_flow": 1.5}
    )
    rows = []
    for velocity in 1, 2, 3, 5:
        rated = case | {
            "inside": inside,
            "outside": {"measured": LAWS, "temperature": 15, "face_velocity": velocity},
        }
        bundle = finrate.rate(rated)["bundle"]
        rows.append(
            [velocity, 15, bundle["outside_outlet_temperature"], bundle["outside_pressure_drop"]]
        )
        rows[-1] += [1] if steam else [70, bundle["inside_outlet_temperature"]]
    header = "face velocity [m/s],air in [C],air out [C],dp [Pa]," + (
        "steam pressure [barg]" if steam else "water in [C],water out [C]"
    )
    del case["inside"]
    (result,) = finrate.tunnel(
        table(write, rows, header), case=write("coil.yaml", yaml.safe_dump(case))
    )
    for run in result["runs"]:
        assert run["j"] == pytest.approx(0.16 * run["reynolds"] ** -0.38, rel=5e-3)
        assert run["f"] == pytest.approx(3.2 * run["reynolds"] ** -0.27, rel=2e-3)


@pytest.mark.campaign
def test_intervals_cover_the_truth_in_noisy_repeats(write):
    rng, repeats = np.random.default_rng(11), 120
    noisy = np.tile(READINGS, (repeats, 1))
    noisy[:, [2, 3, 5, 6]] += rng.normal(0, 0.05, (len(noisy), 4))
    noisy[:, [1, 4, 7]] *= rng.normal(1, 0.005, (len(noisy), 3))
    path = table(
        write, np.column_stack([noisy, np.repeat(np.arange(repeats), 7)]), HEADER + ",repeat"
    )
    results = finrate.tunnel(path, case=COIL, group="repeat")
    for name, truth in LAWS.items():
        law, _, term = name.rpartition("_")
        ends = [each[law or "fit"][f"{term}_interval"] for each in results]
        assert 0.89 <= np.mean([low < truth < high for low, high in ends]) < 1


def test_a_warning_about_several_runs_quotes_the_worst(write):
    header = "water flow [kg/s],water in [C],water out [C],air in [C],air out [C],dP_air [Pa]"
    rows = [[0.4, 80, 74, 20, 40, 50], [0.15, 80, 66, 20, 27, 200], [0.3, 80, 72, 20, 34, 90]]
    case = coil(bundle={"passes": 2})
    del case["inside"]["film_coefficient"]
    path = write("coil.yaml", yaml.safe_dump(case))
    (result,) = finrate.tunnel(table(write, rows, header), case=path)
    (text,) = (each for each in result["warnings"] if "transitional" in each)
    inside = yaml.safe_load(COIL.read_text())["tube"]["inside_diameter"] / 1000
    at_the_outlet = 4 * 0.15 / 8 / (np.pi * inside * PropsSI("V", "T", 339.15, "P", 2e5, "Water"))
    assert "as in run 2" in text
    assert float(text.partition("down to ")[2].split(",")[0]) == pytest.approx(
        at_the_outlet, rel=0.05
    )
    assert result["columns"]["outside_pressure_drop"] == ["dP_air [Pa]"]


def test_warnings_and_refusals(write):
    def with_film(film):
        return write("coil.yaml", yaml.safe_dump(coil(inside={"film_coefficient": film})))

    assert warned(finrate.tunnel(RUNS, case=with_film(1500))[0], "in runs", "of the resistance")
    with pytest.raises(finrate.InputError, match="no air film would give the duty of runs"):
        finrate.tunnel(RUNS, case=with_film(600))
    (result,) = finrate.tunnel(table(write, [[1, 0.25, 80, 79.47, 0.01, 20, 76, 0.1]]), case=COIL)
    assert warned(result, "so near 1")
    assert warned(result, "no law is fitted")
    with pytest.raises(finrate.InputError, match="--case"):
        finrate.tunnel(RUNS)
    with pytest.raises(finrate.InputError, match=r"bundle\.rows is missing"):
        finrate.tunnel(RUNS, case=CASES / "tubes/steel-lined.yaml")
    with pytest.raises(finrate.InputError, match="layout of its case"):
        finrate.tunnel(RUNS, case=COIL, rows=3)


def test_steam_has_a_heat_balance_and_a_gauge_of_its_own(write):
    header = (
        "air flow [kg/s],EAT (°C),LAT (°C),Air PD (in. w.g.),steam pressure [bara],condensate"
        " [kg/s]"
    )
    runs = table(write, [[1, 20, 50, 0.15, 2, 1.5 * 1006.7 * 30 / 2201.6e3]], header)
    (result,) = finrate.tunnel(runs, case=COIL, accuracy="pressure=0.05bar")
    (run,) = result["runs"]
    assert run["heat_balance"] == pytest.approx(0.4, abs=2e-3)
    assert warned(result, "poor heat balance")
    # 0.05 bar is 0.8 K, of a mean difference of 84 K, and the air is 80 % of the resistance.
    assert run["film_uncertainty"] / run["film"] == pytest.approx(0.8 / 84 / 0.8, rel=0.2)
    assert run["f_uncertainty"] == pytest.approx(0, abs=1e-5)


def test_the_small_errors_of_a_close_fit_do_not_show_as_zero(cli):
    rows = [line.split() for line in cli("tunnel", RUNS, "--case", COIL).out.splitlines()]
    errors = [float(row[2]) for row in rows if row[:1] in (["C"], ["m"]) and "to" in row]
    assert [each > 0 for each in errors] == [True] * 4


LAYOUTS = {
    "long and short rows": {"rows": 2, "tubes": 15, "passes": 1},
    "a pass of each row": {"rows": 3, "tubes": 23, "passes": 3},
    "side by side": {"rows": 2, "tubes": 16, "passes": 2, "flow": "side-by-side"},
}


def rated_runs(write, layout):
    """A case with this layout, what `rate` gives for it at three air flows, and those as runs."""
    case = coil(outside={"measured": LAWS}) | {"bundle": layout | {"transverse_pitch": 63.5}}
    case["inside"]["mass_flow"] = "0.1 kg/s"
    rated, rows = [], []
    for air in 0.6, 1.0, 1.6:
        case["outside"]["mass_flow"] = air
        rated.append(finrate.rate(case)["bundle"])
        cold, warm = (rated[-1][f"{side}_outlet_temperature"] for side in ("inside", "outside"))
        rows.append([0.1, 80, cold, air, 20, warm])
    header = "water flow [kg/s],water in [C],water out [C],air flow [kg/s],air in [C],air out [C]"
    return write("coil.yaml", yaml.safe_dump(case)), rated, table(write, rows, header)


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_a_coil_given_by_its_tubes_gives_back_its_law(write, layout):
    case, _, runs = rated_runs(write, layout)
    found = finrate.tunnel(runs, case=case)[0]["runs"]
    law = [0.16 * run["reynolds"] ** -0.38 for run in found]
    assert [run["j"] for run in found] == pytest.approx(law, rel=5e-3)


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_runs_across_a_coil_take_its_true_tubes_and_passes(write, layout):
    case, rated, runs = rated_runs(write, layout)
    (one_tube,) = finrate.runs(runs, case=case, arrangement="counter")
    for options in {}, {"passes": layout["passes"]}:
        (result,) = finrate.runs(runs, case=case, arrangement="cross", **options)
        assert result["tube"]["area"] == pytest.approx(layout["tubes"] * one_tube["tube"]["area"])
        assert [run["temperature_difference"] for run in result["runs"]] == pytest.approx(
            [each["mean_temperature_difference"] for each in rated], rel=2e-3
        )
        assert ("side by side" in result["assumptions"]["layout"]["value"]) == ("flow" in layout)


def test_a_coil_that_cannot_be_rated_names_its_runs(write):
    header = "air flow [kg/s],air in [C],air out [C],steam temp [C]"
    with pytest.raises(finrate.InputError, match="runs 1 and 2: the steam is saturated at 15 °C"):
        finrate.tunnel(table(write, [[0.3, 70, 42, 15], [0.4, 70, 47, 16]], header), case=COIL)
