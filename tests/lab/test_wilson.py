import numpy as np
import pytest
from scipy import optimize, stats

import finrate
from finrate.physics.fluids import water
from tests.support import REPORT_34, RUNS, codes, warned

WATER_RUNS = REPORT_34 / "water-runs.csv"
AS_IN_THE_REPORT = {
    "mean": "arithmetic",
    "specific_heat": "1 Btu/lb F",
    "temperature_correction": True,
}
FLOWS = np.linspace(0.2, 1.2, 10)
PLAIN = {"specific_heat": "4000 J/kg K"}


def series(tube, name, **options):
    return finrate.wilson(WATER_RUNS, select=[f"tube={tube}", f"series={name}"], **options)[0]


def csv_of(**columns):
    rows = zip(*np.broadcast_arrays(*columns.values()), strict=True)
    header = ",".join(f"{name} [{'kg/s' if 'flow' in name else 'C'}]" for name in columns)
    return "\n".join([header, *(",".join(f"{value:.12f}" for value in row) for row in rows)])


def in_a_bath(resistance, flow=FLOWS, inlet=20.0, bath=80.0):
    outlet = bath + (inlet - bath) * np.exp(-1 / (resistance * flow * 4000))
    return csv_of(flow=flow, inlet=inlet, outlet=outlet, bath=bath)


def two_streams(resistance, flow, other, parallel=False):
    """Hot inside and cold outside, by the closed forms for effectiveness."""
    ntu, ratio = 1 / (resistance * flow * 4000), flow / other
    if parallel:
        share = -np.expm1(-ntu * (1 + ratio)) / (1 + ratio)
    else:
        decay = np.exp(-ntu * (1 - ratio))
        share = (1 - decay) / (1 - ratio * decay)
    return {
        "hot_flow": flow,
        "hot_in": 70.0,
        "hot_out": 70 - 50 * share,
        "cold_flow": other,
        "cold_in": 20.0,
        "cold_out": 20 + 50 * share * ratio,
    }


def line(flow=FLOWS, exponent=0.8):
    return 1e-3 + 8e-4 * flow**-exponent


@pytest.mark.parametrize(
    ("tube", "name", "intercept", "error"),
    [
        ("bimetal-0.02", "cold", 4.785, 0.120),
        ("bimetal-0.03", "cold", 5.020, 0.132),
        ("bimetal-0.04", "cold", 5.373, 0.098),
        ("bimetal-0.05", "cold", 5.637, 0.192),
        ("all-aluminum", "cold", 4.951, 0.119),
        ("bimetal-0.02", "warm", 6.176, 0.125),
        ("all-aluminum", "warm", 5.190, 0.117),
    ],
)
def test_check_intercepts(tube, name, intercept, error):
    fit = series(tube, name, **AS_IN_THE_REPORT)["fit"]
    assert (1e4 * fit["intercept"], 1e4 * fit["intercept_error"]) == pytest.approx(
        (intercept, error), abs=6e-4
    )


def test_other_check_values():
    fast = series("all-aluminum", "cold", min_flow=4000, **AS_IN_THE_REPORT)
    assert 1e4 * fast["fit"]["intercept"] == pytest.approx(4.220, abs=6e-4)
    assert [run["used"] for run in fast["runs"]] == [False] * 6 + [True] * 14
    for tube in ("all-aluminum", "bimetal-0.03"):
        assert warned(series(tube, "cold", **AS_IN_THE_REPORT), "curvature", "t = -7.1", "Try")
        by_mean = [
            series(tube, "cold", mean=mean)["fit"]["intercept"] for mean in ("log", "arithmetic")
        ]
        assert by_mean[0] / by_mean[1] == pytest.approx(1.01, abs=0.003)
    free = finrate.wilson(WATER_RUNS, group=["tube", "series"], exponent="fit", **AS_IN_THE_REPORT)
    exponents = [each["fit"]["exponent"] for each in free]
    assert (min(exponents), max(exponents)) == pytest.approx((0.37, 1.02), abs=0.006)
    assert sum(len(each["runs"]) for each in free) == 102


def test_run_93():
    result = finrate.wilson(RUNS, case=REPORT_34 / "tubes/bimetal-0.03.yaml", mean="arithmetic")[0]
    run = next(run for run in result["runs"] if run["run"] == "93")
    ours = [
        run["duty"],
        1e4 * run["y"],
        1e4 * run["x"],
        run["overall_coefficient"],
        run["velocity"],
    ]
    assert ours == pytest.approx([130000, 8.45, 4.62, 55.7, 6.74], rel=3e-3)


