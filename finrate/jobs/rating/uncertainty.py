"""Carry the uncertainties of a case's inputs through to its results, by sampling."""

import numpy as np

from finrate.findings import Remark
from finrate.inputs.document.alternatives import FLOWS
from finrate.inputs.document.document import Document
from finrate.inputs.document.keys import KEYS
from finrate.jobs.rating.points import rate_points
from finrate.jobs.rating.rated import RatedPoints
from finrate.jobs.rating.single import CaseResult, rate_document
from finrate.jobs.rating.tally import Tallies
from finrate.kinds import Kind
from finrate.numeric import Array, known
from finrate.physics.method_doubts import method_doubts
from finrate.physics.model import Doubt, QuickRating
from finrate.physics.result import Rating
from finrate.physics.sampling import quantiles, unit_samples, values_at, variance_shares
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.rating.uncertainty import UNCERTAIN_RESULTS, Cause, Uncertainty
from finrate.units.quantities import System
from finrate.units.wording import measure

_SAMPLES, _COSTLY_SAMPLES = 16_384, 4_096
_FEWEST = 200  # possible samples
_NOTABLE = 0.025  # of the samples: as many as lie beyond each end of an interval
_MAIN = ("bundle.duty", "heat_per_length", "overall_coefficient.outside", "fin.efficiency")
_OUTLETS = {
    "inside": "bundle.required_outlet_temperature",
    "outside": "bundle.air_outlet_temperature",
}
_MARGIN = "bundle.area_margin"
_NO_AREA_WOULD_DO = -1.0  # as an area margin
_SAMPLE_TOLERANCE = 1e-4  # of the duty, in the quick march that rates the samples


def _causes(document: Document, rating: Rating, of_methods: bool) -> list[Cause]:
    """Return the inputs that are uncertain, and with `of_methods` the correlations too."""
    causes = [
        Cause(name, KEYS[name].quantity, document.values[name], doubt, False)
        for name, doubt in document.doubts.items()
        if doubt.width > 0
    ]
    if not of_methods:
        return sorted(causes)
    for name, size in method_doubts(rating):
        if name in document.doubts:
            continue
        nominal = document.values.get(name, 1.0)
        if name == "bond.multiplier":
            doubt = Doubt("lognormal", size)
        else:
            doubt = Doubt("normal", size * nominal)
        causes.append(Cause(name, "number", nominal, doubt, True))
    return sorted(causes)


