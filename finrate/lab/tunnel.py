"""A coil in a wind tunnel: each run's air film and friction factor, and the laws through them."""

from math import exp, sqrt
from typing import NamedTuple

import numpy as np

from finrate.findings import Finding, Findings, Refusal, warnings_and_notes
from finrate.kinds import Kind
from finrate.lab.reduction import ReducedRuns
from finrate.lab.regression import Estimate, Regression, least_squares, outliers, student_t
from finrate.lab.rig import Rig
from finrate.lab.runs import RigStream, flow_varies, name_runs, steam_pressure
from finrate.numeric import Array, Real, known, magnitude
from finrate.physics.bundle.limits import film_warnings
from finrate.physics.bundle.outside.air_side import AirSide
from finrate.physics.bundle.rating import Bundle
from finrate.physics.fluids import water
from finrate.physics.from_flows import solve_bundle
from finrate.physics.model import (
    STEAM,
    WATER,
    Case,
    GivenProperties,
    Properties,
    Requirement,
    Side,
    Stream,
    Substance,
)
from finrate.physics.tube.limits import tube_warnings

_FIRST_FILM, _MOST_FILM = 30.0, 1e5  # W/m² K
_MOST_ROUNDS = 40
_SETTLED_MARGIN, _MOST_MARGIN = 2e-6, 1e-3  # of area: at which to stop, and still to accept
_MOST_STEP = 10  # the factor by which one round may change the air side's resistance
_LEAST_EFFICIENCY = 0.6  # of the surface, as far as it lengthens a step
_ABOVE_BOILING = 1.5  # water is kept at this many times its vapour pressure
_ANY_LIQUID = Properties(1e3, 0.0, 1e-3, 0.1)
_USUAL_EXPONENTS = (0.3, 1.0)  # of Re
_WORST = {"re": -1, "share": -1, "value": 1}  # which end of a value a warning quotes
_LEAST_SHARE, _NEARLY_ALL, _NOTABLE_MISS = 0.5, 0.9, 0.01


class PowerFit(NamedTuple):
    """y = constant Re^exponent, by least squares on the logarithms."""

    regression: Regression
    reynolds: Array  # of the runs that it was fitted to

    @property
    def exponent(self) -> Estimate:
        return self.regression.estimate(1)

    @property
    def constant(self) -> float:
        return exp(self.regression.estimate(0).value)

    @property
    def constant_error(self) -> float:
        return self.constant * float(known(self.regression.estimate(0).error))

    @property
    def constant_interval(self) -> tuple[float, ...]:
        return tuple(exp(min(end, 700)) for end in known(self.regression.estimate(0).interval))

    @property
    def middle(self) -> float:
        """Return the Reynolds number at which the law is surest."""
        return float(np.exp(np.log(self.reynolds).mean()))

    @property
    def half_width(self) -> float:
        """Return half the width of the law's 95 % interval there, as a share."""
        fit = self.regression
        return student_t(fit.degrees_of_freedom) * sqrt(fit.variance / len(self.reynolds))

    def at(self, reynolds: Array) -> Array:
        return self.constant * reynolds**self.exponent.value


class TunnelTest(NamedTuple):
    reduced: ReducedRuns
    bundle: Bundle  # with a point for each run
    film: Array
    nusselt: Array
    friction_factor: Array | None
    air_share: Array  # of the resistance, with the fins' part
    heat_law: PowerFit | None
    friction_law: PowerFit | None

    @property
    def air(self) -> AirSide:
        return self.bundle.air

    @property
    def reynolds(self) -> Array:
        return np.asarray(self.air.reynolds)

    @property
    def colburn(self) -> Array:
        return np.asarray(self.nusselt / (self.reynolds * np.cbrt(self.air.properties.prandtl)))


def _stream(stream: RigStream, duty: Array) -> Stream:
    """Return a side as a stream to rate. A flow that is not measured follows from the duty."""
    if stream.steady:
        return Stream(STEAM, steam_pressure(stream.inlet), quality=1.0, condensing=True)
    fluid, pressure, substance = stream.fluid, stream.pressure, stream.fluid.substance
    heat = 1.0 if stream.specific_heat is None else stream.specific_heat
    flow = stream.flow
    if fluid.specific_heat or not substance:
        # With no substance only the specific heat counts, since the case must then give the film.
        own = (stream.properties or _ANY_LIQUID)._replace(specific_heat=heat)
        substance = Substance("given", "", fluid.name, given=GivenProperties(*own))
    elif substance == WATER:  # the reader has warned of any that would boil
        hottest = float(np.max([known(stream.inlet), known(stream.outlet)]))
        pressure = np.maximum(pressure, _ABOVE_BOILING * water.saturation_pressure(hottest))
    if flow is None or stream.specific_heat is None:
        flow = duty / (heat * stream.change)
    return Stream(substance, pressure, flow, pressure_given=False)


