"""Carry a case's doubts through to its results."""

import numpy as np

from finrate.findings import Remark
from finrate.inputs.case.alternatives import FLOWS
from finrate.inputs.case.document import Document
from finrate.inputs.case.keys import KEYS
from finrate.jobs.rating.points import rate_points
from finrate.jobs.rating.rated import Rated
from finrate.jobs.rating.single import Solved, rate_document
from finrate.jobs.rating.tally import Tallies
from finrate.kinds import Kind
from finrate.numeric import known
from finrate.physics.method_doubts import method_doubts
from finrate.physics.model import Doubt, Look
from finrate.physics.result import Rating
from finrate.physics.sampling import quantiles, unit_samples, values_at, variance_shares
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.rating.uncertainty import DOUBTED, Cause, Uncertainty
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


def _causes(document: Document, rating: Rating, of_methods: bool) -> list[Cause]:
    causes = [
        Cause(name, KEYS[name].quantity, document.values[name], doubt, False)
        for name, doubt in document.doubts.items()
        if doubt.width > 0
    ]
    for name, size in method_doubts(rating) if of_methods else ():
        if name not in document.doubts:
            nominal = document.values.get(name, 1.0)
            doubt = (
                Doubt("lognormal", size)
                if name == "bond.multiplier"
                else Doubt("normal", size * nominal)
            )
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
        self.refused, self.warned = Tallies(system), Tallies(system)
        for part in rate_points(document, self.inputs, (size,)):
            rated = Rated((size,), [part])  # one at a time, since all would fill the memory
            for each in (*rated.marked("refusals"), *rated.marked("warnings")):
                # The chance of the duty says how often that falls short.
                if each.finding.kind is not Kind.DUTY_SHORT:
                    middling = np.roll(np.arange(each.own.size), each.own.size // 2)
                    (self.warned if part.rating else self.refused).add(each, middling)
            if part.rating:
                positions = rated.positions(part)
                self.possible[positions] = True
                for path, column in self.results.items():
                    value = RESULT_FIELDS[path].of(part.rating)
                    column[positions] = np.nan if value is None else value

    def warnings(self, system: System) -> list[Remark]:
        size, count = len(self.possible), int(self.possible.sum())
        texts = [
            Remark(
                Kind.IMPOSSIBLE_POINTS,
                f"{each.count} of {size} samples are impossible, and are left out of the intervals"
                f" and the chance. For one: {each.example}",
            )
            for each in self.refused.values()
        ]
        return texts + [
            Remark(
                Kind.IN_SAMPLES,
                f"in {measure(each.count / count, 'fraction', system, 2)} of the samples, such as"
                f" this one: {each.example}",
            )
            for each in self.warned.values()
            if _NOTABLE * count <= each.count < count
        ]


def _with_flows_held(document: Document, rating: Rating) -> Document:
    """Flows that follow from a data sheet's own point are the plant's, whatever the weather."""
    bundle, stated = rating.whole, {"bundle.required_duty", *_OUTLETS.values()}
    held = {
        f"{side}.mass_flow": float(getattr(bundle, f"{side}_mass_flow"))
        for side, outlet in _OUTLETS.items()
        if outlet in document.values and not document.values.keys() & FLOWS[side]
    }
    if (
        not bundle
        or document.doubts.keys() & stated
        or not (held or len(stated & document.values.keys()) > 1)
    ):
        return document
    return document.without(stated).with_values(
        held | {"bundle.required_duty": float(known(bundle.required_duty))}
    )


def _shift(nominal: float, plain: float | None) -> float:
    return 0.0 if plain is None else float(np.nan_to_num(nominal - plain))


def with_uncertainty(solved: Solved[Rating], of_methods: bool = False) -> Solved[Rating]:
    document, rating, system = solved.loaded.document, solved.result, solved.system
    if not (document.doubts or of_methods):
        return solved
    causes, notes = _causes(document, rating, of_methods), list(solved.notes)
    if of_methods and not any(method_doubts(rating)):
        notes.append(
            "--uncertainty adds nothing: this case uses no correlation. Give its films a ± of"
            " their own."
        )
    if not causes:
        return solved._replace(notes=notes)
    if (held := _with_flows_held(document, rating)) is not document:
        notes.append("In the samples the required duty and the derived flows stay as here.")
    document = held
    nominal = {f.path: value for f in DOUBTED if (value := f.of(rating)) is not None}
    shifts = dict.fromkeys(nominal, 0.0)
    meshed = rating.case.method.fin_efficiency == "2d"  # thousands of meshes would take minutes
    if meshed:
        document = document.with_values({"method.fin_efficiency": "bessel"})
        notes.append(
            "The samples are rated by the bessel method, and moved by what 2d adds at the nominal"
            " values."
        )
    if meshed or rating.bundle:
        document = document._replace(rough=Look(1e-4))
        plain = rate_document(document).result
        shifts = {
            path: _shift(value, RESULT_FIELDS[path].of(plain)) for path, value in nominal.items()
        }
    size = _COSTLY_SAMPLES if rating.bundle or rating.loosest else _SAMPLES
    samples = _Samples(document, causes, size, list(nominal), system)
    warnings, possible = solved.warnings + samples.warnings(system), samples.possible
    if possible.sum() < _FEWEST:
        text = "too few samples are possible for an interval. Narrow the doubts."
        warnings.append(Remark(Kind.IMPOSSIBLE_POINTS, text))
        return solved._replace(warnings=warnings, notes=notes)
    results = {path: each[possible] + shifts[path] for path, each in samples.results.items()}
    chance = extra = None
    if _MARGIN in results:
        results[_MARGIN] = margins = np.nan_to_num(results[_MARGIN], nan=-1.0)  # no area would do
        chance, least = float(np.mean(margins >= 0)), quantiles(margins, [0.05])[0]
        extra = max(1 / (1 + least) - 1, 0.0) if least > -1 else np.inf
    intervals = {
        path: quantiles(each, [0.025, 0.5, 0.975])
        for path, each in results.items()
        if np.isfinite(each).all() and not (path == _MARGIN and each.max() <= -1)
    }
    main = next(path for path in _MAIN if path in intervals)
    shares = variance_shares([each[possible] for each in samples.inputs.values()], results[main])
    ranked = sorted(
        (each._replace(share=share) for each, share in zip(causes, shares, strict=True)),
        key=lambda each: -each.share,
    )
    found = Uncertainty(
        intervals, RESULT_FIELDS[main], ranked, size, size - int(possible.sum()), chance, extra
    )
    return solved._replace(warnings=warnings, notes=notes, uncertainty=found)
