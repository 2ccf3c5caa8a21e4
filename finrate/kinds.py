"""Every kind of finding, declared once. Scripts depend on the codes, so a name never changes."""

from enum import Enum
from typing import Literal

Weight = Literal["serious", "fails", "warning", "none"]


class Kind(Enum):
    """Each has its weight, and says what it means and what to do about it.

    A serious one means that the result rests on something that can be seen to be untrue. One that
    fails is a verdict that is not met.
    """

    def __init__(self, weight: Weight, meaning: str, mend: str = "") -> None:
        self.weight, self.meaning, self.mend = weight, meaning, mend
        self.code = self.name.lower().replace("_", "-")
        self.serious, self.fails = weight == "serious", weight == "fails"

    # These three are not warnings, and have no place in `findings`.
    REFUSED = "none", "there is no honest answer"
    MISSING = "none", "a key is missing"
    NOTE = "none", "something was assumed or derived"

    FREEZES = (
        "serious",
        "a fluid freezes",
        "Use more flow, less air, co-current passes or a glycol.",
    )
    WALL_BOILS = "serious", "the liquid boils at the wall", "Raise its pressure, or its flow."
    WALL_CONDENSES = (
        "serious",
        "a gas that is rated as dry condenses on the metal",
        "Keep the metal above the dew point.",
    )
    ACID_CONDENSES = (
        "serious",
        "metal is below the acid dew point",
        "Warm the feed; `solve` finds how far, with `--target bundle.acid_margin=10K`.",
    )
    FANS_ABREAST = "serious", "a stopped fan is not in line with the rest", "Rate each bay alone."
    FROST = "serious", "frost grows on the fins", "Keep the metal above freezing."
    CONTRADICTION = (
        "serious",
        "the data contradict themselves",
        "Check their units, and which column is which.",
    )
    NO_MIXING_RULE = (
        "serious",
        "no sound rule gives a liquid mixture's viscosity",
        "Give its own `properties`, or a simulator's table.",
    )
    TOO_COLD = (
        "serious",
        "the wall is below the fluid's minimum temperature",
        "Use more flow, less air or co-current passes; `solve` finds how much, with "
        "`--target bundle.cold_margin=0K`.",
    )
    HYDRATE = (
        "serious",
        "hydrates can form on the wall",
        "Use less air, or dry or inhibit the gas. If it is no sweet natural gas, give "
        "`inside.minimum_temperature`.",
    )
    DEAD_ZONE = (
        "serious",
        "a condenser has a dead zone that can freeze",
        "Use one row a pass, or a vent section; or keep the air above the cold limit.",
    )
    ROWS_CLOG = (
        "serious",
        "a cold row is starved of flow",
        "Use one row a pass, co-current passes, or less air.",
    )
    FLUID_DATA_WRONG = (
        "serious",
        "the library's data for this fluid are known to be wrong",
        "Use the name that is offered, or give the fluid's properties.",
    )
    VISCOSITY_UNKNOWN = (
        "serious",
        "a liquid's viscosity is carried far beyond its data",
        "Give it at the coldest and the hottest temperature that the liquid reaches.",
    )
    TABLE_GAP = (
        "serious",
        "the table lacks its dew or bubble point",
        "Export it again with both, and with rows between them.",
    )
    METAL_TOO_HOT = (
        "serious",
        "the fins are past their service limit",
        "Use another attachment or metal, or give the maker's `fins.service_limit`.",
    )
    NEGATIVE_RESISTANCE = (
        "serious",
        "a resistance comes out negative",
        "Check the columns and the case, and try what the warning offers.",
    )
    LAMINAR_FIT = (
        "serious",
        "laminar runs are fitted with a turbulent exponent",
        "Give `--exponent 0.333`.",
    )
    UNLIKE_TESTS = (
        "serious",
        "a tube was not tested as the reference was",
        "Test it again at the reference's outside flow and temperature.",
    )
    WALL_AS_BOND = (
        "serious",
        "a difference of walls is counted as bond",
        "Give `inside.film_coefficient` in the reference's case.",
    )

    DUTY_SHORT = (
        "fails",
        "the required duty is not met",
        "Add area or air; `design` finds how much.",
    )
    VAPOUR_LEFT = (
        "fails",
        "a condenser leaves vapour",
        "Add area or air. For a partial condenser give `bundle.allowed_vapour`.",
    )
    TARGET_MISSED = "fails", "the fans cannot reach a target", "Add area, or accept those hours."
    TUBE_REJECTED = (
        "fails",
        "a tested tube is not surely under the bond's limit",
        "Scrap those that fail, and give the others more runs.",
    )
    DROP_OVER = "fails", "a pressure drop is over its allowance", "Use more tubes or fewer passes."

    UNUSUAL_VALUE = "warning", "a value is far from the usual", "Check it and its unit."
    BARE_NUMBER = "warning", "a number with no unit is not in the usual one", "Write its unit."
    READ_AS = "warning", "text could be read in two ways", "Write it as the warning says."
    GAUGE_AT_ALTITUDE = (
        "warning",
        "a gauge pressure is taken over 1 atm, and the site has less",
        "Give the absolute pressure.",
    )
    GAUGE_OR_ABSOLUTE = (
        "warning",
        "a pressure is read as absolute",
        "Write bara, barg, psia or psig.",
    )
    KEY_DROPPED = "warning", "a new value displaced another key", "Check that this was meant."
    NOT_USED = (
        "warning",
        "a key, option or column changes nothing",
        "Remove it, or add what it needs.",
    )
    ROWS_LEFT_OUT = "warning", "rows or files are not read", "Check that none of them is wanted."
    DEFAULT_TAKEN = "warning", "a default stands for something that matters", "Give the real value."
    TAKEN_AS_DRY = "warning", "air that is cooled is taken as dry", "Give its humidity."
    FLOW_MOVES = "warning", "a derived flow moves with the changed key", "Give the flow itself."

    CORRELATION_RANGE = (
        "warning",
        "a correlation is outside its range",
        "Use one that covers the case, or allow more margin.",
    )
    LAMINAR = "warning", "the tube flow is laminar", "Use more passes, or `inside.insert`."
    TRANSITIONAL = "warning", "the tube flow is transitional", "Use more passes."
    EROSION = "warning", "a liquid may erode its tube", "Use fewer passes, or a harder metal."
    FRICTION_LEFT_OUT = (
        "warning",
        "a raised film has a plain friction",
        "Give `inside.friction_multiplier`.",
    )
    FIN_METHOD = "warning", "the fin's method is too coarse here", "Change `method.fin_efficiency`."
    METAL_DATA = "warning", "a metal's property is taken far from its data", "Give its own value."
    FLUID_DATA = "warning", "a fluid's property is uncertain", "Give it at more temperatures."
    FLUID_DATA_OFF = (
        "warning",
        "a property differs from a second source's by 12 % or more",
        "Allow for it, or give the fluid's properties.",
    )
    WALL_BEYOND_DATA = "warning", "the wall is beyond the fluid's data", "Check what it does there."
    BEYOND_TABLE = "warning", "the fluid is carried beyond its table", "Export a longer table."
    NEAR_SATURATION = "warning", "the inlet is close to saturation", "Check its state."
    GLIDE = "warning", "a mixture condenses over a wide range", "Allow more margin."
    HYDRATE_MARGIN = (
        "warning",
        "the margin on hydrates is within the method's error",
        "Give the gas's own hydrate point as `inside.minimum_temperature`.",
    )
    WINTER = (
        "warning",
        "the cooler is too cold at its minimum ambient",
        "Slow the fans or close the louvres, below the ambient that the warning gives.",
    )
    BACKFLOW = (
        "warning",
        "vapour flows back into a row, and traps gas there",
        "Use one row a pass, or a vent section.",
    )
    RADIATION = "warning", "a hot gas's radiation is left out", "Raise `outside.film_multiplier`."
    COMPRESSIBLE = "warning", "a gas's pressure drop is large", "Use a wider flow area."
    BOND_UNSTABLE = "warning", "the bond's gap feeds itself", "Try other contact pressures."
    BOND_RUNS_HOT = (
        "warning",
        "a measured bond runs much hotter than it was tested",
        "Test it at the service temperature, or predict it from `bond.release_temperature`.",
    )
    NOT_MARCHED = "warning", "one state stands for the whole tube", "Describe the whole bundle."
    NATURAL_DRAUGHT = (
        "warning",
        "the draught's height is a guess",
        "Give it as a range, as in `1 to 3 m`.",
    )
    HOT_FANS = "warning", "induced fans get very hot", "Use forced draft, or ask their maker."
    FAN_LAYOUT = "warning", "the fans do not suit the face", "Change their number or diameter."

    TARGET_PASSED = "warning", "the slowest fans pass a target", "Stop some, or close the louvres."
    SEVERAL_SOLUTIONS = "warning", "several values reach the target", "Pick one with `--between`."
    SEARCH_CUT_SHORT = (
        "warning",
        "a search ended at its budget of ratings",
        "Narrow it, with `--between`, `--vary` or `--set`.",
    )
    IMPOSSIBLE_POINTS = (
        "warning",
        "some points are impossible",
        "Narrow the values or their ranges.",
    )
    IN_SAMPLES = "warning", "some uncertainty samples have a finding", "Weigh their share."
    NO_LIMIT = "warning", "nothing limits a design's pressure drop", "Give its allowance."

    HEAT_BALANCE = "warning", "the two duties of a run differ", "Check the meters and the fluids."
    DUTIES_APART = (
        "serious",
        "the two duties of a run are far apart",
        "Check which column is which, their units, and each fluid.",
    )
    FLUID_NOT_READ = (
        "serious",
        "the file names a fluid, and another is taken by default",
        "Give `--fluid`, with a name or the header of that column.",
    )
    NO_INTERCEPT = (
        "serious",
        "the intercept cannot be told from zero",
        "Part different series with `--group`, or add runs at high flow.",
    )
    RUNS_ALIKE = "warning", "rows are split into runs that barely differ", "Give `--runs-by`."
    UNSTEADY = "warning", "what should be steady is not", "Hold it steady, or use `--group`."
    OUTLIER = "warning", "a run lies far from the rest", "Check it, and `--exclude` it if at fault."
    CURVATURE = "warning", "the runs do not follow the fitted law", "Try what the warning offers."
    UNCORRECTED = (
        "warning",
        "a Wilson plot cannot allow for its fluid's temperature",
        "Name the fluid, or one like it, with `--fluid`.",
    )
    WEAK_TEST = "warning", "the runs cannot fix the result closely", "Add runs, over a wider range."
    DOUBTFUL_READING = "warning", "a reading or a label looks wrong", "Check the file."
    RIG_UNIT = "serious", "a rig file and a header give different units", "Correct the wrong one."
    TAKEN_OFF = "warning", "the result depends on a bond or fouling in the case", "Check the case."
