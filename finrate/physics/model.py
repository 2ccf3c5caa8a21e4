"""A case: the tube, the two sides and the method. Numbers are SI, and may be arrays."""

from math import nan
from typing import NamedTuple

from finrate.numeric import Mask, Real, known
from finrate.physics.materials import Metal

GRAVITY = 9.80665
NO_FINS = "none"  # in place of an attachment


class Segments(NamedTuple):
    width: Real
    height: Real  # the depth of the cut


class Fins(NamedTuple):
    diameter: Real
    root_thickness: Real
    tip_thickness: Real
    density: Real  # fins per length
    metal: Metal
    attachment: str = "extruded"
    service_limit: Real | None = None
    segments: Segments | None = None  # of a serrated fin

    @property
    def thickness(self) -> Real:
        return (self.root_thickness + self.tip_thickness) / 2


class Liner(NamedTuple):
    """It fills the tube's bore, so that is its outside diameter."""

    inside_diameter: Real
    metal: Metal


class Bond(NamedTuple):
    """A fixed resistance, or the shrink fit from which one is predicted."""

    resistance: Real | None = None
    contact_pressure: Real | None = None
    release_temperature: Real | None = None
    fabrication_temperature: Real = (70 + 459.67) / 1.8
    multiplier: Real = 1.0
    test_temperature: Real | None = None  # of the bond, when its resistance was measured

    @property
    def predicted(self) -> bool:
        return self.resistance is None


class Tape(NamedTuple):
    """A twisted insert."""

    twist: Real  # y: the length of a half turn, in bores
    thickness: Real


class Tube(NamedTuple):
    root_diameter: Real
    metal: Metal
    fins: Fins
    inside_diameter: Real = nan  # of the metal that carries the fins; NaN if only they are rated
    liner: Liner | None = None
    bond: Bond | None = None
    finned_length: Real | None = None
    bare_area: Real = 0.0
    roughness: Real = 0.0
    tape: Tape | None = None
    friction_multiplier: Real = 1.0  # in the bore

    @property
    def is_finned(self) -> bool:
        """Only a tube in a test rig may have no fins."""
        return self.fins.attachment != NO_FINS

    @property
    def fin_height(self) -> Real:
        return (self.fins.diameter - self.root_diameter) / 2

    @property
    def metals(self) -> tuple[Metal, Metal, Metal | None]:
        """Of the fins, the root and the liner."""
        return self.fins.metal, self.metal, self.liner.metal if self.liner else None

    @property
    def bore(self) -> Real:
        """The diameter that the inside fluid wets."""
        return self.liner.inside_diameter if self.liner else self.inside_diameter

    @property
    def pressure_tube_diameter(self) -> Real:
        """What a data sheet calls the bare tube: the liner, if there is one."""
        return self.inside_diameter if self.liner else self.root_diameter

    @property
    def bond_at_root(self) -> bool:
        return self.bond is not None and self.liner is None


class Properties(NamedTuple):
    density: Real
    specific_heat: Real
    viscosity: Real
    conductivity: Real

    @property
    def prandtl(self) -> Real:
        return self.specific_heat * self.viscosity / self.conductivity


class Curve(NamedTuple):
    """A quantity given at two or more points, in rising order of `x`."""

    x: tuple[float, ...]
    y: tuple[float, ...]


class GivenProperties(NamedTuple):
    """Each is a constant, or is against temperature."""

    density: Real | Curve
    specific_heat: Real | Curve
    viscosity: Real | Curve
    conductivity: Real | Curve


class TabledCurve(NamedTuple):
    """A simulator's rows at one pressure, from cold to hot.

    A row is temperature, enthalpy, vapour share, the vapour's four properties and the liquid's.
    """

    rows: tuple[tuple[float, ...], ...]
    places: tuple[str, ...]  # the file and line of each
    saturated: tuple[bool, ...]  # whether each is seen to be a dew or a bubble point
    pressure_shares: tuple[float, ...]  # of the highest, where the simulator let it fall


class HeatRelease(NamedTuple):
    """A curve for each pressure."""

    pressures: tuple[float, ...]  # rising
    curves: tuple[TabledCurve, ...]
    contradiction: str = ""  # between its heats and its specific heats


Shares = tuple[tuple[str, float], ...]  # CoolProp's names, each with its share by mole


class Substance(NamedTuple):
    source: str  # air, water, glycol, coolprop, mixture, gas (ideal), table or given
    name: str  # as that source knows it
    words: str  # as the report says it
    share: float = 0.0  # of a glycol, by mass
    parts: Shares = ()  # of a mixture
    table: HeatRelease | None = None
    given: GivenProperties | None = None
    kinematic: bool = False  # the given viscosity is
    molar_mass: Real | None = None  # if it is given
    left_out: Shares = ()  # traces that it is rated without
    notes: tuple[str, ...] = ()  # how it is rated, each to follow "The inside fluid"


class NamedFluid(NamedTuple):
    """A name that a case may give, with the temperatures that its data span."""

    name: str
    kind: str
    coldest: float
    hottest: float
    remark: str


AIR = Substance("air", "air", "air")
WATER = Substance("water", "water", "water")
STEAM = Substance("water", "steam", "steam")