def _coil(rig: Rig, reduced: ReducedRuns) -> Case:
    """Return the case of the coil, with a point for each run and that run's duty required."""
    runs, case, inside = reduced.runs, rig.case, known(rig.case.inside)
    if runs.duty is not None or runs.outside.steady or runs.outside.properties is None:
        raise Refusal(
            "a tunnel test needs the air's inlet and outlet temperatures, and water or steam"
            " inside. Map them with --column, as outside_inlet and outside_outlet."
        )
    if runs.inside.fluids is not None or runs.outside.fluids is not None:
        raise Refusal("these runs are of several fluids. Part them with --group, by that column.")
    if runs.inside.steady and runs.inside.fluid.name != "steam":
        raise Refusal(
            "a steady temperature inside must be that of steam. Map it as steam_temperature."
        )
    if not (runs.inside.steady or runs.inside.fluid.known) and inside.film_coefficient is None:
        raise Refusal(
            "the film of {fluid} inside cannot be found. Name the fluid with --fluid, or give the"
            " case inside.film_coefficient.",
            fluid=runs.inside.fluid.name,
        )
    air = Side(None, case.outside.fouling, runs.outside.inlet, _stream(runs.outside, reduced.duty))
    inside = inside._replace(
        temperature=runs.inside.inlet, stream=_stream(runs.inside, reduced.duty)
    )
    asked = Requirement(reduced.duty)
    return case._replace(outside=air, inside=inside, whole_bundle=True, requirement=asked)


def _with_the_measured_duty(case: Case, count: int) -> tuple[Bundle, Array, Array]:
    """Return the coil at the air films that give the duties, those films, and the air's share.

    The area margin says what 1/U must be, and the air's part takes up the difference.
    """
    film = np.full(count, _FIRST_FILM)
    for _ in range(_MOST_ROUNDS):
        bundle = solve_bundle(case._replace(outside=case.outside._replace(film_coefficient=film)))
        terms, margin = bundle.tube.terms, known(bundle.margin).value
        air = terms.outside_film + terms.fin
        beyond = np.isnan(margin) | ((film >= _MOST_FILM) & (margin < 0))
        if (beyond | (magnitude(margin) < _SETTLED_MARGIN)).all():
            break
        ratio = np.clip(1 + np.nan_to_num(margin) * terms.total / air, 1 / _MOST_STEP, _MOST_STEP)
        power = 1 / np.maximum(bundle.tube.surface_efficiency, _LEAST_EFFICIENCY)
        film = np.minimum(film / ratio**power, _MOST_FILM)
    found = np.where(beyond | (magnitude(margin) > _MOST_MARGIN), np.nan, film)
    return bundle, found, np.asarray(air / terms.total)


def _naming_the_runs(finding: Finding, labels: list[str]) -> Refusal:
    """Return the refusal of some runs, with the values of the first of them."""
    where = np.broadcast_to(finding.where, len(labels))
    first = finding.at(where.shape, (where.argmax(),))
    runs = name_runs(labels, where)
    return Refusal("{runs}: " + first.text, first.key, True, runs=runs, **first.values)


def _fit(along: Real, values: Array | None, used: Array) -> PowerFit | None:
    reynolds = np.asarray(along)
    if values is None or used.sum() < 3 or not flow_varies(reynolds[used]):
        return None
    return PowerFit(
        least_squares([np.ones(used.sum()), np.log(reynolds[used])], np.log(values[used])),
        reynolds[used],
    )


