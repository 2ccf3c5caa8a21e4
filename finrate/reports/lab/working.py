"""The working of a Wilson plot and of a bond study, as Report 34's appendices set it out."""

from math import pi

from finrate.lab.abscissa import FilmTerm
from finrate.lab.acceptance import BondStudy
from finrate.lab.bond import BondedTube
from finrate.lab.comparison import BondEstimate, ComparedTube, Comparison
from finrate.lab.reduction import ReducedRuns
from finrate.lab.rig import Rig
from finrate.lab.runs import Roster
from finrate.numeric import known
from finrate.reports.lab.results import RunsResult, WilsonResult
from finrate.reports.lab.wilson import abscissa, property_factor
from finrate.reports.render.blocks import Working
from finrate.reports.render.steps import Steps
from finrate.units.quantities import System

_MOST_WORKED = 3  # tubes of a batch


def _overall(steps: Steps, name: str, rig: Rig, intercept: float) -> None:
    area, tube = known(rig.area), rig.tube
    steps.let("area", A=area, A_bare=tube.bare_area)
    steps.let("inverse_conductance", a=intercept)
    if rig.given_area is None:
        steps.let("area_per_length", A_fin=rig.area_per_length - pi * tube.root_diameter)
        steps.let("length", d_r=tube.root_diameter, L=tube.finned_length)
        formula = "(π d_r + A_fin) L + A_bare"
        if rig.tubes > 1:
            formula = f"{rig.tubes} ({formula}), for all the tubes"
        steps.add(f"{name}area in the bath", f"A = {formula}", area, "area", "appendix A")
    steps.add(f"{name}U at infinite flow", "U_o = 1 / (a A)", 1 / (intercept * area), "coefficient")


def _films(steps: Steps, name: str, u: float, effective: float | None, true: float | None) -> None:
    if effective:
        steps.let("coefficient", U_o=u)
        steps.let("resistance", R_rest=1 / u - 1 / effective)
        formula = (
            "h_eff = 1 / (1/U_o − R_rest), where R_rest is the walls out to d_e, and any bond, "
            "fouling and inside film"
        )
        source = "Report 34, equation 6"
        steps.add(f"{name}effective outside film", formula, effective, "coefficient", source)
    if true:
        formula = (
            "h_o = the film at which the data book's equation 4.5, with the exact fin efficiency,"
            " gives that U_o"
        )
        steps.add(f"{name}true outside film", formula, true, "coefficient")


def _run_steps(reduced: ReducedRuns, system: System, i: int) -> Steps:
    """Return the steps to the duty and the mean temperature difference of run i."""
    runs, steps = reduced.runs, Steps(system, i)
    steps.let("duty", Q=reduced.duty)
    steps.let("temperature_difference", ΔT=reduced.difference)
    if runs.difference is not None:
        return steps
    for side, stream in ("inside", runs.inside), ("outside", runs.outside):
        if stream.duty is not None:
            steps.let("temperature", t_in=stream.inlet, t_out=stream.outlet)
            steps.let("mass_flow", W=stream.flow)
            steps.let("specific_heat", c_p=known(stream.capacity) / known(stream.flow))
            formula, source = f"Q_{side[0]} = W c_p |t_out − t_in|", "Report 34, appendix E"
            steps.add(f"Duty of the {side} stream", formula, stream.duty, "duty", source)
    if reduced.imbalance is not None:
        formula = "Q = (Q_i + Q_o) / 2" if len(runs.duty_of) > 1 else f"Q = Q_{runs.duty_of[0][0]}"
        steps.add("Duty", formula, reduced.duty, "duty")
    first, second = runs.outside.outlet, runs.outside.inlet
    if runs.arrangements[i] == "parallel":
        first, second = second, first
    steps.let("temperature", t_in=runs.inside.inlet, t_out=runs.inside.outlet)
    steps.let("temperature", T_1=first, T_2=second)
    a, b = "|T_1 − t_in|", "|T_2 − t_out|"
    mean = f"({a} + {b}) / 2" if reduced.arithmetic_mean else f"({a} − {b}) / ln({a} / {b})"
    formula = f"ΔT = {mean}, with t inside and T outside"
    if runs.arrangements[i] == "cross" and not reduced.arithmetic_mean:
        steps.let(NTU=runs.inside.change / reduced.difference)
        formula = "ΔT = |t_out − t_in| / NTU, the inside NTU at which marching gives both outlets"
    steps.add("Temperature difference", formula, reduced.difference, "temperature_difference")
    return steps


def _of_a_run(steps: Steps, roster: Roster) -> Working:
    group = f" of {roster.group}" if roster.group else ""
    return Working(f"Working, for run {roster.labels[steps.run]}{group}", steps)


def runs_working(result: RunsResult, system: System) -> Working:
    """Return the steps from the first run's readings to its UA."""
    reduced = result.reduced
    steps = _run_steps(reduced, system, int(result.roster.used.argmax()))
    steps.add("Conductance", "UA = Q / ΔT", reduced.ua, "conductance")
    if result.area:
        steps.let("area", A=result.area)
        steps.add("Overall coefficient", "U_o = UA / A", reduced.ua / result.area, "coefficient")
    if reduced.effectiveness is not None:
        formula = "ε = Q / ((W c_p)_min |t_i − t_o| at the inlets)"
        steps.add("Effectiveness", formula, reduced.effectiveness)
    return _of_a_run(steps, result.roster)


