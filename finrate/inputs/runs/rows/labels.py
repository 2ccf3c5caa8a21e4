"""Labels that say how the streams meet, or name a fluid. Each holds until the next."""

import re
from collections.abc import Mapping

from finrate.errors import BadValue
from finrate.inputs.fluid_names import read_fluid
from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.runs.header.words import fluid_named
from finrate.inputs.tables.sheet import Row, cell_text, is_number
from finrate.physics.model import Substance

_LABELS = {
    "counter": re.compile(r"counter|gegenstrom|contra|contre|opposed", re.IGNORECASE),
    "parallel": re.compile(
        r"paral|\bco[-_ ]?(?:n?current|flow|courant)|gleichstrom", re.IGNORECASE
    ),
    "cross": re.compile(r"\bcross(?![-_ ]?sec)|kreuzstrom|cruzad", re.IGNORECASE),
}
# Words for a current, in a label that is not understood; and headers of columns of such labels.
_A_CURRENT = re.compile(r"corr?[ie]+nt|courant|stro+m\b|str[oö]m\b|prąd|proud", re.IGNORECASE)
_ARRANGEMENT_HEADER = re.compile(
    r"arrang|config|direction|richtung|schaltung|disposi|flow[ _]?(?:type|mode|pattern)",
    re.IGNORECASE,
)
_MOST_LABELS, _MOST_ASKED = 4, 20
_A_FLUID = r"(?:fluid[eo]?|liquid|coolant|medium|gas|refrigerant)(?:[ _-]?(?:type|name))?"
# A header that says no more than that its column is of the fluid under test.
FLUID_HEADER = re.compile(rf"(?i)(?:(?:working|test)[ _-]?)?{_A_FLUID}")
_OF_A_STREAM = re.compile(rf"(?i)(?:hot|cold|inside|outside|tube|shell).*{_A_FLUID}")


def arrangement_named(text: str, given: Mapping[str, str]) -> str:
    """Return the arrangement that a label names, if any. `given` explains the user's own labels."""
    named = [name for name, pattern in _LABELS.items() if pattern.search(text)]
    return given.get(text.casefold()) or (named[0] if len(named) == 1 and len(text) <= 60 else "")


def section_label(row: Row, given: Mapping[str, str]) -> str:
    """Return the meaning of a row that holds only a label, or its text if that is not known."""
    filled = [cell_text(cell) for cell in row.cells if cell != ""]
    if len(filled) != 1:
        return ""
    unknown = len(filled[0].split()) == 1 and _A_CURRENT.search(filled[0])
    return arrangement_named(filled[0], given) or (filled[0] if unknown else "")


def label_column(columns: Columns) -> int | None:
    """Return the column that was named, or else one that holds nothing but such labels."""
    if columns.has("arrangement"):
        return max(columns.by_role["arrangement"])
    if "arrangement" in columns.settings.dropped:
        return None
    rows = [row for row in columns.body if len(row.cells) > 2][:5000]
    given = columns.settings.labels
    start = next((n for n, row in enumerate(rows) if row.numbers > 1), 0)
    for n, header in enumerate(columns.headers):
        if rows and not cell_text(rows[start].at(n)).lstrip("-")[:1].isdigit():
            texts = {cell_text(row.at(n)) for row in rows if row.at(n) != "" and row.numbers > 1}
            known = {text for text in texts if arrangement_named(text, given)}
            alike = known | {t for t in texts if _A_CURRENT.search(t) and len(t.split()) < 4}
            named = _ARRANGEMENT_HEADER.search(header) and not any(map(is_number, texts))
            likely = len(texts) <= _MOST_LABELS and (alike == texts or (alike and named))
            if texts and (known == texts or likely):
                return n
    return None


def may_be_labels(columns: Columns, position: int) -> bool:
    """Return whether a header speaks of the arrangement, or its column has codes such as P."""
    header, codes = columns.headers[position], {row.at(position) for row in columns.sampled} - {""}
    is_a_mode = re.search("mode|set-?up", header, re.IGNORECASE) and len(codes) == 2
    return bool(_ARRANGEMENT_HEADER.search(header) or is_a_mode or codes & {"P", "PF"})


def unknown_labels(columns: Columns, labels: list[str]) -> list[str]:
    """Return the first few that are not understood."""
    given = columns.settings.labels
    return [t for t in dict.fromkeys(labels) if t and not arrangement_named(t, given)][:_MOST_ASKED]


def held_texts(rows: list[Row], position: int) -> list[str]:
    """Return this column's text in each row, or else the last above it."""
    texts = [""]
    for row in rows:
        texts.append(cell_text(row.at(position)) or texts[-1])
    return texts[1:]


def held_labels(columns: Columns, rows: list[Row], position: int | None) -> list[str]:
    """Return, for each of these rows, the text of the last label at or above it."""
    wanted = {row.line for row in rows}
    others = [row for row in columns.body if row.line not in wanted]
    given = columns.settings.labels
    sections = {row.line: label for row in others if (label := section_label(row, given))}
    if position is None and not sections:
        return [""] * len(rows)
    held = next(filter(None, (section_label(row, given) for row in reversed(columns.above))), "")
    labels = []
    for row in columns.body:
        held = sections.get(row.line, held)
        if row.line in wanted:
            held = (cell_text(row.at(position)) if position is not None else "") or held
            labels.append(held)
    return labels


def spelt_out(names: list[str]) -> list[str]:
    """Return the names with water for H2O, which would else be CoolProp's and may be steam."""
    spelt = {name: re.sub(r"(?i)\bh2o\b", "water", name) for name in set(names)}
    return [spelt[name] for name in names]


def fluid_in(text: str) -> Substance | None:
    try:
        return read_fluid(text)
    except BadValue:
        return None


def _is_a_fluid(text: str) -> bool:
    """Return whether this text surely names one, whatever its column's header."""
    fluid, plainly = fluid_in(text), "::" in text or fluid_named(text) == text.casefold()
    return fluid is not None and (fluid.source != "coolprop" or plainly)


def is_said_to_be_fluid(columns: Columns, header: str) -> bool:
    by_option = any(each.name == header for each in columns.settings.fluids)
    return bool(by_option or FLUID_HEADER.fullmatch(header) or _OF_A_STREAM.fullmatch(header))


def names_fluids(columns: Columns, position: int) -> bool:
    """Return whether a column of text names any fluid, or an option or its header says so."""
    texts = {cell_text(row.at(position)) for row in columns.sampled} - {""}
    if not texts or any(map(is_number, texts)):
        return False
    return is_said_to_be_fluid(columns, columns.headers[position]) or any(map(_is_a_fluid, texts))
