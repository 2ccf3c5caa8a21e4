"""Whatever `solve` prints meets its target, when it is rated again as a plain case."""

import os
import re
import shlex

import pytest

import finrate
from finrate.inputs.document.keys import KEYS
from finrate.inputs.document.reading import read_document
from finrate.jobs.search import solve
from tests.support import COOLER, STARTERS, TRIALS, at, codes, flat

ANSWERS = TRIALS / "answers"
CAPACITY = ANSWERS / "capacity.yaml"
OF_A_BUNDLE = [
    "bundle.area_margin",
    "bundle.duty",
    "bundle.inside_outlet_temperature",
    "bundle.inside_pressure_drop",
    "bundle.outside_pressure_drop",
]
OF_A_TUBE = ["overall_coefficient.outside", "heat_per_length", "fin.efficiency"]


def with_solution(case, solution, **more):
    typed = f"{solution['value']!r} {solution['unit']}".strip()
    return finrate.rate(case, set={solution["key"]: typed, **more})


def each_key_and_result():
    """Each key has one result in turn, and the margin every other. EVERY_PAIR=1 gives it all."""
    for starter in sorted(STARTERS.glob("*.yaml")):
        values = read_document(str(starter)).values
        keys = [key for key, value in values.items() if KEYS[key].continuous]
        first, *others = OF_A_TUBE if starter.stem.startswith("tube") else OF_A_BUNDLE
        for n, key in enumerate(keys):
            chosen = [others[n // 2 % len(others)] if n % 2 else first]
            for field in [first, *others] if os.environ.get("EVERY_PAIR") else chosen:
                yield pytest.param(starter, key, field, id=f"{starter.stem} {key} {field}")


def check_the_solution(starter, key, field):
    own = flat(finrate.rate(starter)).get(field)
    target = 0.0 if field.endswith("margin") else 0.97 * own
    try:
        found = finrate.solve(starter, key, f"{field}={target!r}")
    except finrate.InputError as error:
        assert re.search("does not depend|reachable range|this case has no", str(error))
        return False
    again = with_solution(starter, found["solution"])
    slack = 0.05 if "temperature" in field else 5e-5 if target == 0 else 5e-4 * abs(target)
    assert at(again, field) == pytest.approx(target, abs=slack)
    if target == 0:
        assert at(again, field) >= 0
        assert again["verdict"]["duty"]
    return True


@pytest.mark.campaign
@pytest.mark.parametrize(("starter", "key", "field"), list(each_key_and_result()))
def test_every_key_of_every_starter(starter, key, field):
    check_the_solution(starter, key, field)


@pytest.mark.campaign
@pytest.mark.parametrize("key", ["inside.mass_flow", "inside.temperature", "outside.temperature"])
def test_the_starter_cooler_has_a_capacity(key):
    assert check_the_solution(STARTERS / "cooler-si.yaml", key, "bundle.area_margin")


def test_the_value_as_printed_meets_the_duty(cli):
    out = cli("solve", CAPACITY, "--for=inside.mass_flow", "--target=bundle.area_margin=0").out
    typed = re.search(r"inside.mass_flow +=  +([\d.]+) +kg/s", out)[1]
    assert float(typed) == pytest.approx(18.34, abs=0.005)
    again = finrate.rate(CAPACITY, set={"inside.mass_flow": f"{typed} kg/s"})
    assert 0 <= again["bundle"]["area_margin"] < 5e-5
    assert again["findings"] == []


def test_each_row_has_its_capacity(write):
    table = write("t.csv", "outside.temperature [C]\n20\n30\n38")
    rows = finrate.solve(CAPACITY, "inside.mass_flow", "bundle.area_margin=0", each=table)
    for row, ambient in zip(rows, (20, 30, 38), strict=True):
        again = with_solution(CAPACITY, row["solution"], **{"outside.temperature": ambient})
        assert 0 <= again["bundle"]["area_margin"] < 5e-5


def test_a_cold_margin_of_zero_is_sound():
    limit = {"inside.minimum_temperature": "40 C"}
    found = finrate.solve(CAPACITY, "outside.temperature", "bundle.cold_margin=0K", set=limit)
    again = with_solution(CAPACITY, found["solution"], **limit)
    assert 0 <= again["bundle"]["cold_margin"] < 0.005
    assert again["verdict"]["sound"]


@pytest.mark.parametrize("key", ["inside.mass_flow", "bundle.passes", "bundle.plugged_tubes"])
def test_an_allowed_drop_is_not_passed(key):
    limit = {"inside.allowed_pressure_drop": "70 kPa", "bundle.rows": 6, "bundle.passes": 3}
    found = finrate.solve(CAPACITY, key, "bundle.inside_pressure_drop=70kPa", set=limit)
    assert found["bundle"]["inside_pressure_drop"] <= 70e3
    assert "drop-over" not in codes(found)


def test_air_that_heats_the_fluid_is_no_answer_for_a_cooler(write):
    case = {"bundle.required_outlet_temperature": "", "inside.temperature": "50 C"}
    found = finrate.solve(CAPACITY, "outside.temperature", "bundle.duty=500kW", set=case)
    assert found["solution"]["value"] < 50
    assert "several-solutions" not in codes(found)
    heated = finrate.solve(
        CAPACITY, "outside.temperature", "bundle.duty=500kW", set=case, between="51C:120C"
    )
    assert heated["solution"]["value"] > 50
    table = write("t.csv", "inside.temperature [C]\n45\n60")
    rows = finrate.solve(CAPACITY, "outside.temperature", "bundle.duty=500kW", set=case, each=table)
    assert [row["solution"]["value"] < t for row, t in zip(rows, (45, 60), strict=True)] == [
        True
    ] * 2
    assert not any("several-solutions" in codes(row) for row in rows)


def test_a_search_that_is_wrong_prints_no_solution(monkeypatch, write, cli):
    answer = solve.Unknown.answer

    def spoilt(*arguments):
        value, *rest = answer(*arguments)
        return 1.02 * value, *rest

    monkeypatch.setattr(solve.Unknown, "answer", spoilt)
    options = "--for=tube.finned_length", "--target=bundle.duty=2MW"
    for more in (), ("--each", write("t.csv", "outside.temperature [C]\n20")):
        outcome = cli("solve", COOLER, *options, *more)
        assert (outcome.status, outcome.out) == (1, "")
        assert "rated again it gives" in outcome.err


def test_a_data_sheet_is_told_how_to_ask_for_its_capacity(cli):
    command = "solve", STARTERS / "data-sheet.yaml", "--for=inside.mass_flow"
    command += "--target=bundle.area_margin=0", "--format=json"
    refused = cli(*command)
    assert refused.status == 1
    (found,) = cli(*command, *shlex.split(refused.err.partition(", add ")[2])).records
    sheet = finrate.rate(STARTERS / "data-sheet.yaml")["bundle"]
    assert found["bundle"]["outside_mass_flow"] == pytest.approx(sheet["outside_mass_flow"], 1e-4)
    assert (found["solution"]["value"] > sheet["inside_mass_flow"]) == (sheet["area_margin"] > 0)


def test_of_several_flows_the_capacity_is_the_largest():
    """An oil also reaches its outlet at a small flow, which is laminar."""
    properties = {"density": 800, "specific_heat": 2200, "conductivity": 0.12}
    properties["viscosity"] = "{30 C: 5 cP, 130 C: 0.9 cP}"
    oil = {f"inside.properties.{name}": value for name, value in properties.items()}
    oil |= {"inside.temperature": "130 C", "bundle.required_outlet_temperature": "60 C"}
    found = finrate.solve(
        TRIALS / "bundle.yaml", "inside.mass_flow", "bundle.area_margin=0", set=oil
    )
    assert "several-solutions" in codes(found)
    beyond = oil | {"inside.mass_flow": f"{1.05 * found['solution']['value']} kg/s"}
    assert found["tube_side"]["reynolds"] > 4000
    assert not finrate.rate(TRIALS / "bundle.yaml", set=beyond)["verdict"]["duty"]
