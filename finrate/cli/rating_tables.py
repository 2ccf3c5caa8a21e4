"""Ratings as tables. JSON and CSV load none of this, nor rich."""

import sys
from collections.abc import Sequence

from finrate.jobs.rating.single import Solved
from finrate.physics.result import Rating
from finrate.reports.rating.report import Report
from finrate.reports.rating.search.comparison import comparison_row, comparison_table
from finrate.reports.rating.search.sweep import Line, sweep_blocks
from finrate.reports.rating.tube.tables import method_summary
from finrate.reports.rating.tube.working import rating_working
from finrate.reports.render.blocks import Block
from finrate.reports.render.records import Field, Record
from finrate.reports.render.screen import Screen
from finrate.reports.render.terminal import Terminal
from finrate.units.quantities import System


def full_report(solved: Solved[Rating], explain: bool, detail: bool) -> list[Block]:
    rating, system = solved.result, solved.system
    report = Report(rating, solved.warnings, solved.notes, solved.uncertainty, system)
    working = [rating_working(rating, system)] if explain else []
    title = solved.title(method_summary(rating.case))
    return [title, *report.for_screen(detail or explain), *working]


class Tables:
    """Each case in full as it comes, or else a line for each at the end."""

    def __init__(self, in_full: bool, explain: bool, detail: bool, shown: Sequence[Field]) -> None:
        self.in_full, self.explain, self.detail, self.shown = in_full, explain, detail, shown
        self.count, self.lines, self.picked = 0, list[list[str]](), list[Line]()

    def add(self, solved: Solved[Rating], values: Record) -> None:
        if self.shown:
            self.picked.append((values, solved.warnings))
        elif self.in_full:
            print(end="\n\n" if self.count else "")
            Terminal(Screen(sys.stdout)).show(full_report(solved, self.explain, self.detail))
        else:
            source, warnings = solved.loaded.document.source, len(solved.warnings)
            self.lines.append(
                comparison_row(source, solved.result, warnings, solved.uncertainty, solved.system)
            )
        self.count += 1

    def close(self, system: System) -> None:
        if self.lines:
            Terminal(Screen(sys.stdout)).show([comparison_table(self.lines, system)])
        if self.picked:
            Terminal(Screen(sys.stdout)).show(
                sweep_blocks("", self.shown, self.picked, self.count, system)
            )
