"""One stream gets one answer: with a trace or without, by name or by composition."""

import pytest
from CoolProp.CoolProp import PT_INPUTS, AbstractState, PropsSI
from hypothesis import assume, given
from hypothesis import strategies as st

import finrate
from tests.plants import (
    BARE_PLANT,
    ZERO,
    between,
    fluid,
    law,
    plants,
    pure_fluids,
    rated,
    simple,
    steam,
)
from tests.support import TRIALS, changed, codes, refusal
from tests.twins import MARGINS, Tolerance, differences

A_TRACE = Tolerance(share=0.01, kelvin=0.3, points=0.01)
ONE_FLUID = Tolerance(share=1e-4, kelvin=0.01, points=1e-4)
STREAMS = TRIALS / "streams"
TRACES = st.sampled_from(["N2", "H2", "CO2", "C1", "C10", "H2O", "air", "SO2", "R32", "NO", "MEG"])
PARTS_PER_MILLION = st.sampled_from([1, 20, 100])
PURE = st.one_of(
    pure_fluids(),
    pure_fluids(),
    steam(),
    simple("water", "Water", (280, 420), (2e5, 3e6), 1200),
    simple("Nitrogen", "Nitrogen", (280, 600), (3e5, 1.5e7), 60),
    simple("n-Decane", "n-Decane", (300, 420), (3e5, 2e6), 700),
)


def duty(result):
    return result["bundle"]["duty"]


def described(case, side, parts, **more):
    own = {key: value for key, value in case[side].items() if key != "fluid"}
    return case | {side: own | {"composition": parts, **more}}


def with_trace(main, name, ppm):
    scaled = {each: share * (1 - ppm / 1e6) for each, share in main.items()}
    return scaled | {name: ppm / 1e6}


def rated_too(case):
    """Ice from a trace of water is the one new reason for which it may be refused."""
    try:
        return finrate.rate(case)
    except finrate.InputError as error:
        assert "would freeze" in str(error) and "H2O" in case["inside"]["composition"], str(error)
    assume(False)


def what_a_trace_moves(pure, mixed):
    """A gas lowers the bubble point, and a heavy part raises the dew point."""
    moved = ["bundle.inside_bubble_point", "bundle.inside_dew_point", "fluids.inside.phase"]
    bubble, lower = (each["bundle"].get("inside_bubble_point", 0) for each in (pure, mixed))
    if bubble - lower > A_TRACE.kelvin:  # so there is more to do before it has all condensed
        moved += MARGINS
    if pure["bundle"].get("cold_margin", 0) > 50:  # a mixture's limits are sought only nearby
        moved.append("bundle.cold_*")
    return moved


@pytest.mark.campaign
@law
@given(plants(PURE), TRACES, PARTS_PER_MILLION)
def test_a_trace_inside_changes_nothing(plant, trace, ppm):
    name = plant.case["inside"]["fluid"]
    assume((name, trace) not in {("steam", "H2O"), ("water", "H2O"), ("CO2", "CO2")})
    assume((name, trace) not in {("Nitrogen", "N2"), ("n-Decane", "C10")})
    pure = rated(plant.case)
    mixed = rated_too(described(plant.case, "inside", with_trace({name: 1}, trace, ppm)))
    assert differences(pure, mixed, A_TRACE, what_a_trace_moves(pure, mixed)) == {}


@pytest.mark.campaign
@law
@given(
    plants(simple("water", None, (280, 360), (3e5, 1e6), 1200)),
    st.sampled_from([{"air": 1}, {"N2": 0.75, "O2": 0.05, "CO2": 0.1, "H2O": 0.1}, {"Ar": 1}]),
    st.sampled_from(["C2", "C6", "NH3", "NO", "R32", "MeOH", "He"]),
    PARTS_PER_MILLION,
    st.sampled_from([100, 250, 900]),
)
def test_a_trace_outside_changes_nothing(plant, gas, trace, ppm, kilopascals):
    outside = {"temperature": 150, "face_velocity": 2, "pressure": kilopascals}
    case = changed(plant.case | {"outside": outside}, inside={"pressure": 900})
    assume(kilopascals < 300 or "H2O" not in gas)
    plain = rated(described(case, "outside", gas))
    mixed = finrate.rate(described(case, "outside", with_trace(gas, trace, ppm)))
    assert differences(plain, mixed, A_TRACE) == {}


