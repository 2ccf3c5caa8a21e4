"""The working of a rating, as the data book sets it out: formula, numbers, result."""

from finrate.numeric import known
from finrate.physics.result import Rating
from finrate.physics.tube.fins import with_tip_as_height
from finrate.physics.tube.geometry import segment_area, solid_diameter
from finrate.physics.tube.rating import FinRating, HeatedTube
from finrate.physics.tube.serrated import rate_serrated
from finrate.reports.rating.tube.contact_working import bond_steps
from finrate.reports.rating.tube.tables import terms_shown
from finrate.reports.render.blocks import Working
from finrate.reports.render.steps import Steps
from finrate.units.quantities import System


def _areas(steps: Steps, rating: FinRating) -> None:
    tube, fins, areas, n = rating.tube, rating.tube.fins, rating.areas, steps.number
    root = n(tube.root_diameter, "length")
    tip = n(fins.diameter, "length")
    count = n(fins.density, "fin_density")
    thickness = "Y_root" if fins.root_thickness != fins.tip_thickness else "Y"
    numbers = f"π × {root} × (1 − {count} × {n(fins.root_thickness, 'length')})"
    steps.add(
        "Root area",
        "",
        f"A_root = π d_r (1 − N {thickness})",
        numbers,
        areas.root,
        "area_per_length",
    )
    formula, numbers = "A_fin = (π/2)(d_o² − d_r²) N", f"(π/2) × ({tip}² − {root}²) × {count}"
    if fins.segments:
        width, height = (n(each, "length") for each in fins.segments)
        foot, y = n(solid_diameter(fins), "length"), n(fins.thickness, "length")
        numbers = f"π × {foot} × {count} × (2 × {height} × ({width} + {y}) + {y} × {width})/{width}"
        formula = "A_s = π d_c N (2 H_s (w + Y) + Y w)/w, with d_c = d_o − 2 H_s"
        area = segment_area(fins)
        steps.add("Segments' area", "", formula, numbers, area, "area_per_length")
        formula = "A_fin = (π/2)(d_c² − d_r²) N + A_s"
        numbers = f"(π/2) × ({foot}² − {root}²) × {count} + {n(area, 'area_per_length')}"
    elif rating.method.convecting_tip:
        formula += " + π d_o Y_tip N"
        numbers += f" + π × {tip} × {n(fins.tip_thickness, 'length')} × {count}"
    steps.add("Fin area", "", formula, numbers, areas.fin, "area_per_length")
    numbers = f"{n(areas.root, 'area_per_length')} + {n(areas.fin, 'area_per_length')}"
    steps.add("Outside area", "", "A_o = A_root + A_fin", numbers, areas.outside, "area_per_length")


def _serrated_fin(steps: Steps, rating: FinRating, surface: str) -> None:
    fins, n = rating.tube.fins, steps.number
    m, segment, ring, whole = rate_serrated(rating.tube, rating.conditions.surface_resistance)
    width, height, y = (n(each, "length") for each in (*known(fins.segments), fins.thickness))
    metal = n(fins.metal.conductivity, "conductivity")
    formula = "m = H_s √(2 (Y + w) / ((1/h_o + R_fo) k_w Y w))"
    numbers = f"{height} × √(2 × ({y} + {width}) / ({surface} × {metal} × {y} × {width}))"
    steps.add("Segments' parameter", "", formula, numbers, m, "number")
    title, symbol = ("Fin efficiency", "Φ") if ring is None else ("Their efficiency", "Φ_s")
    steps.add(title, "", f"{symbol} = tanh(m)/m", f"tanh({n(m)})/{n(m)}", segment, "number")
    if ring is not None:
        formula = "Φ = Φ_ring (1 − (1 − Φ_s) A_s/A_fin), where the ring has Φ_s A_s on its rim"
        share = n(segment_area(fins) / rating.areas.fin)
        numbers = f"{n(ring)} × (1 − (1 − {n(segment)}) × {share})"
        steps.add("Fin efficiency", "Gardner, 1945", formula, numbers, whole.efficiency, "number")


