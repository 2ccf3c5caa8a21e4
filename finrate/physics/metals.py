"""The metal library. Values are typical, not guaranteed; each is given with its source."""

from typing import NamedTuple

import numpy as np

from finrate.physics.materials import Metal


class _From(NamedTuple):
    """What one source gives, in a handbook's units."""

    source: str
    k: tuple[float, float] | None = None  # conductivity in W/m K, and at what °C
    rho: float | None = None  # density, kg/m³
    e: float | None = None  # Young's modulus, GPa
    nu: float | None = None  # Poisson's ratio
    alpha: dict[float, float] | None = None  # mean expansion in ppm/K, up to each °C
    trend: dict[float, float] | None = None  # k against °C; it is scaled to pass through `k`


_FIELDS = "conductivity density youngs_modulus poisson_ratio expansion conductivity_table"


def _metal(name: str, *parts: _From) -> Metal:
    k, celsius = next(each.k for each in parts if each.k)
    trend = next((each.trend for each in parts if each.trend), {})
    alpha = next(each.alpha for each in parts if each.alpha)
    scale = k / float(np.interp(celsius, [*trend], [*trend.values()])) if trend else 1
    sources = enumerate(_FIELDS.split(), 1)
    return Metal(
        name,
        conductivity=k,
        conductivity_temperature=celsius + 273.15,
        conductivity_table=tuple((t + 273.15, each * scale) for t, each in trend.items()),
        density=next(each.rho for each in parts if each.rho),
        youngs_modulus=next(each.e for each in parts if each.e) * 1e9,
        poisson_ratio=next(each.nu for each in parts if each.nu),
        expansion_table=tuple((t + 273.15, each * 1e-6) for t, each in alpha.items()),
        sources={field: each.source for n, field in sources for each in parts if each[n]},
    )


def _incropera(what: str, *values: float) -> _From:
    book = "Incropera, Fundamentals of Heat and Mass Transfer, table A.1"
    trend = dict(zip((27.0, 127.0, 327.0, 527.0, 727.0), values, strict=False))
    return _From(f"{book}, {what} (from a transcription)", trend=trend)


_NIKKEIKIN, _HUSSEY = "Nikkeikin, Basic Data on Aluminium", "Hussey Copper data sheet"
_ALUMINUM_RISE = f"; the rise to 300 °C is that of 99.5 % aluminium ({_NIKKEIKIN})"
_COPPER_RISE = ", to 300 °C; the value to 100 °C is scaled as for copper"
_ASSOCIATION, _BTI = "(Aluminum Association data)", "BTI Metals data sheet"
_GLEMCO, _RATNAM = "Glemco data sheet, 6061-T6", "Ratnam Steels data sheet, 6063-T5"
_AZOM, _INCONEL = "AZoM, Brass Alloy UNS C44300 (2012)", "Special Metals bulletin, Inconel 625"
_ASME_PRD = "ASME BPVC II-D, table PRD (from a transcription)"
_ASME_TE, _EN = "ASME BPVC II-D (2001), table TE-1, group 1", "EN 10088-1 (from a transcription)"
_AZOM_409 = "AZoM, Stainless Steel Grade 409 (UNS S40900)"
_CALLISTER = "Callister, Fundamentals of Materials Science and Engineering"
_HANDBOOK = "Mechanical Engineers' Handbook"
_AUSTENITIC: dict[float, float] = {100: 17.2, 315: 17.8, 538: 18.4}
_ALUMINUM: dict[float, float] = {100: 23.5, 300: 25.0}
_COPPER: dict[float, float] = {100: 17.0, 200: 17.3, 300: 17.7}
_STEEL = {21.1: 11.52, 93.3: 12.06, 204.4: 12.78, 315.6: 13.32, 426.7: 14.04, 593.3: 14.76}
_LOW_ALLOY = _From(f"{_ASME_TE}, taken as for carbon steel", alpha=_STEEL)
_PURE_ALUMINUM = _incropera("pure aluminium", 237, 240, 231, 218)
_304 = _incropera("AISI 304", 14.9, 16.6, 19.8, 22.6, 25.4)
_316 = _incropera("AISI 316", 13.4, 15.2, 18.3, 21.3, 24.2)

