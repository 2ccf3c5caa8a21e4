"""Reduce a coil's wind-tunnel runs."""

from finrate.errors import misuse
from finrate.findings import Finding, Findings
from finrate.inputs.case.build import refusal
from finrate.inputs.runs.columns.plan import flow_plan
from finrate.inputs.runs.columns.roles import Columns
from finrate.inputs.runs.read import read_runs
from finrate.inputs.runs.rows.table import Group, Progress, RunTable
from finrate.inputs.runs.settings import Settings
from finrate.inputs.runs.streams.flow import read_flow_runs
from finrate.jobs.lab.reduction import Reduction, Rigs, each_group
from finrate.kinds import Kind
from finrate.lab.reduction import reduce_runs
from finrate.lab.rig import Rig
from finrate.lab.runs import FlowRuns
from finrate.lab.tunnel import reduce_tunnel, tunnel_warnings
from finrate.numeric import known
from finrate.physics.model import Case
from finrate.reports.lab.results import TunnelResult
from finrate.reports.lab.tunnel import TUNNEL_FIELDS
from finrate.units.quantities import find_unit
from finrate.units.wording import measure

_MOST_RUNS = 1000
# What the case must give. Of the keys in one line, one is enough.
_NEEDED = (
    ("bundle.transverse_pitch",),
    ("bundle.rows",),
    ("bundle.tubes_per_row", "bundle.tubes"),
)


class _Coils(Rigs):
    """The coil of each group, refused if its case lacks what a tunnel test needs."""

    def of(self, group: Group) -> Rig | None:
        rig = super().of(group)
        document = self.cases[self.path(group)].document
        faults = {}
        for keys in _NEEDED:
            if not any(key in document.values for key in keys):
                missing = " or ".join(keys)
                why = "a tunnel test needs the coil's layout"
                faults[keys[0]] = f"{missing} is missing: {why}. Add it."
        if not known(rig).tube.is_finned:
            faults["fins.diameter"] = (
                "the fins are missing: a tunnel's laws are for finned tubes. Add them."
            )
        if known(rig).case.method.fin_efficiency == "2d":
            faults["method.fin_efficiency"] = (
                "a tunnel test is not reduced in two dimensions. Use bessel."
            )
        if faults:
            raise refusal(
                document, [Finding(Kind.REFUSED, text, {}, key=key) for key, text in faults.items()]
            )
        return rig


def _plan(columns: Columns) -> list[str]:
    """Return the roles to read: the streams', any pressure drop, and any flow of condensate."""
    roles = flow_plan(columns, face_velocity=True)
    if columns.has("outside_pressure_drop"):
        roles.append("outside_pressure_drop")
    has_steam = any(role.startswith("steam") for role in roles)
    by_mass = any(find_unit(each.unit, "mass_flow") for each in columns.headings("condensate"))
    if has_steam and by_mass:
        roles.append("condensate")
    return roles


def _record_assumptions(table: RunTable, case: Case) -> None:
    """Record what the reduction takes from the case, and what the file lacks."""
    reading, inside = table.reading, known(case.inside)
    film, source = "by the correlations that `rate` uses", "default"
    if inside.film_coefficient:
        film = measure(inside.film_coefficient, "coefficient", reading.system, trim=True)
        source = "case"
    if inside.multiplier != 1:
        film += f", times {float(inside.multiplier):g}"
    reading.assume("inside_film", film, source)
    method = f"by the {case.method.fin_efficiency} method, which `rate` must use too"
    reading.assume("fin_efficiency", method, "case")
    if "condensate" in table.values:
        duty = "the air's; the condensate's latent heat is for the heat balance"
        reading.assume("duty", duty, "default")
    if "outside_pressure_drop" not in table.values:
        reading.notes.append("No outside_pressure_drop is read, so there is no friction factor.")


def reduce_to_tunnel(settings: Settings, progress: Progress) -> Reduction[TunnelResult]:
    """Return each group's air-side films, friction factors and laws."""
    if not settings.case:
        raise misuse("--case", "give the coil's case: its tube, fins and bundle.")
    coils = _Coils(settings)

    def build(table: RunTable) -> list[tuple[Group, FlowRuns]]:
        if len(table.runs) > _MOST_RUNS:
            raise misuse(
                "RUNS", f"these are {len(table.runs)} runs, and the limit is {_MOST_RUNS}."
            )
        return read_flow_runs(table, coils.coil, default_arrangement="cross")

    table, groups = read_runs(settings, _plan, build, progress)
    _record_assumptions(table, known(coils.of(groups[0][0])).case)

    def reduce(runs: FlowRuns, rig: Rig | None) -> tuple[TunnelResult, Findings]:
        test = reduce_tunnel(reduce_runs(runs), known(rig))
        found = tunnel_warnings(test, known(rig))
        found.add(
            (runs.arrangements != "cross").any() and not runs.inside.steady,
            Kind.DOUBTFUL_READING,
            "the file labels some runs as counter or parallel flow, and all are reduced with the"
            " case's layout.",
        )
        return TunnelResult(test), found

    return each_group(table, groups, coils, reduce, TUNNEL_FIELDS)
