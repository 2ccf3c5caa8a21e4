"""Every field of the test-run commands, declared once for all formats."""

from typing import TYPE_CHECKING

from finrate.numeric import Array, Real
from finrate.reports.render.records import (
    COUNT,
    FLAG,
    TEMPERATURE_DIFFERENCE,
    TEXT,
    Field,
    FieldGroup,
    Fields,
    declare,
)

if TYPE_CHECKING:  # it loads scipy
    from finrate.reports.lab.results import FlowResult, LabResult, RunsResult, WilsonResult

_INVERSE_UA = "inverse_conductance"


_own, _run, _steam = FieldGroup(), FieldGroup("", "reduced"), FieldGroup("", "test")
_line, _film = FieldGroup("", "wilson"), FieldGroup("", "films", quantity="coefficient")
_fit, _mean = FieldGroup("fit", "wilson"), FieldGroup("mean", "test")
_coefficient, _EFFECTIVE = FieldGroup("tube", "films", "coefficients"), "effective_film_coefficient"


def with_its_error(field: Field) -> list[Field]:
    """Return a field whose source is an Estimate, with its standard error and its interval."""
    path, quantity, source = field.path, field.quantity, field.source
    return [
        field._replace(source=f"{source}.value"),
        Field(f"{path}_error", "Its standard error", quantity, f"{source}.error"),
        Field(f"{path}_interval", "Its 95 % interval", quantity, f"{source}.interval"),
    ]


class _InstrumentError:
    """The source of a field that holds the instruments' part of another field's uncertainty."""

    def __init__(self, field: Field) -> None:
        self.field = field

    def __call__(self, result: "LabResult") -> Real | None:
        if result.systematic is None:
            return None
        return result.systematic.errors.get(self.field.path)


def by_instruments(field: Field, ending: str = "systematic") -> Field:
    """Return the field for this one's uncertainty from the instruments."""
    label = f"± on {field.path}, at 95 %, from --accuracy"
    return Field(
        f"{field.path}_{ending}", label, field.quantity, _InstrumentError(field), symbol="±"
    )


def instrumented(fields: Fields, of_runs: bool = True) -> list[Field]:
    """Return the fields that get an uncertainty from the instruments, with each run's or not."""
    candidates = list(fields.values())
    if of_runs:
        for field in fields.values():
            candidates += (field.items or {}).values()
    return [each.source.field for each in candidates if isinstance(each.source, _InstrumentError)]


def _with_errors(fields: Fields, paths: str, ending: str = "systematic") -> Fields:
    errors = [by_instruments(fields[path], ending) for path in paths.split()]
    return {**fields, **declare(*errors)}


def _run_coefficient(result: "RunsResult | WilsonResult") -> Array | None:
    return result.reduced.ua / result.area if result.area else None


def _samples(name: str, label: str, n: int) -> Field:
    def source(result: "LabResult") -> Array | None:
        return None if result.roster.samples is None else result.roster.samples[:, n]

    return Field(name, label, COUNT, source)


def _arrangements(result: "FlowResult") -> list[str] | None:
    runs = result.reduced.runs
    if runs.inside.steady or runs.outside.steady:
        return None
    return [str(each) for each in runs.arrangements]


RUN = Field("run", "Run", TEXT, "roster.labels")
ORIGIN_FIELDS = (
    Field("file", "File, if there are several", TEXT, "roster.files"),
    _samples("first_row", "First row used, of a log", 0),
    _samples("last_row", "Last row used", 1),
    _samples("samples", "Samples averaged", 2),
    _samples("logged", "Samples logged", 3),
    Field("date", "Date", TEXT, "roster.dates"),
)
FILE, GROUP = Field("file", "Runs file"), Field("group", "Group", TEXT, "roster.group")
ASSUMPTIONS = Field("assumptions", "What was taken: each has a value and a source")


def runs_of(items: Fields) -> Field:
    return Field("runs", "Runs", COUNT, lambda result: result, items=items)