def _solid_fin(steps: Steps, rating: FinRating, surface: str) -> None:
    tube, fin, n = rating.tube, rating.fin, steps.number
    fins, by_book = tube.fins, rating.method.fin_efficiency == "data-book"
    height, symbol, tip = n(tube.fin_height, "length"), "H", "d_o"
    if by_book and rating.method.convecting_tip:
        height = f"({height} + {n(fins.tip_thickness, 'length')}/2)"
        symbol, tip = "(H + Y_tip/2)", "(d_o + Y_tip)"
    numbers = (
        f"{height} × √(2 / ({surface} × {n(fins.metal.conductivity, 'conductivity')} ×"
        f" {n(fins.thickness, 'length')}))"
    )
    formula = f"m = {symbol} √(2 / ((1/h_o + R_fo) k_w Y))"
    steps.add("Fin parameter", "equation 4.2", formula, numbers, fin.parameter, "number")

    m, ratio = n(fin.parameter), n(fin.shape.diameter_ratio)
    if by_book:
        numbers = f"1 / (1 + ({m}²/3) × √{n(with_tip_as_height(fin.shape).diameter_ratio)})"
        source, formula = "equation 4.1", f"Φ = 1 / (1 + (m²/3) √({tip}/d_r))"
    elif fin.shape.taper:
        source = "the fin equation, solved numerically"
        formula = "Φ = the mean of θ over the fin, where (r y θ')' = (m/H)² Y r θ"
        numbers = (
            f"that mean for m = {m}, d_o/d_r = {ratio}, and y from"
            f" {n(fins.root_thickness, 'length')} to {n(fins.tip_thickness, 'length')}"
        )
    else:
        source = "Gardner, 1945"
        formula = "Φ = 2a/(b² − a²) × (I1(b) K1(a) − K1(b) I1(a)) / (I1(b) K0(a) + K1(b) I0(a))"
        if rating.method.convecting_tip:
            formula = (
                "Φ = 2a/(b² − a² + 2bc) × (P K1(a) − Q I1(a)) / (P K0(a) + Q I0(a)), with "
                "P = I1(b) + c I0(b), Q = K1(b) − c K0(b), c = m Y/2H"
            )
        base = fin.parameter / (fin.shape.diameter_ratio - 1)
        numbers = f"that at a = m d_r/2H = {n(base)} and b = m d_o/2H = {n(base + fin.parameter)}"
    steps.add("Fin efficiency", source, formula, numbers, fin.efficiency, "number")


def _fin(steps: Steps, rating: FinRating) -> None:
    fin, conditions, n = rating.fin, rating.conditions, steps.number
    surface = (
        f"(1/{n(conditions.outside_film, 'coefficient')} +"
        f" {n(conditions.outside_fouling, 'resistance')})"
    )
    (_serrated_fin if rating.tube.fins.segments else _solid_fin)(steps, rating, surface)
    phi, areas = n(fin.efficiency), rating.areas
    numbers = (
        f"(1 − {phi}) / ({n(areas.root, 'area_per_length')}/{n(areas.fin, 'area_per_length')} +"
        f" {phi}) × {surface}"
    )
    formula = "R_fin = (1 − Φ) / (A_root/A_fin + Φ) × (1/h_o + R_fo)"
    steps.add("Fin resistance", "equation 4.3", formula, numbers, fin.resistance, "resistance")


