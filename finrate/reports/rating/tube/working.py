"""The working of a rating, as the data book sets it out: formula, numbers, result."""

from functools import partial

from finrate.numeric import Real, known
from finrate.physics.materials import Metal
from finrate.physics.result import Rating
from finrate.physics.tube.geometry import segment_area, solid_diameter
from finrate.physics.tube.rating import FinRating, HeatedTube
from finrate.physics.tube.serrated import rate_serrated
from finrate.reports.rating.tube.contact_working import bond_steps
from finrate.reports.rating.tube.tables import terms_shown
from finrate.reports.render.blocks import Working
from finrate.reports.render.steps import Steps
from finrate.units.quantities import System

_PER_LENGTH = "area_per_length"
_TERM_SYMBOLS = {
    "outside_film": "1/h_o",
    "outside_fouling": "R_fo",
    "fin": "R_fin",
    "crowding": "R_2D",
    "root_wall": "R_1",
    "bond": "R_bond",
    "liner_wall": "R_2",
    "inside_fouling": "R_3",
    "inside_film": "R_4",
}


def _areas(steps: Steps, rating: FinRating) -> None:
    fins, areas = rating.tube.fins, rating.areas
    steps.let("length", d_o=fins.diameter, H=rating.tube.fin_height, Y=fins.thickness)
    steps.let("length", Y_root=fins.root_thickness, Y_tip=fins.tip_thickness)
    steps.let("fin_density", N=fins.density)
    thickness = "Y_root" if fins.root_thickness != fins.tip_thickness else "Y"
    steps.add("Root area", f"A_root = π d_r (1 − N {thickness})", areas.root, _PER_LENGTH)
    if fins.segments:
        width, height = fins.segments
        steps.let("length", w=width, H_s=height, d_c=solid_diameter(fins))
        formula = "A_s = π d_c N (2 H_s (w + Y) + Y w)/w, with d_c = d_o − 2 H_s"
        steps.add("Segments' area", formula, segment_area(fins), _PER_LENGTH)
        formula = "A_fin = (π/2)(d_c² − d_r²) N + A_s"
    elif rating.method.convecting_tip:
        formula = "A_fin = (π/2)(d_o² − d_r²) N + π d_o Y_tip N"
    else:
        formula = "A_fin = (π/2)(d_o² − d_r²) N"
    steps.add("Fin area", formula, areas.fin, _PER_LENGTH)
    steps.add("Outside area", "A_o = A_root + A_fin", areas.outside, _PER_LENGTH)


def _serrated_fin(steps: Steps, rating: FinRating) -> None:
    m, segment, ring, whole = rate_serrated(rating.tube, rating.conditions.surface_resistance)
    steps.add("Segments' parameter", "m = H_s √(2 (Y + w) / ((1/h_o + R_fo) k_w Y w))", m)
    if ring is None:
        steps.add("Fin efficiency", "Φ = tanh(m)/m", segment)
    else:
        steps.add("Their efficiency", "Φ_s = tanh(m)/m", segment)
        steps.let(Φ_ring=ring)
        formula = "Φ = Φ_ring (1 − (1 − Φ_s) A_s/A_fin), where the ring has Φ_s A_s on its rim"
        steps.add("Fin efficiency", formula, whole.efficiency, source="Gardner, 1945")


def _gardner_efficiency(steps: Steps, rating: FinRating) -> None:
    fin = rating.fin
    if rating.method.convecting_tip:
        formula = (
            "Φ = 2a/(b² − a² + 2bc) × (P K1(a) − Q I1(a)) / (P K0(a) + Q I0(a)), with "
            "P = I1(b) + c I0(b), Q = K1(b) − c K0(b), c = m Y/2H"
        )
    else:
        formula = "Φ = 2a/(b² − a²) × (I1(b) K1(a) − K1(b) I1(a)) / (I1(b) K0(a) + K1(b) I0(a))"
    a = fin.parameter / (fin.shape.diameter_ratio - 1)
    b = a + fin.parameter
    numbers = f"that at a = m d_r/2H = {steps.number(a)} and b = m d_o/2H = {steps.number(b)}"
    steps.add("Fin efficiency", formula, fin.efficiency, source="Gardner, 1945", numbers=numbers)


def _solid_fin(steps: Steps, rating: FinRating) -> None:
    fin = rating.fin
    by_book = rating.method.fin_efficiency == "data-book"
    if by_book and rating.method.convecting_tip:
        height, diameter = "(H + Y_tip/2)", "(d_o + Y_tip)"
    else:
        height, diameter = "H", "d_o"
    formula = f"m = {height} √(2 / ((1/h_o + R_fo) k_w Y))"
    steps.add("Fin parameter", formula, fin.parameter, source="equation 4.2")
    if by_book:
        formula = f"Φ = 1 / (1 + (m²/3) √({diameter}/d_r))"
        steps.add("Fin efficiency", formula, fin.efficiency, source="equation 4.1")
    elif fin.shape.taper:
        formula = "Φ = the mean of θ over the fin, where (r y θ')' = (m/H)² Y r θ"
        source = "the fin equation, solved numerically"
        numbers = steps.at("m d_r d_o Y_root Y_tip")
        steps.add("Fin efficiency", formula, fin.efficiency, source=source, numbers=numbers)
    else:
        _gardner_efficiency(steps, rating)