WILSON_RUN_FIELDS = declare(
    RUN,
    _run("flow", "Inside flow", "mass_flow", "Flow", "runs.inside.flow"),
    _run("duty", "Duty", "duty"),
    _run(
        "temperature_difference",
        "Temperature difference",
        TEMPERATURE_DIFFERENCE,
        "ΔT",
        "difference",
    ),
    _run("ua", "Conductance", "conductance", "UA"),
    _line("x", "Abscissa, with the flow in this call's unit", symbol="x"),
    _run("y", "1/UA", _INVERSE_UA, "y"),
    _line("residual", "Residual", _INVERSE_UA, of="residuals"),
    Field("used", "Whether it counts, or was left out as asked", FLAG, "roster.used"),
    _line("outside_x", "Abscissa of the second flow", symbol="x_o"),
    _run(
        "heat_balance",
        "Inside less outside duty, over their mean",
        "fraction",
        "Balance",
        "imbalance",
    ),
    _run("overall_coefficient", "Overall coefficient", "coefficient", "U_o", _run_coefficient),
    _own("velocity", "Velocity", "velocity", of="flow.velocity"),
    _own("reynolds", "Reynolds number", symbol="Re", of="flow.reynolds"),
    _film("inside_coefficient", "Inside film, from the line", symbol="h_i", of="inside_film"),
    _film(
        "outside_coefficient",
        "Outside film, effective, from a line against the outside flow",
        symbol="h_eff",
        of="outside_film",
    ),
    _run("outside_flow", "Outside flow", "mass_flow", of="runs.outside.flow"),
    _run("inside_duty", "Inside duty", "duty", of=lambda r: r.reduced.duty_of("inside")),
    _run("outside_duty", "Outside duty", "duty", of=lambda r: r.reduced.duty_of("outside")),
    _run("effectiveness", "Effectiveness", symbol="ε"),
    Field("arrangement", "Arrangement", TEXT, _arrangements),
    *ORIGIN_FIELDS,
    _line(
        "wall_temperature",
        "The wall that a liquid touches, in the modified plot",
        "temperature",
        "Wall",
        "plotted.wall.temperature",
    ),
)
_OF_A_RUN = "duty ua overall_coefficient"
WILSON_RUN_FIELDS = _with_errors(WILSON_RUN_FIELDS, _OF_A_RUN, "uncertainty")
_OF_THE_FIT = (
    "x",
    "y",
    "residual",
    "outside_x",
    "inside_coefficient",
    "outside_coefficient",
    "wall_temperature",
)
RUN_FIELDS = {path: each for path, each in WILSON_RUN_FIELDS.items() if path not in _OF_THE_FIT}
_AREA = Field("tube.area", "Area", "area", "area", "A")
RUNS_FIELDS = declare(FILE, GROUP, runs_of(RUN_FIELDS), _AREA, ASSUMPTIONS)

_U = Field("tube.overall_coefficient", "U at infinite flow", "coefficient", "overall", "U_o")
WILSON_FIELDS = declare(
    FILE,
    GROUP,
    runs_of(WILSON_RUN_FIELDS),
    *with_its_error(_fit("intercept", "Intercept", _INVERSE_UA, "a")),
    *with_its_error(_fit("slope", "Slope", _INVERSE_UA, "b")),
    *with_its_error(_fit("outside_slope", "Outside slope", _INVERSE_UA, "c")),
    *with_its_error(_fit("exponent", "Exponent", symbol="n")),
    _fit("r_squared", "R²"),
    _fit("count", "Runs in the fit", COUNT),
    _AREA,
    *with_its_error(_U),
    _coefficient(_EFFECTIVE, "Outside film, effective", "coefficient", "h_eff", "effective_film"),
    _coefficient("film_coefficient", "Outside film, true", "coefficient", "h_o", "true_film"),
    _coefficient("fin_efficiency", "Fin efficiency", symbol="Φ"),
    _coefficient("inside_constant", "Inside constant, fitted", symbol="C", of="constant"),
    _coefficient("dittus_boelter_constant", "Dittus-Boelter's", of="dittus_boelter"),
    _fit("varied", "The side whose flow gives x: inside or outside", TEXT, of="plotted.side"),
    *with_its_error(_fit("outside_exponent", "Exponent of a varied outside flow", symbol="n_o")),
    _fit("form", "The form of x: plain, report-34 or modified", TEXT, of="plotted.form"),
    _fit("outside_form", "That of a second flow's x", TEXT, of="second.form"),
    ASSUMPTIONS,
)
WILSON_FIELDS = _with_errors(
    WILSON_FIELDS, f"fit.intercept fit.slope {_U.path} tube.{_EFFECTIVE} tube.film_coefficient"
)

