"""The fields of a bundle's passes, rows, zones and fans, and of a data sheet's check."""

from collections.abc import Iterator
from operator import attrgetter

import numpy as np

from finrate.numeric import Mask, Real, Words, known
from finrate.physics.result import Rating
from finrate.reports.rating.hazards import HAZARD_FIELDS
from finrate.reports.render.records import (
    COUNT,
    FLAG,
    TEMPERATURE_DIFFERENCE,
    TEXT,
    Field,
    FieldGroup,
    Source,
    declare,
)

ZONES = ("desuperheating", "condensing", "subcooling")
ASKED = {
    "duty": "the duty",
    "condensed": "the vapour left",
    "inside_pressure_drop": "the inside pressure drop",
    "outside_pressure_drop": "the outside pressure drop",
}


_own = FieldGroup()
_degrees = FieldGroup(quantity="temperature")
whole = FieldGroup("bundle", "whole")
marched = FieldGroup("bundle", "bundle")  # a whole one, or one tube that is marched
_humid = FieldGroup("bundle", "whole.humidity")
_wet = _humid.shown_in("performance")
_fans = FieldGroup("fans", "whole.fans")
_fan = _fans.shown_in("fans")
_cold = FieldGroup("bundle", "whole.cold")
_air = FieldGroup("air", "air", quantity="fraction")
_dew = FieldGroup("bundle", quantity="temperature")
_face = FieldGroup("bundle", "whole.face")

PASS_FIELDS = declare(
    _own("tubes", "Tubes"),
    _degrees("inlet_temperature", "In"),
    _degrees("outlet_temperature", "Out"),
    _own("duty", "Duty", "duty"),
    _own("velocity", "Velocity", "velocity"),
    _own("reynolds", "Reynolds number", symbol="Re"),
    _own("film", "Inside film", "coefficient", "h_i"),
    _own("overall_coefficient", "Overall coefficient", "coefficient", "U_o"),
    _own("bond_resistance", "Bond resistance", "resistance", "R_b"),
    _own("contact_pressure", "Contact pressure", "stress"),
    _own("gap", "Gap", "gap"),
    _own("pressure_drop", "Pressure drop", "pressure_drop", "Δp"),
)
ROW_FIELDS = declare(
    _degrees("inside_outlet_temperature", "Inside out"),
    _degrees("outside_outlet_temperature", "Outside out"),
    _own("duty", "Duty", "duty"),
    _degrees("coldest_wall", "Coldest wall"),
    _degrees("hottest_fin", "Hottest fin"),
    _own("flow_share", "Least flow / mean", "fraction"),
)


def _total_resistance(rating: Rating, state: str) -> Real | None:
    """Return 1/U on the finned area: "clean", "fouled", or "required" for the duty."""
    network = known(rating.network)
    if state == "clean":
        return network.clean_total
    if state == "fouled":
        return network.total
    if rating.whole and rating.whole.margin:
        return rating.whole.area / rating.whole.margin.conductance
    return None


def _coefficient(name: str, label: str, state: str, bare: bool) -> Field:
    def source(rating: Rating) -> Real | None:
        network = rating.network
        if network is None:
            return None
        total = _total_resistance(rating, state)
        if total is None:
            return None
        if not bare:
            return 1 / total
        area_ratio = network.areas.outside / (np.pi * network.tube.pressure_tube_diameter)
        return area_ratio / total

    label += " on the bare pressure tube" if bare else " on the finned area"
    symbol = "U_t" if state == "fouled" else ""
    return Field(f"overall_coefficient.{name}", label, "coefficient", source, symbol=symbol)


def _spot(name: str, label: str) -> list[Field]:
    return [
        whole(name, label, "temperature", of=f"{name}.temperature"),
        whole(f"{name}_row", "Its row, from the air inlet", COUNT, of=f"{name}.row"),
        whole(f"{name}_pass", "Its pass", COUNT, of=f"{name}.pass_"),
        whole(f"{name}_position", "Its place along that pass", "fraction", of=f"{name}.position"),
    ]


def _zone(name: str, part: str, label: str, quantity: str) -> Field:
    def source(rating: Rating) -> Real | None:
        zone = rating.bundle and rating.bundle.zone(ZONES.index(name))
        return getattr(zone, part) if zone else None

    return whole(f"zones.{name}.{part}", f"{name.capitalize()} {label}", quantity, of=source)


def _zone_fields() -> Iterator[Field]:
    for name in ZONES:
        yield _zone(name, "duty", "duty", "duty")
        yield _zone(name, "area_share", "share of the area", "fraction")


def _fluid(side: str, name: str) -> Source:
    def source(rating: Rating) -> object:
        outside, inside = rating.fluids
        fluid = outside if side == "outside" else inside
        return getattr(fluid, name) if fluid else None

    return source


def _boundary(name: str) -> Source:
    return lambda rating: rating.bundle.fluid.boundary(name) if rating.bundle else None


def _if_limited(path: str) -> Source:
    """Return the source of an attribute of the cold side, which is None if it has no limit."""

    def source(rating: Rating) -> object:
        if rating.whole and rating.whole.cold.limits.highest is not None:
            return attrgetter(path)(rating.whole.cold)
        return None

    return source


def _acid_state(rating: Rating) -> Words | None:
    if rating.whole and rating.whole.cold.acid_margin is not None:
        return rating.whole.cold.fin.state
    return None


def _friction(rating: Rating) -> str | None:
    return rating.air.bank.friction if rating.air and rating.air.drops else None


def _drop(name: str, label: str) -> Field:
    def source(rating: Rating) -> Real | None:
        estimate = rating.air and rating.air.drops.get(name)
        return estimate.value if estimate else None

    return Field(f"air.pressure_drops.{name.replace('-', '_')}", label, "air_pressure_drop", source)


