"""Several ratings, one a line."""

import os

from finrate.physics.result import Rating
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.rating.hazards import outcome_words
from finrate.reports.rating.tube.tables import controlling_term
from finrate.reports.rating.uncertainty import Uncertainty
from finrate.reports.render.blocks import Block, Table, TableColumn
from finrate.reports.render.tabulate import column, shown
from finrate.units.quantities import System
from finrate.units.wording import counted

_OF_A_TUBE = "fin.efficiency", "heat_per_length"  # which say little of a cooler
_HEADS = {
    "fin.efficiency": "",
    "overall_coefficient.outside": "",
    "heat_per_length": "",
    "overall_coefficient.tube_outside": "U, bare",
    "bundle.duty": "",
    "bundle.inside_pressure_drop": "Δp_i",
    "bundle.outside_pressure_drop": "Δp_o",
    "fans.motor_power": "Motors",
    "bundle.air_power": "Air power",
}


def _is_shown(path: str, rating: Rating) -> bool:
    if not rating.whole:
        return path in (*_OF_A_TUBE, "overall_coefficient.outside", "bundle.duty")
    if path == "bundle.air_power":  # it stands in where no fans are given
        return not rating.whole.fans
    return path not in _OF_A_TUBE


def _controlling(rating: Rating) -> str:
    if not rating.network or rating.whole:
        return ""
    term = RESULT_FIELDS[f"resistances.{controlling_term(rating)}"]
    return f"{term.label.lower()} {100 * term.of(rating) / rating.network.total:.0f}%"


def _interval(rating: Rating, uncertainty: Uncertainty | None) -> str:
    """Return the interval of the main result, in percent of its nominal value."""
    if uncertainty is None:
        return ""
    nominal = uncertainty.main.of(rating)
    if not nominal:
        return ""
    low, _, high = uncertainty.intervals[uncertainty.main.path]
    ends = [100 * (end / nominal - 1) for end in (low, high)]
    return f"{min(ends):+.1f} to {max(ends):+.1f} %"


def comparison_row(
    name: str, rating: Rating, warnings: int, uncertainty: Uncertainty | None, system: System
) -> list[str]:
    """Return the cells of one case, which has this many warnings."""
    if warnings:
        name += " !"
    cells = [name]
    for path in _HEADS:
        field = RESULT_FIELDS[path]
        cells.append(shown(field, field.of(rating), system) if _is_shown(path, rating) else "")
    verdict = outcome_words(rating)
    cells += [_interval(rating, uncertainty), _controlling(rating)]
    return [*cells, "" if verdict is None else str(verdict)]


def _common_folder(paths: list[str]) -> str:
    folders = [path.split(os.sep)[:-1] for path in paths]
    common = []
    for names in zip(*folders, strict=False):
        if len(set(names)) > 1:
            break
        common.append(names[0])
    return os.sep.join(common)


def comparison_table(rows: list[list[str]], system: System) -> Block:
    """Return the table of rows from `comparison_row`, without the columns that are empty."""
    columns = [
        TableColumn("Case"),
        *(column(RESULT_FIELDS[path], system, head) for path, head in _HEADS.items()),
        TableColumn("95 % interval"),
        TableColumn("Controlling"),
        TableColumn("Verdict"),
    ]
    filled = [n for n, cells in enumerate(zip(*rows, strict=True)) if any(cells)]
    title = counted(len(rows), "case")
    if folder := _common_folder([row[0] for row in rows]):
        title += f" in {folder}"
        rows = [[name.removeprefix(folder + os.sep), *cells] for name, *cells in rows]
    if any(row[0].endswith(" !") for row in rows):
        title += " (! has a warning)"
    lines = [[row[n] for n in filled] for row in rows]
    return Table(title, [columns[n] for n in filled], lines)