_LIBRARY = {
    "aluminum-1050": [
        _From(_NIKKEIKIN, k=(225, 25), rho=2710, e=68.6, alpha=_ALUMINUM),
        _From("MakeItFrom, 1050", nu=0.33),
        _PURE_ALUMINUM,
    ],
    "aluminum-1060": [
        _From(_NIKKEIKIN, k=(230, 20), rho=2700, e=68.6, alpha=_ALUMINUM),
        _From("MakeItFrom, 1060", nu=0.33),
        _PURE_ALUMINUM,
    ],
    "aluminum-1070": [
        _From(_NIKKEIKIN, k=(230, 20)),
        _From("MakeItFrom, 1070A", rho=2700, e=68, nu=0.33),
        _From(f"{_NIKKEIKIN}, for 99.5 % aluminium", alpha=_ALUMINUM),
        _PURE_ALUMINUM,
    ],
    "aluminum-1100": [
        _From(f"{_BTI}, 1100-O", k=(222, 20), rho=2710),
        _From("Alloys International data sheet, 1100", e=68.9, nu=0.33),
        _From(f"{_BTI}, 1100-O{_ALUMINUM_RISE}", alpha={100: 23.6, 300: 25.1}),
    ],
    "aluminum-3003": [
        _From(
            "Wolverine data book 4.2.1, which names no temperature; thyssenkrupp gives 194 W/m K "
            "annealed and 159 as H14, at 25 °C",
            k=(190.38081330085, 25),
        ),
        _From(f"MatWeb, 3003-H14 {_ASSOCIATION}", rho=2730, e=68.9, nu=0.33),
        _From(f"thyssenkrupp Materials, 3003{_ALUMINUM_RISE}", alpha={100: 23.2, 300: 24.7}),
    ],
    "aluminum-6061": [
        _From(f"{_GLEMCO} {_ASSOCIATION}", (167, 25), 2700, 68.9, 0.33, {100: 23.6, 300: 25.2})
    ],
    "aluminum-6063": [
        _From(f"{_RATNAM} {_ASSOCIATION}", (209, 25), 2700, 68.9, 0.33, {100: 23.4, 300: 25.6})
    ],
    "copper": [
        _From(f"{_HUSSEY}, C11000; phosphorus-deoxidised tube (C12200) conducts less", k=(391, 20)),
        _From(f"{_HUSSEY}, C11000", rho=8940, e=117, alpha=_COPPER),
        _From(_ASME_PRD, nu=0.33),
        _incropera("pure copper", 401, 393, 379, 366, 352),
    ],
    "copper-c12200": [
        _From("Aalco data sheet, C106; other sellers give up to 390", k=(339, 100)),
        _From("Aalco data sheet, C106", rho=8940),
        _From("Righton data sheet, C106", e=117),
        _From(f"{_ASME_PRD}, for copper", nu=0.33),
        _From(f"{_HUSSEY}, for C11000", alpha=_COPPER),
    ],
    "copper-nickel-90-10": [
        _From(f"{_HUSSEY}, C70600", k=(45, 20), rho=8940, e=124),
        _From(f"E/2G − 1 from the {_HUSSEY}", nu=0.32),
        _From(f"{_HUSSEY}, C70600{_COPPER_RISE}", alpha={100: 16.4, 300: 17.1}),
    ],
    "copper-nickel-70-30": [
        _From(f"{_HUSSEY}, C71500", k=(29, 20), rho=8940, e=152),
        _From(f"E/2G − 1 from the {_HUSSEY}", nu=0.33),
        _From(f"{_HUSSEY}, C71500{_COPPER_RISE}", alpha={100: 15.6, 300: 16.2}),
    ],
    "admiralty-brass": [
        _From(_AZOM, k=(110, 20), rho=8530, e=117, nu=0.34),
        _From(_AZOM + _COPPER_RISE, alpha={100: 19.4, 300: 20.2}),
    ],
    "carbon-steel": [
        _From("Heat and Mass Transfer Data Book, p. 1, carbon-silicon steel", k=(51.9, 27)),
        _From(f"{_CALLISTER}, appendix B", rho=7850, e=207),
        _From(_ASME_PRD, nu=0.30),
        _From(_ASME_TE, alpha=_STEEL),
        _incropera("carbon-silicon steel", 51.9, 49.8, 44.0, 37.4, 29.3),
    ],
    "steel-t11": [
        _From(
            "none was found: this is midway between MakeItFrom's 44 for 1Cr-0.5Mo and 40 for "
            "2.25Cr-1Mo plate",
            k=(42, 20),
        ),
        _From("EN 10222-2, for 13CrMo4-5 (from a transcription)", rho=7850, e=212, nu=0.28),
        _LOW_ALLOY,
    ],
    "steel-t22": [
        _From("MakeItFrom, A387 grade 22L, which names no temperature", k=(40, 20)),
        _From("MakeItFrom, A387 grade 22L", rho=7900, e=190, nu=0.29),
        _LOW_ALLOY,
    ],
    "stainless-304": [
        _From("Shalco data sheet, 304", k=(16.2, 100), rho=8000, e=193, alpha=_AUSTENITIC),
        _From(_ASME_PRD, nu=0.31),
        _304,
    ],
    "stainless-304l": [
        _From(f"{_BTI}, 304 and 304L", k=(16.2, 100), alpha=_AUSTENITIC),
        _From("MatWeb, 304L", rho=8000, e=193),
        _From(f"{_ASME_PRD}, for 304", nu=0.31),
        _304,
    ],
    "stainless-316": [
        _From("More Metals data sheet, 316", k=(16.3, 100)),
        _From("ASM/MatWeb, 316 annealed", rho=8000, e=193, alpha={100: 16.0, 315: 16.2, 540: 17.5}),
        _From(_ASME_PRD, nu=0.31),
        _316,
    ],
    "stainless-316l": [
        _From("Throw Rolls data sheet, 316L", k=(15.6, 100), alpha={100: 16, 316: 16.2, 538: 17.5}),
        _From(_EN, rho=8000, e=200),
        _From("RoyMech, 316L", nu=0.29),
        _316,
    ],
    "stainless-409": [
        _From("a seller's data sheet, AISI 409", k=(25.8, 100), trend={100: 25.8, 500: 27.5}),
        _From(_AZOM_409, rho=7800, e=200, alpha={100: 11.0, 315: 11.7, 538: 12.4}),
        _From("typical of ferritic stainless steel; none was found for 409", nu=0.3),
    ],
    "duplex-2205": [
        _From(f"{_EN}; some sheets give 19 at 100 °C", k=(15, 20)),
        _From(_EN, rho=7800, e=200),
        _From("Rolled Alloys data sheet, 2205", nu=0.3),
        _From("a tube seller's data sheet, 2205", alpha={100: 13.7, 315: 14.2}),
    ],
    "monel-400": [
        _From(
            f"{_BTI}, Monel 400",
            k=(24.0, 93),
            alpha={93: 13.9, 204: 15.5, 316: 15.8, 427: 16.0, 649: 16.7},
            trend={93: 24.0, 204: 26.9, 316: 30.1, 427: 33.4, 649: 39.4},
        ),
        _From("Special Metals bulletin, Monel 400", rho=8800, e=179, nu=0.32),
    ],
    "alloy-625": [
        _From(
            f"{_INCONEL} (from a transcription)",
            k=(9.8, 21),
            rho=8440,
            alpha={93: 12.8, 204: 13.1, 316: 13.3, 427: 13.7, 538: 14.0, 649: 14.8},
            trend={21: 9.8, 93: 10.8, 204: 12.5, 316: 14.1, 427: 15.7, 538: 17.5, 649: 19.0},
        ),
        _From("Wikipedia, Inconel 625, annealed", e=207.5, nu=0.278),
    ],
    "alloy-825": [
        _From("Double Eagle Alloys data sheet, 825, which names no temperature", k=(11.1, 20)),
        _From("Special Metals bulletin, Incoloy 825", rho=8140),
        _From("Alloy Wire data, Incoloy 825", e=196),
        _From("E/2G − 1 from Alloy Wire's data", nu=0.29),
        _From("Valbruna data sheet, 2.4858", alpha={100: 14.1, 200: 14.9}),
    ],
    "titanium": [
        _From(f"{_HANDBOOK} vol. 4, p. 150; some grade 2 sheets give 16.4", k=(21.9, 27)),
        _From("ASM/MatWeb, titanium grade 2", rho=4510, e=102, nu=0.34, alpha={93: 8.6, 315: 9.2}),
        _incropera("pure titanium", 21.9, 20.4, 19.4, 19.7, 20.7),
    ],
}
METALS = {name: _metal(name, *parts) for name, parts in _LIBRARY.items()}

