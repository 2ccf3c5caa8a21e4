"""Every key of a case file, declared once.

The reader, --set, --vary, the JSON Schema and the reference page all follow from this table.
"""

from typing import NamedTuple

from finrate.physics.materials import SERVICE_LIMITS
from finrate.physics.metals import METALS

Span = tuple[float, float]

# No input can sensibly lie outside these in SI, and within them the arithmetic cannot overflow.
POSITIVE: Span = (1e-12, 1e13)
ZERO_OR_MORE: Span = (0.0, 1e13)
_TEMPERATURES: Span = (1.0, 5000.0)
_SIZES: Span = (1e-7, 1e3)
_SEVERAL = "curve", "counts", "composition"
_COUNTS_AS_ARRAYS = "bundle.tubes_per_row", "bundle.count", "bundle.plugged_tubes", "fans.count"


class Key(NamedTuple):
    """`kind` is a quantity, or else count, text, choice, material, curve, counts or composition.

    A value outside `limits` is refused, and one outside `usual` draws a warning. Both are in SI.
    """

    name: str
    kind: str
    help: str
    usual: Span | None = None
    limits: Span = POSITIVE
    choices: tuple[str, ...] = ()

    @property
    def continuous(self) -> bool:
        return self.kind not in ("count", "text", "choice", "material", *_SEVERAL)

    @property
    def numeric(self) -> bool:
        return self.continuous or self.kind == "count"

    @property
    def quantity(self) -> str:
        return self.kind if self.continuous else "number"

    @property
    def takes_arrays(self) -> bool:
        """Whether the physics can carry many of its values at once."""
        if self.continuous:
            return ".heat_release." not in self.name
        return self.name in _COUNTS_AS_ARRAYS

    @property
    def takes_several(self) -> bool:
        """Whether its value may be a list, or a table of pairs."""
        return self.kind in _SEVERAL or (".properties." in self.name and self.kind != "number")

    @property
    def takes_gauge(self) -> bool:
        return self.name.endswith(".wall_thickness")


def _size(name: str, help: str, smallest: float, largest: float) -> Key:
    return Key(name, "length", help, (smallest, largest), _SIZES)


def _temperature(name: str, help: str) -> Key:
    return Key(name, "temperature", help, (73.15, 1273.15), _TEMPERATURES)


def _multiplier(name: str, what: str) -> Key:
    return Key(name, "number", f"Multiplies {what}. Default 1.", (0.2, 5), (1e-3, 1e3))


def _count(name: str, help: str, most: float) -> Key:
    return Key(name, "count", help, None, (1, most))


def _choice(name: str, help: str, *choices: str) -> Key:
    return Key(name, "choice", help, choices=choices)


METAL_PROPERTIES = {
    "conductivity": "conductivity",
    "mass_density": "density",
    "expansion_coefficient": "expansion",
    "youngs_modulus": "youngs_modulus",
    "poisson_ratio": "poisson_ratio",
}


def _metal(part: str, default: str = "") -> list[Key]:
    instead = "in place of the library's value"
    return [
        Key(
            f"{part}.material",
            "material",
            f"The name of a metal that `finrate materials` lists.{default}",
            choices=tuple(METALS),
        ),
        Key(
            f"{part}.conductivity",
            "conductivity",
            f"The metal's thermal conductivity, {instead}.",
            (5, 500),
        ),
        Key(
            f"{part}.mass_density",
            "density",
            f"The metal's density, {instead}. It gives the metal's mass.",
            (1e3, 2.3e4),
        ),
        Key(
            f"{part}.expansion_coefficient",
            "expansion",
            f"The metal's mean thermal expansion coefficient over the working range, {instead}. "
            "A predicted bond uses it.",
            (1e-6, 4e-5),
            (1e-9, 1e-3),
        ),
        Key(
            f"{part}.youngs_modulus",
            "modulus",
            f"The metal's Young's modulus, {instead}. A predicted bond uses it.",
            (2e10, 5e11),
        ),
        Key(
            f"{part}.poisson_ratio",
            "number",
            f"The metal's Poisson's ratio, {instead}. A predicted bond uses it.",
            (0.15, 0.45),
            (0.0, 0.5),
        ),
    ]


FLUID_PROPERTIES = {
    "density": (0.01, 2e4),
    "specific_heat": (100, 2e4),
    "viscosity": (1e-6, 3),
    "conductivity": (0.005, 100),
}


