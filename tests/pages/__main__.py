"""`make docs` and `make validation`."""

import sys

from tests.pages import banks, run
from tests.pages.reference import text_pages
from tests.pages.validation import validation_page
from tests.support import ROOT

pages = text_pages() if "text" in sys.argv else {}
if "validation" in sys.argv:
    pages["docs/validation.md"] = validation_page()
for name, text in pages.items():
    (ROOT / name).write_text(text, "utf-8")
if "pictures" in sys.argv:
    banks.draw(ROOT / "docs/images/banks.png")
    run("field", "cases/report-41/analysis-2.yaml", "--plot=docs/images/field.png")
    run("bond", "cases/tube-works/water.yaml", "--plot=docs/images/batch.png")
    run("wilson", "cases/lab/runs.csv", "--plot=docs/images/wilson.png")
    run("rate", "finrate/inputs/document/starters/condenser.yaml", "--plot=docs/images/profile.png")
    limits = "--set=inside.allowed_pressure_drop=10", "--set=outside.allowed_pressure_drop=0.6"
    run("design", "cases/bundles/water-cooler.yaml", *limits, "--plot=docs/images/design.png")
    run(
        "tunnel",
        "cases/lab/tunnel.csv",
        "--case=cases/lab/coil.yaml",
        "--plot=docs/images/tunnel.png",
    )
    readings = "--for=inside.fouling", "--each=cases/tasks/readings.csv"
    run("solve", "cases/bundles/water-cooler.yaml", *readings, "--plot=docs/images/trend.png")
