"""What a runs file says that is not read, though it would change the answer."""

import re
import shlex

from finrate.inputs.runs.columns.plan import may_be_barometer
from finrate.inputs.runs.header.search import stated_unit
from finrate.inputs.runs.header.words import ROLES, meanings_in, unit_fits
from finrate.inputs.runs.rows.labels import may_be_labels
from finrate.inputs.runs.rows.table import RunTable
from finrate.kinds import Kind

_OTHER_FLUID = re.compile(r"\b(?:oil|öl|glycol|glykol|brine|ethanol|kerosene)\b", re.IGNORECASE)
_GIVE_FLUID = (
    "The fluid is taken as water; for another, give --fluid, or --specific-heat and --density."
)
_GIVE_DATUM = "The fluid is taken at the barometer's pressure. Add gauge or absolute, as in kPag."
_GIVE_TARE = "Amounts are taken as net. If they are not, name the gross and the tare with --column."
_GIVE_LABELS = "To use it, add {}, and explain any codes as in --label P=parallel."
_OF_THE_CONTROLS = re.compile(r"set ?point|control|valve|house|supply|%", re.IGNORECASE)
_NOT_COUNTER = re.compile(r"parallel|\bco-?current|gleichstrom|cross[- ]?flow", re.IGNORECASE)
_FLUID_HEADER = re.compile(r"(?<![a-z])(?:c_?p|rho|density)(?![a-z])|specific.heat", re.IGNORECASE)


def _warn_unused(table: RunTable, header: str, advice: str) -> None:
    table.reading.warn(Kind.NOT_USED, f"column '{header}' is not used. {advice}")


def _warn_by_headers(table: RunTable) -> None:
    barometer = table.reading.assumptions["barometer"]
    advice = {
        r"\btar[ea]\b": _GIVE_TARE,
        "steam|dampf": "Check that it agrees with the columns that are, for saturated steam.",
    }
    if barometer.source == "default" and barometer.matters:
        advice["baro|atmos|ambient.*pres"] = f"The barometer is taken as {barometer.value}."
    collected = any(role.endswith("collected") for role in table.found)
    for header in table.reading.unused:
        if re.search("dryness|quality", header, re.IGNORECASE):
            _warn_unused(table, header, "The steam is taken as dry and saturated.")
        unit = stated_unit("tare", header, "")
        if collected and unit_fits("tare", unit) and unit.lower() != "t":  # as in Room T
            _warn_unused(table, header, _GIVE_TARE)
        for pattern, text in advice.items():
            if re.search(pattern, header, re.IGNORECASE) and not _OF_THE_CONTROLS.search(header):
                _warn_unused(table, header, text)


def warn_of_unread_columns(table: RunTable) -> None:
    """Warn of columns that are not read, though an option or their header says that they matter."""
    if "duty" not in table.values:
        _warn_by_headers(table)
    said_none = any(role.endswith("flow") for role in table.settings.dropped)
    read = [column.heading for columns in table.found.values() for column in columns]
    for role, headings in table.columns.by_role.items():
        for n, heading in headings.items():
            if heading.mapped and heading not in read and ROLES[heading.role]:
                option = "--value" if n < 0 else "--column"
                text = f"{option} {role} changes nothing here: these runs do not need it."
                table.reading.warn(Kind.NOT_USED, text)
            elif n < 0 or (header := table.columns.headers[n]) not in table.reading.unused:
                continue
            elif role.endswith("flow") and not (heading.weak or said_none):
                _warn_unused(table, header, "If it is a stream's flow, say whose with --column.")
            elif role.endswith("pressure") and heading.fluid not in ("", "water"):
                _warn_unused(table, header, _GIVE_DATUM)


def warn_of_doubtful_defaults(table: RunTable, fluids: set[str]) -> None:
    """Warn where the file speaks against water, a bath, steam or counterflow, and that is taken."""
    reading = table.reading
    if fluids - {"air", "bath", "steam"} == {"water"} and "duty" not in table.values:
        named = _OTHER_FLUID.search(table.words)
        if named and not any(each.name for each in table.settings.fluids):
            reading.warn(Kind.DEFAULT_TAKEN, f"the file speaks of {named[0]}. {_GIVE_FLUID}")
        for header in filter(_FLUID_HEADER.search, reading.unused):
            _warn_unused(table, header, _GIVE_FLUID)
    for column in table.found.get("bath", ()):
        if column.position >= 0 and meanings_in(column.header) & {"ambient", "air"}:
            why = "Air warms or cools as it crosses a coil, and UA is then only a lower bound."
            reading.warn(Kind.DOUBTFUL_READING, f"'{column.header}' is taken as a bath. {why}")
    for column in table.found.get("steam_pressure", ()):
        if column.position >= 0 and may_be_barometer(table.columns, column.position):
            text = f"'{column.header}' stays near one atmosphere, as a barometer does."
            mend = "It is read as steam_pressure. Name it with --column, as that or as barometer."
            reading.warn(Kind.DOUBTFUL_READING, f"{text} {mend}")
    if reading.assumptions["arrangement"][:2] == ("counterflow", "default"):
        for n, header in enumerate(table.columns.headers):
            if header in reading.unused and may_be_labels(table.columns, n):
                option = shlex.join(["--column", f"arrangement={header}"])
                _warn_unused(table, header, "Counterflow is taken. " + _GIVE_LABELS.format(option))
        files = [each.source.rpartition("/")[2] for each in reading.files]
        if other := _NOT_COUNTER.search(" ".join([table.words, *table.columns.headers, *files])):
            text = f"the file speaks of {other[0].lower()}, and is read as counterflow."
            reading.warn(Kind.DEFAULT_TAKEN, f"{text} See --arrangement.")
