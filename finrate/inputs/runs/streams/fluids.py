"""Each side's fluid: from an option, a column of names or its headers, or else water."""

from collections.abc import Mapping

import numpy as np

from finrate.errors import BadValue, misuse, reading_option
from finrate.findings import Refusal
from finrate.inputs.fluids.names import known_fluid
from finrate.inputs.runs.columns.plan import meter_roles, streams_in
from finrate.inputs.runs.header.words import main_fluid, meanings_in
from finrate.inputs.runs.rows.fluid_labels import FLUID_HEADER, fluid_in
from finrate.inputs.runs.rows.table import RunTable
from finrate.inputs.runs.settings import FluidSettings
from finrate.kinds import Kind
from finrate.lab.runs import RigFluid, RigStream
from finrate.numeric import Array, known
from finrate.physics.fluids.curves import source_of
from finrate.physics.model import AIR, STEAM, WATER
from finrate.units.expressions import standard_state
from finrate.units.wording import describe, spanned

_BY_HEADER = {"water": WATER, "air": AIR}
_NAME_IT = (
    "Give --fluid or --outside-fluid with a name that a case takes, or with that header if each"
    " cell is such a name. For any other fluid give --specific-heat and --density."
)


def side_name(prefix: str) -> str:
    return prefix[:-1] or "inside"


def _named(name: str, given: FluidSettings) -> RigFluid:
    """Return the fluid of this name, or raise BadValue."""
    try:
        substance = known_fluid(name)
        source_of(substance, "inside")
    except Refusal as refusal:
        raise BadValue(describe(refusal.finding, "SI")) from None
    if substance == STEAM:
        raise BadValue(
            "a stream that changes temperature is no condensing steam. Give a steam_pressure"
            " or a steam_temperature, or use `finrate steam`."
        )
    return RigFluid(substance.words, substance, given.specific_heat, given.density)


def _named_by_headers(table: RunTable, prefix: str) -> str:
    """Return the fluid that this side's headers name, if any."""
    roles = [prefix + "inlet", prefix + "outlet", *meter_roles(table.values, prefix)[:1]]
    return main_fluid(column.heading for role in roles for column in table.found.get(role, ()))


def _by_column(table: RunTable, prefix: str, given: FluidSettings) -> Array | None:
    """Return each run's fluid, if a column surely names this side's and is understood.

    With no option, that is so only of a lone stream whose headers do not say water or air.
    """
    header = given.name
    is_open = (
        len(streams_in(table.values)) < 2 and _named_by_headers(table, prefix) not in _BY_HEADER
    )
    if is_open and not header and not given.specific_heat:
        header = next(filter(FLUID_HEADER.fullmatch, table.fluid_headers), None)
    if header not in table.fluid_headers:
        return None
    texts = np.array([run.fluids.get(header, "") for run in table.runs], dtype=object)
    try:
        named = {text: _named(text, given) for text in dict.fromkeys(texts[table.trusted])}
    except BadValue as error:
        if given.name:
            raise misuse(f"{given.flag}fluid", f"in column '{header}': {error}") from None
        return None
    table.reading.columns[prefix + "fluid"] = [header]
    table.reading.unused = [each for each in table.reading.unused if each != header]
    return np.array([named.get(text, next(iter(named.values()))) for text in texts])


def _one_fluid(table: RunTable, prefix: str, given: FluidSettings) -> tuple[RigFluid, str]:
    """Return this side's fluid, and by whose word it is that."""
    if given.name:
        with reading_option(f"{given.flag}fluid"):
            return _named(given.name, given), "option"
    name, source = _named_by_headers(table, prefix), "header"
    if not name and prefix and table.settings.command == "tunnel":
        name, source = "air", "default"
    elif given.specific_heat and name in ("", "water"):
        name, source = "a fluid of given specific heat", "option"
    elif not name and given.nameless:
        name, source = "a fluid with no name", "option"
    elif not name:
        name, source = "water", "default"
    return RigFluid(name, _BY_HEADER.get(name), given.specific_heat, given.density), source


