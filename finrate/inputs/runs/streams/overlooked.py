"""What a runs file says that is not read, though it would change the answer."""

import re
import shlex

from finrate.findings import Remark, Remarks
from finrate.inputs.runs.columns.plan import may_be_barometer
from finrate.inputs.runs.header.words import meanings_in
from finrate.inputs.runs.rows.labels import ARRANGEMENT_HEADER
from finrate.inputs.runs.rows.table import RunTable
from finrate.kinds import Kind

_OTHER_FLUID = re.compile(r"\b(?:oil|öl|glycol|glykol|brine|ethanol|kerosene)\b", re.IGNORECASE)
_GIVE_FLUID = (
    "The fluid is taken as water; for another, give --fluid, or --specific-heat and --density."
)
# A header that is not used, and what to do about it.
_HEADERS = {
    r"\btar[ea]\b": "Amounts are taken as net; to subtract it, use --column 'gross=HEADER'.",
    r"dryness|quality": "The steam is taken as dry and saturated.",
    r"steam|dampf": "Check that it agrees with the columns that are, for saturated steam.",
}
_FLUID_HEADER = re.compile(r"(?<![a-z])(?:c_?p|rho|density)(?![a-z])|specific.heat", re.IGNORECASE)


def overlooked_columns(table: RunTable) -> list[Remark]:
    unused, (value, source, needed) = table.reading.unused, table.reading.assumptions["barometer"]
    advice = dict(_HEADERS)
    if source == "default" and needed:
        advice["baro|atmos|ambient.*pres"] = f"The barometer is taken as {value}; see --column."
    remarks = Remarks(
        Remark(Kind.NOT_USED, f"column '{header}' is not used. {text}")
        for header in unused
        for pattern, text in advice.items()
        if re.search(pattern, header, re.IGNORECASE) and "duty" not in table.values
        if not re.search(r"set ?point|control|valve|house|supply|%", header, re.IGNORECASE)
        or "dry" in text
    )
    for role, headings in table.columns.by_role.items():
        for n, heading in headings.items():
            header = table.columns.headers[n] if n >= 0 else ""
            if heading.mapped and n not in table.positions and role not in ("run", "arrangement"):
                option = "--column" if header else "--value"
                remarks.add(
                    Kind.NOT_USED,
                    f"{option} {role} changes nothing here: these runs do not need it.",
                )
            elif header in unused and role.endswith("flow") and not heading.weak:
                remarks.add(
                    Kind.NOT_USED,
                    f"column '{header}' is not used: it is the flow of neither stream.",
                )
            elif (
                header in unused
                and role.endswith("pressure")
                and heading.fluid not in ("", "water")
            ):
                remarks.add(
                    Kind.NOT_USED,
                    f"column '{header}' is not used, and the fluid is taken at the barometer's"
                    " pressure. To use it, say gauge or absolute in its unit, as in kPag.",
                )
    return remarks


def overlooked_conditions(table: RunTable, fluids: list[str]) -> list[Remark]:
    remarks = Remarks()
    if (
        set(fluids) <= {"water", "air", "bath", "steam"}
        and "water" in fluids
        and "duty" not in table.values
    ):
        named = _OTHER_FLUID.search(table.words)
        if named and not any(each.name for each in table.settings.fluids):
            remarks.add(Kind.DEFAULT_TAKEN, f"the file speaks of {named[0]}. {_GIVE_FLUID}")
        headers = filter(_FLUID_HEADER.search, table.reading.unused)
        remarks += [
            Remark(Kind.NOT_USED, f"column '{header}' is not used. {_GIVE_FLUID}")
            for header in headers
        ]
    for column in table.found.get("bath", ()):
        if column.position >= 0 and meanings_in(column.header) & {"ambient", "air"}:
            remarks.add(
                Kind.DOUBTFUL_READING,
                f"'{column.header}' is taken as a bath. Air warms or cools as it crosses a"
                " coil,"
                " and UA is then only a lower bound.",
            )
    for column in table.found.get("steam_pressure", ()):
        if column.position >= 0 and may_be_barometer(table.columns, column.position):
            remarks.add(
                Kind.DOUBTFUL_READING,
                f"'{column.header}' stays near one atmosphere, as a barometer does, and is read"
                " as the steam's pressure. Say which it is with --column, as steam_pressure"
                " or barometer.",
            )
    if table.reading.assumptions["arrangement"][:2] == ("counterflow", "default"):
        remarks += [
            Remark(
                Kind.NOT_USED,
                f"column '{header}' is not used, and the runs are read as counterflow. If it says"
                " how"
                f" the streams meet, add --column {shlex.quote(f'arrangement={header}')}.",
            )
            for header in filter(ARRANGEMENT_HEADER.search, table.reading.unused)
        ]
        texts = " ".join(
            [
                table.words,
                *table.columns.headers,
                *(f.source.rpartition("/")[2] for f in table.reading.files),
            ]
        )
        other = re.search(
            r"parallel|\bco-?current|gleichstrom|cross[- ]?flow", texts, re.IGNORECASE
        )
        if other:
            remarks.add(
                Kind.DEFAULT_TAKEN,
                f"the file speaks of {other[0].lower()} flow, and is read as counterflow. See"
                " --arrangement.".replace("flow flow", "flow"),
            )
    return remarks
