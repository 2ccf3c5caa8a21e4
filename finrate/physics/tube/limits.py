"""Where a tube's rating leaves the range of its method."""

import numpy as np

from finrate.findings import NOTABLE, Findings
from finrate.kinds import Kind
from finrate.numeric import Real, anywhere, choose, known, magnitude
from finrate.physics.materials import SERVICE_LIMITS
from finrate.physics.tube.rating import FinRating, HeatedTube, TubeRating

_APPROXIMATION_TOLERANCE = 0.02
_THIN_FIN_BIOT = 0.1
_CONDUCTIVITY_TOLERANCE = 0.01
_TABLE_SLACK = 70.0  # K
_CONTACT_LOST = (200 + 459.67) / 1.8  # aluminium on steel, by the data book
_MUCH_HOTTER, _HOTTER_ONCE_LOOSE = 30.0, 10.0  # K above a bond's test


def tube_warnings(rating: FinRating) -> Findings:
    found = Findings()
    fins = rating.tube.fins
    if rating.method.fin_efficiency == "data-book":
        exact = rating.exact_fin.efficiency
        error = np.abs(rating.fin.efficiency / exact - 1)
        taper = ""
        if anywhere(fins.root_thickness != fins.tip_thickness):
            taper = " Equation 4.1 knows nothing of a taper."
        found.add(
            error > _APPROXIMATION_TOLERANCE,
            Kind.FIN_METHOD,
            "equation 4.1 is {error:fraction} off at m = {m:number}: it gives a fin efficiency of "
            "{given:number}, and the exact value is {exact:number}. Set method.fin_efficiency to "
            f"bessel.{taper}",
            error=error,
            m=rating.fin.parameter,
            given=rating.fin.efficiency,
            exact=exact,
        )
    if isinstance(rating, TubeRating) and rating.conduction:
        found.extend(rating.conduction.warnings)
    else:
        biot = fins.thickness / (2 * fins.metal.conductivity * rating.conditions.surface_resistance)
        mend = "" if fins.segments else " Set method.fin_efficiency to 2d."
        found.add(
            biot > _THIN_FIN_BIOT,
            Kind.FIN_METHOD,
            "the fin's Biot number is {biot:number}, above the {limit:number} up to which a fin "
            f"is thin enough for one-dimensional theory.{mend}",
            "fins.thickness",
            biot=biot,
            limit=_THIN_FIN_BIOT,
        )
    if isinstance(rating, HeatedTube):
        found += _conductivity_warnings(rating) + temperature_warnings(rating)
    elif rating.tube.bond and rating.tube.bond.test_temperature is not None:
        text = "bond.test_temperature is not used: its check needs both fluids' temperatures."
        found.add(True, Kind.NOT_USED, text, "bond.test_temperature")
    return found


def _conductivity_warnings(rating: HeatedTube) -> Findings:
    found, names = Findings(), ("fin", "root", "liner")
    terms = rating.terms.fin, rating.terms.root_wall, rating.terms.liner_wall
    parts = zip(names, rating.tube.metals, rating.metal_temperatures, terms, strict=True)
    change: Real = 0.0
    for part, metal, temperature, term in parts:
        if metal and metal.conductivity_table and not rating.method.conductivity_varies:
            change = change + term * (metal.conductivity / metal.at(temperature).conductivity - 1)
        elif metal and metal.conductivity_table:
            low = metal.conductivity_table[0][0] - _TABLE_SLACK
            high = metal.conductivity_table[-1][0] + _TABLE_SLACK
            found.add(
                (temperature < low) | (temperature > high),
                Kind.METAL_DATA,
                f"the {part} is at {{t:temperature}}, beyond the conductivity data for {{metal}}, "
                "whose nearest value is taken.",
                f"{part}.conductivity",
                t=temperature,
                metal=metal.name,
            )
    share = -change / rating.total
    text = (
        "their own temperatures the metals' conductivities would move U by about {share:fraction}. "
        "Set method.conductivity to by-temperature."
    )
    matters = magnitude(share) > NOTABLE
    found.add(matters, Kind.METAL_DATA, f"at {text}", "method.conductivity", share=share)
    is_slight = (magnitude(share) > _CONDUCTIVITY_TOLERANCE) & np.logical_not(matters)
    found.note(is_slight, f"At {text}", share=share)
    return found


def service_limit(rating: TubeRating) -> tuple[Real | None, str]:
    """Return the fins' highest temperature, if it is known, and what it is in words."""
    fins = rating.tube.fins
    if fins.service_limit is not None:
        return fins.service_limit, "the given service limit"
    if fins.attachment != "welded" and (rating.predicted or fins.metal.is_aluminum):
        whose = f"the usual service limit of {fins.attachment} aluminium fins"
        return SERVICE_LIMITS[fins.attachment], whose
    return fins.metal.service_limit, f"the usual service limit of {fins.metal.name} fins"


