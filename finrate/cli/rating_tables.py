"""Ratings as tables. JSON and CSV load none of this, nor rich."""

import sys
from collections.abc import Sequence

from finrate.findings import Remark
from finrate.jobs.rating.single import CaseResult
from finrate.physics.result import Rating
from finrate.reports.rating.report import Report
from finrate.reports.rating.tube.tables import method_summary
from finrate.reports.render.blocks import Block
from finrate.reports.render.records import Field, Record
from finrate.reports.render.screen import Screen
from finrate.reports.render.terminal import Terminal
from finrate.units.quantities import System


def full_report(solved: CaseResult[Rating], explain: bool, detail: bool) -> list[Block]:
    """Return all that a screen shows of one rating."""
    rating, system = solved.result, solved.system
    report = Report(rating, solved.warnings, solved.notes, solved.uncertainty, system)
    blocks: list[Block] = [
        solved.title(method_summary(rating.case)),
        *report.for_screen(detail or explain),
    ]
    if explain:
        from finrate.reports.rating.tube.working import rating_working

        blocks.append(rating_working(rating, system))
    return blocks


def _show(blocks: list[Block]) -> None:
    Terminal(Screen(sys.stdout)).show(blocks)


class Tables:
    """Shows each case in full as it comes, or else a line for each at the end.

    With fields to be `shown`, that line has only those.
    """

    def __init__(self, in_full: bool, explain: bool, detail: bool, shown: Sequence[Field]) -> None:
        self.in_full = in_full
        self.explain = explain
        self.detail = detail
        self.shown = shown
        self.count = 0
        self.compared: list[list[str]] = []
        self.picked: list[tuple[Record, Sequence[Remark]]] = []

    def add(self, solved: CaseResult[Rating], values: Record) -> None:
        """Show a case, or keep its line. `values` are those of the fields to be shown."""
        if self.shown:
            self.picked.append((values, solved.warnings))
        elif self.in_full:
            if self.count:
                print("\n")
            _show(full_report(solved, self.explain, self.detail))
        else:
            from finrate.reports.rating.search.comparison import comparison_row

            source = solved.loaded.document.source
            warnings = len(solved.warnings)
            row = comparison_row(source, solved.result, warnings, solved.uncertainty, solved.system)
            self.compared.append(row)
        self.count += 1

    def close(self, system: System) -> None:
        """Show the lines that were kept."""
        if self.compared:
            from finrate.reports.rating.search.comparison import comparison_table

            _show([comparison_table(self.compared, system)])
        if self.picked:
            from finrate.reports.rating.search.sweep import sweep_blocks

            _show(sweep_blocks("", self.shown, self.picked, self.count, system))