class _Samples:
    def __init__(
        self, document: Document, causes: list[Cause], size: int, paths: list[str], system: System
    ) -> None:
        self.inputs = {
            each.key: values_at(shares, each.nominal, each.doubt, KEYS[each.key].limits)
            for each, shares in zip(causes, unit_samples(size), strict=False)
        }
        self.results = {path: np.full(size, np.nan) for path in paths}
        self.possible = np.zeros(size, bool)
        self.refused = Tallies(system)
        self.warned = Tallies(system)
        for part in rate_points(document, self.inputs, (size,)):
            rated = RatedPoints((size,), [part])  # one at a time, since all would fill the memory
            tallies = self.warned if part.rating else self.refused
            for each in (*rated.marked("refusals"), *rated.marked("warnings")):
                # The chance of the duty says how often that falls short.
                if each.finding.kind is not Kind.DUTY_SHORT:
                    from_the_middle = np.roll(np.arange(each.own.size), each.own.size // 2)
                    tallies.add(each, from_the_middle)
            if part.rating:
                positions = rated.positions(part)
                self.possible[positions] = True
                for path, column in self.results.items():
                    value = RESULT_FIELDS[path].of(part.rating)
                    column[positions] = np.nan if value is None else value

    def warnings(self, system: System) -> list[Remark]:
        """Return a warning for each refusal, and for each finding that only some samples have."""
        size = len(self.possible)
        possible = int(self.possible.sum())
        remarks = []
        for tally in self.refused.values():
            text = (
                f"{tally.count} of {size} samples are impossible, and are left out of the intervals"
                f" and the chance. For one: {tally.example}"
            )
            remarks.append(Remark(Kind.IMPOSSIBLE_POINTS, text))
        for tally in self.warned.values():
            if _NOTABLE * possible <= tally.count < possible:
                share = measure(tally.count / possible, "fraction", system, 2)
                text = f"in {share} of the samples, such as this one: {tally.example}"
                remarks.append(Remark(Kind.IN_SAMPLES, text))
        return remarks


def _with_flows_held(document: Document, rating: Rating) -> Document | None:
    """Return the case with the flows that follow from its data sheet fixed, or None if none do.

    Those flows are the plant's, whatever the weather.
    """
    bundle = rating.whole
    requirements = {"bundle.required_duty", *_OUTLETS.values()}
    if not bundle or document.doubts.keys() & requirements:
        return None
    flows = {"inside": bundle.inside_mass_flow, "outside": bundle.outside_mass_flow}
    held = {}
    for side, outlet in _OUTLETS.items():
        if outlet in document.values and document.values.keys().isdisjoint(FLOWS[side]):
            held[f"{side}.mass_flow"] = float(flows[side])
    if not held and len(requirements & document.values.keys()) < 2:
        return None
    held["bundle.required_duty"] = float(known(bundle.required_duty))
    return document.without(requirements).with_values(held)


def _case_to_sample(document: Document, rating: Rating) -> tuple[Document, list[str]]:
    """Return the case as it is rated for each sample, and notes on how that differs."""
    notes = []
    if held := _with_flows_held(document, rating):
        document = held
        notes.append("In the samples the required duty and the derived flows stay as here.")
    meshed = rating.case.method.fin_efficiency == "2d"  # thousands of meshes would take minutes
    if meshed:
        document = document.with_values({"method.fin_efficiency": "bessel"})
        notes.append(
            "The samples are rated by the bessel method, and moved by what 2d adds at the nominal"
            " values."
        )
    if meshed or rating.bundle:
        document = document._replace(quick=QuickRating(_SAMPLE_TOLERANCE))
    return document, notes


def _offsets(sampled: Document, rating: Rating) -> dict[str, float]:
    """Return by how much each result of the full rating exceeds that of the samples' method."""
    full = {
        each.path: value for each in UNCERTAIN_RESULTS if (value := each.of(rating)) is not None
    }
    offsets = dict.fromkeys(full, 0.0)
    if not sampled.quick:
        return offsets
    quick_rating = rate_document(sampled).result
    for path, value in full.items():
        quick = RESULT_FIELDS[path].of(quick_rating)
        if quick is not None:
            offsets[path] = float(np.nan_to_num(value - quick))
    return offsets


def _chance_and_extra_area(margins: Array) -> tuple[float, float]:
    """Return the chance that the duty is met, and the share more area that makes it 95 %."""
    chance = float(np.mean(margins >= 0))
    least = quantiles(margins, [0.05])[0]
    if least > _NO_AREA_WOULD_DO:
        return chance, max(1 / (1 + least) - 1, 0.0)
    return chance, np.inf


def _summarise(samples: _Samples, causes: list[Cause], offsets: dict[str, float]) -> Uncertainty:
    possible = samples.possible
    results = {path: each[possible] + offsets[path] for path, each in samples.results.items()}
    chance = extra = None
    if _MARGIN in results:
        margins = np.nan_to_num(results[_MARGIN], nan=_NO_AREA_WOULD_DO)
        chance, extra = _chance_and_extra_area(margins)
        results[_MARGIN] = margins
        if margins.max() <= _NO_AREA_WOULD_DO:
            del results[_MARGIN]
    intervals = {
        path: quantiles(each, [0.025, 0.5, 0.975])
        for path, each in results.items()
        if np.isfinite(each).all()
    }
    main = next(path for path in _MAIN if path in intervals)
    shares = variance_shares([each[possible] for each in samples.inputs.values()], results[main])
    ranked = [each._replace(share=share) for each, share in zip(causes, shares, strict=True)]
    ranked.sort(key=lambda each: -each.share)
    size = len(possible)
    impossible = size - int(possible.sum())
    return Uncertainty(intervals, RESULT_FIELDS[main], ranked, size, impossible, chance, extra)


def with_uncertainty(solved: CaseResult[Rating], of_methods: bool = False) -> CaseResult[Rating]:
    """Return the rating with intervals for its results. `of_methods` adds the correlations'."""
    document = solved.loaded.document
    rating = solved.result
    if not (document.doubts or of_methods):
        return solved
    causes = _causes(document, rating, of_methods)
    notes = list(solved.notes)
    if of_methods and not any(method_doubts(rating)):
        notes.append(
            "--uncertainty adds nothing: this case uses no correlation. Give its films a ± of"
            " their own."
        )
    if not causes:
        return solved._replace(notes=notes)

    sampled, how_sampled = _case_to_sample(document, rating)
    notes += how_sampled
    offsets = _offsets(sampled, rating)
    size = _COSTLY_SAMPLES if rating.bundle or rating.worst_bond else _SAMPLES
    samples = _Samples(sampled, causes, size, list(offsets), solved.system)
    warnings = solved.warnings + samples.warnings(solved.system)
    if samples.possible.sum() < _FEWEST:
        text = "too few samples are possible for an interval. Narrow the uncertainties."
        warnings.append(Remark(Kind.IMPOSSIBLE_POINTS, text))
        return solved._replace(warnings=warnings, notes=notes)
    uncertainty = _summarise(samples, causes, offsets)
    return solved._replace(warnings=warnings, notes=notes, uncertainty=uncertainty)
