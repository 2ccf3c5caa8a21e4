import hashlib

import numpy as np
import openpyxl
import pytest

import finrate
from tests.mutations import mutate
from tests.support import CASES, TRIALS, codes, refusal, warned

CASE = TRIALS / "naphtha.yaml"
_, HEADER, *ROWS = (
    line.split(",") for line in (TRIALS / "naphtha.csv").read_text("utf-8").splitlines()
)
DUTY = 1699.4e3  # from an equilibrium cell model
TABLE = "inside.heat_release.table"


def text(header=HEADER, rows=ROWS, joint=","):
    return "\n".join(joint.join(map(str, row)) for row in (header, *rows))


def column(n, change, rows=ROWS):
    return [[*row[:n], change(float(row[n])) if row[n] else "", *row[n + 1 :]] for row in rows]


def headed(n, name):
    return [*HEADER[:n], name, *HEADER[n + 1 :]]


SHORT = "T,H,Wt Frac Vap,VapDens,VapCp,VapVisc,VapK,LiqDens,LiqCp,LiqVisc,LiqK"
UNITS = "C,kJ/kg,-,kg/m3,kJ/kg-K,cP,W/m-K,kg/m3,kJ/kg-K,cP,W/m-K"
ASPEN = [
    ["Temperature", "Heat duty", "MASSVFRA", *["RHOMX", "CPMX", "MUMX", "KMX"] * 2],
    ["", "", "", *["VAPOR"] * 4, *["LIQUID"] * 4],
    ["C", "Gcal/hr", "", *["kg/cum", "kJ/kg-K", "cP", "Watt/m-K"] * 2],
]
HYSYS = ["Temperature [C]", "Heat Flow [kJ/h]", "Vapour Mass Frac"] + [
    f"{phase} {name}"
    for phase in ("Vap", "Light Liq")
    for name in (
        *("Mass Density [kg/m3]", "Mass Heat Capacity [kJ/kg-C]"),
        *("Viscosity [cP]", "Thermal Cond [W/m-K]"),
    )
]
PRO_II = [
    ["", "", "", "VAPOR", "", "", "", "LIQUID", "", "", ""],
    ["TEMP", "ENTHALPY", "WT FRAC LIQUID", *["DENSITY", "CP", "VISCOSITY", "TH COND"] * 2],
    ["C", "M*KJ/HR", "", *["KG/M3", "KJ/KG-C", "CP", "W/M-K"] * 2],
]
FORMS = {
    "rising": (text(rows=ROWS[::-1]), {}),
    "Fahrenheit": (text(headed(0, "Temp (°F)"), column(0, lambda t: 1.8 * t + 32)), {}),
    "percent": (text(headed(2, "Vapor wt%"), column(2, lambda x: 100 * x)), {}),
    "units beneath": (text(SHORT.split(","), [UNITS.split(","), *ROWS]), {}),
    "European": (text(joint=";").replace(".", ","), {}),
    "empties": (text(rows=[[cell or "<empty>" for cell in row] for row in ROWS]), {}),
    "released": (
        text(headed(1, "Heat Flow [kW]"), column(1, lambda h: 2 * (447.87 - h))),
        {"mass_flow": 2},
    ),
    "gained": (
        text(headed(1, "Duty [kJ/h]"), column(1, lambda h: 7200 * (h - 447.87))),
        {"mass_flow": 2},
    ),
    "answered": (text(headed(2, "Vapour Fraction")), {"vapour_share": "mass"}),
    "both shares": (text(["Vapour Mole Fraction", *HEADER], [[0.5, *row] for row in ROWS]), {}),
    "Aspen Plus": (
        text(ASPEN[0], [*ASPEN[1:], *column(1, lambda h: 7200 * (447.87 - h) / 4.1868e6)]),
        {"mass_flow": 2},
    ),
    "HYSYS": (text(HYSYS, column(1, lambda h: 7200 * (447.87 - h))), {"mass_flow": 2}),
    "PRO/II": (
        text(
            PRO_II[0], [*PRO_II[1:], *column(2, lambda x: 1 - x, column(1, lambda h: 0.0072 * h))]
        ),
        {"mass_flow": 2},
    ),
    "a pressure": (
        text(["Pressure [kPa]", *HEADER], [[250 - n, *row] for n, row in enumerate(ROWS)]),
        {},
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(write, form):
    content, keys = FORMS[form]
    changes = {f"inside.heat_release.{name}": value for name, value in keys.items()}
    result = finrate.rate(CASE, set={TABLE: write("t.csv", content)} | changes)
    assert result["bundle"]["duty"] == pytest.approx(DUTY, rel=2e-3)
    assert result["warnings"] == []


def test_a_workbook_and_its_hash(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in HEADER, *([float(cell) if cell else None for cell in row] for row in ROWS):
        book.active.append(row)
    book.save(path := tmp_path / "t.xlsx")
    done = cli("rate", CASE, f"--set={TABLE}={path}", "--report", tmp_path / "s.html", "--detail")
    assert "as it was read" in done.out
    assert hashlib.sha256(path.read_bytes()).hexdigest() in (tmp_path / "s.html").read_text("utf-8")


def test_a_share_by_mole_is_converted_by_the_phases_weights(write):
    by_mole = column(2, lambda x: x / 80 / (x / 80 + (1 - x) / 95))
    content = text(
        [*headed(2, "Vapour Mole Frac"), "Vapour MW", "Liquid Mol. Weight"],
        [[*row, 80, 95] for row in by_mole],
    )
    short = {"tube.finned_length": "3 m"}
    ours, theirs = (
        finrate.rate(CASE, set=short | each)["bundle"]
        for each in ({TABLE: write("t.csv", content)}, {})
    )
    assert ours["outlet_quality"] == pytest.approx(theirs["outlet_quality"], rel=1e-4)


def test_between_two_pressures(write):
    """The second curve is the first, 20 degrees colder; 2.5 bar is midway in the logarithm."""
    rows = [[3.125, *row] for row in column(0, lambda t: t + 10)] + [
        [2, *row] for row in column(0, lambda t: t - 10)
    ]
    changes = {TABLE: write("t.csv", text(["P [bara]", *HEADER], rows)), "inside.temperature": 115}
    assert finrate.rate(CASE, set=changes)["bundle"]["inside_dew_point"] == pytest.approx(
        106.81, abs=0.01
    )
    assert warned(
        finrate.rate(CASE, set=changes | {"inside.pressure": "4 bara"}), "nearest is 312.5"
    )
    assert warned(finrate.rate(CASE, set={"inside.pressure": "4 bara"}), "does not move")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (text(headed(2, "Vapour Fraction")), ["t.csv:1", "by mass or by mole?", "vapour_share"]),
        (text(headed(2, "Vapour Mole Fraction")), ["is by mole", "molecular weight"]),
        (text(rows=[*ROWS[:4], ROWS[5], ROWS[4], *ROWS[6:]]), ["t.csv:7", "turns back"]),
        (text(rows=ROWS[:7]), ["t.csv:8", "extend it"]),
        (text(headed(1, "Duty [kW]")), ["heat_release.mass_flow"]),
        (text(headed(9, "Note")), ["no column for the liquid viscosity"]),
        (text(rows=column(2, lambda x: 100 * x)), ["t.csv:2", "from 0 to 1"]),
        (text(rows=[*ROWS[:5], [*ROWS[5][:7], "", *ROWS[5][8:]], *ROWS[6:]]), ["t.csv:7", "empty"]),
    ],
)
def test_refusals(write, content, words):
    message = refusal(CASE, {TABLE: write("t.csv", content)})
    assert all(word in message for word in words), message


def test_all_that_a_table_lacks_is_in_one_message(write):
    header = ["T [C]", "Duty [kW]", "Vapour Fraction", *HEADER[3:9], "Note", "Other"]
    message = refusal(CASE, {TABLE: write("t.csv", text(header))})
    lacks = (
        "liquid viscosity",
        "liquid conductivity",
        "by mass or by mole",
        "heat_release.mass_flow",
    )
    assert "lacks 4 things" in message
    assert all(each in message for each in lacks)


def test_a_table_that_contradicts_itself_is_serious(write):
    result = finrate.rate(
        CASE, set={TABLE: write("t.csv", FORMS["released"][0]), "inside.heat_release.mass_flow": 1}
    )
    assert "contradiction" in codes(result)
    assert not result["verdict"]["sound"]


@pytest.mark.campaign
def test_mutated_tables_are_rated_or_refused(cli, write):
    rng, statuses = np.random.default_rng(5), set()
    for _ in range(60):
        table = write("t.csv", mutate(text(), rng))
        statuses.add(
            cli(
                "rate", CASE, f"--set={TABLE}={table}", "--set=method.cells=4", "--format=json"
            ).status
        )
    assert statuses == {0, 1}


def test_a_rule_of_dashes_is_no_row(write):
    lines = (CASES / "tasks/naphtha.csv").read_text().splitlines()
    ruled = write("t.csv", "\n".join([*lines[:2], ",".join("-" * 11), *lines[2:]]))
    case = CASES / "tasks/overhead.yaml"
    duty = finrate.rate(case, set={"inside.heat_release.table": str(ruled)})["bundle"]["duty"]
    assert duty == pytest.approx(finrate.rate(case)["bundle"]["duty"], rel=1e-9)