def _network(steps: Steps, whole: Rating) -> None:
    rating, n = known(whole.network), steps.number
    tube, terms, conditions = rating.tube, rating.terms, rating.conditions
    source = "equation 4.4" if rating.areas.bond is None else "equation 4.5"
    outside = n(rating.areas.outside, "area_per_length")
    walls = [
        (
            "Root wall",
            "R_1",
            tube.root_diameter,
            tube.inside_diameter,
            tube.metal,
            rating.areas.root_wall,
            terms.root_wall,
        )
    ]
    if tube.liner:
        walls.append(
            (
                "Liner wall",
                "R_2",
                tube.inside_diameter,
                tube.bore,
                tube.liner.metal,
                known(rating.areas.liner_wall),
                terms.liner_wall,
            )
        )
    for title, symbol, outer, inner, metal, area, term in walls:
        big, small = n(outer, "length"), n(inner, "length")
        numbers = f"π × ({big} − {small}) / ln({big}/{small})"
        steps.add(
            f"{title}, log-mean area",
            "",
            "A_m = π (D − d) / ln(D/d)",
            numbers,
            area,
            "area_per_length",
        )
        numbers = (
            f"{n((known(outer) - inner) / 2, 'length')} × {outside} /"
            f" ({n(metal.conductivity, 'conductivity')} × {n(area, 'area_per_length')})"
        )
        steps.add(title, source, f"{symbol} = Δx A_o / (k_w A_m)", numbers, term, "resistance")
    if rating.bond_resistance is not None:
        numbers = (
            f"{n(rating.bond_resistance, 'resistance')} × {outside} / (π ×"
            f" {n(tube.pressure_tube_diameter, 'length')})"
        )
        steps.add("Bond", source, "R_bond = R_b A_o / (π d_b)", numbers, terms.bond, "resistance")
    ratio = f"{outside} / (π × {n(tube.bore, 'length')})"
    numbers = f"{n(conditions.inside_fouling, 'resistance')} × {ratio}"
    steps.add(
        "Inside fouling",
        source,
        "R_3 = R_fi A_o / (π d_i)",
        numbers,
        terms.inside_fouling,
        "resistance",
    )
    numbers = f"(1/{n(conditions.inside_film, 'coefficient')}) × {ratio}"
    steps.add(
        "Inside film",
        source,
        "R_4 = (1/h_i) A_o / (π d_i)",
        numbers,
        terms.inside_film,
        "resistance",
    )
    if rating.conduction:
        numbers = (
            f"{n(rating.total, 'resistance')} − {n(terms.total - terms.crowding, 'resistance')}"
        )
        formula = "R_2D = 1/U_o of the two-dimensional field − the sum of the other terms"
        source_2d = f"finite elements, {rating.conduction.node_count} nodes"
        steps.add("Crowding", source_2d, formula, numbers, terms.crowding, "resistance")

    symbols = dict(
        zip(
            terms._fields,
            ["1/h_o", "R_fo", "R_fin", "R_2D", "R_1", "R_bond", "R_2", "R_3", "R_4"],
            strict=True,
        )
    )
    names = terms_shown(whole)
    formula = f"U_o = 1 / ({' + '.join(symbols[name] for name in names)})"
    numbers = f"1 / ({' + '.join(n(getattr(terms, name), 'resistance') for name in names)})"
    steps.add(
        "Overall coefficient", source, formula, numbers, rating.overall_coefficient, "coefficient"
    )
    if isinstance(rating, HeatedTube):
        inside = n(conditions.inside_temperature, "temperature")
        fluid = n(conditions.outside_temperature, "temperature")
        numbers = (
            f"{n(rating.overall_coefficient, 'coefficient')} × {outside} × ({inside} − {fluid})"
        )
        steps.add(
            "Heat per length",
            "",
            "q = U_o A_o (T_i − T_o)",
            numbers,
            rating.heat_per_length,
            "heat_per_length",
        )


def rating_working(rating: Rating, system: System) -> Working:
    steps = Steps(system)
    if any(rating.fluids):
        from finrate.reports.rating.bundle.flow_working import film_steps, friction_steps

        film_steps(steps, rating)
    _areas(steps, rating.tube)
    _fin(steps, rating.tube)
    if rating.loosest:
        bond_steps(steps, rating.loosest)
    if rating.network:
        _network(steps, rating)
    if rating.air:
        friction_steps(steps, rating.air)
    if rating.bundle:
        from finrate.reports.rating.bundle.working import bundle_steps, fan_steps

        bundle_steps(steps, rating.bundle)
        if rating.whole and rating.whole.fans:
            fan_steps(steps, rating.whole.fans)
    title = f"Working, with lengths in {'feet' if system == 'US' else 'metres'}"
    if rating.bundle:
        title += ". The network has the cells' films and R_b, averaged by their UA"
        title += "; the bond's working is for its loosest cell" * bool(rating.loosest)
    return Working(title, steps)
