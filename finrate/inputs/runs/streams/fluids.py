"""Each side's fluid: from an option, from its headers, or else water."""

import numpy as np

from finrate.errors import BadValue, misuse
from finrate.findings import Refusal
from finrate.inputs.fluid_names import read_fluid
from finrate.inputs.runs.columns.plan import meter_roles
from finrate.inputs.runs.columns.roles import Wanted
from finrate.inputs.runs.rows.table import RunTable
from finrate.inputs.runs.settings import FluidSettings
from finrate.kinds import Kind
from finrate.lab.runs import RigFluid, RigStream, name_runs
from finrate.numeric import Array
from finrate.physics.fluids import air, water
from finrate.physics.fluids.curves import source_of
from finrate.physics.model import AIR, WATER
from finrate.units.expressions import standard_state
from finrate.units.wording import describe, measure, spanned

_BY_HEADER = {"water": WATER, "air": AIR}


def side_name(prefix: str) -> str:
    return prefix[:-1] or "inside"


def choose_fluid(table: RunTable, prefix: str, given: FluidSettings, needs_heat: bool) -> RigFluid:
    """Complains of what it lacks. `prefix` is that of the side's roles."""
    meter = meter_roles(table.values, prefix)
    roles = [prefix + "inlet", prefix + "outlet", *meter[:1]]
    named = [
        c.heading.fluid for role in roles for c in table.found.get(role, ()) if c.heading.fluid
    ]
    name = next((each for each in named if each != "water"), "water")
    name = "air" if prefix and table.settings.command == "tunnel" and not named else name
    fluid = RigFluid(name, _BY_HEADER.get(name), None, given.density)
    source = "header" if named else "default"
    if given.name:
        try:
            substance = read_fluid(given.name)
            fluid, source = RigFluid(substance.words, substance, None, given.density), "option"
            source_of(substance, side_name(prefix))
        except (BadValue, Refusal) as error:
            text = describe(error.finding, "SI") if isinstance(error, Refusal) else str(error)
            raise misuse(f"{given.prefix}fluid", text) from None
        if fluid.name == "steam":
            raise misuse(
                f"{given.prefix}fluid",
                "a stream that changes temperature is no condensing steam. Give a steam_pressure"
                " or a steam_temperature, or use `finrate steam`.",
            )
    if given.specific_heat:
        known = bool(given.name) or name == "air"
        own = fluid.name if known or name != "water" else "a fluid of given specific heat"
        source = source if own == fluid.name else "option"
        fluid = RigFluid(
            own, fluid.substance if known else None, given.specific_heat, given.density
        )
    table.reading.assume(f"{side_name(prefix)}_fluid", fluid.name, source)

    by_volume = bool(meter) and not table.quantity(meter[0]).startswith("mass")
    if meter and table.quantity(meter[0]) == "standard_flow":
        label, by_volume = table.found[meter[0]][0].unit.label, False
        if not fluid.molar_mass:
            table.columns.ask(
                f"{label} is a flow of gas, and the {side_name(prefix)} fluid is {fluid.name}.",
                Wanted(f"{prefix}fluid", "GAS", fluid="gas"),
            )
        if standard_state(label):
            table.reading.assume(
                f"{side_name(prefix)}_standard_state",
                f"{label} at {standard_state(label)}",
                "default",
            )
    lacking = [f"{given.prefix}specific-heat"] * (needs_heat and not given.specific_heat)
    lacking += [f"{given.prefix}density"] * (by_volume and not given.density)
    if lacking and meter and not fluid.known:
        table.columns.ask(
            f"the {side_name(prefix)} fluid is {fluid.name}, whose properties are not known. Give"
            f" the {fluid.name}'s {' and '.join(lacking)}, or name it with {given.prefix}fluid.",
            *(
                Wanted(option[2:].replace("-", "_"), "VALUE UNIT", fluid=fluid.name)
                for option in lacking
            ),
        )
        # The options go by side, so a side that was taken by default must stay as it is.
        if table.by_heat and not table.settings.inside:
            inside = table.by_heat[""][:-1]
            if (pinned := Wanted("inside", inside, inside)) not in table.columns.wanted:
                table.columns.wanted.append(pinned)
    others = {h.fluid for h in table.columns.headings(*table.columns.by_role)} - {
        "",
        "water",
        "air",
    }
    if given.specific_heat and set(named) == {"water"} and others and meter:
        table.reading.remarks.add(
            Kind.DOUBTFUL_READING,
            f"{given.prefix}specific-heat goes to the stream whose headers say water, which is"
            f" {side_name(prefix)}. For the {min(others)}, give"
            f" --{'outside-' * (not prefix)}specific-heat.",
        )
    if given.specific_heat and not meter:
        table.reading.idle(f"{given.prefix}specific-heat", "that side's flow is not in the file")
    if given.density and not by_volume and (prefix or not table.settings.case):
        table.reading.idle(f"{given.prefix}density", "that side has no flow by volume")
    return fluid