def _property_steps(steps: Steps, term: FilmTerm, slope: float, symbol: str) -> None:
    """Add the steps to F, the factor for the fluid's properties in the modified plot."""
    film = known(term.film)
    steps.let("viscosity", μ=film.viscosity)
    steps.let("conductivity", k=film.conductivity)
    steps.let(Pr=film.prandtl)
    symbols = "k Pr μ"
    if film.wall is not None:
        steps.let("temperature", t=term.stream.mean)
        steps.let("inverse_conductance", b=slope, c=slope)
        steps.let(x=term.x, x_o=term.x)
        resistance = "b x" if symbol == "x" else "c x_o"
        sign = "+" if term.stream.direction[steps.run] > 0 else "−"
        title, source = f"Wall on the {term.side}", "the fit is repeated until this settles"
        steps.add(
            title, f"t_w = t {sign} Q {resistance}", film.wall.temperature, "temperature", source
        )
        steps.let("viscosity", μ_w=film.viscosity / film.wall.viscosity_ratio)
        symbols += " μ_w"
    formula = f"F = {property_factor(term)}, over its geometric mean in the runs"
    title, source = f"Properties of the {term.side} fluid", "Briggs and Young, 1969"
    steps.add(title, formula, term.correction, source=source, numbers=steps.at(symbols))


def _abscissa_steps(
    steps: Steps, term: FilmTerm, slope: float, symbol: str, system: System
) -> None:
    if term.form == "modified":
        _property_steps(steps, term, slope, symbol)
    numbers = f"{steps.number(term.flow)}^{steps.number(term.exponent.value)}"
    if term.form != "plain":
        numbers = f"{steps.number(term.correction)} × {numbers}"
    steps.add("Abscissa", abscissa(term, system, symbol), term.x, numbers=f"1 / ({numbers})")


def wilson_working(result: WilsonResult, system: System) -> Working:
    """Return the steps from the first run's readings to its point, and on to the tube's films."""
    wilson, films = result.wilson, result.films
    steps = _run_steps(wilson.reduced, system, int(wilson.used.argmax()))
    steps.add("Ordinate", "y = ΔT / Q", wilson.reduced.y, "inverse_conductance")
    for term, slope, symbol in zip(wilson.terms, wilson.slopes, ("x", "x_o"), strict=False):
        _abscissa_steps(steps, term, slope.value, symbol, system)
    formula = f"a = y at x = 0, by least squares over {wilson.count} runs"
    steps.add("Intercept", formula, wilson.intercept.value, "inverse_conductance")
    if films and result.overall:
        _overall(steps, "Tube: ", films.rig, wilson.intercept_at_mean_outside_flow.value)
        _films(steps, "Tube: ", result.overall.value, films.effective_film, films.true_film)
    return _of_a_run(steps, result.roster)


def _specimen(steps: Steps, study: Comparison, tube: ComparedTube) -> None:
    rig, name, base = tube.specimen.rig, f"{tube.specimen.name}: ", study.reference.specimen.rig
    steps.let(r=rig.bond_ratio)
    steps.let("coefficient", U_o=tube.overall_coefficient)

    def bond(method: str, terms: str, words: str, found: BondEstimate, source: str) -> None:
        formula = f"R_b = (1/U_o − {terms}) / r, where r is A_o/A_b{words}"
        steps.add(name + method, formula, found.resistance.value, "resistance", source)

    if tube.intercept:
        _overall(steps, name, rig, tube.intercept.value)
        steps.let("resistance", R_rest=rig.young_resistance(0.0))
        words = " and R_rest the walls and fouling"
        bond("young", "1/h_eff − R_rest", words, known(tube.young), "Report 34, equation 7")
    else:
        steps.let("resistance", R_ref=base.known_bond * base.bond_ratio)
        terms, words = "1/U_ref", ""
        if base.known_bond:
            terms, words = "1/U_ref + R_ref", " and R_ref the reference's own bond"
        bond("young", terms, words, known(tube.young), "Report 34, equation 5")
    if tube.network:
        own_bond = tube.network.resistance.value * rig.bond_ratio
        steps.let("resistance", R_rest=1 / tube.overall_coefficient - own_bond)
        words = " and R_rest this tube's other terms at the true h_o"
        bond("network", "R_rest", words, tube.network, "data book, equation 4.5")


def _interval(steps: Steps, tube: BondedTube) -> None:
    bond = tube.bond
    if bond.half_width is None:
        return
    steps.let("resistance", e_runs=bond.scatter, e_instruments=bond.instruments)
    steps.let("resistance", e_unlike=bond.unlike_tests, e_steam=bond.steam_film)
    formula = "e = √(e_runs² + e_instruments²) + e_unlike + e_steam"
    steps.add(f"{tube.name}: half the 95 % interval", formula, bond.half_width, "resistance")


def bond_working(study: BondStudy, system: System) -> Working:
    """Return the steps from the reference's U to each tube's bond; in a batch, to the worst few."""
    steps, comparison = Steps(system), study.comparison
    reference = comparison.reference
    name = f"{reference.specimen.name}: "
    if reference.intercept:
        _overall(steps, name, reference.specimen.rig, reference.intercept.value)
    if comparison.steam_film:
        formula = "h_i = the mean along the tube of Shah's film or Nusselt's, whichever is higher"
        steps.add(f"{name}steam film", formula, comparison.steam_film, "coefficient")
    u = reference.overall_coefficient
    _films(steps, name, u, comparison.effective_film, comparison.true_film)
    steps.let("coefficient", U_ref=u)
    tubes = study.worst_first[:_MOST_WORKED] if study.is_batch else study.tubes
    for tube in tubes:
        _specimen(steps, comparison, tube.tested.compared)
        _interval(steps, tube.tested)
    is_whole = len(tubes) == len(study.tubes)
    return Working("Working" if is_whole else f"Working, for the worst {len(tubes)} tubes", steps)
