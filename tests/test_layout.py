import ast
import graphlib
import inspect
import re
import subprocess
import sys
from functools import cache

import pytest

import finrate
from tests.support import HOT_BOND, LINED, ROOT, RUNS

# What each folder may import of the project, besides itself, its subfolders and the common modules.
COMMON = ["code_pages", "errors", "findings", "kinds", "numeric"]
MODEL = ["physics.model", "physics.materials", "physics.metals", "physics.ranges", "physics.roots"]
STAGES = ["header", "columns", "rows", "streams"]
FOR_A_STAGE = ["physics", "lab", "units", "inputs.runs.settings", "inputs.runs.reading"] + [
    f"inputs.{each}"
    for each in (
        "tables",
        "numbers",
        "measures",
        "pairs",
        "text",
        "discovery",
        "fluids",
        "document.entries",
    )
]
OF_INPUTS = ["physics", "units"] + [
    f"inputs.{each}"
    for each in ("tables", "numbers", "measures", "pairs", "text", "option_text", "fluids")
]
MAY_IMPORT = {
    "units": [],
    "physics": [],
    "physics.fluids": MODEL,
    "physics.conduction": MODEL,
    "physics.tube": [*MODEL, "physics.conduction", "physics.fluids"],
    "physics.bundle": [*MODEL, "physics.tube", "physics.fluids"],
    "physics.bundle.inside": MODEL,
    "physics.bundle.outside": [*MODEL, "physics.tube", "physics.fluids"],
    "physics.bundle.solver": [*MODEL, "physics.tube", "physics.fluids", "physics.bundle"],
    "lab": ["physics"],
    "inputs": ["physics", "lab", "units"],
    "inputs.tables": ["units", "inputs.numbers", "inputs.text"],
    "inputs.fluids": ["physics", "units", "inputs.numbers", "inputs.measures"],
    "inputs.document": [*OF_INPUTS, "inputs.heat_release"],
    "inputs.case": [*OF_INPUTS, "inputs.document"],
    "inputs.series": [*OF_INPUTS, "inputs.document"],
    "inputs.heat_release": ["physics", "units", "inputs"],
    "inputs.runs": ["physics", "lab", "units", "inputs"],
    # Each stage of the reader knows only those before it.
    **{
        f"inputs.runs.{stage}": [*FOR_A_STAGE, *(f"inputs.runs.{each}" for each in STAGES[:n])]
        for n, stage in enumerate(STAGES)
    },
    "reports.render": ["units"],
    "reports.rating": ["physics", "units", "reports.render"],
    **{
        f"reports.rating.{each}": ["physics", "units", "reports.render", "reports.rating"]
        for each in ("tube", "bundle", "search")
    },
    "reports.crowding": ["physics", "units", "reports.render", "reports.rating"],
    "reports.lab": ["physics", "lab", "units", "reports.render"],
    "jobs.rating": ["physics", "units", "inputs", "reports"],
    "jobs.search": ["physics", "units", "inputs", "reports", "jobs.rating"],
    "jobs.lab": ["physics", "lab", "units", "inputs", "reports", "jobs.rating"],
}
HEAVY = {"scipy", "matplotlib", "ht", "fluids", "skfem", "CoolProp", "seuif97", "scp"}
HEAVY |= {"python_calamine", "rich", "hashlib", "statistics"}  # these two load OpenSSL and decimal
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in ROOT.glob("finrate/**/*.py")
}