_PROPERTY_WORDS = {
    "density": "density",
    "specific_heat": "specific heat",
    "viscosity": "dynamic viscosity",
    "conductivity": "thermal conductivity",
}


def _film_and_fluid(
    side: str, temperature: str, fluid: str, pressure: str, film: Span
) -> list[Key]:
    """Return a side's first keys. Three take their help from here, and the film its usual range."""
    return [
        Key(
            f"{side}.film_coefficient",
            "coefficient",
            "The film heat-transfer coefficient. If it is given, no correlation is used for it.",
            film,
        ),
        _multiplier(f"{side}.film_multiplier", "the film coefficient"),
        Key(
            f"{side}.fouling",
            "resistance",
            "The fouling resistance, based on this side's own surface. Default 0.",
            (0, 0.01),
            ZERO_OR_MORE,
        ),
        _temperature(f"{side}.temperature", temperature),
        Key(f"{side}.fluid", "text", fluid),
        Key(f"{side}.pressure", "pressure", pressure, (2e3, 5e7), (1.0, 1e10)),
    ]


def _flow(side: str) -> list[Key]:
    return [
        Key(
            f"{side}.mass_flow",
            "mass_flow",
            "The total mass flow through all the bundles, or through a single tube.",
            (1e-5, 5e3),
        ),
        Key(
            f"{side}.volume_flow",
            "volume_flow",
            "The actual volume flow at the inlet, in place of mass_flow.",
            (1e-8, 5e3),
        ),
        Key(
            f"{side}.standard_flow",
            "standard_flow",
            "A gas's flow at standard conditions, as in scfm or Nm3/h, in place of mass_flow. "
            "mass_flow and volume_flow accept these units too.",
            (1e-4, 2e5),
        ),
        _choice(
            f"{side}.flow_basis",
            "Whether a humid gas's flow includes its water (wet) or not (dry). Default wet. A "
            "flow written as `9000 Nm3/h dry` sets it too.",
            "wet",
            "dry",
        ),
        Key(
            f"{side}.allowed_pressure_drop",
            "pressure_drop" if side == "inside" else "air_pressure_drop",
            "The allowable pressure drop. A bundle is checked against it, and `design` keeps "
            "within it.",
            (100, 2e6) if side == "inside" else (5, 5e3),
        ),
    ]


def _fluid_properties(side: str) -> list[Key]:
    return [
        *(
            Key(
                f"{side}.properties.{name}",
                name,
                f"The fluid's {_PROPERTY_WORDS[name]}. Give all four properties, or none.",
                usual,
            )
            for name, usual in FLUID_PROPERTIES.items()
        ),
        Key(
            f"{side}.properties.molar_mass",
            "number",
            "The molecular weight, in g/mol. A flow at standard conditions needs it.",
            (2, 200),
            (1.0, 1e4),
        ),
        Key(
            f"{side}.properties.kinematic_viscosity",
            "kinematic_viscosity",
            "The kinematic viscosity, in place of viscosity. That key accepts cSt too.",
            (5e-8, 3e-3),
        ),
    ]


def _composition_and_humidity(side: str) -> list[Key]:
    instead = "in place of humidity"
    parts = (
        "methane: 90 %, C2: 7 %, CO2: 3 %"
        if side == "inside"
        else "N2: 73 %, CO2: 9 %, H2O: 18 %, SO3: 10 ppm"
    )
    return [
        Key(
            f"{side}.composition",
            "composition",
            f"The components of a mixture, as in `{{{parts}}}`. `fluid` is then only a label.",
        ),
        _choice(
            f"{side}.composition_basis",
            "Whether the composition is by mole or by mass. Default mole.",
            "mole",
            "mass",
        ),
        Key(
            f"{side}.humidity",
            "fraction",
            "The relative humidity at the inlet. It may also be `80 % at 30 C`, which is at 1 "
            "atm, or `12 g/kg` of dry gas.",
            None,
            (0.0, 1.0),
        ),
        Key(
            f"{side}.humidity_ratio",
            "humidity_ratio",
            f"The mass of water per mass of dry gas, {instead}. That key accepts g/kg too.",
            (0, 1),
            (0.0, 20.0),
        ),
        Key(
            f"{side}.moisture",
            "fraction",
            f"The mole fraction of water in the gas, {instead}.",
            (0, 0.6),
            (0.0, 0.97),
        ),
        _temperature(f"{side}.dew_point", f"The water dew point at the inlet pressure, {instead}."),
        _temperature(f"{side}.wet_bulb", f"The wet-bulb temperature of air, {instead}."),
    ]


