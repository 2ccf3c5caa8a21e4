"""Paths, conversions and sample cases that the tests share."""

import copy
import sys
from pathlib import Path

import pytest

import finrate

ROOT = Path(__file__).parent.parent
CASES = ROOT / "cases"
BOOK = CASES / "data-book/example.yaml"
LINED = CASES / "tubes/steel-lined.yaml"
HOT_BOND = CASES / "data-book/hot-bond.yaml"
COOLER = CASES / "bundles/water-cooler.yaml"
REPORT_34 = CASES / "report-34"
RUNS = CASES / "lab/runs.csv"
STARTERS = ROOT / "finrate/inputs/document/starters"
TRIALS = ROOT / "tests/cases"
FINRATE = str(Path(sys.executable).with_name("finrate"))

# Written out here, so that the tests do not borrow the factors that they check.
INCH = 0.0254
FOOT = 0.3048
US_COEFFICIENT = 5.678263341
US_CONDUCTIVITY = 1.730734666
PSI = 6894.757293


def at(record, path):
    for name in path.split("."):
        record = record[name]
    return record


def flat(record, prefix=""):
    values = {}
    for name, value in record.items():
        values |= (
            flat(value, f"{prefix}{name}.") if isinstance(value, dict) else {prefix + name: value}
        )
    return values


def numbers(record):
    return {path: value for path, value in flat(record).items() if isinstance(value, float)}


def changed(case, **sections):
    case = copy.deepcopy(case)
    for name, keys in sections.items():
        case.setdefault(name, {}).update(keys)
    return case


def warned(result, *words):
    return any(all(word in text for word in words) for text in result["warnings"])


def codes(result):
    return [each["code"] for each in result["findings"]]


def random_case(rng):
    """A possible tube in SI: plain, lined, or with wound fins."""
    root, thickness = rng.uniform(16, 50), rng.uniform(0.25, 0.9)
    wall, kind = rng.uniform(0.6, 2.5), rng.choice(["plain", "lined", "wound"])
    case = {
        "units": "SI",
        "tube": {"material": "aluminum-3003", "root_diameter": root, "wall_thickness": wall},
        "fins": {
            "height": rng.uniform(4, 20),
            "thickness": thickness,
            "density": rng.uniform(150, 450),
        },
        "outside": {
            "film_coefficient": rng.uniform(15, 300),
            "fouling": rng.uniform(0, 5e-4),
            "temperature": rng.uniform(-10, 250),
        },
        "inside": {
            "film_coefficient": rng.uniform(200, 8000),
            "fouling": rng.uniform(0, 5e-4),
            "temperature": rng.uniform(10, 350),
        },
        "method": {
            "fin_efficiency": str(rng.choice(["data-book", "bessel"])),
            "fin_tip": str(rng.choice(["insulated", "convecting"])),
        },
    }
    core = str(rng.choice(["carbon-steel", "copper", "stainless-304", "titanium"]))
    if kind == "lined":
        case["liner"] = {"material": core, "wall_thickness": rng.uniform(0.7, 2.5)}
    if kind == "wound":
        case["tube"]["material"], case["fins"]["material"] = core, "aluminum-1100"
    if kind != "plain":
        case["bond"] = {"resistance": rng.uniform(0, 3e-4)}
    return case


def refusal(case, changes=None, **keywords):
    with pytest.raises(finrate.InputError) as caught:
        finrate.rate(case, set=changes, **keywords)
    return str(caught.value)


def hold_the_pressure(monkeypatch):
    monkeypatch.setattr("finrate.physics.bundle.solver.pressure.HEADS_PER_PASS", 0.0)
    for module in "one_phase", "two_phase":
        monkeypatch.setattr(
            f"finrate.physics.bundle.inside.{module}.friction_factor", lambda *_: 0.0
        )


def share_evenly(monkeypatch):
    monkeypatch.setattr(
        "finrate.physics.bundle.solver.sharing._at_one_drop", lambda _, state, __: state.shares
    )


def mostly_a_campaign(values):
    """Parameters of which one in eight is among the quick tests."""
    return [
        pytest.param(each, marks=[pytest.mark.campaign] if n % 8 else [])
        for n, each in enumerate(values)
    ]
