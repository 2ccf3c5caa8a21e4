"""Every field of a rating, declared once for all formats."""

from finrate.numeric import Real, known
from finrate.physics.result import Rating
from finrate.reports.rating.bundle.fields import PASS_FIELDS, SHEET_FIELDS, marched, whole
from finrate.reports.render.records import (
    COUNT,
    TEMPERATURE_DIFFERENCE,
    TEXT,
    Field,
    FieldGroup,
    Source,
    declare,
)
from finrate.reports.render.tabulate import Fact, field_facts

_fin = FieldGroup("fin", "tube", "fins")
_top = FieldGroup(table="overall")
_area = FieldGroup("areas", "tube.areas", "areas", "area_per_length")
_term = FieldGroup("resistances", "network.terms", quantity="resistance")
_u = FieldGroup("overall_coefficient", table="overall", quantity="coefficient")
_at = FieldGroup("temperatures", "heated.temperatures", "temperatures", "temperature")
_bond = FieldGroup("bond", table="bond")
_contact = FieldGroup("bond", "worst_bond.predicted.contact")
_film = FieldGroup("films", "tube.conditions", quantity="coefficient")
_air = FieldGroup("air", "air")
_flow = FieldGroup("tube_side")
_performance = whole.shown_in("performance")
_overall = marched.shown_in("performance")
_in_the_gap = _air.shown_in("air")
_drop = FieldGroup("bundle", "air", quantity="air_pressure_drop")
_H_O = _film("outside", "Outside film", symbol="h_o", of="outside_film")


def _coefficient_on(area: str) -> Source:
    def source(rating: Rating) -> Real | None:
        if rating.network is None:
            return None
        return rating.network.coefficient_on(getattr(rating.network.areas, area))

    return source


def _bond_share(rating: Rating) -> Real | None:
    network = rating.network
    if network is None or network.areas.bond is None:
        return None
    return network.terms.bond / network.total


def _bond_face(name: str) -> Source:
    def source(rating: Rating) -> Real | None:
        if rating.heated is None or rating.tube.areas.bond is None:
            return None
        temperature: Real = getattr(rating.heated.temperatures, name)
        return temperature

    return source


def _estimate(name: str, label: str) -> Field:
    def source(rating: Rating) -> Real | None:
        estimate = rating.air and rating.air.estimates.get(name)
        return estimate.value if estimate else None

    return _air(f"estimates.{name.replace('-', '_')}", label, "coefficient", of=source)


def _correlation(rating: Rating) -> str | None:
    if rating.air and rating.case.outside.film_coefficient is None:
        return rating.air.bank.correlation
    return None


def _first_pass(name: str) -> Source:
    def source(rating: Rating) -> Real | None:
        flow = rating.bundle.passes[0] if rating.bundle else rating.flow
        return getattr(flow, name) if flow else None

    return source


def _crowding(rating: Rating) -> Real | None:
    if rating.network and rating.network.conduction:
        return rating.network.terms.crowding
    return None


def _heat_ratio(rating: Rating) -> Real | None:
    if rating.network and rating.network.conduction:
        return 1 - known(rating.network.crowding_loss)
    return None


