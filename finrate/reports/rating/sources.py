"""The publications behind a result."""

from finrate.physics.bundle.outside.films import CORRELATIONS
from finrate.physics.bundle.outside.friction import FRICTIONS
from finrate.physics.model import MEASURED
from finrate.physics.result import Rating
from finrate.reports.rating.tube.materials import metal_sources
from finrate.reports.rating.tube.tables import tube_metals

DATA_BOOK = "K. J. Bell and A. C. Mueller, Wolverine Tube Heat Transfer Data Book, section 4.2."
REPORT_34 = (
    "E. H. Young et al., Effect of Root Wall Thickness on Bond Resistance to Heat Transfer of "
    "Bimetal Tubes, Report 34, Engineering Research Institute, University of Michigan, 1954."
)
REPORT_41 = (
    "E. H. Young et al., Numerical Analysis of the Temperature Distribution in the Root of Two "
    "High-Fin All-Aluminum Tubes, Report 41, University of Michigan, 1956."
)
GARDNER = "K. A. Gardner, Efficiency of Extended Surface, Trans. ASME 67, 621-632, 1945."
WATER = "Water and steam: IAPWS-IF97."
MODIFIED_PLOT = "The modified Wilson plot, where it is used: Briggs and Young (1969)."
LAB_SOURCES = [REPORT_34, DATA_BOOK, GARDNER, WATER, MODIFIED_PLOT]

_TUBE_SIDE = {
    "laminar": "Tube side: Hausen (1943).",
    "transitional": (
        "Tube side: Hausen (1943) and Gnielinski (1976), joined as in the VDI Heat Atlas."
    ),
    "turbulent": "Tube side: Gnielinski (1976), with Colebrook's friction factor.",
    "stratified": "Condensation: Nusselt (1916); its friction: Müller-Steinhagen and Heck (1986).",
    "tape": "Twisted tape: Manglik and Bergles (1993), J. Heat Transfer 115(4).",
    "mixture": "A condensing mixture: Silver (1947), and Bell and Ghaly (1973).",
    "condensing": "Condensation: Shah (1979); its friction: Müller-Steinhagen and Heck (1986).",
}


TUNNEL_SOURCES = [
    DATA_BOOK,
    WATER,
    "Tube side, unless its film is given: Gnielinski (1976), Hausen (1943), Shah (1979) or"
    " Nusselt (1916).",
    *(f"For comparison: {each.source}." for each in CORRELATIONS.values()),
    *(f"For comparison, friction: {each.source}." for each in FRICTIONS.values()),
]


def _flow_sources(rating: Rating) -> list[str]:
    """Return those of the two films, the air's friction and the fluids' properties."""
    sources = []
    if air := rating.air:
        sources += [f"Air side: {CORRELATIONS[n].source}." for n in air.estimates if n != MEASURED]
        sources += [f"Air friction: {FRICTIONS[n].source}." for n in air.drops if n != MEASURED]
    inside = rating.case.inside
    if inside and inside.film_coefficient is None and rating.regimes:
        sources += [_TUBE_SIDE[regime] for regime in rating.regimes]
        sources.append("Viscosity at the wall: Sieder and Tate (1936).")
    for fluid in rating.fluids:
        if fluid:
            sources.append(f"Properties of {fluid.name}: {fluid.source.citation}.")
    gas, _ = rating.fluids
    if gas and gas.acid_dew_point is not None:
        sources.append("Acid dew point: Verhoff and Banchero (1974), Chem. Eng. Prog. 70(8).")
    return sources


def _sources_of_metals(rating: Rating) -> list[str]:
    """Return those of the properties that were used. A predicted bond uses them all."""
    used = None
    if not rating.worst_bond:
        used = ["conductivity", "density"]
        if rating.case.method.conductivity_varies:
            used.append("conductivity_table")
    sources = []
    for metal in tube_metals(rating.case.tube).values():
        if text := metal_sources(metal, used):
            sources.append(f"{metal.name}. {text}")
    return sources


def rating_sources(rating: Rating) -> list[str]:
    """Return each publication that the rating rests on, once."""
    sources = [DATA_BOOK, GARDNER]
    if rating.network and rating.network.conduction:
        sources.append(REPORT_41)
    if rating.worst_bond:
        sources.append(
            "Bond: Lamé's shrink fit, with a contact law calibrated on the data book, section"
            " 4.2.3."
        )
    sources += _flow_sources(rating)
    if rating.case.fans:
        sources.append("Fans: GPSA Engineering Data Book, section 10.")
    sources += _sources_of_metals(rating)
    return list(dict.fromkeys(sources))
