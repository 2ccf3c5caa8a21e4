"""The parts of the manual that follow from the declarations, and the README's example."""

from finrate.inputs.document.keys import KEYS, SECTIONS
from finrate.inputs.document.schema import bare_units
from finrate.inputs.study import ENTRY_KEYS
from finrate.jobs.search.solve import SOLVE_FIELDS
from finrate.kinds import Kind
from finrate.physics.bundle.inside import one_phase as tube_side
from finrate.physics.bundle.inside import two_phase
from finrate.physics.bundle.outside import films as air_side
from finrate.physics.bundle.outside.friction import FRICTIONS
from finrate.reports.crowding.tables import FIELD_FIELDS
from finrate.reports.lab.fields import BOND_FIELDS, RUNS_FIELDS, STEAM_FIELDS, WILSON_FIELDS
from finrate.reports.lab.tunnel import TUNNEL_FIELDS
from finrate.reports.rating.fields import RATE_FIELDS
from finrate.reports.rating.search.design import design_fields
from finrate.reports.rating.uncertainty import UNCERTAINTY_FIELDS
from finrate.units.quantities import data_unit
from finrate.units.wording import measure, number
from tests.pages import run, table, with_section
from tests.support import ROOT


def span(low, high, quantity):
    return f"{number(low, quantity, 'SI', trim=True)} to {measure(high, quantity, 'SI', trim=True)}"


def key_rows(keys):
    for key in keys:
        takes = bare_units(key) or key.kind
        if key.kind == "choice":
            takes = ", ".join(f"`{choice}`" for choice in key.choices)
        usual = span(*key.usual, key.quantity) if key.usual else ""
        yield [f"`{key.name.rpartition('.')[2]}`", takes, usual, key.help]


def case_keys():
    parts, header = [], ["key", "bare US or SI unit", "usual range", "meaning"]
    for section, about in {"": "", **SECTIONS}.items():
        keys = [key for name, key in KEYS.items() if name.rpartition(".")[0] == section]
        heading = f"### `{section}`\n\n{about}\n\n" if section else ""
        parts.append(heading + table(header, key_rows(keys)))
    return "\n\n".join(parts)


def field_rows(fields, prefix=""):
    for path, field in fields.items():
        if field.items:
            yield from field_rows(field.items, f"{prefix}{path}[].")
            continue
        units = [data_unit(field.quantity, s).label if field.has_unit else "" for s in ("US", "SI")]
        yield [f"`{prefix}{path}`", field.label, field.quantity, *units]


def output_fields():
    commands = {
        "rate": RATE_FIELDS,
        "solve, besides those of rate": {
            p: f for p, f in SOLVE_FIELDS.items() if p not in RATE_FIELDS
        },
        "rate, with uncertainty": {
            p: f for p, f in UNCERTAINTY_FIELDS.items() if p.count(".") == 1
        },
        "design, besides those of rate and `inputs.KEY`": design_fields({}),
        "field": FIELD_FIELDS,
        "wilson": WILSON_FIELDS,
        "runs": RUNS_FIELDS,
        "tunnel": TUNNEL_FIELDS,
        "steam": STEAM_FIELDS,
        "bond": BOND_FIELDS,
    }
    header = ["field", "meaning", "quantity", "US", "SI"]
    return "\n\n".join(
        f"## {name}\n\n{table(header, field_rows(f))}" for name, f in commands.items()
    )


def correlation_ranges():
    methods = {each.title: each.ranges for each in air_side.CORRELATIONS.values()}
    methods |= {f"{each.title} friction": each.ranges for each in FRICTIONS.values()}
    methods |= {"Gnielinski": tube_side.GNIELINSKI_RANGES, "Shah": two_phase.SHAH_RANGES}
    methods["Nusselt"] = two_phase.STRATIFIED_RANGES
    rows = [
        [title, "; ".join(f"{r.name} {span(r.low, r.high, r.quantity)}" for r in ranges)]
        for title, ranges in methods.items()
    ]
    return table(["correlation", "range"], rows)


def finding_codes():
    titles = {"serious": "Serious", "fails": "A verdict that fails", "warning": "Other warnings"}
    return "\n\n".join(
        f"## {title}\n\n"
        + table(
            ["code", "meaning", "what to do"],
            [[f"`{k.code}`", k.meaning, k.mend] for k in Kind if k.weight == weight],
        )
        for weight, title in titles.items()
    )


def breakdown():
    blocks = run("rate", "cases/tubes/steel-lined.yaml").split("\n\n")
    resistances = next(block for block in blocks if block.startswith("Resistances"))
    return f"```text\n{resistances}\n```"


def text_pages():
    study_keys = table(["key", "meaning"], [[f"`{k.name}`", k.help] for k in ENTRY_KEYS.values()])
    sections = {
        "README.md": ("breakdown", breakdown()),
        "docs/case-reference.md": ("keys", case_keys()),
        "docs/fields.md": ("fields", output_fields()),
        "docs/findings.md": ("codes", finding_codes()),
        "docs/lab-data.md": ("study keys", study_keys),
        "docs/methods.md": ("ranges", correlation_ranges()),
    }
    return {
        name: with_section((ROOT / name).read_text("utf-8"), *section)
        for name, section in sections.items()
    }