STEAM_RUN_FIELDS = declare(
    RUN,
    _steam("condensate_flow", "Condensate", "mass_flow", of="runs.condensate_flow"),
    _steam("enthalpy_change", "Enthalpy change", "enthalpy", "ΔH"),
    _steam("duty", "Duty", "duty"),
    _steam(
        "temperature_difference",
        "Temperature difference",
        TEMPERATURE_DIFFERENCE,
        "ΔT",
        "difference",
    ),
    _steam("ua", "Conductance", "conductance", "UA"),
    _steam("overall_coefficient", "Overall coefficient", "coefficient", "U_o", "coefficient"),
    Field("used", "Whether it is in the mean", FLAG, "roster.used"),
    *ORIGIN_FIELDS,
)
STEAM_RUN_FIELDS = _with_errors(STEAM_RUN_FIELDS, _OF_A_RUN, "uncertainty")
STEAM_FIELDS = declare(
    FILE,
    GROUP,
    runs_of(STEAM_RUN_FIELDS),
    _steam("area", "Area in the bath", "area", "A"),
    _mean("count", "Runs", COUNT, of="run_count"),
    _mean("duty", "Duty", "duty", of="mean_duty"),
    _mean(
        "temperature_difference",
        "Temperature difference",
        TEMPERATURE_DIFFERENCE,
        "ΔT",
        "mean_difference",
    ),
    *with_its_error(_mean("ua", "Conductance", "conductance", "UA", "mean_ua")),
    *with_its_error(
        _mean(
            "overall_coefficient", "Overall coefficient", "coefficient", "U_o", "mean_coefficient"
        )
    ),
    ASSUMPTIONS,
)
STEAM_FIELDS = _with_errors(STEAM_FIELDS, "mean.ua mean.overall_coefficient")


def _tested(tube: FieldGroup) -> list[Field]:
    return [
        tube("name", "Tube", TEXT, of="specimen.name"),
        tube("count", "Runs", COUNT, of="specimen.run_count"),
        tube("area", "Area in the bath", "area", "A", "specimen.rig.area"),
        tube("intercept", "Intercept", _INVERSE_UA, of="intercept.value"),
        tube("intercept_error", "Its standard error", _INVERSE_UA, "±", "intercept.error"),
        tube("overall_coefficient", "Overall coefficient", "coefficient", "U_o"),
        tube("form", "The form of x in its Wilson plot", TEXT),
    ]


def _conditions(tube: FieldGroup) -> list[Field]:
    return [
        tube("inside_temperature", "Mean inside temperature in its runs", "temperature"),
        tube("outside_temperature", "Mean outside temperature", "temperature"),
        tube("outside_flow", "Outside flow, metered or by the heat balance", "mass_flow"),
    ]


def _method(name: str) -> list[Field]:
    method = FieldGroup(name, f"tested.compared.{name}", quantity="resistance")
    return [
        method("resistance", f"Bond resistance by {name}", symbol="R_b", of="resistance.value"),
        method("error", "Its standard error", of="resistance.error"),
        method("interval", "Its 95 % interval", of="resistance.interval"),
        method("sensitivity", "Its rise for 5 % more outside film"),
        method("verdict", "positive, negative, or not distinct from zero", TEXT),
    ]


def _bias(name: str) -> Field:
    label = f"± on {name}.resistance, at 95 %, from --accuracy"
    return Field(f"{name}.systematic", label, "resistance", symbol="±")


def _compared(tube: FieldGroup) -> list[Field]:
    performance = tube("performance", "U over the reference's", "fraction", "Performance")
    return [*_tested(tube), performance]


COMPARED_FIELDS = declare(*_compared(_own))
_bond = FieldGroup("bond", "tested.bond", quantity="resistance")
SPECIMEN_FIELDS = declare(
    *_compared(FieldGroup("", "tested.compared")),
    *_method("young"),
    *_method("network"),
    *map(_bias, ("young", "network")),
    Field("young.wall", "How much of it is wall", "resistance", "tested.compared.young.wall"),
    _bond("resistance", "The bond resistance to use", symbol="R_b"),
    _bond("interval", "Its 95 % interval, with every doubt that is known"),
    _bond("method", "network, or young where only that can be had", TEXT),
    _bond(
        "test_temperature", "The bond's temperature in its test", "temperature", of="temperature"
    ),
    _own("acceptance", "With a limit: pass, fail or retest", TEXT),
    _own("sound", "Whether no serious finding bears on this tube", FLAG, of="is_sound"),
    *_conditions(FieldGroup("conditions", "tested.conditions")),
    Field(
        "conditions.film_change",
        "How far its outside film was above the reference's",
        "fraction",
        "tested.film_change",
    ),
)
_reference = FieldGroup("reference", "comparison", "reference", "coefficient")
BOND_FIELDS = declare(
    Field("study", "Study file"),
    Field("title", "Title"),
    Field(
        "basis",
        "shared, separate, intercepts, steam or coefficients",
        TEXT,
        "comparison.measured.basis",
    ),
    *_tested(FieldGroup("reference", "comparison.reference")),
    _reference(_EFFECTIVE, "Effective, for young", symbol="h_eff", of="effective_film"),
    _reference("film_coefficient", "True, for network", symbol="h_o", of="true_film"),
    Field("network_omitted", "Why network is left out", TEXT, "comparison.network_omitted"),
    Field("specimens", "Specimens", COUNT, "tubes", items=SPECIMEN_FIELDS),
    ASSUMPTIONS,
    _own("limit", "The most bond resistance that passes", "resistance"),
    *_conditions(FieldGroup("reference.conditions", "reference_conditions")),
)
