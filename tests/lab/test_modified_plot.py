"""Runs made by Sieder and Tate's law, with CoolProp's properties, give back their intercept."""

import re

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from scipy import optimize

import finrate
from tests.lab.test_wilson import PLAIN, WATER_RUNS, csv_of, in_a_bath, line
from tests.support import INCH, REPORT_34, codes, warned

INTERCEPT = 8e-4  # K/W
FLOWS = np.array([0.7, 0.85, 1.0, 1.3, 1.6, 2.0, 2.4])
GLYCOL, OIL = "50% ethylene glycol", "INCOMP::T66"
IN_COOLPROP = {GLYCOL: "INCOMP::MEG-50%", "water": "Water", "air": "Air"}
GASES = ("air", "Nitrogen")


def state(name, fluid, celsius):
    return PropsSI(name, "T", celsius + 273.15, "P", 101325, IN_COOLPROP.get(fluid, fluid))


def film_resistance(fluid, flow, mean, wall, bore=0.025, length=4.0, exponent=0.8):
    """1/hA, from Nu = 0.027 Re^0.8 Pr^(1/3) (μ/μ_w)^0.14."""
    viscosity = state("V", fluid, mean)
    reynolds = 4 * flow / (np.pi * bore * viscosity)
    nusselt = 0.027 * 2e4**0.8 * (reynolds / 2e4) ** exponent
    nusselt *= state("Prandtl", fluid, mean) ** (1 / 3)
    if fluid not in GASES:
        nusselt *= (viscosity / state("V", fluid, wall)) ** 0.14
    return 1 / (nusselt * state("L", fluid, mean) * np.pi * length)


def one_run(fluid, flow, inlet, bath, intercept=INTERCEPT, **tube):
    """The outlet and the wall."""
    outlet = wall = inlet
    for _ in range(40):
        mean = (inlet + outlet) / 2
        film, capacity = (
            film_resistance(fluid, flow, mean, wall, **tube),
            flow * state("C", fluid, mean),
        )
        outlet = bath + (inlet - bath) * np.exp(-1 / ((intercept + film) * capacity))
        wall = mean + capacity * (outlet - inlet) * film
    return outlet, wall


def made(fluid, inlet, bath, flows=FLOWS, **tube):
    outlets = [one_run(fluid, flow, inlet, bath, **tube)[0] for flow in flows]
    return csv_of(flow=flows, inlet=inlet, outlet=outlets, bath=bath)


@pytest.mark.parametrize(
    ("fluid", "inlet", "bath", "plain_miss"),
    [(GLYCOL, 15, 85, 0.08), (GLYCOL, 80, 10, 0.03), (OIL, 120, 20, 0.6), (OIL, 100, 190, 0.05)],
)
def test_a_named_liquid_takes_the_modified_form(write, fluid, inlet, bath, plain_miss):
    path = write("r.csv", made(fluid, inlet, bath))
    (result,) = finrate.wilson(path, fluid=fluid)
    assert (result["fit"]["form"], result["warnings"]) == ("modified", [])
    assert result["fit"]["intercept"] == pytest.approx(INTERCEPT, rel=5e-3)
    walls = [one_run(fluid, flow, inlet, bath)[1] for flow in FLOWS]
    assert [run["wall_temperature"] for run in result["runs"]] == pytest.approx(walls, abs=0.1)
    plain = finrate.wilson(path, fluid=fluid, temperature_correction=False)[0]
    assert plain["fit"]["form"] == "plain"
    assert [run["x"] for run in plain["runs"]] == pytest.approx(FLOWS**-0.8)
    assert abs(plain["fit"]["intercept"] / INTERCEPT - 1) > plain_miss


@pytest.mark.campaign
@pytest.mark.parametrize("seed", range(6))
def test_any_such_runs_give_back_their_intercept_and_exponent(write, seed):
    rng = np.random.default_rng(seed)
    fluid = ["water", GLYCOL, "INCOMP::DowQ"][seed % 3]
    inlet, bath = rng.permutation([rng.uniform(10, 30), rng.uniform(60, 95)])
    intercept, exponent = rng.uniform(5e-4, 3e-3), rng.uniform(0.65, 0.9)
    text = made(fluid, inlet, bath, intercept=intercept, exponent=exponent)
    (result,) = finrate.wilson(write("r.csv", text), fluid=fluid, modified=True, exponent="fit")
    assert result["fit"]["intercept"] == pytest.approx(intercept, rel=5e-3)
    assert result["fit"]["exponent"] == pytest.approx(exponent, abs=3e-3)
    x = np.array([run["x"] for run in result["runs"]])
    assert np.log(x * FLOWS ** result["fit"]["exponent"]).mean() == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("gas", GASES)