def _verdict(name: str, label: str) -> Field:
    def source(rating: Rating) -> Mask | None:
        return rating.whole.verdicts.get(name) if rating.whole else None

    return Field(f"verdict.{name}", label, FLAG, source)


SHEET_FIELDS = declare(
    _coefficient("tube_outside", "U", "fouled", bare=True),
    _coefficient("clean", "Clean U", "clean", bare=True),
    _coefficient("required", "Required U", "required", bare=True),
    _coefficient("finned_clean", "Clean U", "clean", bare=False),
    _coefficient("finned_required", "Required U", "required", bare=False),
    Field("fluids.outside.name", "Outside fluid", TEXT, _fluid("outside", "name")),
    Field("fluids.outside.phase", "Its phase at the inlet", TEXT, _fluid("outside", "phase")),
    Field("fluids.inside.name", "Inside fluid", TEXT, _fluid("inside", "name")),
    Field("fluids.inside.phase", "Its phase at the inlet", TEXT, _fluid("inside", "phase")),
    Field("air.friction", "Friction correlation", TEXT, _friction),
    _drop("ganguli", "Ganguli"),
    _drop("robinson-briggs", "Robinson-Briggs"),
    _drop("esdu", "ESDU"),
    _drop("genic", "Genić"),
    _drop("weierman", "Weierman"),
    _air("pressure_drop_spread", "Spread of the friction correlations", of="drop_spread"),
    whole("tube_area", "Area of the bare pressure tubes", "area"),
    _face("face_aspect", "One bundle's width over its length", of="aspect"),
    _face.shown_in("construction")("face_width", "Face width", "tube_length", of="width"),
    marched("inside_inlet_temperature", "Inside inlet", "temperature", of="fluid.inlet"),
    marched("inside_inlet_pressure", "Inside inlet pressure", "pressure", of="fluid.pressure"),
    whole.shown_in("inside")("nozzle_momentum", "ρv² in the inlet nozzle", "momentum_flux"),
    _dew("inside_dew_point", "Dew point, at the inlet's pressure", of=_boundary("dew")),
    _dew("inside_bubble_point", "Bubble point, likewise", of=_boundary("bubble")),
    marched("inside_condensate", "Condensed in the tubes", "mass_flow", of="condensate"),
    _dew(
        "outside_dew_point", "The outside gas's dew point", of=_fluid("outside", "water_dew_point")
    ),
    _dew.shown_in("outside")(
        "acid_dew_point", "Acid dew point", of=_fluid("outside", "acid_dew_point")
    ),
    _cold("acid_margin", "Metal above the acid dew point", TEMPERATURE_DIFFERENCE),
    whole(
        "acid_margin_state",
        "The state that margin is for: as rated, or clean",
        TEXT,
        of=_acid_state,
    ),
    _cold("cold_limit", "Cold limit", "temperature", of="limits.highest"),
    whole("cold_limit_cause", "What sets that", TEXT, of=_if_limited("limits.cause")),
    _cold("hydrate_temperature", "Hydrate point", "temperature", of="limits.hydrate"),
    _cold("cold_margin", "Wall above the cold limit", TEMPERATURE_DIFFERENCE, of="margin"),
    whole(
        "cold_margin_state",
        "The state that margin is for: as rated, or clean",
        TEXT,
        of=_if_limited("wall.state"),
    ),
    _humid("outside_condensate", "Condensed outside", "mass_flow", of="condensate"),
    _wet("latent_duty", "Latent duty", "duty"),
    _wet("sensible_duty", "Sensible duty", "duty"),
    _wet("wet_share", "Wet share of the surface", "fraction"),
    _humid(
        "outside_outlet_humidity_ratio",
        "Water in the leaving gas",
        "humidity_ratio",
        of="outlet_ratio",
    ),
    _humid("outside_outlet_humidity", "Its relative humidity", "fraction", of="outlet_relative"),
    whole("outside_outlet_wet_bulb", "Its wet bulb, if it is air", "temperature"),
    *_spot("coldest_wall", "Coldest wall"),
    *_spot("hottest_fin", "Hottest fin"),
    *_zone_fields(),
    Field("bundle.by_row", "Rows, from the air inlet", COUNT, "whole.by_row", items=ROW_FIELDS),
    _fans("count", "Fans", COUNT, of="number"),
    _fans("running", "Those running", COUNT),
    _fans("speed", "Their speed", "fraction", of="fans.speed"),
    FieldGroup("fans", "whole", "fans")(
        "draught_velocity", "Face velocity, if stopped", "air_velocity"
    ),
    _fan("diameter", "Fan diameter", "tube_length"),
    _fan("coverage", "Share of the face covered", "fraction"),
    _fan("volume_flow", "Flow of each fan", "fan_flow"),
    _fan("static_pressure", "Static pressure", "air_pressure_drop"),
    _fan("velocity_pressure", "Velocity pressure", "air_pressure_drop"),
    _fan("shaft_power", "Shaft power, all fans", "power"),
    _fan("motor_power", "Motor power, all fans", "power"),
    _fans("cold_motor_power", "Motor power at the coldest ambient", "power"),
    Field("verdict.sound", "There is no serious warning", FLAG, "sound"),
    _verdict("duty", "Meets the required duty"),
    _verdict("condensed", "A condenser leaves no more vapour than is allowed"),
    _verdict("inside_pressure_drop", "Within the allowed inside drop"),
    _verdict("outside_pressure_drop", "Within the allowed outside drop"),
    *HAZARD_FIELDS,
    whole(
        "winter_margin",
        "The cold margin at fans.coldest_temperature, where a limit is above that",
        TEMPERATURE_DIFFERENCE,
        of="winter.margin",
    ),
)
