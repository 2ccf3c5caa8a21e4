"""Findings over many points, told once for each kind."""

from collections.abc import Callable

from finrate.findings import Remark
from finrate.jobs.rating.rated import Marked
from finrate.kinds import Kind
from finrate.numeric import Array
from finrate.units.quantities import System
from finrate.units.wording import describe


class Tally:
    def __init__(self, example: str) -> None:
        self.example, self.count, self.points = example, 0, list[str]()


class Tallies(dict[tuple[Kind, str, str], Tally]):
    def __init__(self, system: System, named: int = 1) -> None:
        """`named` points of each kind are named."""
        self.system, self.named = system, named

    def add(self, marked: Marked, picks: Array, name: Callable[[int], str] = str) -> None:
        """`picks` are among the marked points."""
        if picks.size:
            topic = marked.finding.topic
            if topic not in self:
                self[topic] = Tally(describe(marked.at(picks[0]), self.system))
            tally = self[topic]
            tally.count += picks.size
            tally.points += [
                name(marked.points[n]) for n in picks[: self.named - len(tally.points)]
            ]

    def summaries(self, total: int, noun: str, verdict: str) -> list[Remark]:
        texts = []
        for (kind, *_), tally in self.items():
            first, *others = tally.points
            text = (
                f"{tally.count} of {total} {noun} {'is' if tally.count == 1 else 'are'}"
                f" {verdict}. At {first}: {tally.example}"
            )
            unnamed = tally.count - len(tally.points)
            if others:
                text += f" Also at {'; '.join(others)}" + (
                    f"; and {unnamed} more." if unnamed else "."
                )
            texts.append(Remark(Kind.IMPOSSIBLE_POINTS if kind.weight == "none" else kind, text))
        return texts
