"""The working of film coefficients and friction."""

from finrate.numeric import Real, known
from finrate.physics.bundle.inside.one_phase import TubeFlow
from finrate.physics.bundle.outside.air_side import AirSide
from finrate.physics.bundle.outside.films import film_law
from finrate.physics.bundle.outside.friction import FRICTIONS
from finrate.physics.model import MEASURED, Properties
from finrate.physics.result import Rating
from finrate.reports.rating.bundle.flow_tables import FILM_TITLES, FRICTION_TITLES, REGIMES
from finrate.reports.render.blocks import Step
from finrate.reports.render.steps import Steps

_WALL = " × (μ/μ_w)^0.14"
_NUSSELT = {
    "laminar": "Nu = (3.66 + 0.0668 Re Pr (d_i/L) / (1 + 0.04 (Re Pr d_i/L)^(2/3)))" + _WALL,
    "transitional": "Nu = (linear in Re, from Hausen's at 2300 to Gnielinski's at 10000)" + _WALL,
    "turbulent": "Nu = (f/8)(Re − 1000) Pr / (1 + 12.7 √(f/8) (Pr^(2/3) − 1))" + _WALL,
    "tape": (
        "Nu = 4.612 ((1 + 0.0951 Gz^0.894)^2.5 + 6.413e-9 (Sw Pr^0.391)^3.835)^0.2 (μ/μ_w)^0.14 "
        "to Sw = 1400; 0.023 Re^0.8 Pr^0.4 φ^0.8 ψ^0.2 (1 + 0.769/y) (μ/μ_w)^n from Re = 10000; "
        "linear between"
    ),
    "stratified": "Nu = 0.761 d_i (ρ (ρ − ρ_v) g / (μ Γ))^(1/3), with Γ condensed per length",
    "condensing": "Nu = 0.023 Re^0.8 Pr^0.4 ((1 − x)^0.8 + 3.8 x^0.76 (1 − x)^0.04 / p_r^0.38)",
}


def _properties(steps: Steps, title: str, properties: Properties) -> None:
    values = [steps.measure(value, name) for name, value in properties._asdict().items()]
    steps.append(Step(title, "", "ρ, c_p, μ, k", [", ".join(values)]))


def _film(
    steps: Steps, title: str, equation: str, numbers: str, value: Real, multiplier: Real
) -> None:
    if multiplier != 1:
        equation, numbers = f"{equation} × multiplier", f"{numbers} × {steps.number(multiplier)}"
    steps.add(title, "", equation, numbers, value * multiplier, "coefficient")


def _air(steps: Steps, rating: Rating, air: AirSide) -> None:
    n, properties = steps.number, air.properties
    root = n(rating.case.tube.root_diameter, "length")
    _properties(steps, "Outside fluid, at its mean temperature", properties)
    mass_flux = air.mass_flux
    numbers = f"{n(air.face_mass_flux, 'mass_flux')} / {n(air.passage.open_fraction)}"
    steps.add(
        "Mass flux in the narrowest gap", "", "G = G_face / σ", numbers, mass_flux, "mass_flux"
    )
    numbers = f"{n(mass_flux, 'mass_flux')} × {root} / {n(properties.viscosity, 'viscosity')}"
    steps.add("Outside Reynolds number", "", "Re = G d_r / μ", numbers, air.reynolds, "number")
    if rating.case.outside.film_coefficient is not None:
        return
    law = film_law(air.passage, air.bank, air.bank.correlation)
    terms = [
        f"{law.constant:g} Re^{law.exponent:g} Pr^(1/3)",
        *(symbol if power == 1 else f"({symbol})^{power}" for symbol, _, power in law.ratios),
    ]
    factors = [
        f"{law.constant:g}",
        f"{n(air.reynolds)}^{law.exponent:g}",
        f"{n(properties.prandtl)}^(1/3)",
    ]
    factors += [n(value) + f"^{power}" * (power != 1) for _, value, power in law.ratios]
    if law.row_factor != 1:
        terms, factors = [*terms, "× row factor"], [*factors, n(law.row_factor)]
    source = FILM_TITLES[air.bank.correlation]
    steps.add(
        "Outside Nusselt number",
        source,
        f"Nu = {' '.join(terms)}",
        " × ".join(factors),
        air.chosen.number,
        "number",
    )
    numbers = f"{n(air.chosen.number)} × {n(properties.conductivity, 'conductivity')} / {root}"
    _film(
        steps,
        "Outside film",
        "h_o = Nu k / d_r",
        numbers,
        air.chosen.value,
        rating.case.outside.multiplier,
    )


def _moisture(steps: Steps, rating: Rating) -> None:
    gas, n, wet = known(rating.fluids[0]), steps.number, rating.whole and rating.whole.humidity
    if (acid := gas.acid_dew_point) is not None:
        formula = (
            "1000 K/T = 2.276 − 0.0294 a − 0.0858 b + 0.0062 a b, with a = ln p_H2O and b = ln "
            "p_SO3"
        )
        water, trioxide = (
            n(each * gas.pressure / 133.322)
            for each in (known(gas.stream.moisture), gas.stream.trioxide)
        )
        numbers = f"that at {water} and {trioxide} mmHg"
        steps.add("Acid dew point", "Verhoff and Banchero", formula, numbers, acid, "temperature")
    if wet and wet.wet_share:
        film = rating.tube.conditions.outside_film
        formula = "M h_o, where M is all the heat over its sensible part"
        numbers = f"{n(wet.wetting)} × {n(film / wet.wetting, 'coefficient')}"
        steps.add("Outside film, wet", "a mean of the cells", formula, numbers, film, "coefficient")