_DECLARED = [
    Key("title", "text", "A title, which is shown with the results."),
    Key(
        "extends",
        "text",
        "The path of another case file, relative to this one. This case takes its keys, and "
        "may replace them.",
    ),
    Key("job.number", "text", "The job number."),
    Key("job.item", "text", "The exchanger's item number, or tag."),
    Key("job.revision", "text", "The revision of the calculation."),
    _choice(
        "units",
        "The unit system of the report, and of numbers that are written without a unit.",
        "US",
        "SI",
    ),
    _size(
        "tube.root_diameter",
        "The outside diameter of the tube at the base of the fins.",
        0.004,
        0.35,
    ),
    _size(
        "tube.inside_diameter",
        "The inside diameter of the tube. It is not needed with a liner.",
        0.002,
        0.35,
    ),
    _size(
        "tube.wall_thickness",
        "The wall thickness or BWG gauge, in place of inside_diameter.",
        1e-4,
        0.03,
    ),
    Key("tube.finned_length", "tube_length", "The finned length of one tube.", (0.05, 40), _SIZES),
    Key(
        "tube.bare_area",
        "area",
        "The unfinned outside area that is also wetted in a test rig.",
        (0, 5),
        ZERO_OR_MORE,
    ),
    Key(
        "tube.roughness",
        "length",
        "The roughness of the inside wall, for the pressure drop. Default 0.",
        (0, 1e-3),
        (0.0, 0.01),
    ),
    *_metal("tube"),
    _size("fins.diameter", "The outside diameter of the fins.", 0.005, 0.5),
    _size("fins.height", "The fin height from root to tip, in place of diameter.", 3e-4, 0.08),
    _size("fins.thickness", "The thickness of a fin that is not tapered.", 5e-5, 0.006),
    _size(
        "fins.root_thickness",
        "The thickness of a tapered fin at its root. Give tip_thickness too.",
        5e-5,
        0.006,
    ),
    _size(
        "fins.tip_thickness",
        "The thickness of a tapered fin at its tip. Give root_thickness too.",
        1e-5,
        0.006,
    ),
    Key(
        "fins.density",
        "fin_density",
        "The number of fins per unit length of tube.",
        (30, 2000),
        (1e-3, 1e7),
    ),
    _size("fins.pitch", "The distance between fin centres, in place of density.", 5e-4, 0.033),
    _size(
        "fins.spacing", "The clear gap between fins at the root, in place of density.", 2e-4, 0.033
    ),
    _size("fins.segment_width", "The width of each segment of a serrated fin.", 0.002, 0.012),
    _size(
        "fins.segment_height",
        "The depth of the cuts in a serrated fin. Default: down to the root.",
        0.002,
        0.08,
    ),
    *_metal("fins", " Default: the tube's metal, unless their conductivities differ by over 30 %."),
    _choice(
        "fins.attachment",
        "How the fins are attached, which sets their temperature limit. With a liner, the "
        "default is extruded. Without one, it is wrapped if there is a bond section; else "
        "welded for steel fins, wrapped for fins of another metal than the tube, and "
        "otherwise extruded. L, LL, KL and G stand for wrapped, overlapped, knurled and embedded.",
        *SERVICE_LIMITS,
        "welded",
    ),
    _temperature(
        "fins.service_limit",
        "The highest allowable temperature of the fin metal. Above it there is a warning.",
    ),
    _size(
        "liner.outside_diameter",
        "The outside diameter of the liner. Default: the tube's inside diameter.",
        0.002,
        0.35,
    ),
    _size("liner.inside_diameter", "The inside diameter of the liner.", 0.002, 0.35),
    _size(
        "liner.wall_thickness",
        "The liner's wall thickness or BWG gauge, in place of inside_diameter.",
        1e-4,
        0.03,
    ),
    *_metal("liner"),
    Key(
        "bond.resistance",
        "resistance",
        "The bond (contact) resistance, based on the contact area.",
        (0, 0.01),
        ZERO_OR_MORE,
    ),
    Key(
        "bond.conductance",
        "coefficient",
        "The contact conductance, in place of resistance.",
        (100, 1e8),
    ),
    _temperature(
        "bond.test_temperature",
        "The bond's temperature when its resistance was measured, as `finrate bond` prints it. "
        "There is a warning if it runs much hotter.",
    ),
    Key(
        "bond.contact_pressure",
        "stress",
        "The contact pressure at fabrication. The bond resistance is then predicted from it.",
        (0, 7e7),
        ZERO_OR_MORE,
    ),
    _temperature(
        "bond.release_temperature",
        "The uniform tube temperature at which contact is lost. The bond resistance is then "
        "predicted from it.",
    ),
    _temperature(
        "bond.fabrication_temperature",
        "The temperature at which the tube was made, for a predicted bond. Default 70 °F.",
    ),
    _multiplier("bond.multiplier", "the bond resistance, given or predicted"),
    *_film_and_fluid(
        "outside",
        temperature="The fluid's temperature. For a whole bundle it is that at the inlet: the "
        "ambient, for an air cooler.",
        fluid="The name of the fluid on the finned side. Default air.",
        pressure="The absolute pressure. Default 1 atm.",
        film=(1, 5e4),
    ),
    *_flow("outside"),
    *_fluid_properties("outside"),
    *_composition_and_humidity("outside"),
    Key(
        "outside.face_velocity",
        "air_velocity",
        "The face velocity: the actual velocity ahead of the bundle, at inlet conditions. "
        "In `sfpm` or `Sm/s` it is that of standard air.",
        (0.2, 15),
    ),
    Key(
        "outside.mass_velocity",
        "mass_flux",
        "The mass flow per unit of face area, in place of face_velocity.",
        (0.2, 20),
    ),
    Key(
        "outside.elevation",
        "elevation",
        "The site's altitude above sea level, in place of pressure.",
        (-450, 5500),
        (-2000, 11000),
    ),
    _choice(
        "outside.correlation",
        "The correlation for the air-side film coefficient. Default: briggs-young; ganguli "
        "for an in-line bank; escoa for serrated fins.",
        *("briggs-young", "esdu", "ganguli", "escoa"),
    ),
    _choice(
        "outside.friction",
        "The correlation for the air-side pressure drop. Default: ganguli; weierman for an "
        "in-line bank, or for serrated fins.",
        *("ganguli", "esdu", "robinson-briggs", "genic", "weierman"),
    ),
    _multiplier("outside.friction_multiplier", "the air-side friction"),
    Key(
        "outside.measured.constant",
        "number",
        "The constant C in Nu = C Re^m Pr^(1/3).",
        (0.005, 5),
        (1e-6, 1e3),
    ),
    Key(
        "outside.measured.exponent",
        "number",
        "The exponent m in Nu = C Re^m Pr^(1/3).",
        (0.3, 1),
        (0.0, 2.0),
    ),
    Key(
        "outside.measured.friction_constant",
        "number",
        "The constant C in the friction factor f = C Re^m.",
        (0.02, 200),
        (1e-6, 1e6),
    ),
    Key(
        "outside.measured.friction_exponent",
        "number",
        "The exponent m in the friction factor f = C Re^m.",
        (-1, 0),
        (-2.0, 1.0),
    ),
    Key(
        "outside.measured.lowest_reynolds",
        "number",
        "The lowest Reynolds number of the tests.",
        None,
        (1.0, 1e7),
    ),
    Key(
        "outside.measured.highest_reynolds",
        "number",
        "The highest Reynolds number of the tests.",
        None,
        (1.0, 1e7),
    ),
    *_film_and_fluid(
        "inside",
        temperature="The fluid's temperature. For a whole bundle it is that at the inlet.",
        fluid="The name of the tube-side fluid: water, air, steam, a glycol such as `30% ethylene "
        "glycol`, or a CoolProp name.",
        pressure="The inlet pressure. It is absolute, unless its unit is such as psig or barg. "
        "Default 1 atm, or the saturation pressure.",
        film=(2, 2e5),
    ),
    *_flow("inside"),
    *_fluid_properties("inside"),
    *_composition_and_humidity("inside"),
    Key(
        "inside.heat_release.table",
        "text",
        "The path of the table, relative to this file. It is a CSV file or a workbook.",
    ),
    Key("inside.heat_release.sheet", "text", "The sheet of the workbook that holds the table."),
    Key(
        "inside.heat_release.mass_flow",
        "mass_flow",
        "The mass flow that the table is for, if it lists duties and not enthalpies.",
        (1e-5, 5e3),
    ),
    _choice(
        "inside.heat_release.vapour_share",
        "Whether the table's vapour fraction is by mass, mole or volume, if its header does "
        "not say.",
        "mass",
        "mole",
        "volume",
    ),
    _temperature(
        "inside.minimum_temperature",
        "The lowest allowable tube wall temperature, for winterization: a pour, cloud or "
        "hydrate point, with any safety margin.",
    ),
    _temperature(
        "inside.boiling_point",
        "Where a liquid boils at its pressure, if its data have no vapour pressure.",
    ),
    Key(
        "inside.intake_flow",
        "fan_flow",
        "A compressor's intake volume flow, as in `icfm`, in place of mass_flow. It is "
        "taken at the outside (ambient) temperature and pressure.",
        (1e-4, 5e3),
    ),
    Key(
        "inside.velocity",
        "velocity",
        "The inlet velocity in the tubes of the first pass, in place of mass_flow.",
        (0.01, 80),
    ),
    Key(
        "inside.quality",
        "fraction",
        "The vapour mass fraction of a saturated inlet. Give its pressure or its temperature too.",
        None,
        (0.0, 1.0),
    ),
    Key(
        "inside.insert.twist",
        "number",
        "The twist ratio: the length of a half turn, divided by the tube's inside diameter.",
        (2, 15),
        (1.0, 1e3),
    ),
    _size("inside.insert.thickness", "The thickness of the tape.", 2e-4, 0.004),
    Key(
        "inside.friction_multiplier",
        "number",
        "Multiplies the tube-side friction, as for a vendor's own insert. Default 1.",
        (0.5, 30),
        (1e-3, 1e3),
    ),
    _size(
        "inside.nozzle_diameter",
        "The inside diameter of each bundle's inlet and outlet nozzles.",
        0.015,
        1.5,
    ),
    _count(
        "bundle.rows",
        "The number of tube rows that the air crosses. If it is left out, a single tube is "
        "rated as in a deep bank.",
        100,
    ),
    _count(
        "bundle.tubes_per_row",
        "The number of tubes in each row of one bundle. With rows and both flows, it gives a duty.",
        1e5,
    ),
    _count(
        "bundle.tubes",
        "The number of tubes in one bundle, in place of tubes_per_row. Long and short rows "
        "then alternate.",
        1e7,
    ),
    _count("bundle.passes", "The number of tube passes. Default 1.", 100),
    Key(
        "bundle.tubes_per_pass",
        "counts",
        "The number of tubes in each pass, listed from the inlet; or `equal`. Default: each "
        "pass takes whole rows.",
    ),
    _choice(
        "bundle.flow",
        "The arrangement of the passes. Default counter, in which the first pass meets the "
        "air last. With side-by-side, each pass takes a part of every row.",
        "counter",
        "co-current",
        "side-by-side",
    ),
    _count(
        "bundle.count",
        "The number of bundles in parallel. The flows given are the totals for all of them. "
        "Default 1.",
        1000,
    ),
    Key(
        "bundle.plugged_tubes",
        "count",
        "The total number of plugged tubes, which are spread over the passes. Default 0.",
        None,
        (0, 1e6),
    ),
    _choice(
        "bundle.layout",
        "The tube layout: staggered (triangular) or in line. Default staggered.",
        "staggered",
        "inline",
    ),
    _size("bundle.transverse_pitch", "The distance between tube centres within a row.", 0.008, 0.6),
    _size(
        "bundle.longitudinal_pitch",
        "The distance between the centre lines of two rows. Default: that of an equilateral "
        "layout, or of a square one if in line.",
        0.005,
        0.6,
    ),
    Key(
        "bundle.required_duty",
        "duty",
        "The required heat duty. The overdesign (area margin) is found against it.",
        (10, 1e9),
    ),
    _temperature(
        "bundle.required_outlet_temperature",
        "The required outlet temperature of the tube-side fluid, in place of required_duty "
        "or of that fluid's flow.",
    ),
    _temperature(
        "bundle.air_outlet_temperature",
        "The air outlet temperature at the required duty, in place of the air flow.",
    ),
    Key(
        "bundle.allowed_vapour",
        "fraction",
        "The vapour mass fraction that may leave a condenser. Default 0, or the fraction at "
        "the required outlet temperature.",
        None,
        (0.0, 1.0),
    ),
    _count(
        "fans.count",
        "The total number of fans, for all the bundles. Default 2, or more for a long bundle.",
        1000,
    ),
    Key(
        "fans.running",
        "count",
        "The number of fans that are running. Default all. An air flow that is given is "
        "that with all running.",
        None,
        (0, 1000),
    ),
    Key(
        "fans.speed",
        "fraction",
        "The fan speed, as a fraction of the speed at which the air flow or the curve is given.",
        (0.1, 1),
        (0.02, 1.5),
    ),
    Key(
        "fans.draft_height",
        "tube_length",
        "The height of the column of warm air that gives natural draught when a fan is stopped.",
        (0.3, 60),
        _SIZES,
    ),
    Key(
        "fans.diameter",
        "tube_length",
        "The fan diameter. Default: that at which the fans cover 40 % of the face area.",
        (0.15, 15),
        _SIZES,
    ),
    _choice("fans.draft", "Forced or induced draught. Default forced.", "forced", "induced"),
    Key(
        "fans.efficiency",
        "fraction",
        "The fan efficiency, based on total pressure. Default 0.7.",
        (0.3, 0.92),
        (0.01, 1.0),
    ),
    Key(
        "fans.drive_efficiency",
        "fraction",
        "The efficiency of the drive between motor and fan. Default 0.92.",
        (0.7, 1),
        (0.01, 1.0),
    ),
    Key(
        "fans.allowance",
        "air_pressure_drop",
        "An extra static pressure loss, for guards and louvres. Default 0.",
        (0, 500),
        ZERO_OR_MORE,
    ),
    _temperature(
        "fans.coldest_temperature",
        "The minimum design ambient temperature. It sizes the motor, and the cold margin is "
        "checked there.",
    ),
    Key(
        "fans.curve",
        "curve",
        "One fan's static pressure against its flow, as in `{50 m3/s: 200 Pa, 70 m3/s: 90 "
        "Pa}`, in place of the air flow.",
        None,
        ZERO_OR_MORE,
    ),
    Key(
        "fans.curve_density",
        "density",
        "The air density for which the fan curve is given. Default 1.2 kg/m³.",
        (0.6, 1.6),
    ),
    _choice(
        "method.fin_efficiency",
        "The method for the fin efficiency. Default data-book.",
        "data-book",
        "bessel",
        "2d",
    ),
    _choice(
        "method.fin_tip",
        "Whether the fin's tip transfers heat. Default insulated.",
        "insulated",
        "convecting",
    ),
    _choice(
        "method.conductivity",
        "Whether the metals' conductivities change with temperature. Default constant.",
        "constant",
        "by-temperature",
    ),
    _count(
        "method.cells",
        "The number of calculation cells along each tube. Default 16, or 32 for a real gas "
        "or a vapour.",
        512,
    ),
]