def temperature_warnings(rating: HeatedTube, inlet: Real | None = None) -> Findings:
    """Return the findings of hot metal and of a predicted bond.

    `inlet` is the inside fluid's, if that is not the rating's own inside temperature.
    """
    found = Findings()
    at, fins = rating.temperatures, rating.tube.fins
    limit, whose = service_limit(rating)
    harm = "scale away" if fins.metal.is_steel else "yield and creep, and loosen for good"
    mend = "If the fins are made otherwise, set fins.attachment or fins.service_limit."
    if limit is not None and anywhere((at.fin_base > limit) | (at.outside_fluid > limit)):
        hottest = np.maximum(at.fin_base, rating.tip_temperature)
        found.add(
            hottest > limit,
            Kind.METAL_TOO_HOT,
            "the fin metal reaches {hottest:temperature}, above {whose}, {limit:temperature}. "
            f"It may {harm}. {mend}",
            hottest=hottest,
            whose=whose,
            limit=limit,
        )
    if limit is not None:
        inlet = at.inside_fluid if inlet is None else inlet
        found.add(
            inlet > limit,
            Kind.METAL_TOO_HOT,
            "the inside fluid enters at {inlet:temperature}, above {whose}, {limit:temperature}. "
            f"The fins reach that when the fans stop, and may {harm}. {mend}",
            inlet=inlet,
            whose=whose,
            limit=limit,
        )
    if rating.predicted is not None:
        found += _predicted_bond_warnings(rating)
    return Findings(found + _measured_bond_warnings(rating))


def _measured_bond_warnings(rating: HeatedTube) -> Findings:
    """Return a warning where a bond is so much hotter than in its test that it may be looser."""
    found, bond, fins = Findings(), rating.tube.bond, rating.tube.fins
    if bond is None or bond.test_temperature is None:
        return found
    if fins.attachment == "welded" and not rating.tube.liner:
        return found
    in_service = (rating.temperatures.bond_inner + rating.temperatures.bond_outer) / 2
    allowed = choose(in_service > _CONTACT_LOST, _HOTTER_ONCE_LOOSE, _MUCH_HOTTER)
    mend = "Test it at this temperature"
    if not fins.segments:
        mend += (
            ", or compare with a predicted bond: --set bond.release_temperature=200F. That is a "
            "typical tube's and not this one's, so take whichever is worse"
        )
    found.add(
        in_service > bond.test_temperature + allowed,
        Kind.BOND_RUNS_HOT,
        "the bond runs at up to {in_service:temperature}, and was measured at {tested:temperature}"
        ". Fins loosen as they warm: the data book has aluminium lose contact with steel at about "
        f"{{lost:temperature}}. So the resistance may be far higher than is given. {mend}.",
        "bond.test_temperature",
        in_service=in_service,
        tested=bond.test_temperature,
        lost=_CONTACT_LOST,
    )
    return found


def _predicted_bond_warnings(rating: HeatedTube) -> Findings:
    found, at, fins = Findings(), rating.temperatures, rating.tube.fins
    problem, contact, lower = known(rating.predicted)
    found.add(
        np.isfinite(lower),
        Kind.BOND_UNSTABLE,
        "the bond has more than one steady state, because heat flowing inwards widens a gap once "
        "it opens. The worst is reported, R_b = {worst:resistance}; the best is {best:resistance}.",
        worst=contact.resistance,
        best=lower,
    )
    found.add(
        (contact.gap > 0) & (at.inside_fluid < at.outside_fluid) & np.isnan(lower),
        Kind.BOND_UNSTABLE,
        "the bond is open with heat flowing inwards, where a gap widens itself. R_b then turns "
        "sharply on the fit as made: try other contact pressures to see how far.",
    )
    parts = [("fin", fins.metal, contact.fin_temperature)]
    if rating.tube.liner:
        parts.append(("root", rating.tube.metal, contact.ring_temperature))
    core = "liner" if rating.tube.liner else "tube"
    parts.append((core, problem.fit.core_metal, contact.core_temperature))
    for part, metal, temperature in parts:
        low, high = metal.expansion_range
        found.add(
            (temperature < low) | (temperature > high),
            Kind.METAL_DATA,
            f"the {part} is at {{t:temperature}}, outside the expansion data for {{metal}} "
            "({low:temperature} to {high:temperature}). It is extrapolated.",
            f"{part}.expansion_coefficient",
            t=temperature,
            metal=metal.name,
            low=low,
            high=high,
        )
    return found
