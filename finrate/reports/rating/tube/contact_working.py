"""The working of a predicted bond."""

from finrate.numeric import known
from finrate.physics.fluids import air
from finrate.physics.tube import contact as law
from finrate.physics.tube.rating import TubeRating
from finrate.reports.render.steps import Steps


def bond_steps(steps: Steps, rating: TubeRating) -> None:
    (problem, contact, _), given = known(rating.predicted), known(rating.tube.bond)
    tube, fit, made_at = rating.tube, problem.fit, given.fabrication_temperature
    steps.let("length", r_b=fit.radius)
    steps.let("stress", p_0=given.contact_pressure, p_ref=law.CALIBRATION_PRESSURE)
    steps.let(w=fit.fin_weight, Δε=fit.initial_interference / fit.radius)
    formula = "C = the radial give of shell and core together, per contact pressure"
    steps.add("Compliance of the fit", formula, fit.compliance, "compliance", "Lamé's equations")
    formula = "δ_0 = r_b Δε, the shell's growth less the core's with all at the release temperature"
    formula = formula if given.contact_pressure is None else "δ_0 = p_0 C"
    steps.add("Interference as made", formula, fit.initial_interference, "length")
    parts = [
        ("fin", "fins", tube.fins.metal, contact.fin_temperature),
        ("root", "root", tube.metal, contact.ring_temperature),
        ("core", "liner" if tube.liner else "tube", fit.core_metal, contact.core_temperature),
    ]
    for part, name, metal, at in parts if tube.liner else parts[::2]:
        strain = metal.strain(made_at, at)
        mean = strain / (at - made_at) if at != made_at else metal.mean_expansion(at)
        steps.let("expansion", α=mean)
        steps.let("temperature", T=at, T_0=made_at)
        title = f"Growth of the {name}, at the mean temperature that R_b leads to"
        steps.add(title, f"ε_{part} = α (T − T_0)", strain)
    shell = "(1 − w) ε_root + w ε_fin" if tube.liner else "ε_fin"
    formula = f"δ = δ_0 − r_b ({shell} − ε_core)"
    steps.add("Interference in service", formula, contact.interference, "length")
    steps.let("resistance", R_0=law.TOUCHING_RESISTANCE)
    steps.let("conductivity", k_air=air.conductivity(contact.gap_temperature))
    title, formula = "Bond resistance, open", "R_b = R_0 − δ / k_air"
    if contact.gap == 0:
        steps.add("Contact pressure", "p = δ / C", contact.pressure, "stress")
        title = "Bond resistance, in contact"
        formula = f"R_b = R_0 / (1 + 3 (p/p_ref)^{law.PRESSURE_EXPONENT})"
    formula = steps.multiplied(formula, given.multiplier)
    steps.add(title, formula, contact.resistance, "resistance", "an estimate")