def _fin(steps: Steps, rating: FinRating) -> None:
    steps.let("coefficient", h_o=rating.conditions.outside_film)
    steps.let("resistance", R_fo=rating.conditions.outside_fouling)
    steps.let("conductivity", k_w=rating.tube.fins.metal.conductivity)
    if rating.tube.fins.segments:
        _serrated_fin(steps, rating)
    else:
        _solid_fin(steps, rating)
    formula = "R_fin = (1 − Φ) / (A_root/A_fin + Φ) × (1/h_o + R_fo)"
    steps.add("Fin resistance", formula, rating.fin.resistance, "resistance", "equation 4.3")


def _wall(steps: Steps, title: str, outer: Real, inner: Real, metal: Metal, area: Real) -> None:
    steps.let("length", D=outer, d=inner, Δx=(outer - inner) / 2)
    steps.let("conductivity", k_w=metal.conductivity)
    steps.add(f"{title}, log-mean area", "A_m = π (D − d) / ln(D/d)", area, _PER_LENGTH)


def _network(steps: Steps, whole: Rating) -> None:
    rating = known(whole.network)
    tube, conditions = rating.tube, rating.conditions
    terms, areas = rating.terms, rating.areas
    source = "equation 4.4" if areas.bond is None else "equation 4.5"
    term = partial(steps.add, quantity="resistance", source=source)
    steps.let("length", d_b=tube.pressure_tube_diameter)
    steps.let("resistance", R_b=rating.bond_resistance, R_fi=conditions.inside_fouling)
    steps.let("coefficient", h_i=conditions.inside_film)
    _wall(steps, "Root wall", tube.root_diameter, tube.inside_diameter, tube.metal, areas.root_wall)
    term("Root wall", "R_1 = Δx A_o / (k_w A_m)", terms.root_wall)
    if tube.liner:
        area = known(areas.liner_wall)
        _wall(steps, "Liner wall", tube.inside_diameter, tube.bore, tube.liner.metal, area)
        term("Liner wall", "R_2 = Δx A_o / (k_w A_m)", terms.liner_wall)
    if rating.bond_resistance is not None:
        term("Bond", "R_bond = R_b A_o / (π d_b)", terms.bond)
    term("Inside fouling", "R_3 = R_fi A_o / (π d_i)", terms.inside_fouling)
    term("Inside film", "R_4 = (1/h_i) A_o / (π d_i)", terms.inside_film)
    if rating.conduction:
        steps.let("resistance", R_field=rating.total, R_1D=rating.total - terms.crowding)
        formula = "R_2D = R_field − R_1D, the field's 1/U_o less the other terms"
        nodes = f"finite elements, {rating.conduction.node_count} nodes"
        term("Crowding", formula, terms.crowding, source=nodes)
    total = " + ".join(_TERM_SYMBOLS[name] for name in terms_shown(whole))
    term("Overall coefficient", f"U_o = 1 / ({total})", 1 / rating.total, quantity="coefficient")
    if isinstance(rating, HeatedTube):
        steps.let("temperature", T_i=rating.inside_temperature, T_o=rating.outside_temperature)
        heat = rating.heat_per_length
        steps.add("Heat per length", "q = U_o A_o (T_i − T_o)", heat, "heat_per_length")


def rating_working(rating: Rating, system: System) -> Working:
    """Return every step of a rating, from the films to the fans."""
    steps = Steps(system)
    steps.let("length", d_r=rating.case.tube.root_diameter, d_i=rating.case.tube.bore)
    if any(rating.fluids):
        from finrate.reports.rating.bundle.flow_working import film_steps, friction_steps

        film_steps(steps, rating)
    _areas(steps, rating.tube)
    _fin(steps, rating.tube)
    if rating.worst_bond:
        bond_steps(steps, rating.worst_bond)
    if rating.network:
        _network(steps, rating)
    if rating.air:
        friction_steps(steps, rating.air)
    if rating.bundle:
        from finrate.reports.rating.bundle.working import bundle_steps, fan_steps

        bundle_steps(steps, rating.bundle)
        if rating.whole and rating.whole.fans:
            fan_steps(steps, rating.whole.fans)
    unit = "feet" if system == "US" else "metres"
    title = f"Working, with lengths in {unit}"
    if rating.bundle:
        title += ". The network has the cells' films and R_b, averaged by their UA"
        if rating.worst_bond:
            title += "; the bond's working is for its loosest cell"
    return Working(title, steps)
