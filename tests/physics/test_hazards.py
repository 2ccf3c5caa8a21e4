"""Each hazard is clear, found, of no concern, or said to be unchecked."""

import re
import shlex

import numpy as np
import pytest

import finrate
from finrate.physics.fluids import hydrates
from finrate.physics.fluids.source import Source
from tests.pages.hydrates import GASES
from tests.plants import OIL
from tests.support import CASES, COOLER, LINED, STARTERS, TRIALS, codes, warned

HAZARDS = TRIALS / "hazards"
BUNDLE = TRIALS / "bundle.yaml"
QUICK = {"method.cells": 4}
WATER = {"density": 990, "specific_heat": 4180, "viscosity": "0.6 cP", "conductivity": 0.63}


def rate(name, **changes):
    return finrate.rate(HAZARDS / f"{name}.yaml", set=changes)


def liquid(properties, inlet, air, flow=8, **changes):
    keys = {f"inside.properties.{name}": value for name, value in properties.items()}
    keys |= {"inside.temperature": inlet, "outside.temperature": air, "inside.mass_flow": flow}
    return finrate.rate(BUNDLE, set=keys | QUICK | changes)


def unchecked(result):
    return result["verdict"].get("unchecked", [])


def test_a_source_cannot_leave_its_limits_out():
    class Silent(Source):
        pass

    with pytest.raises(TypeError, match="known"):
        Silent()


def test_water_with_no_name_freezes_as_water():
    table = rate("table-freezes")
    assert "freezes" in codes(table)
    assert not table["verdict"]["sound"]
    assert rate("table-freezes", **{"outside.temperature": 30})["verdict"]["sound"]
    given = liquid(WATER, 40, -25, flow=5)
    assert (given["bundle"]["cold_limit"], given["verdict"]["sound"]) == (0, False)


def test_an_oil_on_a_cold_wall_is_unchecked_until_its_limit_is_given(cli, write):
    thin = OIL | {"viscosity": "{20 C: 3 cP, 100 C: 1 cP}"}
    cold = liquid(thin, 50, -15)
    assert (unchecked(cold), cold["verdict"]["sound"]) == (["freezing"], True)
    assert cold["verdict"]["settled_by"] == ["inside.minimum_temperature"]
    assert (
        "unchecked" not in liquid(thin, 50, -15, **{"inside.minimum_temperature": -30})["verdict"]
    )
    assert "unchecked" not in liquid(thin, 80, 30)["verdict"]

    case = write(
        "oil.yaml",
        f"extends: {BUNDLE}\noutside: {{temperature: -15}}\ninside: {{temperature: 50, "
        f"mass_flow: 8, properties: {thin}}}".replace("'", ""),
    )
    sheet = case.with_suffix(".html")
    outcome = cli("rate", case, "--strict", "--report", sheet)
    line = "Not checked: freezing, for want of inside.minimum_temperature."
    assert outcome.status == 0
    assert " ".join(outcome.out.split()).endswith(line)
    assert "Not checked: freezing" in sheet.read_text("utf-8")
    table = write("t.csv", "outside.temperature\n-15\n30")
    assert [unchecked(row) for row in finrate.rate(case, each=table)] == [["freezing"], []]
    assert "Not checked in 1 of 2 rows: freezing" in cli("rate", case, "--each", table).out


def test_a_liquid_with_no_vapour_pressure_is_not_taken_never_to_boil():
    oil = {"inside.fluid": "Syltherm XLT", "inside.temperature": 200}
    assert unchecked(rate("never-boils", **oil)) == ["boiling"]
    assert "wall-boils" in codes(rate("never-boils", **oil, **{"inside.boiling_point": 180}))
    assert rate("never-boils", **oil, **{"inside.boiling_point": 230})["verdict"] == {"sound": True}
    assert unchecked(liquid(OIL, 100, 140)) == ["boiling"]
    hot = {"fins.service_limit": 400, "inside.pressure": "1.5 bara"}
    assert "wall-boils" in codes(liquid(WATER, 100, 300, **hot))