def imports(node, inside=False, for_types=False):
    """Each module imported when the code runs, and whether that is inside a function."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.expr):
            continue
        if isinstance(child, ast.Import):
            yield from ((each.name, inside) for each in child.names)
        elif isinstance(child, ast.ImportFrom):
            for name in (f"{child.module}.{each.name}" for each in child.names):
                yield name if name in FILES else child.module, inside
        elif for_types or not (
            isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"
        ):
            yield from imports(child, inside or isinstance(child, ast.FunctionDef), for_types)


IMPORTS = {name: set(imports(ast.parse(path.read_text("utf-8")))) for name, path in FILES.items()}


def within(module, packages):
    return any(f"{module}.".startswith(f"finrate.{each}.") for each in packages)


def loads_a_heavy_library(module):
    own = (name for name, inside in IMPORTS.get(module, ()) if not inside)
    return module.partition(".")[0] in HEAVY or any(map(loads_a_heavy_library, own))


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_point_one_way(package):
    for module in (name for name in FILES if within(name, [package])):
        ours = {name for name, _ in IMPORTS[module] if name.startswith("finrate.")}
        allowed = [package, *COMMON, *MAY_IMPORT[package]]
        assert [name for name in ours if not within(name, allowed)] == [], module
        assert not re.search(r"(?<!\.)\bprint\(|import typer", FILES[module].read_text("utf-8"))


def test_every_subfolder_has_its_rule():
    folders = {".".join(path.parent.parts[len(ROOT.parts) + 1 :]) for path in FILES.values()}
    assert folders - MAY_IMPORT.keys() == {"", "api", "cli", "cli.commands", "jobs", "reports"}


def test_imports_make_no_circle_even_for_types():
    trees = {module: ast.parse(path.read_text("utf-8")) for module, path in FILES.items()}
    graph = {
        m: {name for name, _ in imports(tree, for_types=True)} - {"finrate"}
        for m, tree in trees.items()
    }
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= FILES.keys()


@cache
def loaded_by_a_plain_tube(form="json"):
    command = [sys.executable, "-X", "importtime", "-m", "finrate", "rate", LINED, "--format", form]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return set(re.findall(r"\| +([\w.]+)", log))


def test_a_plain_tube_loads_no_fluid_and_no_search():
    spared = ["inputs.fluids.names", "inputs.case.streams", "physics.fluids.source"]
    spared += ["physics.bundle", "physics.tube.contact", "reports.rating.search", "jobs.search"]
    assert not [name for name in loaded_by_a_plain_tube("table") if within(name, spared)]


def test_an_import_inside_a_function_puts_off_a_heavy_library_or_spares_a_plain_tube():
    needless = [
        (module, name)
        for module, each in IMPORTS.items()
        for name, inside in each
        # The package itself puts off numpy, for `finrate --version`.
        if inside
        and module != "finrate"
        and not loads_a_heavy_library(name)
        and name in loaded_by_a_plain_tube()
    ]
    assert needless == []


@pytest.mark.parametrize(
    ("arguments", "needs"),
    [([LINED], {"rich"}), ([HOT_BOND], {"rich"}), ([LINED, "--format=json"], set())],
    ids=["fixed bond", "predicted bond", "JSON"],
)
def test_a_plain_rating_imports_nothing_heavy(arguments, needs):
    command = [sys.executable, "-X", "importtime", "-m", "finrate", "rate", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = set(re.findall(r"\| +(\w+)", log))
    assert "numpy" in imported
    assert imported & (HEAVY | {"pydantic"}) == needs


def test_the_promised_names():
    functions = [
        "bond",
        "design",
        "field",
        "rate",
        "runs",
        "solve",
        "steam",
        "sweep",
        "tunnel",
        "wilson",
    ]
    assert finrate.__all__ == ["InputError", "__version__", *functions]
    assert all(callable(getattr(finrate, name)) for name in functions)


def test_the_library_lists_its_keywords_and_names_the_nearest():
    assert "outside_fluid" in inspect.signature(finrate.wilson).parameters
    with pytest.raises(TypeError, match="Did you mean 'barometer'"):
        finrate.wilson(RUNS, baromter="1 atm")


def test_nothing_past_the_inputs_asks_a_fluid_which_source_it_has():
    asking = r"substance\.(?:source|given|table|parts)\b|isinstance\(.*(?:fluid\.source|sources\[)"
    choosers = ["physics.fluids.curves", "physics.fluids.equivalents", "physics.fluids.given"]
    for module, path in FILES.items():
        if within(module, ["physics", "reports", "jobs"]) and not within(module, choosers):
            assert not re.search(asking, path.read_text("utf-8")), module