def _check_properties(
    table: RunTable, prefix: str, fluid: RigFluid, given: FluidSettings, needs_heat: bool
) -> None:
    """Complain of the properties that this side lacks, and warn of those that it cannot use."""
    meter, side, lacking = meter_roles(table.values, prefix), side_name(prefix), []
    quantity = table.quantity(meter[0]) if meter else "mass"
    if quantity == "standard_flow":
        label = table.found[meter[0]][0].unit.label
        if not fluid.molar_mass:
            table.columns.complain(
                f"{label} is a flow of gas, and the {side} fluid is {fluid.name}."
            )
        if state := standard_state(label):
            table.reading.assume(f"{side}_standard_state", f"{label} at {state}", "default")
    if needs_heat and not given.specific_heat:
        lacking.append(f"{given.flag}specific-heat")
    if not quantity.startswith(("mass", "standard")):
        if not given.density:
            lacking.append(f"{given.flag}density")
    elif prefix or not table.settings.case:
        table.needless("that side has no flow by volume", prefix + "density")
    if lacking and not fluid.known:
        table.columns.complain(
            f"the {side} fluid is {fluid.name}, whose properties are not known. Give"
            f" {' and '.join(lacking)}, or name it with {given.flag}fluid."
        )
    if not meter:
        table.needless("that side's flow is not in the file", prefix + "specific_heat")


def choose_fluids(table: RunTable, prefix: str, given: FluidSettings, needs_heat: bool) -> Array:
    """Return each run's fluid on the side with this prefix, and complain of what it lacks."""
    fluids, source = _by_column(table, prefix, given), "header"
    if fluids is None:
        fluid, source = _one_fluid(table, prefix, given)
        fluids = np.full(len(table.runs), fluid)
    names = " or ".join(each.name for each in dict.fromkeys(fluids))
    metered = bool(meter_roles(table.values, prefix))
    matters = metered or "duty" not in table.values
    table.reading.assume(f"{side_name(prefix)}_fluid", names, source, matters)
    for fluid in dict.fromkeys(fluids):
        _check_properties(table, prefix, fluid, given, needs_heat)
    other = _named_by_headers(table, "" if prefix else "outside_")
    misplaced = _named_by_headers(table, prefix) == "water" and other not in ("", "water", "air")
    if given.specific_heat and misplaced and metered:
        option = "--specific-heat" if prefix else "--outside-specific-heat"
        text = f"{given.flag}specific-heat goes to the stream whose headers say water."
        table.reading.warn(Kind.DOUBTFUL_READING, f"{text} For the {other}, give {option}.")
    return fluids


def warn_of_unread_fluids(table: RunTable, streams: Mapping[str, RigStream]) -> None:
    """Warn of each column that is not read, and names a fluid that no side has."""
    reading = table.reading
    read = [reading.columns.get(prefix + "fluid") for prefix in streams]
    metered = [side_name(prefix) for prefix in streams if meter_roles(table.values, prefix)]
    by_default = any(reading.assumptions[f"{side}_fluid"].source == "default" for side in metered)
    taken = {STEAM, *(each.fluid.substance for each in streams.values())} - {None}
    for header in table.fluid_headers:
        if [header] in read or not metered or meanings_in(header) & {"bath", "steam"}:
            continue
        texts = dict.fromkeys(run.fluids.get(header) for run in table.runs)
        others = [repr(text) for text in texts if text and fluid_in(text) not in taken]
        about = f"column '{header}' names {' and '.join(others[:4])}, and is not used."
        if others and by_default:
            reading.warn(Kind.FLUID_NOT_READ, f"{about} {_NAME_IT}")
        elif others:
            reading.warn(Kind.NOT_USED, f"{about} Check that the fluids are as taken.")


def record_properties(table: RunTable, prefix: str, streams: list[RigStream]) -> None:
    """Record the specific heat that this side was given, once the runs are known to be sound."""
    side, system, fluid = side_name(prefix), table.reading.system, streams[0].fluid
    if streams[0].flow is None or streams[0].inlet is None or "duty" in table.values:
        table.reading.assume(f"{side}_specific_heat", "not needed", "default", matters=False)
    elif fluid.specific_heat or fluid.known:
        values = np.concatenate([np.atleast_1d(known(each.specific_heat)) for each in streams])
        text, source = spanned(values, "specific_heat", system), "option"
        if not fluid.specific_heat:
            cited = {own.source.citation: 0 for each in streams for own, _ in each.by_fluid()}
            text += f", by {' or '.join(cited)} at each run's mean temperature"
            source = table.reading.assumptions[f"{side}_fluid"].source
        table.reading.assume(f"{side}_specific_heat", text, source)