KEYS = {key.name: key for key in _DECLARED}

SECTIONS = {
    "job": "What identifies the job, at the head of a calculation sheet.",
    "tube": "The metal that carries the fins.",
    "fins": "Annular fins, solid or serrated.",
    "liner": "An inner tube of another metal.",
    "bond": "The contact between the liner and the finned tube. With no liner, it is that between "
    "the tube and the fins, at the root diameter.",
    "outside": "The finned side, which is the air side of an air cooler.",
    "outside.properties": "The outside fluid's physical properties. Each is a constant, or a "
    "table against temperature.",
    "outside.measured": "Correlations fitted to tests of this tube, as `finrate tunnel` prints "
    "them.",
    "inside": "The tube side. Without it, only the fin results are given.",
    "inside.properties": "The inside fluid's physical properties. Each is a constant, or a "
    "table such as `{40 C: 32 cSt, 100 C: 5.4 cSt}`.",
    "inside.heat_release": (
        "A process simulator's [table](#heat-release-tables), in place of a named fluid."
    ),
    "inside.insert": "A twisted-tape insert as wide as the tube's bore, for single-phase flow.",
    "bundle": "The bank of tubes.",
    "fans": "An air cooler's fans.",
    "method": "How the case is calculated.",
}

PREDICTED_BOND_KEYS = frozenset({"bond.contact_pressure", "bond.release_temperature"})