def test_one_tube_says_so_too(cli):
    case, oil = CASES / "tubes/from-flows.yaml", "--set=inside.fluid=Syltherm XLT"
    assert "Not checked: boiling" in cli("rate", case, oil).out
    assert "Not checked" not in cli("rate", case).out
    assert "Hazards" not in cli("rate", LINED, "--detail").out


def test_the_minimum_ambient_has_its_margin_and_a_warning():
    summer = rate("minimum-ambient")
    winter = rate("minimum-ambient", **{"outside.temperature": -30})
    assert summer["bundle"]["winter_margin"] == pytest.approx(-7.6, abs=0.1)
    assert summer["bundle"]["winter_margin"] == pytest.approx(
        winter["bundle"]["cold_margin"], abs=0.01
    )
    assert summer["verdict"]["sound"]
    (text,) = summer["warnings"]
    safe = float(re.search(r"below an ambient of (-?[\d.]+)", text)[1])
    there = rate("minimum-ambient", **{"outside.temperature": safe})
    assert there["bundle"]["cold_margin"] == pytest.approx(0, abs=0.2)
    assert rate("minimum-ambient", **{"fans.coldest_temperature": -5})["warnings"] == []


def test_winter_keeps_a_data_sheets_flows():
    case, water = STARTERS / "data-sheet.yaml", {"inside.fluid": "water"}
    summer = finrate.rate(case, set=water)["bundle"]
    held = {
        "inside.mass_flow": summer["inside_mass_flow"],
        "outside.face_velocity": f"{summer['face_velocity']} ft/s",
        "outside.temperature": -10,
        "bundle.required_duty": "",
    }
    winter = finrate.rate(case, set=water | held)["bundle"]
    assert summer["winter_margin"] == pytest.approx(winter["cold_margin"], abs=0.01)


def test_a_limit_below_the_minimum_ambient_costs_no_second_rating(monkeypatch):
    monkeypatch.delattr("finrate.physics.bundle.winter.settled_or_not")
    assert "winter_margin" not in rate("minimum-ambient", **{"inside.fluid": "55% MEG"})["bundle"]


@pytest.mark.parametrize(
    ("name", "limit"),
    [("extruded", 300), ("L", 150), ("LL", 180), ("overlapped", 180), ("KL", 260), ("G-fin", 400)],
)
def test_with_the_fans_off_any_fin_reaches_the_inlet(name, limit):
    def is_too_hot(inlet):
        keys = {"fins.attachment": name, "inside.temperature": inlet, "inside.fluid": "Nitrogen"}
        result = rate("hot-extruded", **keys, **{"inside.mass_flow": 2}, **QUICK)
        assert result["bundle"]["hottest_fin"] < limit
        return "metal-too-hot" in codes(result)

    assert (is_too_hot(limit - 2), is_too_hot(limit + 2)) == (False, True)


def test_induced_fans_that_stop_over_a_hot_bundle():
    assert warned(rate("hot-induced"), "when the induced fans stop")
    assert rate("hot-induced")["verdict"]["sound"]
    for sound in {"fans.draft": "forced"}, {"inside.temperature": 170}:
        assert "hot-fans" not in codes(rate("hot-induced", **sound))


@pytest.mark.campaign
def test_a_hydrate_margin_within_the_error_is_not_clear():
    near = rate("hydrate-near", **QUICK)
    assert 0 < near["bundle"]["cold_margin"] < 5
    assert ("hydrate-margin" in codes(near), unchecked(near)) == (True, ["hydrates"])
    for sound in {"outside.temperature": 16}, {"inside.minimum_temperature": 5}:
        result = rate("hydrate-near", **sound, **QUICK)
        assert ("hydrate-margin" in codes(result), unchecked(result)) == (False, [])
    assert not rate("hydrate-sour", **QUICK)["verdict"]["sound"]


def hydrate_point(dry, pressure):
    if hydrates.is_sweet_natural_gas(dry):
        return hydrates.hydrate_temperature(pressure, hydrates.gravity(dry))
    return hydrates.hydrates_possible_below(dry, pressure)