def check_state(table: RunTable, prefix: str, fluid: RigFluid, pressure: Array) -> None:
    """Mark the runs in which the fluid cannot be as the file has it."""
    ends = [role for role in (prefix + "inlet", prefix + "outlet") if role in table.values]
    metered = bool(meter_roles(table.values, prefix))
    limits = {"water": (water.FREEZING, water.HOTTEST_LIQUID), "air": air.TEMPERATURE_RANGE}
    low, high = limits.get(fluid.name if metered else "", (1.0, 5000.0))
    what = "liquid water" if fluid.name == "water" and metered else "the fluid"
    mend = f", or name the fluid with --{prefix.replace('_', '-')}fluid" * (low > 1)
    for role in ends:
        outside = (table.values[role] < low) | (table.values[role] > high)
        table.fault(
            outside, role, f"{what} cannot be at this temperature. Check it and its unit{mend}."
        )
    if not ends or not metered or not fluid.known:
        return
    temperatures, system = np.array([table.values[role] for role in ends]), table.reading.system
    if fluid.name == "water":
        hottest = np.clip(np.nan_to_num(temperatures.max(axis=0)), low, high)
        least = np.clip(np.nan_to_num(pressure, nan=np.inf).min(), *water.SATURATION_RANGE)
        boiling = table.trusted & (hottest > water.saturation(float(least)).temperature)
        if boiling.any():
            top = float(hottest[boiling].max())
            table.reading.remarks.add(
                Kind.DOUBTFUL_READING,
                f"the {side_name(prefix)} water reaches {measure(top, 'temperature', system)} "
                f"in {name_runs(table.labels, boiling)}, and would be boiling at under "
                f"{measure(water.saturation_pressure(top), 'pressure', system)}. It is taken "
                "as liquid. Check the fluid and the unit of temperature; if the rig is under "
                f"pressure, say so with --value '{prefix}pressure=VALUE UNIT'.",
            )
    elif fluid.name != "air":
        for n in np.flatnonzero(np.isfinite(temperatures.sum(axis=0) + pressure)).tolist():
            try:
                fluid.require(temperatures[0, n], temperatures[1, n], float(pressure[n]))
            except Refusal as refusal:
                text = describe(refusal.finding, system)
                if refusal.finding.key.endswith(".fluid"):
                    raise misuse(f"--{prefix.replace('_', '-')}fluid", text) from None
                table.fault(np.arange(len(pressure)) == n, ends[0], text)


def record_properties(table: RunTable, prefix: str, streams: list[RigStream]) -> None:
    """Once the runs are known to be sound."""
    side, system, fluid = side_name(prefix), table.reading.system, streams[0].fluid
    if streams[0].flow is None or streams[0].inlet is None or "duty" in table.values:
        table.reading.assume(f"{side}_specific_heat", "not needed", "default", matters=False)
    elif fluid.specific_heat or fluid.known:
        values = np.concatenate([np.atleast_1d(each.specific_heat) for each in streams])
        text, source = spanned(values, "specific_heat", system), "option"
        if not fluid.specific_heat:
            text += f", by {fluid.source.citation} at each run's mean temperature"
            source = table.reading.assumptions[f"{side}_fluid"].source
        table.reading.assume(f"{side}_specific_heat", text, source)