def heat_of_mixing(gas, share, inside):
    """Dense steam holds more heat once a gas has diluted it. In J/kg, by CoolProp."""
    name = {"N2": "Nitrogen", "air": "Nitrogen", "H2": "Hydrogen", "CO2": "CO2"}[gas]
    state = "T|gas", inside["temperature"] + 273.15, "P", inside["pressure"] * 1e3
    moles = share / PropsSI("M", name)
    y = moles / (moles + (1 - share) / PropsSI("M", "Water"))
    apart = (1 - share) * PropsSI("H", *state, "Water") + share * PropsSI("H", *state, name)
    return max(PropsSI("H", *state, f"Water[{1 - y:.12f}]&{name}[{y:.12f}]") - apart, 0)


@pytest.mark.campaign
@law
@given(plants(steam(), cooled=True), st.sampled_from(["N2", "H2", "air", "CO2"]), between(-4, -1.3))
def test_a_gas_never_helps_a_condenser(plant, gas, exponent):
    """The steam's own flow is held, so the gas comes on top of it."""
    case = changed(plant.case, outside={"temperature": 20})
    pure, share = rated(case), 10**exponent
    flow = case["inside"]["mass_flow"]
    parts = {"H2O": 1 - share, gas: share}
    mixed = rated(
        described(case, "inside", parts, composition_basis="mass", mass_flow=flow / (1 - share))
    )
    assume(pure["bundle"].get("outlet_quality", 1) < 0.5)
    own_heat = 14.5e3 if gas == "H2" else 1.1e3
    brought = own_heat * flow * share / (1 - share) * (case["inside"]["temperature"] - 20)
    brought += flow * heat_of_mixing(gas, share, case["inside"])
    assert duty(mixed) <= 1.003 * duty(pure) + brought


@st.composite
def blends(draw):
    name = draw(st.sampled_from(["R454B", "R452A", "R410A", "R407C", "R448A", "R513A"]))
    pressure = draw(between(8e5, 2.4e6))
    return fluid(name, None, draw(st.one_of(between(350, 380), between(255, 265))), pressure, 250)


@pytest.mark.campaign
@law
@given(plants(blends()), st.sampled_from(["{}.mix", "HEOS::{}"]))
def test_a_blend_by_name_is_its_composition(plant, spelling):
    name = plant.case["inside"]["fluid"]
    state = AbstractState("HEOS", f"{name}.mix")
    parts = dict(zip(state.fluid_names(), state.get_mass_fractions(), strict=True))
    named = rated(plant.case)
    mixed = finrate.rate(described(plant.case, "inside", parts, composition_basis="mass"))
    spelt = finrate.rate(changed(plant.case, inside={"fluid": spelling.format(name)}))
    assert differences(named, mixed, ONE_FLUID) == {}
    assert differences(named, spelt, ONE_FLUID) == {}


SOLUTIONS = {
    "ethanol": "INCOMP::MEA-{}%",
    "methanol": "INCOMP::MMA-{}%",
    "NH3": "INCOMP::MAM-{}%",
    "MEG": "{}% ethylene glycol",
    "propylene glycol": "{}% propylene glycol",
}


@pytest.mark.campaign
@law
@given(
    plants(simple("water", None, (280, 302), (2e5, 1e6), 1200)),
    st.sampled_from(list(SOLUTIONS)),
    st.integers(5, 30),
)
def test_a_solution_by_name_is_its_composition(plant, solute, percent):
    named = rated(changed(plant.case, inside={"fluid": SOLUTIONS[solute].format(percent)}))
    parts = {solute: f"{percent} %", "water": f"{100 - percent} %"}
    mixed = finrate.rate(described(plant.case, "inside", parts, composition_basis="mass"))
    assert differences(named, mixed, ONE_FLUID) == {}


def rate(name, **changes):
    return finrate.rate(STREAMS / f"{name}.yaml", set=changes)


def test_a_dense_gas_keeps_its_pressure_drop_with_a_trace():
    pure, mixed = (finrate.rate(TRIALS / f"answers/dense-{x}.yaml") for x in ("pure", "trace"))
    assert differences(pure, mixed, A_TRACE) == {}


def test_compressed_air_is_a_real_gas():
    case = TRIALS / "answers/compressed-air.yaml"
    plain, real = finrate.rate(case), finrate.rate(case, set={"inside.fluid": "HEOS::Air"})
    assert differences(plain, real, ONE_FLUID) == {}
    assert "fluid-data" not in codes(plain)


@pytest.mark.campaign
@pytest.mark.parametrize("ppm", [0.01, 1, 100])
def test_a_trace_of_gas_leaves_an_ample_condenser_its_margin(ppm):
    steam = {"fluid": "steam", "temperature": 120, "pressure": 100, "mass_flow": 0.03}
    case = changed(BARE_PLANT, tube={"finned_length": "4 m"}, bundle={"rows": 2, "passes": 2})
    case |= {"outside": {"temperature": 30, "face_velocity": 3}, "inside": steam}
    pure = finrate.rate(case)["bundle"]["area_margin"]
    mixed = finrate.rate(described(case, "inside", with_trace({"H2O": 1}, "N2", ppm)))
    assert pure > 2
    assert mixed["bundle"]["area_margin"] == pytest.approx(pure, rel=0.15)