def reduce_tunnel(reduced: ReducedRuns, rig: Rig) -> TunnelTest:
    """Return each run's air film and friction factor, and the power laws through them."""
    runs, used = reduced.runs, reduced.runs.roster.used
    coil = _coil(rig, reduced)
    try:
        bundle, film, share = _with_the_measured_duty(coil, len(used))
    except Refusal as refusal:
        raise _naming_the_runs(refusal.finding, runs.roster.labels) from None
    if (beyond := np.isnan(film) & used).any():
        raise Refusal(
            "no air film would give the duty of {runs}: the tube side and the wall alone resist "
            "too much. Check the case and the readings, or use --exclude.",
            runs=name_runs(runs.roster.labels, beyond),
        )
    air, factor = bundle.air, None
    nusselt = film * rig.tube.root_diameter / air.properties.conductivity
    if runs.pressure_drop is not None:
        friction = runs.pressure_drop - air.acceleration
        factor = friction * air.properties.density / (2 * bundle.layout.rows * air.mass_flux**2)
        if (beyond := (factor <= 0) & used).any():
            raise Refusal(
                "the pressure drop of {runs} is less than the air's acceleration takes. Check its"
                " unit.",
                runs=name_runs(runs.roster.labels, beyond),
            )
    heat_law = _fit(air.reynolds, nusselt / np.cbrt(air.properties.prandtl), used)
    return TunnelTest(
        reduced, bundle, film, nusselt, factor, share, heat_law, _fit(air.reynolds, factor, used)
    )


def _worst_run(finding: Finding, which: Array) -> int:
    """Return the run, among these, whose value a warning is to quote."""
    for name, sign in _WORST.items():
        if name in finding.values:
            badness = sign * np.asarray(finding.values[name])
            return int(np.where(which, badness, -np.inf).argmax())
    return int(which.argmax())


def _by_run(findings: Findings, labels: list[str], used: Array) -> Findings:
    """Return the findings that apply to runs in use, each with the names of its runs."""
    found = Findings()
    for finding in findings:
        which = used & finding.where
        if not which.any():
            continue
        n = _worst_run(finding, which)
        quoted = finding.at(used.shape, (n,))
        values = {**quoted.values, "runs": name_runs(labels, which), "run": labels[n]}
        where = "in {runs}"
        if finding.varies and which.sum() > 1:
            where += ", as in run {run}"
        found.append(quoted._replace(text=f"{where}: {quoted.text}", values=values))
    return found


def _run_warnings(test: TunnelTest) -> Findings:
    """Return the warnings that each apply to some of the runs."""
    roster, bundle, each_run = test.reduced.runs.roster, test.bundle, Findings()
    each_run.add(
        test.air_share < _LEAST_SHARE,
        Kind.WEAK_TEST,
        "the air side is only {share:fraction} of the resistance, so its film leans on the tube "
        "side and the wall as the case has them. Raise the flow inside.",
        share=test.air_share,
    )
    each_run.add(
        bundle.effectiveness > _NEARLY_ALL,
        Kind.WEAK_TEST,
        "the effectiveness is {value:number}, so near 1 that a small error in a temperature makes "
        "a large one in the film. Test fewer rows, or at higher flows.",
        value=bundle.effectiveness,
    )
    for name, law in ("Nu", test.heat_law), ("f", test.friction_law):
        odd = np.zeros_like(roster.used)
        if law:
            odd[roster.used] = outliers(law.regression, np.full(len(law.reynolds), _NOTABLE_MISS))
        each_run.add(
            odd,
            Kind.OUTLIER,
            f"a possible outlier of {name}, kept in the fit. If it is at fault, use --exclude.",
        )
    if bundle.exchanger.inside.film_coefficient is None:
        each_run += film_warnings(bundle)
    distinct = warnings_and_notes(each_run + tube_warnings(bundle.tube))[0]
    return _by_run(distinct, roster.labels, roster.used)


def tunnel_warnings(test: TunnelTest, rig: Rig) -> Findings:
    """Return the warnings of a tunnel test: of its heat balance, its runs and its laws."""
    found = _run_warnings(test)
    low, high = _USUAL_EXPONENTS
    found.add(
        test.heat_law is None,
        Kind.WEAK_TEST,
        "no law is fitted: that needs three runs, and an air flow that varies by over 10 %.",
    )
    found.add(
        test.heat_law is not None and not low <= test.heat_law.exponent.value <= high,
        Kind.UNUSUAL_VALUE,
        "the exponent of Re is outside the usual 0.3 to 1. Check the case's tube side and the"
        " readings.",
    )
    found.add(
        rig.tube.bond is None and rig.tube.liner is not None,
        Kind.TAKEN_OFF,
        "the case gives no bond, so any bond resistance is counted in the air film. The laws then"
        " hold only with no bond in `rate`.",
    )
    return Findings(test.reduced.warnings + found + rig.fouling_warnings)
