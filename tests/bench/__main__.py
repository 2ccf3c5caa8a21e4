"""`make bench`: speed as ratios within one run, so that the machine matters little.

With --write it also rewrites the rows that users ask about in docs/performance.md. All of it takes
over half an hour, so `tubes`, `bundles` or `worst` runs one part.
"""

import compileall
import io
import os
import platform
import sys
import tempfile
from pathlib import Path

import ht
import numpy as np

from finrate.inputs.case.build import load_case
from finrate.inputs.document.reading import read_document
from finrate.inputs.series.axes import parse_axes
from finrate.jobs.search.grid import SweepGrid
from finrate.jobs.search.sweep import Sweep
from finrate.physics.crowding import solve_field
from finrate.reports.rating.fields import RESULT_FIELDS
from finrate.reports.render.data import DataWriter
from tests.bench import (
    bundles,
    finrate,
    flat,
    medians,
    megabytes,
    ms,
    python,
    ratio,
    seconds,
    worst,
)
from tests.support import CASES, LINED, ROOT

ROUNDS = 15
HEADER = "| what | measured | target |\n|---|---|---|"
FOR_USERS = (
    "`rate`, over",
    "`rate` of",
    "2,000 cases",
    "`--each`",
    "`--max",
    "Uncertainty",
    "`sweep` of",
    "`design`",
    "`wilson` on 16",
    "`solve`",
    "`runs`",
    "Peak memory of 200 comp",
    "Peak memory of `--each`",
)
BARE_IMPORTS = "import typer, rich.console, rich.table, yaml, numpy"
ONE_FROM_HT = "import ht; print(ht.fin_efficiency_Kern_Kraus(0.0254, 0.0476, 3.8e-4, 190, 57))"
DOUBTS = [
    "outside.film_coefficient=8 ± 15 %",
    "bond.resistance=0.0001 to 0.002",
    "inside.film_coefficient=300 ± 20 %",
]
# Every one of these changes the fin, so no point shares its efficiency with another.
AXES = [
    "fins.height=0.25:0.75:100",
    "fins.thickness=0.012:0.03:100",
    "outside.film_coefficient=4:16:",
]


def case_folder(parent, count):
    folder, text = Path(parent, str(count)), LINED.read_text()
    folder.mkdir()
    for n, (film, diameter) in enumerate(np.random.default_rng(1).uniform(0, 1, (count, 2))):
        case = text.replace("coefficient: 8,", f"coefficient: {4 + 12 * film:.5f},")
        (folder / f"{n:05}.yaml").write_text(case.replace("2.0 in", f"{1.8 + diameter / 2:.5f} in"))
    return folder


def each_row(parent):
    path, rng = Path(parent, "table.csv"), np.random.default_rng(3)
    header = (
        "tag,fins.height [in],fins.density [fpi],outside.film_coefficient,inside.temperature [F]"
    )
    columns = [
        np.arange(100_000),
        *rng.uniform([0.3, 7, 4, 200], [0.6, 11, 14, 400], (100_000, 4)).T,
    ]
    np.savetxt(path, np.transpose(columns), "%.5g", ",", header=header, comments="")
    fields = "overall_coefficient.outside,fin.efficiency,heat,heat_per_mass,temperatures.fin_base"
    return finrate("rate", LINED, "--each", path, "--show", fields, "--format=csv")


