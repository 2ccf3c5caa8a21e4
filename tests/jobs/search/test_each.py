import csv
import io

import openpyxl
import pytest
import xlwt

import finrate
from finrate.units.dates import calendar
from tests.support import COOLER, LINED, TRIALS, warned

TABLE = """Tag,fins.density [fpi],No. of bays,\
fins.material,inside temperature (°C),liner.wall_thickness
E-101,9,2,copper,150,14 BWG
=E-102,11,-1,aluminium-3003,200,2 mm
"""
SETS = [
    {
        "fins.density": 9,
        "fins.material": "copper",
        "inside.temperature": "150 C",
        "liner.wall_thickness": "14 BWG",
    },
    {
        "fins.density": 11,
        "fins.material": "aluminium-3003",
        "inside.temperature": "200 C",
        "liner.wall_thickness": "2 mm",
    },
]


def heats():
    return pytest.approx([finrate.rate(LINED, set=each)["heat"] for each in SETS])


def test_each_row_is_the_case_with_those_keys_set(write):
    rows = finrate.rate(LINED, each=write("t.csv", TABLE))
    assert [row["heat"] for row in rows] == heats()
    assert [(row["Tag"], row["No. of bays"], row["row"]) for row in rows] == [
        ("E-101", "2", 2),
        ("=E-102", "-1", 3),
    ]


@pytest.mark.parametrize(
    "form",
    [
        lambda text: text.replace(",", ";").replace("2 mm", "2,0 mm").encode("cp1252"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: f"Plant 4, tube options\n\n{text}Average,10\n",
        lambda text: (
            text.replace(" [fpi]", "")
            .replace(" (°C)", "")
            .replace("\nE-101", "\n,fpi,,,°C,\nE-101")
        ),
    ],
)
def test_a_table_is_read_as_a_runs_file_is(write, form):
    assert [row["heat"] for row in finrate.rate(LINED, each=write("t.csv", form(TABLE)))] == heats()


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(TABLE.replace("=", ""))):
        book.active.append([int(cell) if cell.isdigit() else cell for cell in row])
    book.save(tmp_path / "t.xlsx")
    assert [row["heat"] for row in finrate.rate(LINED, each=tmp_path / "t.xlsx")] == heats()


def test_a_bad_row_is_named_and_stops_no_other(cli, write):
    bad = (
        "a,x,1,copper,150,2 mm\nb,,1,copper,150,2 mm\nc,90,1,copper,150,2 mm\nd,9,1,cheese,150,2"
        " mm\ne,9,5,1,copper,150,2 mm\n"
    )
    table = write("t.csv", TABLE.replace("\nE-101", f"\n{bad}E-101"))
    outcome = cli("rate", LINED, "--each", table, "--show=heat", "--format=csv")
    rows = list(csv.DictReader(io.StringIO(outcome.out)))
    assert outcome.status == 1
    assert [float(row["heat"]) for row in rows] == heats()
    assert [(row["Tag"], row["No. of bays"]) for row in rows] == [("E-101", "2"), ("'=E-102", "-1")]
    for line, words in enumerate(
        ["not start with a number", "empty", "overlap", "not in the library", "more cells"], 2
    ):
        assert any(f"t.csv:{line}:" in text and words in text for text in outcome.err.splitlines())


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("fins.densty [fpi]", "Did you mean 'fins.density'"),
        ("fins.density [kg]", "measures a mass"),
        ("fins.pitch [in],fins.density [fpi]", "given already"),
        ("tag", "no column is named for a key"),
        ("units", "cannot change"),
    ],
)
def test_a_header_that_is_refused(write, header, words):
    with pytest.raises(finrate.InputError, match=words):
        finrate.rate(LINED, each=write("t.csv", f"{header}\n9\n"))


def test_plant_readings_become_a_fouling_trend(cli, write, tmp_path):
    lines, foulings = (
        ["date,outside.temperature [F],bundle.passes,bundle.inside_outlet_temperature [F]"],
        [0.0005, 0.002, 0.004],
    )
    for month, (fouling, air, passes) in enumerate(
        zip(foulings, (40, 70, 95), (4, 2, 4), strict=True), 1
    ):
        rated = finrate.rate(
            COOLER,
            set={"inside.fouling": fouling, "outside.temperature": air, "bundle.passes": passes},
        )
        lines.append(
            f"2026-0{month}-01,{air},{passes},{rated['bundle']['inside_outlet_temperature']}"
        )
    table = write("plant.csv", "\n".join([*lines, "2026-04-01,95,4,100"]))
    outcome = cli(
        "solve",
        COOLER,
        "--for=inside.fouling",
        "--each",
        table,
        "--format=json",
        "--plot",
        tmp_path / "t.svg",
    )
    assert [row["solution"]["value"] for row in outcome.records] == pytest.approx(
        foulings, rel=1e-3
    )
    assert outcome.records[0]["date"] == "2026-01-01"
    assert "plant.csv:5: no inside.fouling from" in outcome.err
    assert (tmp_path / "t.svg").stat().st_size > 5000


def test_show_picks_the_fields_of_a_plain_rating(cli):
    (record,) = cli("rate", LINED, "--show=heat", "--format=json").records
    assert record.keys() == {"case", "title", "heat", "units", "warnings", "findings"}


