"""The functions that take a case."""

import warnings
from collections.abc import Iterator
from typing import Unpack, overload

from finrate.api.arguments import (
    CaseSource,
    FilePath,
    Result,
    Settings,
    TableKeywords,
    Texts,
    Units,
    document_of,
    records_of_each,
    settings_of,
    table_options,
)
from finrate.errors import misuse
from finrate.inputs.option_text import texts, unit_system
from finrate.jobs.rating.single import rate_document
from finrate.jobs.rating.uncertainty import with_uncertainty
from finrate.jobs.search.design import Designer, design_values
from finrate.jobs.search.design_space import DesignSpace
from finrate.jobs.search.each import TableRating
from finrate.jobs.search.goals import parse_objective
from finrate.jobs.search.solve import SOLVE_FIELDS, solve_document
from finrate.jobs.search.solve_each import TableSolver
from finrate.jobs.search.sweep import Sweep
from finrate.reports.rating.fields import RATE_FIELDS
from finrate.reports.rating.uncertainty import UNCERTAINTY_FIELDS
from finrate.reports.render.records import make_record


@overload
def rate(
    case: CaseSource, *, uncertainty: bool = False, set: Settings = None, units: Units = None
) -> Result: ...
@overload
def rate(
    case: CaseSource,
    *,
    each: FilePath,
    set: Settings = None,
    units: Units = None,
    **table: Unpack[TableKeywords],
) -> list[Result]: ...
def rate(
    case: CaseSource,
    *,
    uncertainty: bool = False,
    each: FilePath | None = None,
    set: Settings = None,
    units: Units = None,
    **table: Unpack[TableKeywords],
) -> Result | list[Result]:
    """Rate a finned tube or an air-cooled heat exchanger.

    Args:
        case: A case file's path, or the mapping that its YAML would load to.
        uncertainty: Add 95 % intervals that include the uncertainty of the correlations.
        each: A CSV file or a workbook with a column for each key. Each row is rated.
        set: Keys to replace, with their units, as {"fins.height": "0.5 in"}. None removes a key.
        units: "si" or "us", for the result. By default, those of the case.
        show: With `each`, the only fields to return, as "bundle.duty".
        columns: With `each`, keys for other headers, as "outside.temperature=Ambient [F]".
        sheet: With `each`, the workbook's sheet.
        decimal: With `each`, "point" or "comma", if the table does not show which.

    Returns:
        The fields of docs/fields.md as nested dictionaries; with `each`, a list of these, and a
        UserWarning for each row that is refused. In SI, temperatures are in °C and all else is in
        m, kg, s, W and Pa. In US units they are °F, ft, lb, hr, Btu/hr and psi. "units" names
        the unit of each quantity, "warnings" has the doubts, and "verdict" says what is met.

    Raises:
        InputError: The case is refused. Its message says where, and how to mend it.

    Example:
        >>> import finrate
        >>> tube = {
        ...     "tube": {"material": "copper", "root_diameter": "25 mm", "wall_thickness": "2 mm"},
        ...     "fins": {"height": "12 mm", "thickness": "0.4 mm", "density": "350 /m"},
        ...     "outside": {"film_coefficient": "50 W/m2K"},
        ...     "inside": {"film_coefficient": "4000 W/m2K"},
        ... }
        >>> result = finrate.rate(tube, units="si")
        >>> 30 < result["overall_coefficient"]["outside"] < 50  # W/m² K, on the finned area
        True
        >>> cooler = finrate.rate("cases/bundles/water-cooler.yaml", set={"bundle.rows": 6})
        >>> cooler["verdict"]["duty"]
        True
    """
    document = document_of(case, set)
    reading = table_options("rate", each, table)
    system = unit_system(units, "units")
    if each is not None:
        if uncertainty:
            raise misuse("uncertainty", "it does not go with each.")
        return records_of_each(TableRating(document, reading, texts(table.get("show")), system))
    solved = with_uncertainty(rate_document(document, system, is_sampled=True), uncertainty)
    fields = {**RATE_FIELDS, **UNCERTAINTY_FIELDS}
    return make_record(fields, solved.values(RATE_FIELDS), solved.system, solved.warnings)


def field(
    case: CaseSource, *, planar: bool = False, set: Settings = None, units: Units = None
) -> Result:
    """Solve conduction in fin, root and liner in two dimensions.

    Args:
        case: A case file's path, or the mapping that its YAML would load to.
        planar: Solve a flat section in place of a ring, as Report 41 does.
        set: Keys to replace, with their units, as {"fins.height": "0.5 in"}. None removes a key.
        units: "si" or "us", for the result. By default, those of the case.

    Returns:
        The heat flow and the temperatures, beside those of one dimension, in the units of `rate`.

    Example:
        >>> import finrate
        >>> solved = finrate.field("cases/tubes/steel-lined.yaml")
        >>> 0.9 < solved["heat_ratio"] <= 1  # of the 2-D heat flow to the 1-D
        True
    """
    from finrate.jobs.rating.crowding import solve_document
    from finrate.reports.crowding.tables import FIELD_FIELDS

    solved = solve_document(document_of(case, set), planar, unit_system(units, "units"))
    return make_record(FIELD_FIELDS, solved.values(FIELD_FIELDS), solved.system, solved.warnings)