class Stream(NamedTuple):
    """A flowing fluid. Outside the tubes, `velocity` is the face velocity."""

    substance: Substance
    pressure: Real
    mass_flow: Real | None = None
    velocity: Real | None = None
    volume_flow: Real | None = None
    standard_flow: Real | None = None  # in moles
    mass_velocity: Real | None = None  # over the face
    pressure_given: bool = True
    quality: Real | None = None  # of a saturated inlet
    nozzle_diameter: Real | None = None
    allowed_drop: Real | None = None
    moisture: Real | None = None  # water's share by mole, of which the substance is the dry rest
    excess_moisture: Real = 0.0  # by mole: what it was said to hold beyond saturation
    trioxide: float = 0.0  # SO₃'s share by mole
    dioxide: float = 0.0  # SO₂'s
    condensing: bool = False  # it is there to be condensed; another vapour may turn out to be too

    @property
    def has_flow(self) -> bool:
        flows = (
            self.mass_flow,
            self.velocity,
            self.volume_flow,
            self.standard_flow,
            self.mass_velocity,
        )
        return any(each is not None for each in flows)


class Side(NamedTuple):
    film_coefficient: Real | None = None
    fouling: Real = 0.0
    temperature: Real | None = None
    stream: Stream | None = None
    multiplier: Real = 1.0  # of the film coefficient
    minimum_temperature: Real | None = None  # that the wall may have
    boiling_point: Real | None = None  # of a liquid, at its pressure


MEASURED = "measured"  # in place of a correlation's name


class MeasuredLaws(NamedTuple):
    """Nu = constant Re^exponent Pr^(1/3), and f = friction_constant Re^friction_exponent."""

    constant: Real
    exponent: Real
    friction_constant: Real
    friction_exponent: Real
    lowest_reynolds: Real
    highest_reynolds: Real


class Bank(NamedTuple):
    transverse_pitch: Real
    longitudinal_pitch: Real
    staggered: bool = True
    correlation: str = "briggs-young"
    friction: str = "ganguli"
    by_default: frozenset[str] = frozenset()  # the keys of those two that the case leaves to us
    friction_multiplier: Real = 1.0
    measured: MeasuredLaws | None = None
    rows: int | None = None
    tubes_per_row: Real | None = None  # of one bundle; of its long rows, if they differ
    passes: int = 1
    pass_shares: tuple[float, ...] | None = None  # of the rows; None for whole rows
    co_current: bool = False
    bundles: Real = 1.0  # side by side
    plugged: Real = 0.0  # tubes, of all the bundles
    side_by_side: bool = False  # the passes are, so that each takes a part of every row
    row_tubes: tuple[int, ...] = ()  # from the air inlet, if the rows are long and short

    @property
    def tubes(self) -> Real:
        """Of one bundle."""
        return sum(self.row_tubes) or known(self.rows) * known(self.tubes_per_row)

    @property
    def arrangement(self) -> str:
        if self.side_by_side:
            return "side by side"
        return "co-current" if self.co_current else "counter"


class Requirement(NamedTuple):
    """What a data sheet asks of a bundle."""

    duty: Real | None = None
    outlet_temperature: Real | None = None
    air_outlet_temperature: Real | None = None
    allowed_vapour: Real | None = None  # the share that a condenser may leave


class Fans(NamedTuple):
    number: Real | None = None
    diameter: Real | None = None
    induced: bool = False
    efficiency: Real = 0.7
    drive_efficiency: Real = 0.92
    allowance: Real = 0.0  # static pressure, for guards and louvres
    coldest_temperature: Real | None = None
    curve: Curve | None = None  # one fan's static pressure against its flow
    curve_density: Real = 1.2
    running: int | None = None  # if not all
    speed: Real = 1.0  # of that at which the flow or the curve is given
    draft_height: Real | None = None  # of the warm air over a stopped fan

    @property
    def throttled(self) -> Mask:
        """Where they move less than their full air."""
        return (self.speed != 1) | (self.running is not None)


MOST_ROUNDS = 250  # of a march


class QuickRating(NamedTuple):
    """How to rate many points quickly: by the same march, in few cells."""

    tolerance: float  # of the duty, in the last round
    most_cells: int = 4
    most_cells_for_a_liquid: int = 4
    most_rounds: int = MOST_ROUNDS  # a point that needs more is refused
    is_a_search: bool = (
        False  # which reads no margin, and so can leave refused points among the rest
    )
    is_a_first_look: bool = False  # at which only the outlets need settle


class Method(NamedTuple):
    fin_efficiency: str = "data-book"
    convecting_tip: bool = False
    conductivity_varies: bool = False
    cells: int | None = None  # along each tube
    quick: QuickRating | None = None


class Case(NamedTuple):
    tube: Tube
    outside: Side
    inside: Side | None
    method: Method
    bank: Bank | None = None
    whole_bundle: bool = False  # both flows and the tube count are known, so there is a duty
    requirement: Requirement = Requirement()
    fans: Fans | None = None


class Conditions(NamedTuple):
    """What the network needs to know of the two fluids at one place on a tube."""

    outside_film: Real
    outside_fouling: Real = 0.0
    inside_film: Real | None = None
    inside_fouling: Real = 0.0
    outside_temperature: Real | None = None
    inside_temperature: Real | None = None
    crowding: Real = 0.0  # as a two-dimensional solution nearby has found it
    bond_guess: Real | None = None  # a predicted bond then takes just one step from this

    @property
    def surface_resistance(self) -> Real:
        """The data book's 1/h_o + R_fo."""
        return 1 / self.outside_film + self.outside_fouling


class Doubt(NamedTuple):
    """About an input's nominal value.

    95 % of a normal one lies within `width` of it, and of a lognormal one within that factor. All
    of a uniform one lies within `width`.
    """

    kind: str
    width: float
