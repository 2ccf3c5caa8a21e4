"""What goes on the calculation sheet of each job."""

from collections.abc import Iterable, Mapping, Sequence

from finrate.inputs.case.build import CaseInput
from finrate.inputs.document.document import Document
from finrate.inputs.text import decode
from finrate.jobs.rating.single import CaseResult, rate_document
from finrate.numeric import known
from finrate.physics.result import Rating
from finrate.reports.rating.bundle.sketch import bundle_sketch
from finrate.reports.rating.report import Report
from finrate.reports.rating.search.design import (
    Design,
    design_tables,
    design_verdict,
    none_is_sound,
)
from finrate.reports.rating.sources import rating_sources
from finrate.reports.rating.tube.sketch import tube_sketch
from finrate.reports.rating.tube.tables import method_summary
from finrate.reports.rating.tube.working import rating_working
from finrate.reports.render.blocks import Block, Note, Title
from finrate.reports.render.html import Calculation, Input, checksum
from finrate.units.quantities import System


def as_typed(source: str, data: bytes, cells: str = "") -> Input:
    """Return an input file for the sheet. A workbook is shown by its `cells`."""
    text = (cells or decode(data, source)).rstrip("\n")
    return Input(source, checksum(data), text, text.count("\n") + 1)


def case_inputs(cases: Iterable[CaseInput]) -> list[Input]:
    """Return the files of these cases, each once."""
    inputs = []
    for case in cases:
        inputs += [as_typed(file.source, file.data, file.cells) for file in case.document.files]
    return list(dict.fromkeys(inputs))


def sketches(cases: Iterable[CaseInput], system: System) -> list[tuple[str, str]]:
    """Return a caption and a drawing for each finned tube."""
    tubes = {each.document.title or each.document.source: each.case.tube for each in cases}
    return [
        (f"{name}, to scale", tube_sketch(tube, system))
        for name, tube in tubes.items()
        if tube.is_finned
    ]


def rating_sheet(solved: CaseResult[Rating]) -> Calculation:
    """Return the calculation sheet of one rating."""
    rating = solved.result
    system = solved.system
    report = Report(rating, solved.warnings, solved.notes, solved.uncertainty, system)
    verdict, front, rest = report.for_page()
    pictures = [("The tube, to scale", tube_sketch(rating.case.tube, system))]
    if rating.whole:
        sketch = bundle_sketch(rating.whole.layout, known(rating.case.bank))
        pictures.append(("The bundle, not to scale", sketch))
    plots = []
    if rating.bundle:
        from finrate.reports.rating.bundle.profile import profile_plot

        plots.append(profile_plot("", rating.bundle, system, "svg"))
    return Calculation(
        title=solved.title(method_summary(rating.case)),
        verdict=verdict,
        warnings=solved.warnings,
        front=front,
        results=rest,
        working=[rating_working(rating, system)],
        inputs=case_inputs([solved.loaded]),
        sources=rating_sources(rating),
        sketches=pictures,
        plots=plots,
    )


def table_sheet(
    title: Title,
    document: Document,
    rows: Mapping[str, Document],
    table: Input,
    blocks: Sequence[Block],
    system: System,
) -> Calculation:
    """Return one sheet for a table of cases, with no verdict or warnings yet.

    `blocks` are the table of results. Each of the `rows` has its main tables after that.
    """
    details: list[Block] = []
    sources: dict[str, None] = {}
    for name, own in rows.items():
        solved = rate_document(own, system)
        report = Report(solved.result, solved.warnings, (), None, system)
        verdict, front, _ = report.for_page()
        details += [Note(name[:1].upper() + name[1:], strong=True, literal=True), *verdict, *front]
        sources.update(dict.fromkeys(rating_sources(solved.result)))
    files = [as_typed(file.source, file.data, file.cells) for file in document.files]
    return Calculation(
        title=title,
        verdict=[],
        warnings=[],
        front=blocks,
        results=details,
        working=[],
        inputs=[*files, table],
        sources=list(sources),
    )


def design_sheet(solved: CaseResult[Rating], design: Design) -> Calculation:
    """Return the sheet of the chosen design's rating, with the search that found it."""
    from finrate.reports.rating.search.design_plot import design_plot

    sheet = rating_sheet(solved)
    system = solved.system
    return sheet._replace(
        title=solved.title(f"design · {method_summary(solved.result.case)}"),
        verdict=[*none_is_sound(design), design_verdict(design, system).given(solved.warnings)],
        results=[*design_tables(design, system), *sheet.results],
        plots=[*sheet.plots, design_plot("", design, system, "svg")],
    )
