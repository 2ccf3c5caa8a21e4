"""What a gas outside does to the metal, and what of it is not rated."""

from finrate.findings import Findings
from finrate.kinds import Kind
from finrate.numeric import Real, Words, anywhere
from finrate.physics.fluids import humid, water
from finrate.physics.fluids.fluid import Fluid

_RADIANT = 623.15  # K
_ROUNDING = 1e-3  # K


def _supersaturation(gas: Fluid) -> Findings:
    found = Findings()
    held = gas.stream.moisture
    excess = gas.stream.excess_moisture
    if held is not None and anywhere(excess > 0):
        found.add(
            held + excess > humid.SATURATED * held,
            Kind.CONTRADICTION,
            "at {t:temperature} the gas outside holds at most {most:humidity_ratio} of water, and "
            "it is given {given:humidity_ratio}. It is rated as saturated. Check its humidity and "
            "its temperature.",
            "outside.temperature",
            t=gas.inlet,
            most=humid.ratio_of(held, gas.dry_molar_mass),
            given=humid.ratio_of(held + excess, gas.dry_molar_mass),
        )
    return found


def acid_warnings(gas: Fluid, coldest: Real, when: Words = "", mend: str = "") -> Findings:
    """Return what the gas's sulphur does to the coldest metal outside, `when` that is coldest."""
    found = Findings()
    acid = gas.acid_dew_point
    likely = gas.likely_acid_dew_point
    metal = "the coldest metal outside is at {metal:temperature}{when}"
    values = {"metal": coldest, "when": when}
    if acid is not None:
        text = f"{metal}, below the acid dew point of {{dew:temperature}}, and will corrode. {mend}"
        is_below = coldest < acid - _ROUNDING
        found.add(
            is_below, Kind.ACID_CONDENSES, text.strip(), "inside.temperature", dew=acid, **values
        )
    if likely is not None:
        guess = (
            "gas has SO2 but no SO3. Commonly 1 to 5 % of the one turns to the other, which gives "
            "an acid dew point of up to {dew:temperature}"
        )
        text = f"the {guess}, and {metal}. Give the gas's SO3 in outside.composition."
        found.add(
            coldest < likely, Kind.ACID_CONDENSES, text, "outside.composition", dew=likely, **values
        )
    return found


def gas_warnings(gas: Fluid, coldest: Real, wet_fins_rated: bool) -> Findings:
    """Return what its water and its radiation do. `coldest` is the outside metal's temperature."""
    found = _supersaturation(gas)
    dew = gas.water_dew_point
    metal = "the coldest metal outside, {metal:temperature}, is below"
    if dew is not None:
        found.add(
            (coldest < dew) & (coldest < water.FREEZING),
            Kind.FROST,
            f"{metal} freezing and the dew point of {{dew:temperature}}, so frost will grow. That "
            "is not rated.",
            "inside.temperature",
            metal=coldest,
            dew=dew,
        )
        found.add(
            (coldest < dew) & (not wet_fins_rated),
            Kind.WALL_CONDENSES,
            f"{metal} the dew point of {{dew:temperature}}. One tube is rated as dry: for wet "
            "fins, give the whole bundle and both flows.",
            "outside.humidity",
            metal=coldest,
            dew=dew,
        )
    found.add(
        (gas.inlet > _RADIANT) & (gas.properties.density < 100),
        Kind.RADIATION,
        "the gas is at {t:temperature}, and its radiation is left out. In a flue gas at 500 °C that"
        " adds 3 to 5 % to the film, and more when hotter; the metal is then hotter too.",
        "outside.temperature",
        t=gas.inlet,
    )
    return found
