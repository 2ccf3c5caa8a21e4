"""Rate one case."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

from finrate.findings import Findings, Refusal, Remark, warnings_and_notes
from finrate.inputs.case.build import CaseInput, load_case, refusal
from finrate.inputs.document.document import Document
from finrate.physics.model import Case
from finrate.physics.rating import rate_case
from finrate.physics.result import Rating
from finrate.reports.rating.uncertainty import UNCERTAINTY_FIELDS, Uncertainty
from finrate.reports.render.blocks import Title
from finrate.reports.render.records import Fields, Record, flat_values, plain_spaces
from finrate.units.quantities import System
from finrate.units.wording import describe


class Reasoned(Protocol):
    """A result that says what it doubts, and what it assumed."""

    @property
    def warnings(self) -> Findings: ...
    @property
    def notes(self) -> Findings: ...


Result = TypeVar("Result", bound=Reasoned)


class CaseResult(NamedTuple, Generic[Result]):
    """A case with its result, and its warnings and notes in words."""

    loaded: CaseInput
    result: Result
    system: System
    warnings: list[Remark]
    notes: Sequence[str] = ()
    uncertainty: Uncertainty | None = None

    def values(self, fields: Fields) -> Record:
        """Return these fields of the result, by path, as JSON gives them."""
        document = self.loaded.document
        values: Record = {"case": document.source, "title": document.title}
        values |= flat_values(fields, self.result, self.system)
        if self.notes and "notes" in fields:
            values["notes"] = list(map(plain_spaces, self.notes))
        if self.uncertainty:
            values |= flat_values(UNCERTAINTY_FIELDS, self.uncertainty, self.system)
        return values

    def title(self, method: str) -> Title:
        """Return the heading of the case's report."""
        document = self.loaded.document
        named = f"{document.source} · " if document.title else ""
        return Title(
            document.title or document.source,
            f"{named}{self.system} units · {method}",
            document.job,
        )


def case_result(
    loaded: CaseInput,
    calculation: Callable[[Case], Result],
    system: System | None,
    is_sampled: bool = False,
) -> CaseResult[Result]:
    """Return a calculation's result, with every warning and note in `system` or in its own units.

    `is_sampled` says that the caller goes on to sample the uncertain values.
    """
    document = loaded.document
    system = system or document.system
    try:
        result = calculation(loaded.case)
    except Refusal as refused:
        raise refusal(document, [refused.finding]) from None
    _, input_notes = warnings_and_notes(loaded.findings)
    notes = document.notes if is_sampled else document.nominal_notes
    notes += [describe(each, system) for each in input_notes + result.notes]
    return CaseResult(loaded, result, system, loaded.warnings(result.warnings, system), notes)


def rate_document(
    document: Document, system: System | None = None, is_sampled: bool = False
) -> CaseResult[Rating]:
    """Return a case's rating."""
    return case_result(load_case(document), rate_case, system, is_sampled)