@pytest.mark.campaign
def test_a_thousandth_of_nitrogen_does_not_rescue_a_condenser():
    pure, mixed = rate("steam-pure"), rate("steam-trace")
    outlets = [each["bundle"]["inside_outlet_temperature"] for each in (pure, mixed)]
    assert outlets[0] < outlets[1] < outlets[0] + 1
    assert not mixed["verdict"]["duty"]
    assert mixed["bundle"]["area_margin"] == pytest.approx(pure["bundle"]["area_margin"], abs=0.003)
    assert any("through a vent" in note for note in mixed["notes"])
    assert not any("through a vent" in note for note in pure["notes"])


def test_a_condenser_with_a_gas_needs_its_flow_unless_that_is_a_trace():
    assert "Give inside.mass_flow" in refusal(STREAMS / "steam-trace-own-flow.yaml")
    trace = rate("steam-trace-own-flow", **{"inside.composition": "{H2O: 99.95 %, N2: 0.05 %}"})
    pure = rate("steam-trace-own-flow", **{"inside.fluid": "steam"})
    assert duty(trace) == pytest.approx(duty(pure), rel=2e-3)
    assert any("without its 500 ppm of Nitrogen" in note for note in trace["notes"])


def test_water_with_an_alcohol_has_its_own_data_or_is_not_sound():
    cold = rate("ethanol-water")
    assert duty(cold) == pytest.approx(duty(rate("ethanol-water-incomp")), rel=1e-4)
    assert cold["verdict"]["sound"]
    hot = rate("ethanol-water", **{"inside.temperature": 70})
    assert "no-mixing-rule" in codes(hot)
    assert not hot["verdict"]["sound"]
    vapour = {"inside.temperature": 300, "outside.temperature": 200, "inside.mass_flow": 0.2}
    assert rate("ethanol-water", **vapour)["verdict"]["sound"]


def test_a_mixture_is_saturated_at_a_temperature():
    bundle = rate("mixture-sat-temperature")["bundle"]
    mixture = "Propane[0.5]&n-Butane[0.5]"
    dew_pressure = PropsSI("P", "T", 60 + ZERO, "Q", 1, mixture)
    assert bundle["inside_inlet_pressure"] == pytest.approx(dew_pressure, rel=1e-4)
    wet = {"inside.pressure": "10 bara", "inside.quality": 0.5, "inside.mass_flow": 1}
    inlet = rate("mixture-sat-temperature", **wet)["bundle"]["inside_inlet_temperature"]
    state = AbstractState("HEOS", "Propane&n-Butane")
    state.set_mole_fractions([0.5, 0.5])
    state.update(PT_INPUTS, 1e6, inlet + ZERO)
    assert state.Qmass() == pytest.approx(0.5, abs=0.005)


@pytest.mark.campaign
def test_air_in_a_composition_is_its_three_gases():
    gases = "{N2: 76.64 %, O2: 20.56 %, Ar: 0.9 %, H2O: 1.9 %}"
    parted = rate("air-water", **{"inside.composition": gases})
    assert duty(rate("air-water")) == pytest.approx(duty(parted), rel=1e-4)


@pytest.mark.parametrize("trace", ["C2: 50 ppm", "NH3: 5 ppm"])
def test_a_flue_gas_with_a_trace(trace):
    main = "N2: 72 %, O2: 3 %, CO2: 9 %, H2O: 16 %"
    plain, mixed = (
        rate("flue-trace", **{"outside.composition": f"{{{each}}}"})
        for each in (main, f"{main}, {trace}")
    )
    assert duty(mixed) == pytest.approx(duty(plain), rel=1e-3)


@pytest.mark.campaign
@pytest.mark.parametrize("oil", ["C6", "C10"])
@pytest.mark.parametrize("ambient", [30, 190])
def test_a_trace_of_oil_does_not_stop_steam_from_condensing(oil, ambient):
    case = changed(BARE_PLANT, tube={"finned_length": "3 m"}, bundle={"rows": 2, "passes": 2})
    case["outside"] = {"temperature": ambient, "face_velocity": 3}
    case["inside"] = {"fluid": "steam", "temperature": 260, "pressure": 1875, "mass_flow": 0.1}
    mixed = finrate.rate(described(case, "inside", with_trace({"H2O": 1}, oil, 20)))
    assert duty(mixed) == pytest.approx(duty(finrate.rate(case)), rel=0.01)