def test_a_gas_has_no_wall_term(write, gas):
    path = write("r.csv", made(gas, 20, 300, FLOWS / 100, intercept=0.02))
    (result,) = finrate.wilson(path, fluid=gas)
    assert result["fit"]["intercept"] == pytest.approx(0.02, rel=0.01)
    assert "wall_temperature" not in result["runs"][0]


def test_water_keeps_the_form_of_report_34_unless_asked(write):
    path = write("r.csv", made("water", 15, 85, FLOWS / 2))
    usual, modified = (finrate.wilson(path, modified=each)[0]["fit"] for each in (False, True))
    assert (usual["form"], modified["form"]) == ("report-34", "modified")
    assert usual["intercept"] > 1.02 * INTERCEPT
    assert modified["intercept"] == pytest.approx(INTERCEPT, rel=2e-3)


@pytest.mark.parametrize(("tube", "intercept"), [("bimetal-0.03", 4.90), ("all-aluminum", 4.85)])
def test_check_values_of_report_34(tube, intercept):
    (result,) = finrate.wilson(WATER_RUNS, select=[f"tube={tube}", "series=cold"], modified=True)
    assert 1e4 * result["fit"]["intercept"] == pytest.approx(intercept, abs=0.006)


def oil_against_glycol(oil_flow, glycol_flow):
    """Both outlets, in counterflow from 120 and 15 °C."""
    oil = oil_wall = 120.0
    glycol = glycol_wall = 15.0
    for _ in range(40):
        oil_mean, glycol_mean = (120 + oil) / 2, (15 + glycol) / 2
        inside = film_resistance(OIL, oil_flow, oil_mean, oil_wall)
        outside = film_resistance(GLYCOL, glycol_flow, glycol_mean, glycol_wall, exponent=0.6)
        hot, cold = (
            oil_flow * state("C", OIL, oil_mean),
            glycol_flow * state("C", GLYCOL, glycol_mean),
        )
        decay = np.exp(-(1 / hot - 1 / cold) / (INTERCEPT + inside + outside))
        duty = 105 * hot * (1 - decay) / (1 - hot / cold * decay)
        oil, glycol = 120 - duty / hot, 15 + duty / cold
        oil_wall, glycol_wall = oil_mean - duty * inside, glycol_mean + duty * outside
    return oil, glycol


def test_both_sides_that_vary_are_corrected(cli, write):
    other = np.resize([0.6, 1.2, 2.5], len(FLOWS))
    oil, glycol = np.array(list(map(oil_against_glycol, FLOWS, other))).T
    path = write(
        "r.csv",
        csv_of(
            flow=FLOWS,
            inlet=120,
            outlet=oil,
            outside_flow=other,
            outside_inlet=15,
            outside_outlet=glycol,
        ),
    )
    options = {"fluid": OIL, "outside_fluid": GLYCOL, "inside": "hot"}
    fit = finrate.wilson(path, **options)[0]["fit"]
    assert (fit["form"], fit["outside_form"]) == ("modified", "modified")
    assert fit["intercept"] == pytest.approx(INTERCEPT, rel=0.01)
    out = cli("wilson", path, "--fluid", OIL, "--outside-fluid", GLYCOL, "--explain").out
    assert all(words in out for words in ("t_w = t − Q b x", "t_w = t + Q c x_o", "x_o = 1/(F"))


def test_only_the_outside_flow_varies(write):
    text = made(OIL, 120, 20, exponent=0.6)
    for role in "flow", "inlet", "outlet":
        text = text.replace(role, f"shell {role}")
    fit = finrate.wilson(write("r.csv", text), outside_fluid=OIL)[0]["fit"]
    assert (fit["varied"], fit["form"]) == ("outside", "modified")
    assert fit["intercept"] == pytest.approx(INTERCEPT, rel=5e-3)


