"""Solve one case in two dimensions."""

from functools import partial

from finrate.inputs.case.build import load_case
from finrate.inputs.document.document import Document
from finrate.jobs.rating.single import CaseResult, case_result
from finrate.physics.crowding import TemperatureField, solve_field
from finrate.units.quantities import System


def solve_document(
    document: Document, planar: bool, system: System | None
) -> CaseResult[TemperatureField]:
    """Return the temperature field in the case's fin and tube wall."""
    loaded = load_case(document, two_sided=True)
    return case_result(loaded, partial(solve_field, planar=planar), system)
