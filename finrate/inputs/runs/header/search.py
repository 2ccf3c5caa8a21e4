"""Find a sheet's header, which may take two rows and a third for the units."""

from typing import NamedTuple

from finrate.inputs.runs.header.words import (
    Heading,
    fluid_named,
    recognise,
    unit_fits,
    with_datum,
)
from finrate.inputs.tables.headers import (
    bracketed_unit,
    find_header,
    name_and_unit,
    row_texts,
    units_in,
)
from finrate.inputs.tables.sheet import HEADER_SEARCH, Row, cell_text
from finrate.units.quantities import quantity_of


class RoleMapping(NamedTuple):
    """One --column or --value option."""

    role: str
    text: str


class Header(NamedTuple):
    """`start` and `stop` span its rows; they are equal for a table that has none."""

    start: int
    stop: int
    texts: list[str]
    headings: dict[int, Heading]
    below: list[str]  # each column's cell in a row of units

    @property
    def roles(self) -> int:
        return len({heading.role for heading in self.headings.values()})


def stated_unit(role: str, header: str, below: str) -> str:
    """Return a column's unit: that in brackets, else in a row of units, else its last word."""
    bracketed = (bracketed_unit(header) or ("", ""))[1]
    units = [bracketed, below, *(unit for _, unit in name_and_unit(header))]
    fitting = next((unit for unit in units if unit and unit_fits(role, unit)), "")
    return fitting or below or (bracketed if quantity_of(bracketed) else "")


def mapped(mapping: RoleMapping, headers: list[str], below: list[str]) -> dict[int, Heading]:
    """Return the heading of each column that a mapping names, by its position."""
    role, text = mapping
    found, unit, bracketed = [], "", bracketed_unit(text)
    # 'ti [C]' is the column ti in °C, rather than the column 'Ti [C]'.
    if bracketed and text not in headers:
        name, in_brackets = bracketed
        if quantity_of(in_brackets) or not find_header(text, headers):
            found, unit = find_header(name, headers), in_brackets
    found = found or find_header(text, headers)
    headings = {}
    for n in found:
        known = recognise(headers[n], below[n])
        stated = with_datum(headers[n], stated_unit(role, headers[n], below[n]))
        on_purpose = text.startswith(headers[n]) and not below[n]  # as in 'T [C] [K]'
        headings[n] = Heading(
            role,
            headers[n],
            with_datum(headers[n], unit) if unit else stated,
            numbered=len(found) == 1,
            fluid=fluid_named(headers[n]) or (known.fluid if known else ""),
            amount=known.amount if known else "",
            mapped=True,
            overruled=stated if unit and not on_purpose and unit_fits(role, stated) else "",
        )
    return headings


def _spelt_out(headers: list[str]) -> list[str]:
    """Return the headers with what the whole row tells: T is hot beside t, _c cold beside _h."""
    names = {(bracketed_unit(header) or (header, ""))[0] for header in headers}
    spelt = []
    for header in headers:
        name = (bracketed_unit(header) or (header, ""))[0]
        if name[:1] in ("T", "t") and name[0].swapcase() + name[1:] in names:
            header = f"{'hot' if name[0] == 'T' else 'cold'} {header}"
        elif name[-1:] in ("C", "c") and {name[:-1] + "h", name[:-1] + "H"} & names:
            header = header.replace(name, f"{name[:-1]} cold", 1)
        spelt.append(header)
    return spelt


def _header(
    rows: list[Row], start: int, stop: int, texts: list[str], mappings: list[RoleMapping]
) -> Header:
    units = units_in(rows[stop]) if stop < len(rows) else None
    below = ((units or []) + [""] * len(texts))[: len(texts)]
    taken = {mapping.role for mapping in mappings}
    found = {}
    for n, header in enumerate(_spelt_out(texts)):
        heading = recognise(header, below[n])
        if heading and heading.role not in taken:
            found[n] = heading._replace(name=texts[n], weak=True) if header != texts[n] else heading
    for mapping in mappings:
        found |= mapped(mapping, texts, below)
    return Header(start, stop if units is None else stop + 1, texts, found, below)


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Return two rows as one. A merged cell stands over those to its right that it suits."""
    joined, label = [], ""
    for n in range(max(len(upper), len(lower))):
        own, text = ("".join(each[n : n + 1]) for each in (upper, lower))
        label = own or label
        both = f"{label} {text}".strip()
        joined.append(both if own or (text and (recognise(both) or not recognise(text))) else text)
    return joined


def _is_data(row: Row) -> bool:
    return row.numbers >= 3 and 2 * row.numbers > len(row.cells) - row.cells.count("")


def header_at(rows: list[Row], at: int, mappings: list[RoleMapping]) -> Header:
    """Return this row as a header: alone, or under the row above if that tells more."""
    texts = row_texts(rows[at])
    alone = _header(rows, at, at + 1, texts, mappings)
    if at == 0 or rows[at - 1].numbers or rows[at - 1].line != rows[at].line - 1:
        return alone
    upper = row_texts(rows[at - 1])
    if len(upper) < 2 or (units_in(rows[at]) and not alone.roles):
        return alone
    both = _header(rows, at - 1, at + 1, _joined(upper, texts), mappings)
    labels = sum(map(bool, upper))
    tells_more = both.roles > alone.roles or (both.roles == alone.roles > 0 and labels > 1)
    if tells_more and both.roles > _header(rows, at - 1, at, upper, mappings).roles:
        return both
    return alone


def best_header(rows: list[Row], mappings: list[RoleMapping]) -> Header:
    """Return the row that fills the most roles; failing any, the last full one above the data."""
    head = rows[:HEADER_SEARCH]
    worded = [at for at, row in enumerate(head) if len(row.cells) > 1 and not _is_data(row)]
    candidates = [header_at(rows, at, mappings) for at in worded]

    def merit(header: Header) -> tuple[int, bool, int, int]:
        comment = cell_text(rows[header.start].cells[0]).startswith("# ")
        filled = sum(map(bool, header.texts))
        roles = header.roles if filled > 2 or header.roles > 1 else 0  # one may be a title's word
        width = filled if header.roles < 2 or mappings else 0
        return roles, not comment, width, -header.start

    if candidates:
        return max(candidates, key=merit)
    if head and _is_data(head[0]):
        return _header(rows, 0, 0, [f"#{n + 1}" for n in range(len(head[0].cells))], mappings)
    return Header(0, 1, row_texts(head[0]) if head else [], {}, [])
