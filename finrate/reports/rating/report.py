"""A rating's blocks in order. A page is read from its top, and a screen from its end."""

from collections.abc import Sequence

from finrate.findings import Remark
from finrate.kinds import Kind
from finrate.physics.result import Rating
from finrate.reports.rating.hazards import hazards_table, unchecked, with_unchecked
from finrate.reports.rating.tube.tables import (
    breakdown_blocks,
    overall_blocks,
    tube_blocks,
    tube_verdict,
)
from finrate.reports.rating.uncertainty import (
    Uncertainty,
    brief_uncertainty,
    cause_blocks,
    chance_sentence,
    interval_table,
)
from finrate.reports.render.blocks import Block, Note, Verdict
from finrate.units.quantities import System


def note_blocks(notes: Sequence[str]) -> list[Block]:
    """Return the notes under their heading, or nothing if there are none."""
    if not notes:
        return []
    return [Note("Assumed or derived", strong=True), *(Note(text, literal=True) for text in notes)]


class Report:
    """The parts of a rating's report. Each is a list of blocks, empty if the rating has none."""

    def __init__(
        self,
        rating: Rating,
        warnings: Sequence[Remark],
        notes: Sequence[str],
        uncertainty: Uncertainty | None,
        system: System,
    ) -> None:
        self.rating = rating
        self.warnings = warnings
        self.uncertainty = uncertainty
        self.system = system
        self.tube = tube_blocks(rating, system)
        self.breakdown = breakdown_blocks(rating, system)
        self.overall = overall_blocks(rating, system)
        self.notes = note_blocks([text for text in notes if Note(text) not in self.breakdown])
        self.intervals: list[Block] = []
        self.causes: list[Block] = []
        self.cells: list[Block] = []
        self.data_sheet: list[Block] = []
        self.checks: list[Block] = []
        self.verdict: list[Block] = []
        if uncertainty:
            self.intervals = [interval_table(uncertainty, rating, system)]
            self.causes = cause_blocks(uncertainty, system)
        if rating.bundle:
            self._add_bundle_parts()
        if not rating.whole and unchecked(rating):
            self.verdict = [with_unchecked(Verdict(""), rating)]

    def _add_bundle_parts(self) -> None:
        from finrate.reports.rating.bundle.data_sheet import sheet_blocks
        from finrate.reports.rating.bundle.tables import bundle_blocks
        from finrate.reports.rating.bundle.verdict import bundle_verdict, checks_table

        self.cells = bundle_blocks(self.rating, self.system)
        bundle = self.rating.whole
        if bundle is None:
            return
        verdict = bundle_verdict(bundle, self.system)
        if self.uncertainty and (chance := chance_sentence(self.uncertainty, self.system)):
            verdict = verdict._replace(text=f"{verdict.text} {chance}")
        if any(each.kind is Kind.WINTER for each in self.warnings):
            text = f"{verdict.text} At the minimum ambient it is too cold: see the warning."
            verdict = verdict._replace(text=text, passed=None if verdict.passed else verdict.passed)
        self.verdict = [with_unchecked(verdict.given(self.warnings), self.rating)]
        self.data_sheet = sheet_blocks(self.rating, self.system)
        self.checks = checks_table(bundle, self.system)

    def for_screen(self, detail: bool) -> list[Block]:
        """Return the blocks for a terminal. Without `detail`, a bundle's fit one screen."""
        if self.rating.whole and not detail:
            from finrate.reports.rating.bundle.brief import brief_blocks

            blocks = brief_blocks(self.rating, self.breakdown, self.system)
            blocks += [*self.notes, *self.verdict]
            if self.uncertainty:
                blocks.append(brief_uncertainty(self.uncertainty, self.rating, self.system))
            return blocks
        details = [*self.tube, *self.breakdown, *self.overall, *self.cells, *self.data_sheet]
        details += [*self.causes, *self.intervals, *self.notes]
        hazards = hazards_table(self.rating, self.system) if detail else []
        return [*details, *hazards, *self.checks, *self.verdict]

    def for_page(self) -> tuple[list[Block], list[Block], list[Block]]:
        """Return a sheet's verdict, the rest of what is needed to sign it, and all else."""
        hazards = hazards_table(self.rating, self.system)
        if self.rating.whole:
            # The construction and the fans head the second column.
            *first, second = self.data_sheet
            front = [*self.checks, *first, *self.notes, second, *hazards]
            front += [*self.intervals, *self.breakdown]
            return self.verdict, front, [*self.causes, *self.cells, *self.tube, *self.overall]
        verdict = tube_verdict(self.rating, self.system).given(self.warnings)
        verdict = with_unchecked(verdict, self.rating)
        uncertainty = [*self.intervals, *self.causes]
        front = [*self.overall, *self.cells, *uncertainty, *self.breakdown, *hazards, *self.notes]
        if self.rating.network is None:  # the fin is then the whole result
            return [verdict], [*self.tube, *front], []
        return [verdict], front, self.tube