def _tube_flow(steps: Steps, rating: Rating, flow: TubeFlow, where: str) -> None:
    n, properties, inside = steps.number, flow.properties, known(rating.case.inside)
    bore = n(rating.case.tube.bore, "length")
    _properties(
        steps, ("Inside fluid" if flow.quality is None else "Condensate") + where, properties
    )
    numbers = (
        f"4 × {n(flow.mass_flow, 'mass_flow')} / (π × {bore} ×"
        f" {n(properties.viscosity, 'viscosity')})"
    )
    steps.add(
        "Inside Reynolds number", "", "Re = 4 W / (π d_i μ)", numbers, flow.reynolds, "number"
    )
    if inside.film_coefficient is not None:
        return
    state = (
        f"μ/μ_w = {n(flow.viscosity_ratio)}" if flow.quality is None else f"x = {flow.quality:.3f}"
    )
    if flow.quality is not None and not rating.bundle:
        state = "as a mean over x from 1 to 0"
    numbers = f"that at Re = {n(flow.reynolds)}, Pr = {n(properties.prandtl)}, {state}"
    nusselt = flow.nusselt / flow.condensate_share
    steps.add(
        "Inside Nusselt number",
        REGIMES[str(flow.regime)],
        _NUSSELT[str(flow.regime)],
        numbers,
        nusselt,
        "number",
    )
    numbers = f"{n(nusselt)} × {n(properties.conductivity, 'conductivity')} / {bore}"
    if flow.sensible > 0:
        own = flow.coefficient / flow.condensate_share
        steps.add("Condensate's film", "", "h_c = Nu k / d_i", numbers, own, "coefficient")
        numbers = (
            f"1 / (1/{n(own, 'coefficient')} + "
            f"{n(flow.sensible)}/{n(flow.vapour_film, 'coefficient')})"
        )
        formula = (
            "h_i = 1 / (1/h_c + Z/h_g), and at least Z h_g; Z = x c_p,g dT/dh, and h_g is the "
            "vapour's alone"
        )
        _film(
            steps,
            "Inside film, by Silver, Bell and Ghaly",
            formula,
            numbers,
            flow.coefficient,
            inside.multiplier,
        )
        return
    _film(steps, "Inside film", "h_i = Nu k / d_i", numbers, flow.coefficient, inside.multiplier)


def film_steps(steps: Steps, rating: Rating) -> None:
    if rating.air:
        _air(steps, rating, rating.air)
        _moisture(steps, rating)
    if rating.bundle:
        row, flow = rating.bundle.sample_cell
        _tube_flow(
            steps,
            rating,
            flow,
            f", in one cell: midway along {f'row {row}' if rating.whole else 'the tube'}",
        )
    elif rating.flow:
        _tube_flow(steps, rating, rating.flow, "")


def friction_steps(steps: Steps, air: AirSide) -> None:
    if not air.drops:
        return
    n, bank, gap, chosen = steps.number, air.bank, air.passage, air.drops[air.bank.friction]
    if bank.friction == MEASURED:
        laws = known(bank.measured)
        formula, numbers = f"f = {laws.friction_constant:g} Re^{laws.friction_exponent:g}", ""
    else:
        formula = FRICTIONS[bank.friction].formula
        sizes = {
            "P_t": gap.transverse_pitch,
            "P_l": gap.longitudinal_pitch,
            "P_d": gap.diagonal_pitch,
            "s/H": None,
        }
        numbers = f"that at Re = {n(air.reynolds)}" + "".join(
            f", {symbol} = {n(size, 'length') if size else n(gap.spacing / gap.height)}"
            for symbol, size in sizes.items()
            if symbol in formula
        )
    steps.add(
        "Outside friction factor",
        FRICTION_TITLES[bank.friction],
        formula,
        numbers,
        chosen.number,
        "number",
    )
    formula = "Δp = 2 f rows G²/ρ"
    numbers = (
        f"2 × {n(chosen.number)} × {bank.rows} ×"
        f" ({steps.measure(air.mass_flux, 'mass_flux')})² /"
        f" {steps.measure(air.properties.density, 'density')}"
    )
    if bank.friction_multiplier != 1:
        formula, numbers = f"{formula} × multiplier", f"{numbers} × {n(bank.friction_multiplier)}"
    if air.acceleration:
        formula += " + the part counted of (1 + σ²) G² (1/ρ_out − 1/ρ_in)/2"
        numbers += f" + {steps.measure(air.acceleration, 'air_pressure_drop')}"
    steps.add("Outside pressure drop", "", formula, numbers, air.pressure_drop, "air_pressure_drop")