def test_the_fit_agrees_with_scipy():
    result = finrate.wilson(RUNS)[0]
    x, y, flow = (np.array([run[name] for run in result["runs"]]) for name in ("x", "y", "flow"))
    theirs, fit = stats.linregress(x, y), result["fit"]
    assert [fit["intercept"], fit["slope"], fit["slope_error"], fit["r_squared"]] == pytest.approx(
        [theirs.intercept, theirs.slope, theirs.stderr, theirs.rvalue**2]
    )
    assert fit["intercept_interval"] == pytest.approx(
        stats.t.interval(0.95, 14, theirs.intercept, theirs.intercept_stderr)
    )

    best, covariance = optimize.curve_fit(
        lambda w, a, b, n: a + b * x * w ** (0.8 - n),
        flow,
        y,
        [5e-4, 0.7, 0.8],
        xtol=1e-14,
        ftol=1e-14,
    )
    fit, names = finrate.wilson(RUNS, exponent="fit")[0]["fit"], ("intercept", "slope", "exponent")
    assert [fit[name] for name in names] == pytest.approx(best, rel=1e-4)
    assert [fit[f"{name}_error"] for name in names] == pytest.approx(
        np.sqrt(np.diag(covariance)), rel=1e-3
    )


def test_the_intercept_is_the_same_in_both_unit_systems():
    us, si = (finrate.wilson(RUNS, units=units)[0]["fit"] for units in ("us", "si"))
    assert si["intercept"] == pytest.approx(us["intercept"] * 1.8956342)
    assert si["r_squared"] == pytest.approx(us["r_squared"])


@pytest.mark.parametrize(("inlet", "bath"), [(20, 80), (90, 10)])
def test_a_bath_hotter_or_colder(write, inlet, bath):
    (result,) = finrate.wilson(
        write("r.csv", in_a_bath(line(exponent=0.7), inlet=inlet, bath=bath)),
        exponent="fit",
        **PLAIN,
    )
    assert [result["fit"][name] for name in ("intercept", "slope", "exponent")] == pytest.approx(
        [1e-3, 8e-4, 0.7]
    )


def test_steam_outside(write):
    text = (
        in_a_bath(line(), bath=133.525)
        .replace("bath [C]", "steam pressure [bara]")
        .replace("133.525000000000", "3")
    )
    assert finrate.wilson(write("r.csv", text), **PLAIN)[0]["fit"]["intercept"] == pytest.approx(
        1e-3, rel=1e-4
    )


@pytest.mark.parametrize("parallel", [False, True])
def test_a_second_stream(write, parallel):
    both = PLAIN | {"outside_specific_heat": "4 kJ/kg K", "parallel": parallel}
    (steady,) = finrate.wilson(
        write("r.csv", csv_of(**two_streams(line(), FLOWS, 2.0, parallel))), **both
    )
    assert steady["fit"]["intercept"] == pytest.approx(1e-3)
    assert [run["heat_balance"] for run in steady["runs"]] == pytest.approx([0] * 10, abs=1e-9)

    other = np.resize([0.5, 1.5, 3.0], 10)
    varied = write(
        "v.csv", csv_of(**two_streams(line() + 5e-4 * other**-0.6, FLOWS, other, parallel))
    )
    fit = finrate.wilson(varied, inside="hot", **both)[0]["fit"]
    assert (fit["intercept"], fit["slope"], fit["outside_slope"]) == pytest.approx(
        (1e-3, 8e-4, 5e-4)
    )
    with pytest.raises(finrate.InputError, match="--inside hot"):
        finrate.wilson(varied, **both)


@pytest.mark.parametrize(
    ("hot", "cold", "option"),
    [("Oil", "Water", "specific_heat"), ("Water", "Oil", "outside_specific_heat")],
)
def test_streams_named_by_their_fluids(write, hot, cold, option):
    text = csv_of(**two_streams(line(), FLOWS, 2.0))
    named, plain = (
        write("r.csv", text.replace("hot", hot).replace("cold", cold)),
        write("p.csv", text),
    )
    fits = [finrate.wilson(path, **{option: "4000 J/kg K"})[0]["fit"] for path in (named, plain)]
    assert fits[0] == fits[1]
    with pytest.raises(finrate.InputError, match="specific-heat"):
        finrate.wilson(named)


