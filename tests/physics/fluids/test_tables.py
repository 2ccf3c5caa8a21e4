"""A table made from a named fluid gives that fluid's result, or a finding says why it may not."""

import tempfile
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PQ_INPUTS, PT_INPUTS, AbstractState, PropsSI
from hypothesis import assume, given
from hypothesis import strategies as st

import finrate
from tests.plants import ZERO, between, fluid, law, plants, rated
from tests.support import TRIALS, codes, refusal
from tests.twins import Tolerance, differences

STREAMS = TRIALS / "streams"
TABLE = "inside.heat_release.table"
A_TABLE = Tolerance(share=0.06, kelvin=1.0, points=0.03)
# A table states no freezing point, and its one curve does not follow the falling pressure.
NOT_IN_A_TABLE = (
    "bundle.cold_*",
    "verdict.unchecked*",
    "verdict.settled_by*",
    "overall_coefficient.*required",
)
DOUBTS = {"table-gap", "beyond-table", "fluid-data"}
PROPERTIES = "density [kg/m3]", "cp [J/kg K]", "viscosity [Pa s]", "conductivity [W/m K]"


@st.composite
def vapours(draw):
    name = draw(st.sampled_from(["Propane", "R134a", "Ammonia", "n-Pentane", "R407C"]))
    dew = draw(between(310, 335))
    pressure = PropsSI("P", "T", dew, "Q", 1, name)
    return fluid(name, name, dew + draw(between(8, 40)), pressure, 60 * (pressure / 1e5) ** 0.5)


def row(name, pressure, basis, kelvin=None, quality=None):
    """By direct calls to CoolProp."""
    state = AbstractState("HEOS", name)

    def properties():
        return [state.rhomass(), state.cpmass(), state.viscosity(), state.conductivity()]

    if quality is None:
        state.update(PT_INPUTS, pressure, kelvin)
        share, own = float(state.rhomass() < state.rhomass_critical()), properties()
        both = [*own, *[""] * 4] if share else [*[""] * 4, *own]
        return [pressure, kelvin, state.hmass(), share, *both]
    ends = []
    for each in 1, 0:
        state.update(PQ_INPUTS, pressure, each)
        ends.append(np.array([state.T(), state.hmass(), *properties()]))
    kelvin, enthalpy = (quality * ends[0] + (1 - quality) * ends[1])[:2]
    volume = quality / ends[0][2] / (quality / ends[0][2] + (1 - quality) / ends[1][2])
    share = volume if basis == "volume" else quality
    return [pressure, kelvin, enthalpy, share, *ends[0][2:], *ends[1][2:]]


def table_text(name, inside, coldest, basis, count, saturated_rows, fall):
    pressure, inlet = inside["pressure"] * 1e3, inside["temperature"] + ZERO
    dew = PropsSI("T", "P", pressure, "Q", 1, name)
    bubble = PropsSI("T", "P", pressure * (1 - fall), "Q", 0, name)
    qualities = np.linspace(1, 0, count + 2)[slice(None) if saturated_rows else slice(1, -1)]
    rows = [row(name, pressure, basis, t) for t in np.linspace(inlet, dew, 3)[:-1]]
    rows += [row(name, pressure * (1 - fall * (1 - x)), basis, quality=x) for x in qualities]
    colder = np.linspace(bubble, min(coldest, bubble - 2), 3)[1:]
    rows += [row(name, pressure * (1 - fall), basis, t) for t in colder]
    header = ["P [bara]", "T [K]", "Enthalpy [J/kg]", f"Vapour {basis} fraction"]
    header += [f"{phase} {each}" for phase in ("Vapour", "Liquid") for each in PROPERTIES]
    lines = [[*header, "Vapour MW", "Liquid MW"]]
    lines += [[f"{each[0] / 1e5:.3g}", *each[1:], 44, 44] for each in rows]
    return "\n".join(",".join(map(str, line)) for line in lines)