def sweep(
    case: CaseSource,
    vary: Texts,
    *,
    where: Texts = (),
    show: Texts = (),
    maximize: str | None = None,
    minimize: str | None = None,
    set: Settings = None,
    units: Units = None,
) -> Iterator[Result]:
    """Rate every combination of some keys' values.

    Args:
        case: A case file's path, or the mapping that its YAML would load to.
        vary: One axis or several, as "fins.height=10:16mm:4" or "bundle.rows=4,5,6".
        where: Limits that a point must meet, as "fin.efficiency>=0.9".
        show: The only fields to return.
        maximize: A field, to return only the point at which it is highest.
        minimize: Or that at which it is lowest.
        set: Keys to replace, with their units, as {"fins.height": "0.5 in"}. None removes a key.
        units: "si" or "us", for the result. By default, those of the case.

    Yields:
        Each point's result, as `rate` gives it, with its values under "inputs". If some points are
        impossible, a UserWarning follows the last.

    Example:
        >>> import finrate
        >>> points = finrate.sweep("cases/tubes/steel-lined.yaml", "fins.height=10:16mm:4")
        >>> len([point["fin"]["efficiency"] for point in points])
        4
    """
    job = Sweep(
        document_of(case, set), texts(vary), texts(where), texts(show), unit_system(units, "units")
    )
    objective = parse_objective(maximize, minimize)
    results = job.results(objective)
    fields = job.fields(results)
    if objective:
        values, remarks = job.best(objective, results)
        yield make_record(fields, values, job.system, remarks)
    else:
        for rows in job.rows(results):
            for values, of_the_point in rows.records():
                yield make_record(fields, values, job.system, of_the_point)
    for each in job.impossible():
        warnings.warn(each.text, stacklevel=2)


@overload
def solve(
    case: CaseSource,
    key: str,
    target: str,
    *,
    between: str | None = None,
    set: Settings = None,
    units: Units = None,
) -> Result: ...
@overload
def solve(
    case: CaseSource,
    key: str,
    target: str | None = None,
    *,
    each: FilePath,
    between: str | None = None,
    set: Settings = None,
    units: Units = None,
    **table: Unpack[TableKeywords],
) -> list[Result]: ...
def solve(
    case: CaseSource,
    key: str,
    target: str | None = None,
    *,
    each: FilePath | None = None,
    between: str | None = None,
    set: Settings = None,
    units: Units = None,
    **table: Unpack[TableKeywords],
) -> Result | list[Result]:
    """Find the value of one key at which a result meets its target.

    Args:
        case: A case file's path, or the mapping that its YAML would load to.
        key: The key to find, as "inside.mass_flow".
        target: A field and its value, as "bundle.duty=2MW". A bare number is in the result's unit.
        each: A table, as for `rate`. A column that is named for a result is each row's target.
        between: The range to search, as "5:50kg/s".
        set: Keys to replace, with their units, as {"fins.height": "0.5 in"}. None removes a key.
        units: "si" or "us", for the result. By default, those of the case.
        show: With `each`, as for `rate`. So are `columns`, `sheet` and `decimal`.

    Returns:
        The result at the solution, as `rate` gives it, with the key, its value and its unit under
        "solution"; with `each`, a list of these.

    Raises:
        InputError: No value meets the target. Its message gives the range that can be reached.

    Example:
        >>> import finrate
        >>> cooler = "cases/bundles/water-cooler.yaml"
        >>> capacity = finrate.solve(cooler, "inside.mass_flow", "bundle.area_margin=0", units="si")
        >>> capacity["solution"]["unit"]
        'kg/s'
    """
    document = document_of(case, set)
    reading = table_options("solve", each, table)
    system = unit_system(units, "units")
    if each is not None:
        shown = texts(table.get("show"))
        return records_of_each(TableSolver(document, reading, shown, system, key, target, between))
    solution = solve_document(document, key, target or "", between, system)
    solved = solution.solved
    return make_record(SOLVE_FIELDS, solution.values(), solved.system, solved.warnings)


def design(
    case: CaseSource,
    *,
    vary: Texts = (),
    where: Texts = (),
    minimize: str | None = None,
    set: Settings = None,
    units: Units = None,
) -> Result:
    """Find the best bundle for the case's required duty.

    Args:
        case: A case file's path, or the mapping that its YAML would load to.
        vary: Axes, as for `sweep`, in place of or besides the usual rows, passes, lengths and
            face velocities.
        where: Limits, besides the case's allowed pressure drops, as "fans.motor_power<=25hp".
        minimize: The field to make least. By default, "bundle.tube_area".
        set: Keys to replace, with their units, as {"fins.height": "0.5 in"}. None removes a key.
        units: "si" or "us", for the result. By default, those of the case.

    Returns:
        The best bundle's result, as `rate` gives it, with its layout under "inputs" and the next
        best under "design".

    Raises:
        InputError: No layout fits. Its message names the nearest.

    Example:
        >>> import finrate
        >>> best = finrate.design("cases/bundles/water-cooler.yaml", vary="bundle.rows=4,5")
        >>> best["verdict"]["duty"]
        True
    """
    document = document_of(case, set)
    system = unit_system(units, "units")
    space = DesignSpace(document, texts(vary), texts(where), minimize, settings_of(set), system)
    found, solved = Designer(space).search()
    return make_record(*design_values(found, solved), solved.system, solved.warnings)