def test_an_excluded_run_does_not_decide_which_stream_is_hot(write):
    text = csv_of(**two_streams(line(), FLOWS, 2.0)).replace("hot", "Oil").replace("cold", "Water")
    runs = write("r.csv", text + "\n0.5,5,40,2,20,25")
    both = PLAIN | {"outside_specific_heat": "4 kJ/kg K"}
    (result,) = finrate.wilson(runs, inside="hot", exclude="11", **both)
    assert result["fit"]["intercept"] == pytest.approx(1e-3)


def test_oil_in_the_title_is_noticed_with_air_outside(write):
    text = csv_of(**two_streams(line(), FLOWS, 2.0)).replace("hot_", "").replace("cold", "air")
    assert warned(finrate.wilson(write("r.csv", "Oil cooler\n" + text))[0], "speaks of Oil")


def test_equal_end_differences(write):
    text = csv_of(flow=FLOWS, inlet=20.2, outlet=60.2, outside_inlet=100.1, outside_outlet=60.1)
    assert [
        run["temperature_difference"] for run in finrate.wilson(write("r.csv", text))[0]["runs"]
    ] == pytest.approx([39.9] * 10)


def test_coefficients_come_back_from_runs_that_rate_made(write):
    case, rows, bore = REPORT_34 / "tubes/all-aluminum.yaml", [], 1.010 * 0.0254
    fluid, length = water.liquid(298.15), 19.78 / 3.5335 * 0.3048
    for flow in FLOWS:
        film = (
            0.027
            * (4 * flow / (np.pi * bore * fluid.viscosity)) ** 0.8
            * fluid.prandtl**0.4
            * fluid.conductivity
            / bore
        )
        rated = finrate.rate(
            case,
            set={
                "outside.film_coefficient": "900 W/m2K",
                "inside.film_coefficient": f"{film} W/m2K",
            },
            units="si",
        )
        ntu = (
            rated["overall_coefficient"]["outside"]
            * rated["areas"]["outside"]
            * length
            / (flow * fluid.specific_heat)
        )
        rise = 110 * np.tanh(ntu / 2)  # about a mean of 25 °C, in a bath at 80
        rows.append((25 - rise / 2, 25 + rise / 2))
    inlet, outlet = np.array(rows).T
    (result,) = finrate.wilson(
        write("r.csv", csv_of(flow=FLOWS, inlet=inlet, outlet=outlet, bath=80)), case=case
    )
    assert (result["tube"]["film_coefficient"], result["tube"]["inside_constant"]) == pytest.approx(
        (900, 0.027), rel=1e-4
    )
    assert result["warnings"] == []


def test_each_way_to_mislead_is_diagnosed(write):
    def diagnosed(text, **options):
        return finrate.wilson(write("r.csv", text), **options)[0]

    noise = 1 + 0.003 * np.resize([1, -1], 10)
    assert diagnosed(in_a_bath(line() * noise, bath=22), **PLAIN)["warnings"] == []
    odd = in_a_bath(line() * noise * np.where(np.arange(10) == 4, 1.1, 1))
    assert warned(diagnosed(odd, **PLAIN), "outlier", "run 5", "--exclude 5")
    assert diagnosed(odd, **PLAIN)["fit"]["count"] == 10
    assert not warned(diagnosed(odd, exclude="5", **PLAIN), "outlier")
    assert warned(diagnosed(in_a_bath(line() - 1.2e-3), **PLAIN), "intercept is negative")
    assert warned(diagnosed(in_a_bath(6e-3 - line()), **PLAIN), "slope is negative")
    assert warned(diagnosed(in_a_bath(line(FLOWS + 2), FLOWS + 2), **PLAIN), "narrow")
    assert warned(
        diagnosed(in_a_bath(line(), inlet=np.linspace(10, 40, 10))), "water temperature drifts"
    )
    slow = diagnosed(
        in_a_bath(line(FLOWS / 8), FLOWS / 8), case=REPORT_34 / "tubes/all-aluminum.yaml"
    )
    assert warned(slow, "laminar", "--exponent 0.333")
    faster = diagnosed(
        in_a_bath(line(FLOWS / 4), FLOWS / 4), case=REPORT_34 / "tubes/all-aluminum.yaml"
    )
    assert warned(faster, "transitional", "the power law needs")
    unmetered = two_streams(line(), FLOWS, np.resize([0.5, 1.5], 10))
    del unmetered["cold_flow"]
    assert warned(diagnosed(csv_of(**unmetered)), "second stream's flow varies")
    leaky = two_streams(line(), FLOWS, 2.0) | {"cold_flow": 1.6}
    assert warned(diagnosed(csv_of(**leaky)), "poor heat balance")