RESULT_FIELDS = declare(
    _fin("parameter", "Fin parameter", symbol="m", of="fin.parameter"),
    _fin("efficiency", "Fin efficiency", symbol="Φ", of="fin.efficiency"),
    _fin("surface_efficiency", "Surface efficiency"),
    _area("root", "Root", symbol="A_root"),
    _area("fin", "Fins", symbol="A_fin"),
    _area("outside", "Outside", symbol="A_o"),
    _area("bare", "At the root diameter", symbol="π d_r"),
    _area("bond", "Bond", symbol="A_b"),
    _area("inside", "Inside", symbol="A_i"),
    _term("outside_film", "Outside film", symbol="1/h_o", of=lambda r: 1 / _H_O.of(r)),
    _term("outside_fouling", "Outside fouling", symbol="R_fo", of=lambda r: r.case.outside.fouling),
    _term("fin", "Fin", symbol="R_fin", of=lambda r: r.tube.fin.resistance),
    _term("crowding", "Crowding", symbol="R_2D", of=_crowding),
    _term("root_wall", "Root wall", symbol="(Δx A_o/k A_m)₁"),
    _term("bond", "Bond", symbol="R_b A_o/A_b"),
    _term("liner_wall", "Liner wall", symbol="(Δx A_o/k A_m)₂"),
    _term("inside_fouling", "Inside fouling", symbol="R_fi A_o/A_i"),
    _term("inside_film", "Inside film", symbol="(1/h_i) A_o/A_i"),
    Field("resistances.total", "Total", "resistance", "network.total", "1/U_o"),
    _u("outside", "U on the outside area", symbol="U_o", of=_coefficient_on("outside")),
    _u("bare", "U on the root diameter", symbol="U_r", of=_coefficient_on("bare")),
    _u("inside", "U on the inside area", symbol="U_i", of=_coefficient_on("inside")),
    _top("heat_per_length", "Heat per length", "heat_per_length", "q", "heated.heat_per_length"),
    _top("heat", "Heat of one tube", "duty", "Q", "heated.heat"),
    FieldGroup("", "tube", "areas")("mass_per_length", "Metal mass", "mass_per_length"),
    Field("heat_per_mass", "Heat per metal mass", "heat_per_mass", "heated.heat_per_mass"),
    _top("crowding_loss", "Loss to crowding", "fraction", of="network.crowding_loss"),
    Field("heat_ratio", "2-D over 1-D heat", "number", _heat_ratio),
    _at("outside_fluid", "Outside fluid"),
    _at("outside_deposit", "Outside deposit, mean"),
    _at("fin_tip", "Fin tip")._replace(source="heated.tip_temperature"),
    _at("outside_surface", "Finned surface, mean"),
    _at("fin_base", "Fin base"),
    _at("bond_outer", "Bond, outer face", of=_bond_face("bond_outer")),
    _at("bond_inner", "Bond, inner face", of=_bond_face("bond_inner")),
    _at("inside_wall", "Inside wall"),
    _at("inside_deposit", "Inside deposit"),
    _at("inside_fluid", "Inside fluid"),
    _bond("resistance", "Bond resistance", "resistance", "R_b", "network.bond_resistance"),
    _contact("contact_pressure", "Contact pressure", "stress", "p", "pressure"),
    _contact("gap", "Radial gap", "gap", "g"),
    _bond("share", "Share of 1/U_o", "fraction", of=_bond_share),
    FieldGroup("bond", "worst_bond", "bond")(
        "release_inside_temperature", "Inside fluid when contact is lost", "temperature"
    ),
    _H_O,
    _film("inside", "Inside film", symbol="h_i", of="inside_film"),
    _air("correlation", "Correlation", TEXT, of=_correlation),
    _estimate("briggs-young", "Briggs-Young"),
    _estimate("esdu", "ESDU high-fin"),
    _estimate("ganguli", "Ganguli (VDI)"),
    _estimate("escoa", "ESCOA"),
    _air("spread", "Spread of the correlations", "fraction"),
    _in_the_gap("narrowest_velocity", "Velocity in the narrowest gap", "air_velocity", "V_max"),
    _in_the_gap("reynolds", "Reynolds number", symbol="Re"),
    _flow("velocity", "Velocity (first pass)", "velocity", "V", _first_pass("velocity")),
    _flow("reynolds", "Reynolds number (first pass)", "number", "Re", _first_pass("reynolds")),
    _overall("duty", "Duty", "duty", "Q"),
    whole("outside_outlet_temperature", "Outside outlet", "temperature"),
    marched("inside_outlet_temperature", "Inside outlet", "temperature"),
    marched.shown_in("inside")("outlet_quality", "Vapour at the outlet", "fraction", "x"),
    _performance("effectiveness", "Effectiveness", symbol="ε"),
    _performance("ntu", "Number of transfer units", symbol="NTU"),
    _overall(
        "mean_temperature_difference", "Mean temperature difference", TEMPERATURE_DIFFERENCE, "ΔT_m"
    ),
    _performance("correction_factor", "LMTD correction factor", symbol="F"),
    _overall("ua", "Conductance", "conductance", "UA", "conductance"),
    marched("area", "Outside area", "area", "A"),
    whole.shown_in("construction")("face_area", "Face area", "area", of="face.area"),
    whole("face_velocity", "Face velocity", "air_velocity"),
    whole.shown_in("construction")("mass_velocity", "Mass velocity, face", "mass_flux"),
    whole("outside_mass_flow", "Outside flow", "mass_flow"),
    marched("inside_mass_flow", "Inside flow", "mass_flow"),
    _drop("outside_pressure_drop", "Outside pressure drop", of="pressure_drop"),
    marched("inside_pressure_drop", "Inside pressure drop", "pressure_drop"),
    whole("air_power", "Air power, before fan losses", "power"),
    whole("required_duty", "Required duty", "duty"),
    whole("area_margin", "Margin in area (overdesign)", "fraction", of="margin.value"),
    Field("bundle.passes", "Passes", COUNT, "whole.passes", items=PASS_FIELDS),
    *SHEET_FIELDS.values(),
)

IDENTITY_FIELDS = declare(Field("case", "Case"), Field("title", "Title"))
NOTES = declare(Field("notes", "What was assumed or derived, as a list"))
RATE_FIELDS = {**IDENTITY_FIELDS, **RESULT_FIELDS, **NOTES}


def results(which: str, rating: Rating) -> list[Fact]:
    """Return the rating's values of the fields that `which` names, by path or by table."""
    return field_facts(RESULT_FIELDS, which, rating)
