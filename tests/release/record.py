"""Record a release: run `python -m tests.release.record NAME` at its commit.

Only the last release keeps its numbers. An older one keeps each command's status and field names.
"""

import contextlib
import csv
import inspect
import io
import json
import shlex
import sys
from pathlib import Path

from typer.main import get_command
from typer.testing import CliRunner

import finrate
from finrate.cli.main import build_app

HERE = Path(__file__).parent
INPUTS = HERE / "inputs"
LINED, COOLER = "tubes/steel-lined.yaml", "bundles/water-cooler.yaml"
BY_TUBE = "--group tube --case 'report-34/tubes/{tube}.yaml'"
OTHERS = [
    f"rate {LINED} --set bond.release_temperature=207F --set method.fin_efficiency=2d",
    f"rate {LINED} --set method.fin_efficiency=bessel --set method.fin_tip=convecting",
    f"rate {LINED} --set fins.thickness=1in",
    f"rate {LINED} --set nonsense=1",
    f"rate {COOLER} --set bundle.passes=8 --set bundle.layout=inline --set outside.correlation=",
    "rate data-book tubes --units si",
    "rate missing.yaml",
    "field report-41/analysis-1.yaml --planar",
    "field report-41/analysis-2.yaml --units si",
    f"field {LINED}",
    f"sweep {LINED} --vary fins.height=0.25in:0.75in:3 --vary fins.material=copper,aluminum-3003",
    f"sweep {LINED} --vary fins.density=7:70:9 --show heat_per_mass --where 'fin.efficiency>0.9'",
    f"sweep {LINED} --vary fins.thickness=0.01:0.04:31 --maximize heat_per_mass",
    f"sweep {COOLER} --vary bundle.rows=4,5 --minimize bundle.area",
    f"solve {LINED} --for inside.fouling --target overall_coefficient.outside=4.2",
    f"solve {LINED} --for fins.height --target fin.efficiency=0.9 --between 0.2in:2in",
    f"solve {LINED} --for inside.fouling --target overall_coefficient.outside=40",
    f"solve {COOLER} --for tube.finned_length --target bundle.duty=2MW",
    "wilson lab/runs.csv",
    "wilson lab/runs.csv --exponent fit --units si --exclude 88,89 --no-temperature-correction",
    "wilson lab/runs.csv --case report-34/tubes/bimetal-0.03.yaml --min-flow 4000",
    "wilson lab/runs.csv --specific-heat '1 Btu/lb F' --density '62 lb/ft3' --mean arithmetic",
    "wilson lab/runs-european.csv --decimal comma",
    f"wilson report-34/water-runs.csv {BY_TUBE} --group series",
    "wilson report-34/water-runs.csv --select tube=all-aluminum --select series=warm",
    f"steam report-34/steam-runs.csv {BY_TUBE} --group 'nominal pressure'",
    "steam report-34/steam-run-54.csv --area '21 ft2' --inlet-weight 0.5 --barometer '14 psi'",
    "steam report-34/steam-run-54.csv",
    "bond report-34/water-cold.yaml --slopes separate --mean arithmetic --exponent fit",
    f"rate {COOLER} --set 'inside.fluid=30% ethylene glycol' --set fans.draft=induced",
    f"rate {COOLER} --set bundle.flow=co-current --set method.cells=8 --set bundle.count=2",
    f"rate {COOLER} --set inside.fluid=INCOMP::T66 --set outside.friction=esdu",
    f"rate {COOLER} --set inside.fluid=Nitrogen --set inside.mass_flow=2kg/s",
    f"rate {COOLER} --set outside.temperature=-15F --set inside.mass_flow=30klb/hr",
    f"rate {COOLER} --set fans.count=2 --set 'fans.curve={{25 m3/s: 200 Pa, 60 m3/s: 20 Pa}}'",
    f"rate {COOLER} --uncertainty --set 'inside.fouling=0.0005 to 0.002'",
    f"rate {COOLER} --show bundle.duty,verdict.duty",
    f"rate {COOLER} --each tasks/readings.csv --show bundle.duty",
    "rate tasks/condenser.yaml --set inside.fluid=R134a --set inside.pressure=15bara"
    " --set inside.temperature=80C --set inside.mass_flow=2kg/s",
    "rate tasks/condenser.yaml --set inside.fluid=Ammonia --set inside.pressure=18bara"
    " --set inside.quality=0.9 --set inside.mass_flow=0.5kg/s",
    f"rate {LINED} --set 'outside.film_coefficient=8 ± 15 %'",
    f"rate {LINED} --set method.conductivity=by-temperature --set bond.multiplier=2",
    f"rate {LINED} --each tasks/tubes.csv",
    f"solve {COOLER} --for bundle.tubes_per_row --target bundle.area_margin=10%",
    f"solve {COOLER} --for inside.fouling --each tasks/readings.csv --show bundle.duty",
    f"design {COOLER} --vary bundle.rows=4,5 --set bundle.passes=2"
    " --vary tube.finned_length=20,30ft --where 'bundle.outside_pressure_drop<=0.5inH2O'",
    "runs lab/runs.csv --area '21 ft2' --accuracy temperature=0.1K --accuracy flow=1%",
    "runs lab/logs",
    "wilson lab/logs",
    "tunnel lab/tunnel.csv --case lab/coil.yaml",
    "runs lab/monthly.csv --rig lab/rig.yaml",
    "rate tasks/running.yaml --set fans.running=1 --set bundle.plugged_tubes=8",
    "rate tasks/running.yaml --set fans.speed=60%",
    "solve tasks/running.yaml --for fans.speed --each tasks/weather.csv"
    " --target bundle.inside_outlet_temperature=45C --show bundle.duty",
    "rate tasks/overhead.yaml --set 'inside.composition={nC5: 30 %, nC6: 40 %, nC7: 30 %}'",
    "rate tasks/lube-oil.yaml --set inside.insert.twist=5 --set inside.insert.thickness=1mm",
    "wilson lab/tags.csv --rig lab/tags-rig.yaml",
    "wilson lab/runs.csv --modified",
    "materials",
    "materials copper --units us",
]