TWO_SERIES = csv_of(
    flow=[1, 2, 1.5] * 2, inlet=[20] * 3 + [70] * 3, outlet=[27, 23.8, 24.8, 85, 78.6, 81], bath=130
)


def test_no_mend_is_offered_whose_fit_is_not_sound(write):
    (result,) = finrate.wilson(write("r.csv", TWO_SERIES))
    assert warned(result, "intercept is negative", "gives a sound fit")
    assert not warned(result, "Try")


def test_an_intercept_that_cannot_be_told_from_zero_is_serious(write, cli):
    outcome = cli("wilson", write("r.csv", TWO_SERIES), "--no-temperature-correction", "--strict")
    assert (outcome.status, "Not sound" in outcome.out) == (3, True)
    assert "[serious: no-intercept]" in outcome.err


@pytest.mark.parametrize("seed", range(20))
def test_the_finding_follows_scipys_interval(write, seed):
    rng = np.random.default_rng(seed)
    y = (rng.uniform(0, 3e-4) + 8e-4 * FLOWS**-0.8) * rng.normal(1, 0.05, len(FLOWS))
    theirs = stats.linregress(FLOWS**-0.8, y)
    half_width = stats.t.ppf(0.975, len(FLOWS) - 2) * theirs.intercept_stderr
    found = codes(finrate.wilson(write("r.csv", in_a_bath(y)), **PLAIN)[0])
    assert ("no-intercept" in found) == (0 < theirs.intercept <= half_width)


def test_a_flat_plot_has_a_sound_intercept_and_no_film(write):
    y = 0.01 + 1e-6 * FLOWS**-0.8 + 2e-5 * np.resize([1, -1], len(FLOWS))
    (result,) = finrate.wilson(write("r.csv", in_a_bath(y)), **PLAIN)
    assert warned(result, "slope against the inside flow cannot be told from zero")
    assert "no-intercept" not in codes(result)


def test_too_little_to_fit_is_refused(write, cli):
    for flow, words in (FLOWS[:2], "at least 3"), (np.ones(5), "same inside flow"):
        assert words in cli("wilson", write("r.csv", in_a_bath(line(flow), flow))).err
    outcome = cli(
        "wilson", WATER_RUNS, "--group=tube", "--group=series", "--min-flow=9400", "--format=json"
    )
    assert (outcome.status, len(outcome.records)) == (1, 5)


@pytest.mark.campaign
def test_a_long_file_keeps_a_short_table(write, cli):
    flow = np.linspace(0.2, 1.2, 5000)
    out = cli("wilson", write("r.csv", in_a_bath(line(flow), flow))).out
    assert len(out.splitlines()) < 90
    assert "of 5000 runs" in out


@pytest.mark.parametrize(("inlet", "bath", "power"), [(20.0, 70.0, 0.4), (70.0, 20.0, 0.3)])
def test_the_inside_constant_has_dittus_and_boelters_power_of_prandtl(write, inlet, bath, power):
    path = write("r.csv", in_a_bath(line(), inlet=inlet, bath=bath))
    case = REPORT_34 / "tubes/all-aluminum.yaml"
    (result,) = finrate.wilson(path, case=case, units="si", temperature_correction=False)
    constants = []
    for run in result["runs"]:
        rise = (bath - inlet) * -np.expm1(-1 / (line(run["flow"]) * run["flow"] * 4000))
        fluid = water.liquid(273.15 + inlet + rise / 2)
        nusselt = run["inside_coefficient"] * 1.010 * 0.0254 / fluid.conductivity
        constants.append(nusselt / (run["reynolds"] ** 0.8 * fluid.prandtl**power))
    assert result["tube"]["inside_constant"] == pytest.approx(np.mean(constants), rel=0.005)


def test_duties_that_would_agree_with_the_flows_exchanged(write):
    runs = two_streams(line(), FLOWS, 3 * FLOWS)
    exchanged = runs | {"hot_flow": runs["cold_flow"], "cold_flow": runs["hot_flow"]}
    (result,) = finrate.runs(write("r.csv", csv_of(**exchanged)), inside="hot")
    assert warned(result, "two flows exchanged")
