"""Whether the flow in the tube was turbulent, as a Wilson plot's default exponent assumes.

Re = 4 W / (π d μ), so a flow and a viscosity say in which bore a run is turbulent, with no case.
"""

from math import pi

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.lab.rig import Rig
from finrate.lab.runs import FlowRuns, name_runs
from finrate.lab.wilson import WilsonPlot
from finrate.numeric import Array, known
from finrate.physics.bundle.inside.one_phase import LAMINAR_LIMIT, TURBULENT_LIMIT

SMALLEST_USUAL_BORE = 0.008  # a wider bore, or tubes in parallel, can only lower Re
_FEWEST_RUNS = 3  # for a fit
_TURBULENT_EXPONENTS = 0.6  # and above


def reynolds_in(runs: FlowRuns, bore: float, circuits: float = 1.0) -> Array | None:
    """Return each run's Reynolds number in this bore, if its flow and viscosity are known."""
    stream = runs.inside
    if stream.flow is None or stream.properties is None:
        return None
    reynolds: Array = 4 * stream.flow / (circuits * pi * bore * stream.properties.viscosity)
    return reynolds


def turbulent_bore(runs: FlowRuns) -> float | None:
    """Return the widest bore in which every run that is used would be turbulent."""
    in_a_metre = reynolds_in(runs, 1.0)
    if in_a_metre is None or not runs.roster.used.any():
        return None
    return float(in_a_metre[runs.roster.used].min() / TURBULENT_LIMIT)


def _slow_runs(runs: FlowRuns, reynolds: Array) -> Findings:
    """Return the warnings of runs that are too slow for a turbulent film's power law."""
    found, used = Findings(), runs.roster.used
    advice = "Test above {flow:mass_flow}."
    if (used & (reynolds >= TURBULENT_LIMIT)).sum() >= _FEWEST_RUNS:
        advice = "Try --min-flow '{flow:mass_flow}'."
    turbulent_flow = known(runs.inside.flow) * TURBULENT_LIMIT / reynolds
    regimes = {"laminar": (0, LAMINAR_LIMIT), "transitional": (LAMINAR_LIMIT, TURBULENT_LIMIT)}
    for regime, (low, high) in regimes.items():
        slow = used & (low <= reynolds) & (reynolds < high)
        if slow.any():
            found.add(
                True,
                Kind.CORRELATION_RANGE,
                "the flow is {regime} in {runs} (Reynolds number down to {least:number}), and "
                "the power law needs 10000 or more. " + advice,
                regime=regime,
                runs=name_runs(runs.roster.labels, slow),
                least=reynolds[slow].min(),
                flow=turbulent_flow[slow].max(),
            )
    return found


def _reynolds(plot: WilsonPlot, rig: Rig | None) -> Array | None:
    """Return that of the fitted inside flow: in the case's tube, or the most that it can be."""
    if plot.plotted.side != "inside":
        return None
    if rig is None:
        return reynolds_in(plot.reduced.runs, SMALLEST_USUAL_BORE)
    return reynolds_in(plot.reduced.runs, float(rig.tube.bore), rig.circuits)


def is_laminar(plot: WilsonPlot, rig: Rig | None) -> bool:
    """Return whether runs are laminar, and leaving them out is not known to mend the fit."""
    reynolds = _reynolds(plot, rig)
    if reynolds is None or reynolds[plot.used].min() >= LAMINAR_LIMIT:
        return False
    return rig is None or (reynolds[plot.used] >= TURBULENT_LIMIT).sum() < _FEWEST_RUNS


def regime_warnings(plot: WilsonPlot, rig: Rig | None) -> Findings:
    """Return the findings of runs whose flow does not suit the exponent of their fit."""
    found, runs = Findings(), plot.reduced.runs
    reynolds = _reynolds(plot, rig)
    if reynolds is None:
        return found
    if not is_laminar(plot, rig):
        return _slow_runs(runs, reynolds) if rig else found

    laminar = plot.used & (reynolds < LAMINAR_LIMIT)
    exponent = plot.options.exponent
    is_turbulent_law = exponent is not None and exponent >= _TURBULENT_EXPONENTS
    text = "the flow is laminar in {runs} (Reynolds number down to {least:number}"
    text += ")" if rig else ", even in a bore of {bore:length})"
    found.add(
        is_turbulent_law,
        Kind.LAMINAR_FIT if plot.options.exponent_is_default else Kind.CORRELATION_RANGE,
        text + ", and the exponent {exponent:number} is for turbulent flow. The intercept may "
        "then be many times too high, however close its interval. A laminar film goes as the cube "
        "root of the flow: give --exponent 0.333. It is nearly all of the resistance, so that fit "
        "gives the film well, and the intercept only roughly.",
        runs=name_runs(runs.roster.labels, laminar),
        least=reynolds[laminar].min(),
        bore=SMALLEST_USUAL_BORE,
        exponent=exponent,
    )
    found.add(
        rig is not None and not is_turbulent_law and not laminar[plot.used].all(),
        Kind.CORRELATION_RANGE,
        "the flow is not laminar in {runs}, as it is in the others, and one exponent cannot suit "
        "both. Leave out one kind with --exclude.",
        runs=name_runs(runs.roster.labels, plot.used & ~laminar),
    )
    return found