def best_of(points):
    axes = [*AXES[:2], AXES[2] + str(points // 10_000)]
    return finrate("sweep", LINED, *(f"--vary={axis}" for axis in axes), "--maximize=heat_per_mass")


def rate_million(method, tip="insulated"):
    document = read_document(str(LINED), {"method.fin_efficiency": method, "method.fin_tip": tip})
    grid = SweepGrid(document, parse_axes([*AXES[:2], AXES[2] + "100"], "US"))
    fields = [f for f in RESULT_FIELDS.values() if f.numeric]

    def work():
        for block in grid.blocks():
            for field in fields:
                field.of(block.parts[0].rating)

    return work


def ht_loop():
    for film in np.linspace(20, 90, 20_000).tolist():
        ht.fin_efficiency_Kern_Kraus(0.0274, 0.0508, 4.8e-4, 202, film)


def csv_and_savetxt():
    """Work that writes 100,000 swept points, and work that saves the same numbers with numpy."""
    document = read_document(str(LINED))
    axes = ["fins.height=0.25:0.6:100", AXES[1], AXES[2] + "10"]

    def rows():
        job = Sweep(document, axes)
        return job, job.rows(job.results(None))

    def ours():
        job, batches = rows()
        writer = DataWriter(io.StringIO(), True, job.fields(job.results(None)))
        for batch in batches:
            writer.write_rows(batch, "US")

    blocks = [[c for c in each.columns.values() if isinstance(c, np.ndarray)] for each in rows()[1]]
    numbers = np.hstack(blocks).T
    return {"csv": ours, "savetxt": lambda: np.savetxt(io.StringIO(), numbers, delimiter=",")}


def log_folder(parent, count):
    """Logs of an hour at 1 Hz, each settling at a flow of its own."""
    folder, rng, t = Path(parent, f"logs-{count}"), np.random.default_rng(2), np.arange(3600)
    folder.mkdir()
    header = "time [s],flow [kg/s],inlet [C],outlet [C],bath [C],room [C]"
    texts = []
    for flow in np.linspace(0.2, 1.2, 10):
        rise = 65 * -np.expm1(-1 / (4180 * flow * (4e-4 + 3e-4 * flow**-0.8)))
        log = np.array(
            [flow + 0 * t, 15 + 0 * t, 15 + rise * -np.expm1(-t / 200), 80 + 0 * t, 22 + 0 * t]
        )
        noisy = log + rng.normal(size=log.shape) * [[0.002], [0.02], [0.02], [0.02], [0.02]]
        np.savetxt(
            text := io.StringIO(), np.vstack([t, noisy]).T, "%.5g", ",", header=header, comments=""
        )
        texts.append(text.getvalue())
    for n in range(count):
        (folder / f"{n}.csv").write_text(texts[n % 10])
    return folder


def measure():
    """Rows of: what, its figure, the target, and whether that is met."""
    analysis = CASES / "report-41/analysis-2.yaml"
    t = medians(
        {
            "imports": python(BARE_IMPORTS),
            "rate": finrate("rate", LINED),
            "json": finrate("rate", LINED, "--format=json"),
            "ht": python(ONE_FROM_HT),
            "wilson": finrate("wilson", CASES / "lab/runs.csv"),
            "doubts": finrate("rate", LINED, *(f"--set={each}" for each in DOUBTS)),
            "predicted": finrate("rate", CASES / "data-book/hot-bond.yaml"),
            "skfem": python("import skfem"),
            "field": finrate("field", analysis),
            "million": best_of(1_000_000),
        },
        ROUNDS,
    )
    with tempfile.TemporaryDirectory() as parent:
        batches = {
            n: finrate("rate", case_folder(parent, n), "--format=csv") for n in (2000, 20000)
        }
        batch = medians({"one": finrate("rate", LINED), "each": each_row(parent), **batches}, 5)
        memory = {n: megabytes(command) for n, command in batches.items()}
        logs = {n: finrate("wilson", log_folder(parent, n)) for n in (100, 1000)}
        logged = {n: seconds(command) for n, command in logs.items()}
        log_memory = {n: megabytes(command) for n, command in logs.items()}
    written = medians(csv_and_savetxt(), 3)
    case = load_case(read_document(str(analysis))).case
    inner = medians(
        {
            "solve": lambda: solve_field(case),
            "ht": ht_loop,
            "book": rate_million("data-book"),
            "bessel": rate_million("bessel"),
            "convecting": rate_million("bessel", "convecting"),
        },
        7,
    )
    per_point = inner["ht"] / 20_000

    def faster(what, name, least):
        each = inner[name] / 1e6
        figure = f"{per_point / each:.0f} × faster ({each * 1e9:.0f} ns / {per_point * 1e9:.0f} ns)"
        return what, figure, f"≥ {least}", per_point / each >= least

    peak = megabytes(best_of(10_000_000))
    return [
        ratio("`rate`, over importing typer, rich, yaml and numpy", t, "rate", "imports", 1.25),
        ratio("`rate` as a table, over one fin efficiency from ht", t, "rate", "ht", 0.7),
        ratio("`rate` as JSON, over the same", t, "json", "ht", 0.5),
        ratio("100,000 swept points to CSV, over `numpy.savetxt`", written, "csv", "savetxt", 1.5),
        ratio("`wilson` on 1,000 hour-long logs, over 100 (linear is 10)", logged, 1000, 100, 11),
        flat("Peak memory of 1,000 logs, over 100", log_memory, 1000, 100),
        ratio("2,000 cases to CSV, over one `rate`", batch, 2000, "one", 10),
        ratio("20,000 cases, over 2,000 (linear is 10)", batch, 20000, 2000, 10),
        flat("Peak memory of 20,000 cases, over 2,000", memory, 20000, 2000),
        ratio("`rate` with a predicted bond, over a fixed one", t, "predicted", "rate", None),
        ratio("A tube with three doubts, over one `rate`", t, "doubts", "rate", 1.5),
        ratio(
            "`--each` on 100,000 rows, five fields to CSV, over one `rate`",
            batch,
            "each",
            "one",
            10,
        ),
        ratio("`wilson` on 16 runs, over one `rate`", t, "wilson", "rate", 3),
        ratio("`field`, over importing scikit-fem", t, "field", "skfem", 1.6),
        (
            "One 2-D solve to 0.01 %, after imports",
            ms(inner["solve"]),
            "≤ 50 ms",
            inner["solve"] <= 0.05,
        ),
        faster("A swept point by equation 4.1, every field", "book", 50),
        faster("A swept point by Bessel functions, every field", "bessel", 8),
        faster("The same with convecting tips", "convecting", 8),
        ratio("`--maximize` over a million points, over one `rate`", t, "million", "rate", 2),
        ("Peak memory of `--maximize` over ten million", f"{peak:.0f} MB", "≤ 300 MB", peak <= 300),
    ]


def line(what, figure, target, met):
    return f"| {what} | {figure} | {target}{'' if met else ', missed'} |"


def write(rows):
    """Put these rows on the page, and keep those of the other parts."""
    from tests.pages import with_section

    page = ROOT / "docs/performance.md"
    text = page.read_text("utf-8")
    lines = {
        each.split(" | ")[0].removeprefix("| "): each
        for each in text.splitlines()
        if each.removeprefix("| ").startswith(FOR_USERS)
    }
    lines |= {row[0]: line(*row) for row in rows if row[0].startswith(FOR_USERS)}
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    about = f"{machine}, Python {platform.python_version()}, numpy {np.__version__}."
    table = "\n".join([about, "", HEADER, *lines.values()])
    page.write_text(with_section(text, "bench", table), "utf-8")


def main():
    compileall.compile_dir(ROOT / "finrate", quiet=1)  # as an installed wheel would be
    parts = {"tubes": measure, "bundles": bundles.measure, "worst": worst.measure}
    print(HEADER)
    for name in [each for each in parts if each in sys.argv] or parts:
        rows = parts[name]()
        print(*(line(*row) for row in rows), sep="\n", flush=True)
        if "--write" in sys.argv:
            write(rows)


if __name__ == "__main__":
    main()