def test_acid_gas_never_takes_a_hydrate_finding_away():
    rng = np.random.default_rng(43)
    names = "Methane", "Ethane", "n-Propane", "Nitrogen", "CarbonDioxide", "HydrogenSulfide"
    for _ in range(3000):
        shares = rng.dirichlet([20, 1.5, 1, 1, 0.4, 0.02])
        gas, pressure = dict(zip(names, shares, strict=True)), rng.uniform(8e5, 2e7)
        acid, added = rng.choice(names[-2:]), 10 ** rng.uniform(-4, -0.7)
        soured = {name: x * (1 - added) + added * (name == acid) for name, x in gas.items()}
        assert hydrate_point(soured, pressure) >= hydrate_point(gas, pressure) - 0.01, (gas, added)


def test_the_warning_covers_every_true_hydrate_point():
    for gas, points in GASES.values():
        for bar, true in points.items():
            assert hydrate_point(gas, 1e5 * bar) + hydrates.ERROR > 273.15 + true


def test_the_sheet_and_the_detail_list_every_check(cli, tmp_path):
    out = cli("rate", COOLER, "--detail", "--report", tmp_path / "s.html").out
    assert re.search(r"Freezing +32\.0 +\d+\.\d +clear", out)
    assert re.search(r"Hydrates +does not apply", out)
    for name in "Boiling", "Acid", "Fins' temperature", "Clogged rows", "Dead zones":
        assert name in out
    assert "Dead zones" in (tmp_path / "s.html").read_text("utf-8")


@pytest.mark.parametrize(
    "case",
    [*sorted(STARTERS.glob("*.yaml")), *sorted(CASES.glob("bundles/*.yaml"))]
    + [CASES / f"tasks/{name}.yaml" for name in ("lube-oil", "overhead", "running", "year")],
    ids=lambda case: case.stem,
)
def test_an_ordinary_rating_gains_no_line(case):
    result = finrate.rate(case)
    assert result["verdict"]["sound"]
    assert unchecked(result) == []
    assert not {"winter", "hydrate-margin"} & set(codes(result))


def test_a_year_in_one_table_and_on_one_sheet(cli, tmp_path):
    options = "--each", CASES / "tasks/year.csv", "--report", tmp_path / "year.html", "--strict"
    outcome = cli("rate", CASES / "tasks/year.yaml", *options)
    assert outcome.status == 3
    for state, verdict in ("summer", "meets"), ("turndown", "NOT SOUND"), ("fan trip", "FAILS"):
        assert re.search(f"{state}  .*{verdict}", outcome.out)
    page = (tmp_path / "year.html").read_text("utf-8")
    assert (page.count("<article>"), page.count("Dead zones")) == (1, 4)


def test_the_options_that_hold_a_data_sheets_flows_work(cli, write):
    case = STARTERS / "data-sheet.yaml"
    table = write("t.csv", "state,outside.temperature [F]\nsummer,95\nwinter,0")
    outcome = cli("rate", case, "--each", table)
    assert "Air flow" in outcome.out
    options = shlex.split(re.search("in every row, add (.*)", outcome.err)[1])
    held = cli("rate", case, "--each", table, "--format=json", *options)
    sheet = finrate.rate(case)["bundle"]
    assert "flow-moves" not in held.err
    for row in held.records:
        for name in "face_velocity", "inside_mass_flow":
            assert row["bundle"][name] == pytest.approx(sheet[name], rel=1e-5)


def test_coolers_are_compared_by_what_they_cost_to_run(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")
    header = cli("rate", CASES / "tasks/running.yaml", CASES / "tasks/year.yaml").out
    assert re.search("U, bare +Q +Δp_i +Δp_o +Motors", header)


def test_the_verdict_says_that_the_minimum_ambient_is_too_cold(cli):
    out = cli("rate", TRIALS / "hazards/minimum-ambient.yaml").out
    assert "At the minimum ambient it is too cold" in " ".join(out.split())