def commands():
    for path in sorted(INPUTS.rglob("*.yaml")):
        name = path.relative_to(INPUTS).as_posix()
        if "specimens:" in path.read_text("utf-8"):
            yield f"bond {name}"
        elif name.startswith("services/"):
            yield f"rate {name}"
        elif "report-34" not in name and not name.endswith("rig.yaml"):
            yield from (f"rate {name} --units {units}" for units in ("us", "si"))
    yield from (f"runs lab/files/{path.name}" for path in sorted(INPUTS.glob("lab/files/*")))
    yield from OTHERS


def invoke(command):
    words = shlex.split(command)
    with contextlib.chdir(INPUTS):
        done = CliRunner().invoke(build_app(words), words, catch_exceptions=False)
    return done.exit_code, done.stdout


def unworded(record):
    """Warnings, notes and assumptions are left out, since their wording may change."""
    for assumption in record.get("assumptions", {}).values():
        assumption["value"] = ""
    return record | {"warnings": [], "notes": []}


def outcome(command):
    status, text = invoke(f"{command} --format json")
    return {"status": status, "records": [unworded(json.loads(x)) for x in text.splitlines()]}


def csv_columns(command):
    return next(csv.reader(io.StringIO(invoke(f"{command} --format csv")[1])))


def flags():
    found = {}
    for name, command in get_command(build_app([])).commands.items():
        found[name] = {
            flag: {"required": each.required, "multiple": each.multiple, "switch": each.is_flag}
            for each in command.params
            if each.param_type_name == "option"
            for flag in (*each.opts, *each.secondary_opts)
        }
    return found


def signatures():
    return {
        name: [
            [each.name, each.kind.name, repr(each.default)]
            for each in inspect.signature(function).parameters.values()
        ]
        for name in finrate.__all__
        if inspect.isfunction(function := getattr(finrate, name))
    }


if __name__ == "__main__":
    results = {command: outcome(command) for command in commands()}
    firsts = {c.split()[0]: c for c in reversed(results) if results[c]["status"] == 0}
    parts = {
        "results": results,
        "columns": {command: csv_columns(command) for command in firsts.values()},
        "flags": flags(),
        "signatures": signatures(),
        "schema": {"case": json.loads(invoke("schema")[1])},
    }
    # One entry a line, so that the file can be searched and compared.
    lines = [
        json.dumps([part, name, value])
        for part, each in parts.items()
        for name, value in each.items()
    ]
    (HERE / f"{sys.argv[1]}.jsonl").write_text("\n".join(lines) + "\n", "utf-8")
