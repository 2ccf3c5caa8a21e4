"""The library's arguments become what the commands are given."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from finrate.errors import InputError, misuse
from finrate.inputs.document.document import Document
from finrate.inputs.document.reading import parse_settings, read_document
from finrate.inputs.option_text import texts
from finrate.inputs.series.table_header import TableOptions
from finrate.jobs.search.each import TableRating
from finrate.reports.render.records import make_record

FilePath = str | os.PathLike[str]
CaseSource = FilePath | Mapping[str, object]
Settings = Mapping[str, str | float | None] | None
Units = Literal["us", "si", "US", "SI"] | None
Texts = str | Iterable[str]
Result = dict[str, Any]
Paths = FilePath | Iterable[FilePath]


def settings_of(settings: Settings) -> dict[str, str]:
    """Return the settings as --set would give them. None removes a key."""
    assignments = []
    for key, value in (settings or {}).items():
        assignments.append(f"{key}=" if value is None else f"{key}={value}")
    return parse_settings(assignments)


def document_of(case: CaseSource, settings: Settings) -> Document:
    source = case if isinstance(case, Mapping) else os.fspath(case)
    return read_document(source, settings_of(settings))


class TableKeywords(TypedDict, total=False):
    """The keywords that go with `each`."""

    show: Texts
    columns: Texts
    sheet: str | None
    decimal: Literal["point", "comma"] | None


def table_options(function: str, each: FilePath | None, given: TableKeywords) -> TableOptions:
    """Check the keywords that go with `each`, and return how to read its table."""
    for name in given:
        if name not in TableKeywords.__annotations__:
            raise TypeError(f"{function}() got an unexpected keyword argument '{name}'.")
        if each is None:
            raise misuse(name, "it goes with each.")
    columns = texts(given.get("columns"))
    return TableOptions(os.fspath(each or ""), given.get("sheet"), given.get("decimal"), columns)


def records_of_each(job: TableRating) -> list[Result]:
    results = job.results(as_table=False)
    fields = job.fields(results)
    records = []
    for _, rows in job.rows(results):
        for values, remarks in rows.records():
            records.append(make_record(fields, values, job.system, remarks))
    if not records:
        raise InputError(job.problems())
    for problem in job.problems():
        warnings.warn(str(problem), stacklevel=3)
    return records