def test_the_errors_of_a_fitted_exponent_agree_with_scipy(write):
    """With a gas there is no wall to settle, so one call of curve_fit is the whole fit."""
    flows = FLOWS / 100
    outlets = np.array([one_run("Nitrogen", flow, 20, 300, 0.02)[0] for flow in flows])
    outlets += np.random.default_rng(1).normal(0, 0.05, len(flows))
    path = write("r.csv", csv_of(flow=flows, inlet=20, outlet=outlets, bath=300))
    (result,) = finrate.wilson(path, fluid="Nitrogen", exponent="fit")

    def law(_, a, b, n):
        pairs = zip(flows, (20 + outlets) / 2, strict=True)
        x = np.array([film_resistance("Nitrogen", *pair, None, exponent=n) for pair in pairs])
        return a + b * x / np.exp(np.log(x * flows**n).mean())

    y = [run["y"] for run in result["runs"]]
    best, covariance = optimize.curve_fit(law, flows, y, [0.02, 1e-3, 0.8])
    names = "intercept", "slope", "exponent"
    assert [result["fit"][name] for name in names] == pytest.approx(best, rel=0.01)
    errors = [result["fit"][f"{name}_error"] for name in names]
    assert errors == pytest.approx(np.sqrt(np.diag(covariance)), rel=0.02)


def test_a_meters_bias_moves_the_intercept_in_proportion(write):
    path = write("r.csv", made(OIL, 120, 20))
    fit = finrate.wilson(path, fluid=OIL, accuracy="flow=1%")[0]["fit"]
    assert fit["intercept_systematic"] == pytest.approx(0.01 * INTERCEPT, rel=0.01)


@pytest.mark.campaign
def test_the_report_and_the_plot_name_the_form(cli, write, tmp_path):
    path, plot = write("r.csv", made(GLYCOL, 15, 85)), tmp_path / "p.svg"
    for options, words in (
        (["--no-temperature-correction"], "the plain form"),
        ([], "Report 34's form"),
        (["--fluid", GLYCOL], "Briggs and Young's modified form"),
    ):
        assert words in " ".join(cli("wilson", path, *options, "--plot", plot).out.split())
    assert "modified form" in plot.read_text()


def test_an_unknown_viscosity_warns_only_if_a_temperature_moves(write):
    path = write("r.csv", made(OIL, 120, 20))
    (result,) = finrate.wilson(path, specific_heat="1900 J/kg K")
    assert "uncorrected" in codes(result)
    assert finrate.wilson(write("r.csv", in_a_bath(line(), bath=22)), **PLAIN)[0]["warnings"] == []


def test_a_wall_beyond_the_liquids_data_is_named(write):
    text = csv_of(flow=FLOWS, inlet=20, outlet=[36, 34.6, 33.4, 31.7, 30.4, 29.1, 28.1], bath=90)
    (result,) = finrate.wilson(write("r.csv", text), fluid="20% calcium chloride")
    assert warned(result, "wall reaches", "as far as 40")


def test_modified_is_refused_where_it_cannot_be_obeyed(cli, write):
    path = write("r.csv", in_a_bath(line()))
    for option in "--specific-heat=2 kJ/kg K", "--no-temperature-correction":
        outcome = cli("wilson", path, "--modified", option)
        assert (outcome.status, "--modified" in outcome.err) == (2, True)
    rig = write("rig.yaml", "modified: true")
    assert finrate.wilson(path, rig=rig)[0]["fit"]["form"] == "modified"
    assert finrate.wilson(path, rig=rig, temperature_correction=False)[0]["fit"]["form"] == "plain"


@pytest.mark.campaign
@pytest.mark.parametrize(
    ("fluids", "options"),
    [((OIL, OIL), {}), (("water", "water"), {"modified": True}), (("water", GLYCOL), {})],
)
def test_tubes_at_different_temperatures_share_one_slope(write, fluids, options):
    tubes = ("all-aluminum", 1.010, 8e-4, 70), ("bimetal-0.04", 0.928, 1e-3, 95)
    for (name, bore, intercept, inlet), fluid in zip(tubes, fluids, strict=True):
        case = REPORT_34 / f"tubes/{name}.yaml"
        length = float(re.search(r"finned_length: ([\d.]+) in", case.read_text())[1]) * INCH
        tube = {"bore": bore * INCH, "length": length, "intercept": intercept}
        write(f"{name}.csv", made(fluid, inlet, 20, **tube))
        write(f"{name}.yaml", case.read_text())
        write(f"{name}-rig.yaml", f"fluid: '{fluid}'")
    entries = [f"{{case: {n}.yaml, runs: {n}.csv, rig: {n}-rig.yaml}}" for n, *_ in tubes]
    study = write("s.yaml", f"units: SI\nreference: {entries[0]}\nspecimens: [{entries[1]}]")
    result = finrate.bond(study, **options)
    tested = result["reference"], result["specimens"][0]
    assert [tube["form"] for tube in tested] == ["modified"] * 2
    assert [tube["intercept"] for tube in tested] == pytest.approx([8e-4, 1e-3], rel=0.01)