# Other names. Readers also forgive case, word order, separators and the spelling of aluminium.
_OTHER_NAMES = {
    **{f"aluminum-{grade}": grade for grade in ("1060", "1100", "6061", "6063")},
    **{f"aluminum-{grade}": f"{grade} aluminum-{grade}a" for grade in ("1050", "1070")},
    **{f"stainless-{g}": f"{g} tp{g}" for g in ("304", "304l", "316", "316l", "409")},
    **{f"steel-{grade}": f"{grade} a213-{grade}" for grade in ("t11", "t22")},
    "aluminum-3003": "aluminum 3003",
    "copper": "c11000",
    "copper-c12200": "c12200 dhp copper-dhp c106 cw024a",
    "copper-nickel-90-10": "c70600",
    "copper-nickel-70-30": "c71500",
    "admiralty-brass": "admiralty c44300",
    "carbon-steel": "steel mild-steel cs a106 a178 a179 a192 a210 a210-a1 a214",
    "duplex-2205": "2205 duplex stainless-2205 duplex-stainless-2205 s31803 s32205",
    "monel-400": "monel alloy-400 n04400",
    "alloy-625": "inconel-625 625 n06625",
    "alloy-825": "incoloy-825 825 n08825",
    "titanium": "titanium-grade-2",
}
ALIASES = {other: name for name, others in _OTHER_NAMES.items() for other in others.split()}
