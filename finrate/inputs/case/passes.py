"""A bundle's tubes, by row and by pass."""

from itertools import accumulate
from math import ceil

import numpy as np

from finrate.inputs.case.checker import Checker
from finrate.inputs.document.alternatives import TUBE_COUNTS
from finrate.numeric import known, magnitude
from finrate.physics.model import Bank
from finrate.units.wording import listed

_MOST_CELLS = 64_000
_USUAL_CELLS = 32
_PER_PASS = "bundle.tubes_per_pass"


def _long_and_short(tubes: int, rows: int) -> tuple[int, ...]:
    """Return each row's tubes from the air inlet. The short rows alternate."""
    longest = ceil(tubes / rows)
    short_count = rows * longest - tubes
    even = list(range(0, rows, 2))
    odd = list(range(1, rows, 2))
    # Where they can, the short rows lie between long ones.
    in_turn = even + odd if short_count > len(odd) else odd + even
    short = in_turn[:short_count]
    return tuple(longest - 1 if row in short else longest for row in range(rows))


def _in_rows(
    counts: tuple[float, ...], row_tubes: tuple[int, ...], co_current: bool
) -> tuple[float, ...]:
    """Return how many rows each pass takes, from its tubes."""
    in_turn = row_tubes if co_current else row_tubes[::-1]
    ends = np.interp([0, *accumulate(counts)], [0, *accumulate(in_turn)], range(len(in_turn) + 1))
    return tuple(np.diff(ends).tolist())


def _passes_that_split_rows(bank: Bank) -> int:
    return sum(1 for rows in bank.pass_shares or () if not rows.is_integer())


def _with_short_rows(check: Checker, bank: Bank, tubes: int) -> Bank:
    """Return the bank with its rows the way round in which the passes split fewer of them."""
    row_tubes = _long_and_short(tubes, known(bank.rows))
    bank = bank._replace(tubes_per_row=float(max(row_tubes)))
    if len(set(row_tubes)) == 1:
        return bank
    counts = check.counts(_PER_PASS)
    candidates = []
    for order in row_tubes, row_tubes[::-1]:
        shares = bank.pass_shares
        if isinstance(counts, tuple) and sum(counts) == tubes and not bank.side_by_side:
            shares = _in_rows(counts, order, bank.co_current)
        candidates.append(bank._replace(row_tubes=order, pass_shares=shares))
    bank = min(candidates, key=_passes_that_split_rows)
    check.notes.note(
        True,
        "From the air inlet, the rows are taken to have {counts} tubes. A long row sets the face.",
        counts=listed([str(each) for each in bank.row_tubes]),
    )
    return bank


def with_passes(check: Checker, bank: Bank) -> Bank:
    """Return the bank with its tubes in each row, and its passes."""
    check.only_one(*TUBE_COUNTS)
    counts = check.counts(_PER_PASS)
    listed_passes = len(counts) if isinstance(counts, tuple) else 1
    passes = check.whole_number("bundle.passes", listed_passes)
    flow = check.text("bundle.flow")
    bank = bank._replace(
        tubes_per_row=check.number("bundle.tubes_per_row"),
        passes=passes,
        pass_shares=(1.0,) * passes if counts == "equal" else counts,
        co_current=flow == "co-current",
        side_by_side=flow == "side-by-side",
    )
    tubes = check.whole_number("bundle.tubes")
    if tubes is None:
        return bank
    check.need("bundle.rows", why="bundle.tubes are shared among the rows")
    if not bank.rows:
        return bank
    text = "{tubes:number} tubes cannot fill {rows} rows. Give all the tubes of one bundle."
    check.refuse(tubes < bank.rows, text, "bundle.tubes", tubes=float(tubes), rows=bank.rows)
    return _with_short_rows(check, bank, max(tubes, bank.rows))


def _check_counts(check: Checker, bank: Bank) -> None:
    counts = check.counts(_PER_PASS)
    rows = known(bank.rows)
    tubes = bank.tubes
    if isinstance(counts, tuple):
        check.refuse(
            (magnitude(sum(counts) - tubes) > 0.5) | (len(counts) != bank.passes),
            "bundle.tubes_per_pass has {listed:number} tubes in {length} passes, but a bundle has "
            "{tubes:number} in {passes}. Make them agree, or write equal. If its rows are long and "
            "short, give bundle.tubes.",
            _PER_PASS,
            listed=sum(counts),
            length=len(counts),
            tubes=tubes,
            passes=bank.passes,
        )
    takes_whole_rows = counts is None and not bank.side_by_side
    check.refuse(
        takes_whole_rows and bank.passes > rows and bank.passes % rows != 0,
        "{passes} passes cannot be laid out in {rows} whole or evenly split rows. Add "
        "bundle.tubes_per_pass: equal, or list the tubes of each pass.",
        "bundle.passes",
        passes=bank.passes,
        rows=rows,
    )
    check.refuse(
        bank.passes > tubes,
        "{passes} passes cannot be laid out in {tubes:number} tubes. Use fewer passes.",
        "bundle.passes",
        passes=bank.passes,
        tubes=tubes,
    )


def _note_unequal_passes(check: Checker, bank: Bank) -> None:
    """Note that whole rows make some passes faster than others, which can fail a cooler."""
    rows = known(bank.rows)
    if check.has(_PER_PASS) or bank.side_by_side:
        return
    if bank.passes > rows or rows % bank.passes == 0:
        return
    from finrate.physics.bundle.solver.layout import layout_of

    shares = layout_of(bank).rows_per_pass
    tubes = {f"n{n}": share * known(bank.tubes_per_row) for n, share in enumerate(shares)}
    counts = listed([f"{{{name}:number}}" for name in tubes])
    check.notes.note(
        True,
        f"Each pass is taken as whole rows, with {counts} tubes. For equal passes, set "
        f"{_PER_PASS} to equal.",
        **tubes,
    )


def check_passes(check: Checker, bank: Bank | None) -> None:
    """Refuse passes that the tubes cannot make."""
    if bank is None or not bank.rows or bank.tubes_per_row is None:
        return
    _check_counts(check, bank)
    shares = bank.pass_shares or (1.0,) * bank.passes
    smallest_pass = bank.tubes * min(shares) / sum(shares)
    all_tubes = bank.tubes * bank.bundles
    left_open = smallest_pass * (1 - bank.plugged / all_tubes)
    check.refuse(
        (bank.plugged > 0) & (left_open < 1 - 1e-9),
        "with {plugged:number} of the {tubes:number} tubes plugged, a pass has none left. Lower "
        "bundle.plugged_tubes.",
        "bundle.plugged_tubes",
        plugged=bank.plugged,
        tubes=all_tubes,
    )
    if check.incomplete:
        return
    from finrate.physics.bundle.solver.layout import layout_of

    cells = len(layout_of(bank).strips) * max(check.whole_number("method.cells", 0), _USUAL_CELLS)
    check.refuse(
        cells > _MOST_CELLS,
        f"these rows and passes make over {_MOST_CELLS:,} cells. Use whole rows, or fewer passes"
        " or method.cells.",
        "bundle.passes",
    )
    _note_unequal_passes(check, bank)
