"""Labels that say how the streams meet. Each holds until the next."""

import re
from collections.abc import Mapping

from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.tables.sheet import Row, cell_text, is_number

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