def test_a_header_of_ones_own_warns_until_it_is_mapped(write):
    table = write("t.csv", "tag,liner.material,Ambient (degF),Price $/ft\nA,CS,40,4.1\n")
    (ignored,) = finrate.rate(LINED, each=table)
    (mapped,) = finrate.rate(LINED, each=table, columns="outside.temperature=Ambient")
    assert warned(ignored, "do not change the results: 'Ambient (degF)'.")
    assert mapped["temperatures"]["outside_fluid"] == pytest.approx(40)
    assert mapped["warnings"] == []


@pytest.mark.parametrize(
    ("cells", "months"),
    [
        (["3/14/2026", "1/2/2026"], [3, 1]),
        (["14/3/26 06:00", "1/2/26 06:00"], [3, 2]),
        (["03.01.25"], [1]),
        (["15-Jan-2026 6:00 pm", "2026/02/01"], None),
        (["2026/01/15 6:00 pm", "2026/02/01"], [1, 2]),
        (["2026-01-15 early", "2026-01-15 late"], None),
        (["3/4/2026"], None),
    ],
)
def test_dates_are_taken_only_if_they_can_be_read_one_way(cells, months):
    dated = calendar({"": cells})
    assert (dated and [each.month for each in dated[1].tolist()]) == months


def test_min_and_max_are_cases_unless_they_sum_up_the_rows_above(write):
    cases = finrate.rate(COOLER, each=TRIALS / "min-max.csv")
    assert [each["case name"] for each in cases] == ["Min", "Normal", "Max"]
    table = write("t.csv", "tag,fins.density\nA,8\nB,11\nMean,9.5\nMax,11\nMin,7\n")
    rows = finrate.rate(LINED, each=table)
    assert [each["tag"] for each in rows] == ["A", "B", "Min"]
    assert warned(rows[0], "rows 4, 5", "a summary")


def test_a_cell_that_shows_a_percentage_is_one(write):
    shown = finrate.solve(COOLER, "tube.finned_length", each=TRIALS / "percent.xlsx")
    assert shown[1]["bundle"]["area_margin"] == pytest.approx(0.25, abs=1e-4)
    typed = write("t.csv", "bundle.area_margin\n25%\n")
    (same,) = finrate.solve(COOLER, "tube.finned_length", each=typed)
    assert same["solution"] == pytest.approx(shown[1]["solution"])


def test_a_percentage_is_doubted_where_its_format_cannot_be_seen(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("cases")
    for column, (head, value) in enumerate([("fans.efficiency [%]", 1), ("bundle.rows", 4)]):
        sheet.write(0, column, head)
        sheet.write(1, column, value)
    book.save(tmp_path / "t.xls")
    assert warned(finrate.rate(COOLER, each=tmp_path / "t.xls")[0], "formatted as percentages")


def test_a_far_date_is_plotted_as_a_label(cli, tmp_path):
    done = cli("rate", LINED, "--each", TRIALS / "far-date.csv", "--plot", tmp_path / "p.svg")
    assert done.status == 0
    assert "9999-12-31" in (tmp_path / "p.svg").read_text("utf-8")


def test_a_weather_table_is_offered_its_key_and_only_a_rows_own_warning_marks_it(cli, write):
    table = write("w.csv", "Day,Dry bulb (°F),Wind (m/s)\na,60,3\nb,125,4\n")
    option = "outside.temperature=Dry bulb (°F)"
    assert f"--column '{option}'" in " ".join(cli("rate", COOLER, "--each", table).err.split())
    done = cli("rate", COOLER, "--each", table, "--column", option)
    assert "'Wind (m/s)'" in done.err
    rows = [line.split() for line in done.out.splitlines()]
    assert [(row[1], row[-1] == "!") for row in rows if row[1:2] in (["a"], ["b"])] == [
        ("a", False),
        ("b", True),
    ]


def test_a_table_with_no_readable_row_is_refused_by_solve_too(cli, write):
    table = write("t.csv", "outside.temperature [F],bundle.duty [kW]\nwarm,2000\n")
    done = cli("solve", COOLER, "--for", "inside.fouling", "--each", table)
    assert (done.status, "t.csv:2: outside.temperature" in done.err) == (1, True)


def test_a_long_table_shows_its_worst_rows_and_a_summary(cli, write, monkeypatch):
    monkeypatch.setattr("finrate.jobs.search.each._FLOW_BLOCK", 25)
    ambients = [60 + (37 * n) % 61 for n in range(61)]
    table = write("t.csv", "\n".join(["outside.temperature [F]", *map(str, ambients)]))
    done = cli("rate", COOLER, "--each", table)
    cells = [line.split() for line in done.out.splitlines()]
    assert len(cells) < 28
    worst = [float(each[1]) for each in cells if each and each[0].isdigit() and "of" not in each]
    assert sorted(worst) == list(range(111, 121))
    summary = {
        each[0]: float(each[1]) for each in cells if each[:1] in (["Least"], ["Mean"], ["Most"])
    }
    assert summary == {"Least": 60, "Mean": 90, "Most": 120}
    assert "duty-short" not in done.err
    assert len(cli("rate", COOLER, "--each", table, "--detail").out.splitlines()) > 61
