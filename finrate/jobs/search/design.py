"""Design a bundle: the fewest tubes for each layout, and the best of those."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from finrate.errors import InputError, refuse
from finrate.findings import Remark
from finrate.inputs.case.build import refusal
from finrate.inputs.case.keys import KEYS
from finrate.jobs.rating.single import CaseResult, rate_document
from finrate.jobs.search.design_space import TUBES, DesignSpace, Inputs
from finrate.jobs.search.fewest import MOST_TUBES, Fewest
from finrate.jobs.search.goals import Limit, assignments, input_field, why_absent
from finrate.jobs.search.roots import together
from finrate.kinds import Kind
from finrate.numeric import known
from finrate.physics.result import Rating
from finrate.reports.rating.fields import IDENTITY_FIELDS, RATE_FIELDS
from finrate.reports.rating.search.design import AREA, Bound, Candidate, Design, design_fields
from finrate.reports.render.records import Fields, Record, declare, flat_values
from finrate.reports.render.tabulate import shown, unit_label
from finrate.units.wording import describe, listed

_TOGETHER = 750
_BEST, _TRADED = 5, 6
_ASPECTS = 0.125, 1.0  # of a bundle's width over its length, between which it is commonly built
_ROUGH = 0.02  # the most that a first look, in few cells, is taken to be out by


class Designer:
    def __init__(self, space: DesignSpace) -> None:
        self.space = space
        self.searches = [Fewest(len(space.limits)) for _ in space.layouts]
        self._exact: set[int] = set()
        self._sizes: dict[tuple[object, ...], float] = {}
        self._bores: dict[tuple[object, ...], float] = {}
        self._found: dict[int, Candidate] = {}  # those by which others may be beaten
        self._unsound: set[int] = set()
        self._disproved: set[int] = set()  # a plain rating misses a limit that the search met

    def _batches(self, chosen: Iterable[int]) -> Iterator[list[int]]:
        """Layouts that can be rated as one array."""
        discrete = [axis.key.name for axis in self.space.axes if not axis.key.takes_arrays]
        groups: dict[tuple[object, ...], list[int]] = {}
        for n in chosen:
            groups.setdefault(tuple(self.space.layouts[n][name] for name in discrete), []).append(n)
        for group in groups.values():
            yield from (
                group[start : start + _TOGETHER] for start in range(0, len(group), _TOGETHER)
            )

    def _test_for_beaten(self) -> Callable[[list[float]], bool]:
        """Return a test of whether a trial is beaten, by its objective, area and power.

        More tubes are taken only to raise all three.
        """
        rows = [(each.objective, each.area, each.power) for each in self._found.values()]
        found = np.array(rows).reshape(-1, 3) * (1 + _ROUGH)
        bar = math.inf
        if self.space.objective is AREA and len(found) >= _BEST:
            bar = np.sort(found[:, 0])[_BEST - 1]

        def is_beaten(row: list[float]) -> bool:
            objective, area, power = row[:3]
            is_outdone = (found[:, 1] < area) & (found[:, 2] < power)
            return bool(objective > bar and is_outdone.any())

        return is_beaten

    def _find(self, batch: list[int], guesses: list[float], rough: bool) -> None:
        beaten = self._test_for_beaten() if rough else None
        started = [Fewest(len(self.space.limits)).run(guess, beaten) for guess in guesses]
        rate = partial(self.space.rate, [self.space.layouts[n] for n in batch], rough)
        for n, search in zip(batch, together(started, rate), strict=True):
            self.searches[n] = search
        fitting = [n for n in batch if self.searches[n].fits and not self.searches[n].estimated]
        # Until one is seen to be unsound, only those that may be shown are checked.
        if fitting and (self._unsound or not rough):
            self._check_soundness(fitting, rough)
        for n in fitting:
            if n in self._unsound:
                self._found.pop(n, None)
            else:
                self._found[n] = self._candidate(n)

    def _check_soundness(self, batch: list[int], rough: bool) -> None:
        layouts = [self.space.layouts[n] for n in batch]
        tubes = [known(self.searches[n].tubes) for n in batch]
        for n, is_sound in zip(batch, self.space.are_sound(layouts, rough, tubes), strict=True):
            if is_sound:
                self._unsound.discard(n)
            else:
                self._unsound.add(n)

    def _candidate(self, n: int) -> Candidate:
        search = self.searches[n]
        objective, area, power, beyond, _ = search.results[known(search.tubes)][search.limits :]
        inputs = self.space.layouts[n] | {TUBES: float(known(search.tubes))}
        return Candidate(inputs, objective, area, power, bool(beyond), n not in self._unsound)

    def _ranked(self) -> tuple[dict[int, Candidate], list[int]]:
        """Those that fit, the best first; and those that none beats in both area and power."""
        fitting = {}
        for n, search in enumerate(self.searches):
            if search.fits and n not in self._disproved:
                fitting[n] = self._candidate(n)
        offered = [n for n in fitting if fitting[n].is_sound] or list(fitting)
        front: list[int] = []
        for n in sorted(offered, key=lambda n: (round(fitting[n].area, 6), fitting[n].power)):
            if not front or fitting[n].power < fitting[front[-1]].power:
                front.append(n)

        def merit(n: int) -> tuple[bool, bool, float, bool, float]:
            return (
                not fitting[n].is_sound,
                math.isnan(fitting[n].objective),
                float(f"{fitting[n].objective:.9g}"),
                not _ASPECTS[0] <= self.space.aspect(fitting[n].inputs) <= _ASPECTS[1],
                fitting[n].power,
            )

        return {n: fitting[n] for n in sorted(fitting, key=merit)}, front

    def _contenders(self) -> list[int]:
        """Those that may yet be shown, and have had only a first look."""
        ranked, front = self._ranked()
        best = list(ranked)[:_BEST]
        bar = ranked[best[-1]].objective if len(best) == _BEST else math.inf
        hopeful = [
            n
            for n, each in enumerate(self.searches)
            if any(
                min(row[: each.limits]) > -_ROUGH and row[each.limits] < bar
                for row in each.results.values()
            )
        ]
        if len(best) == _BEST and ranked[best[-1]].is_sound:
            hopeful = [n for n in hopeful if n not in self._unsound]
        return sorted({*best, *front, *hopeful} - self._exact)

    def _guess(self, layout: Inputs) -> float:
        """Return the tubes of the best like layout so far, unless they throttle the flow."""
        space, kind = self.space, self.space.kind(layout)
        size = self._sizes.get(kind, space.document.values.get(TUBES, 40) * space.depth({}))
        return max(size / space.depth(layout), self._bores.get(kind, 0) * space.throttling(layout))

    def _learn(self, layout: Inputs, search: Fewest) -> None:
        if not search.tubes:
            return
        space, kind = self.space, self.space.kind(layout)
        size = search.tubes * space.depth(layout)
        least = space.objective is AREA and search.fits
        self._sizes[kind] = min(size, self._sizes.get(kind, size)) if least else size
        if (k := space.inside_drop) and math.isfinite(slack := search.results[search.tubes][k]):
            at_the_limit = search.tubes * math.exp(-slack / 1.8)  # the drop goes as tubes^−1.8
            self._bores[kind] = 0.8 * at_the_limit / space.throttling(layout)

    def search(
        self, advance: Callable[[int], None] = lambda _: None
    ) -> tuple[Design, CaseResult[Rating]]:
        self._look_roughly(range(len(self.space.layouts)), advance)
        self._look_closely()
        if self._unsound:  # so layouts may have been given up for ones that cannot be offered
            self._found = {n: self._found[n] for n in self._found.keys() & self._exact}
            self._look_roughly(self._in_doubt(), lambda _: None)
        return self._finish()

    def _finish(self) -> tuple[Design, CaseResult[Rating]]:
        while self._contenders():
            self._look_closely()
        return self._conclude()

    def _in_doubt(self) -> list[int]:
        """Return the layouts that have had only a first look, and fit or were given up."""
        looked = enumerate(self.searches)
        return [n for n, each in looked if n not in self._exact and (each.fits or each.estimated)]

    def _look_roughly(self, layouts: Iterable[int], advance: Callable[[int], None]) -> None:
        space = self.space
        for batch in self._batches(layouts):
            guesses = [self.searches[n].tubes or self._guess(space.layouts[n]) for n in batch]
            self._find(batch, guesses, rough=True)
            for n in batch:
                self._learn(space.layouts[n], self.searches[n])
            advance(len(batch))

    def _look_closely(self) -> None:
        """Rate in full those layouts that may be shown."""
        contenders = self._contenders()
        self._exact.update(contenders)
        for batch in self._batches(contenders):
            found = [self.searches[n] for n in batch]
            self._find(batch, [each.tubes or each.nearest()[2] for each in found], rough=False)

    def _rated(self, inputs: Inputs) -> CaseResult[Rating]:
        return rate_document(self.space.document.with_values(inputs), self.space.system)

    def _words(self, limit: Limit, rating: Rating) -> str:
        """How a rating misses a limit."""
        field, system = limit.field, self.space.system
        side = "at least" if limit.holds(1, 0) else "at most"
        bound = (
            f"{shown(field, self.space.bound(limit, rating), system)} {unit_label(field, system)}"
        )
        own = shown(field, field.of(rating), system) or "none"
        return f"{field.path} {side} {bound.strip()} (it has {own})"

    def _no_fit(self) -> InputError:
        searches = self.searches
        n = max(
            range(len(searches)), key=lambda n: (bool(searches[n].rated), searches[n].nearest())
        )
        if not searches[n].rated:
            return refusal(self.space.document, self.space.refused)
        tubes = searches[n].nearest()[2]
        inputs = self.space.layouts[n] | {TUBES: float(tubes)}
        rating = self._rated(inputs).result
        broken = [self.space.limits[k] for k in searches[n].broken(tubes)]
        for limit in broken:
            if limit.field.of(rating) is None:
                return refuse(self.space.document.source, why_absent(limit.field))
        at = assignments(inputs, self.space.system)
        misses = [self._words(limit, rating) for limit in broken]
        return refuse(
            self.space.document.source,
            f"none of the {len(searches)} layouts fits, with up to {MOST_TUBES} tubes a row. The"
            f" nearest is {at}. It misses {listed(misses)}. Ease that, or widen --vary.",
        )

    def _bounds(self, winner: int, rating: Rating) -> list[Bound]:
        search, least = self.searches[winner], self._candidate(winner).objective
        fewer = known(search.tubes) - 1
        sets_tubes = search.broken(fewer) if fewer in search.rated else []
        better = (
            each
            for n, each in enumerate(self.searches)
            if each.tubes and self._candidate(n).objective < least
        )
        stops = Counter(k for each in better for k in each.broken(known(each.tubes)))
        return [
            Bound(
                limit.field,
                bool(limit.holds(1, 0)),
                float(self.space.bound(limit, rating)),
                k in sets_tubes,
                stops[k],
            )
            for k, limit in enumerate(self.space.limits)
        ]

    def _odd_face(self, design: Design) -> list[Remark]:
        (least, most), aspect = _ASPECTS, self.space.aspect(design.best[0].inputs)
        if least <= aspect <= most:
            return []
        if aspect < least:
            shape, mend = "long as it is wide", f"--where 'bundle.face_aspect>={least:g}'"
        else:
            shape, mend = "wide as it is long", f"--where 'bundle.face_aspect<={most:g}'"
            if all(self.space.aspect(each.inputs) > most for each in design.fitting):
                bundles = self.space.document.values.get("bundle.count", 1)
                mend = f"--set bundle.count={math.ceil(bundles * aspect / most)}"
        text = f"the best bundle is {max(aspect, 1 / aspect):.1f} times as {shape}"
        return [Remark(Kind.FAN_LAYOUT, f"{text}, which is hard to build. Add {mend}.")]

    def _conclude(self) -> tuple[Design, CaseResult[Rating]]:
        space, (ranked, front) = self.space, self._ranked()
        if not ranked:
            raise self._no_fit()
        best = list(ranked)[:_BEST]
        if math.isnan(ranked[best[0]].objective):
            raise refuse(space.document.source, why_absent(space.objective))
        traded = [
            front[n] for n in sorted({round(x) for x in np.linspace(0, len(front) - 1, _TRADED)})
        ]
        rated = {n: self._rated(ranked[n].inputs) for n in {*best, *traded}}
        if missed := {n for n, each in rated.items() if not space.is_met(each.result)}:
            self._disproved |= missed
            return self._finish()
        ranked |= {
            n: ranked[n]._replace(rating=each.result, warnings=len(each.warnings))
            for n, each in rated.items()
        }
        solved, inputs = rated[best[0]], ranked[best[0]].inputs
        design = Design(
            objective=space.objective,
            inputs=[input_field(KEYS[name]) for name in inputs],
            best=[ranked[n] for n in best],
            traded=[ranked[n] for n in traded],
            front=[ranked[n] for n in front],
            fitting=list(ranked.values()),
            searched=len(self.searches),
            bounds=self._bounds(best[0], solved.result),
        )
        warnings = space.remarks + solved.warnings + space.unlimited() + self._odd_face(design)
        if lost := sum(not each.rated for each in self.searches):
            why = describe(space.refused[0], space.system)
            text = f"{lost} of {design.searched} layouts are impossible with any number of tubes"
            warnings.append(Remark(Kind.IMPOSSIBLE_POINTS, f"{text} tried. One refusal: {why}"))
        notes = [*solved.notes, *space.notes, *space.edges(inputs)]
        return design, solved._replace(notes=notes, warnings=warnings)


def design_values(design: Design, solved: CaseResult[Rating]) -> tuple[Fields, Record]:
    """Return the fields of the best bundle's rating, with its inputs and the search's."""
    columns, own = design.columns, design_fields(design.columns)
    inputs = declare(*(columns[each.path] for each in design.inputs))
    values = solved.values(RATE_FIELDS) | flat_values(inputs, design.best[0], solved.system)
    values |= flat_values(own, design, solved.system)
    return {**IDENTITY_FIELDS, **inputs, **RATE_FIELDS, **own}, values