@pytest.mark.campaign
@law
@given(
    plants(vapours(), cooled=True),
    st.sampled_from(["mass", "mole", "volume"]),
    st.sampled_from([0, 1, 3, 9]),
    st.booleans(),
    st.sampled_from([0, 0, 0.02]),
    st.booleans(),
)
def test_a_table_is_its_fluid(plant, basis, count, saturated_rows, fall, stops_short):
    case, inside = plant.case, plant.case["inside"]
    assume(case["outside"]["temperature"] > -30)
    named = rated(case)
    outlet = named["bundle"]["inside_outlet_temperature"] + 4
    coldest = ZERO + (outlet if stops_short else case["outside"]["temperature"])
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "t.csv")
        table.write_text(
            table_text(plant.theirs, inside, coldest, basis, count, saturated_rows, fall)
        )
        result = finrate.rate(case, set={TABLE: table})
    bundle = result["bundle"]
    if not DOUBTS & set(codes(result)):
        assert bundle["duty"] == pytest.approx(named["bundle"]["duty"], rel=0.03)
        but = NOT_IN_A_TABLE if saturated_rows else (*NOT_IN_A_TABLE, "*_dew_point", "*_bubble_*")
        assert differences(named, result, A_TABLE, but) == {}
    if saturated_rows:
        assert "table-gap" not in codes(result)
    for outlet in bundle["inside_outlet_temperature"], bundle["outside_outlet_temperature"]:
        assert case["outside"]["temperature"] - 0.01 < outlet < inside["temperature"]


def rate(name, **changes):
    return finrate.rate(STREAMS / f"{name}.yaml", set=changes)


def test_a_table_with_no_dew_row_is_not_sound_if_it_condenses():
    assert not rate("no-dew-row-named")["verdict"]["duty"]
    result = rate("no-dew-row")
    assert "table-gap" in codes(result)
    assert not result["verdict"]["sound"]
    assert rate("no-dew-row", **{"inside.temperature": 45})["verdict"]["sound"]


@pytest.mark.parametrize("name", ["volume-fraction", "rounded-pressure", "percent-cells"])
def test_other_forms_of_one_table(name):
    ours, by_mole = rate(name), rate("mole-fraction")["bundle"]
    assert ours["bundle"]["duty"] == pytest.approx(by_mole["duty"], rel=1e-3)
    assert ours["bundle"]["outlet_quality"] == pytest.approx(by_mole["outlet_quality"], abs=1e-3)
    assert not DOUBTS & set(codes(ours))


def test_a_liquid_is_carried_on_past_the_design_outlet():
    result = rate("table-end")
    # From an independent cell model, on a table that is long enough.
    assert result["bundle"]["duty"] == pytest.approx(3264e3, rel=2e-3)
    assert result["bundle"]["area_margin"] == pytest.approx(0.044, abs=0.005)
    assert result["warnings"] == []
    assert any("liquid is carried on" in note for note in result["notes"])
    assert "beyond-table" in codes(rate("table-end", **{"outside.temperature": 10}))
    aspen = {TABLE: STREAMS / "aspen.csv", "inside.heat_release.vapour_share": "mole"}
    aspen = rate("table-end", **aspen, **{"inside.heat_release.mass_flow": "30 t/h"})
    assert aspen["bundle"]["duty"] == pytest.approx(3264e3, rel=0.01)


@pytest.mark.campaign
def test_samples_and_designs_carry_it_on_too():
    case = STREAMS / "table-end.yaml"
    doubts = finrate.rate(case, uncertainty=True)
    assert "impossible-points" not in codes(doubts)
    assert doubts["uncertainty"]["bundle"]["area_margin"]["high"] > 0.1
    fixed = {"bundle.rows": 5, "bundle.passes": 3, "tube.finned_length": "9.144 m"}
    best = finrate.design(case, set=fixed | {"bundle.count": 2})["bundle"]
    assert 0 <= best["area_margin"] < 0.03


def test_a_table_that_ends_wet_is_carried_only_a_short_way(write):
    lines = (STREAMS / "mole-fraction.csv").read_text().splitlines()
    whole = rate("mole-fraction")["bundle"]["duty"]
    near = rate("mole-fraction", **{TABLE: write("near.csv", "\n".join(lines[:9]))})
    assert near["bundle"]["duty"] == pytest.approx(whole, rel=1e-3)
    assert "beyond-table" in codes(near)
    short = {TABLE: write("short.csv", "\n".join(lines[:6]))}
    assert "extend it" in refusal(STREAMS / "mole-fraction.yaml", short)


def test_curves_at_two_pressures_that_each_fall(write):
    header, *rows = (STREAMS / "rounded-pressure.csv").read_text().splitlines()
    lower = [f"{float(each.split(',')[0]) - 2:.1f},{each.partition(',')[2]}" for each in rows]
    table = write("t.csv", "\n".join([header, *rows, *lower]))
    both = rate("rounded-pressure", **{TABLE: table})["bundle"]["duty"]
    assert both == pytest.approx(rate("rounded-pressure")["bundle"]["duty"], rel=1e-3)
