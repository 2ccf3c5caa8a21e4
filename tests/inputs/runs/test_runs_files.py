import re

import numpy as np
import openpyxl
import pytest
import xlwt
from odf import opendocument, table

import finrate
from tests.mutations import mutate
from tests.support import CASES, REPORT_34, RUNS, warned

HEADER, *LINES = RUNS.read_text().splitlines()[1:]
TEXT = "\n".join([HEADER, *LINES]) + "\n"
ROWS = [[float(cell) for cell in line.split(",")] for line in LINES]
CLEAN = finrate.wilson(RUNS)[0]["fit"]


def fit_of(path, **options):
    fit = finrate.wilson(path, units="us", **options)[0]["fit"]
    return fit["intercept"], fit["count"]


def same(tolerance=1e-9):
    return pytest.approx((CLEAN["intercept"], 16), rel=tolerance)


def problems(path, **options):
    with pytest.raises(finrate.InputError) as caught:
        finrate.wilson(path, **options)
    return str(caught.value)


def rebuilt(header, convert, delimiter=","):
    return "\n".join([header, *(delimiter.join(map(str, convert(*row))) for row in ROWS)])


def celsius(value):
    return (value - 32) / 1.8


GERMAN = TEXT.replace(",", ";").replace(".", ",")
SAVED = {
    "semicolons": GERMAN,
    "tabs": TEXT.replace(",", "\t"),
    "spaces after commas": TEXT.replace(",", ", "),
    "thousands": TEXT.replace("10950", '"10,950"'),
    "German thousands": GERMAN.replace("10950", "10.950"),
    "quoted decimal commas": rebuilt(
        HEADER, lambda *row: [f'"{v:g}"'.replace(".", ",") for v in row]
    ),
    "separator line": "sep=;\n" + GERMAN,
    "titles": 'Rig 2, 1" tube\n"Flow, inlet and outlet"\n\n'
    + TEXT.replace("\n93", '\n,,,,\n# 1" valve opened\n93'),
    "units row": TEXT.replace(HEADER, "Run,Flow,T in,T out,T bath\n-,(lb/hr),[°F],°F,deg F"),
    "dashes": TEXT.replace(HEADER, HEADER + "\n---,---,---,---,---"),
    "average": TEXT + "Average,5724,60.2,83.6,181.9\nStd dev,1,1,1,1\n",
    "commented header": "# " + TEXT,
    "joined files": TEXT.replace("\n93", f"\n{HEADER}\n93"),
    "hash labels": rebuilt(HEADER, lambda run, *rest: [f"#{run:g}", *rest]),
    "other columns": rebuilt(
        "Time,bath [F],Notes,outlet [F],Room temp [F],inlet [F],flow [lb/hr]",
        lambda n, w, a, b, t: ["10:15", t, "ok", b, 70, a, w],
    ),
    "thermometers": rebuilt(
        "flow [lb/hr],T_in_1 [F],T_in_2 [C],outlet [F],Bath 1 [F],Bath 2 [F]",
        lambda n, w, a, b, t: [w, a + 1, celsius(a - 1), b, t - 2, t + 2],
    ),
    "weigh tank": rebuilt(
        "collected [lb],time [s],inlet [F],outlet [F],bath [F]",
        lambda n, w, *t: [230, 230 * 3600 / w, *t],
    ),
    "time for an amount": rebuilt(
        "Time for 230 lb (s),inlet [F],outlet [F],bath [F]", lambda n, w, *t: [230 * 3600 / w, *t]
    ),
    "minutes and seconds": rebuilt(
        "collected [lb],time (mm:ss),inlet [F],outlet [F],bath [F]",
        lambda n, w, *t: [w * (61 + n / 4) / 3600, f"1:{1 + n / 4:05.2f}", *t],
    ),
    "gross and tare": rebuilt(
        "Gross (lb),Tare (lb),time [min],inlet [F],outlet [F],bath [F]",
        lambda n, w, *t: [w / 60 + n, n, 1, *t],
    ),
    "two-row header": TEXT.replace(
        HEADER, "Run,Water,,,Bath\n,Flow (lb/hr),In (F),Out (F),Temp (F)"
    ),
    "unit in the upper row": TEXT.replace(
        HEADER, ",Flow (lb/hr),Temperature (Deg F),,\nRun,,In,Out,Bath"
    ),
    "joined in another order": "\n".join(
        [HEADER, *LINES[:9], "bath [C],outlet [F],inlet [F],flow [lb/hr],run"]
        + [f"{celsius(t)},{b},{a},{w},{n:g}" for n, w, a, b, t in ROWS[9:]]
    ),
    "lined up by spaces": TEXT.replace(",", "   "),
    "Markdown": "\n".join(f"| {r.replace(',', ' | ')} |" for r in [HEADER, "-,-,-,-,-", *LINES]),
    "utf-16": TEXT.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "bom": TEXT.encode("utf-8-sig"),
    "windows-1252": TEXT.replace("[F]", "[°F]").encode("cp1252"),
    "old Mac": TEXT.replace("\n", "\r"),
}


@pytest.mark.parametrize("name", SAVED)
def test_files_as_people_save_them(write, name):
    assert fit_of(write("r.csv", SAVED[name])) == same()


@pytest.mark.parametrize(
    "header",
    [
        'm_dot [kg/s];"T_in, °C";Water outlet ℃;Bath temperature (°C)',
        "FT-101 Flow PV (kg/s);TT-101 Inlet (C);102 <Outlet> (C);Bath actual (C)",
        "flow_kg_s;Tin_C;Tout_C;Tbath_C",
        "Mass flow rate / kg/s;Inlet temp / °C;Outlet temp / °C;Bath / °C",
        "Massenstrom in kg/s;Eintritt in °C;Austritt in °C;Badtemperatur in °C",
        "Water (kg/s);WaterIn(degC);WaterOut(degC);Tank°C",
    ],
)
def test_header_spellings(write, header):
    text = rebuilt(header, lambda n, w, *t: [w * 0.45359237 / 3600, *map(celsius, t)], ";")
    assert fit_of(write("r.csv", text)) == same()


@pytest.mark.parametrize(("header", "per_pound"), [("Flow (gpm)", 1 / 500.2), ("Flow L/h", 0.4541)])
def test_volume_flows(write, header, per_pound):
    text = rebuilt(HEADER.replace("flow [lb/hr]", header), lambda n, w, *t: [n, w * per_pound, *t])
    assert fit_of(write("r.csv", text)) == same(2e-3)


@pytest.mark.parametrize(
    "header",
    [
        "m.hot,T.hot.in,T.hot.out,m.cold,T.cold.in,T.cold.out",
        "mass_flow_h,Th_inlet,Th_outlet,mass_flow_c,Tc_inlet,Tc_outlet",
        "flowRateHot,inletTempHot,outletTempHot,flowRateCold,inletTempCold,outletTempCold",
        "Flow H (kg/s),H Inlet,H Outlet,Flow C (kg/s),C Inlet,C Outlet",
        "Q_h_kg/s,T_in_h,T_out_h,Q_c_kg/s,T_in_c,T_out_c",
        "mh,Thi (oC),Tho (oC),mc,Tci (oC),Tco (oC)",
        "mDoth,Thi,Tho,mDotc,Tci,Tco",
        "Wh [kg/s],Thin,Thout,Wc [kg/s],Tcin,Tcout",
        "Hot water,,,Cold water,,\nFlow,In,Out,Flow,In,Out",
    ],
)
def test_short_forms(write, header):
    (result,) = finrate.runs(write("r.csv", f"{header}\n1,60,40,2,10,20"), input_units="si")
    (run,) = result["runs"]
    assert (run["flow"], run["outside_flow"]) == (1, 2)
    assert run["temperature_difference"] == pytest.approx(10 / np.log(40 / 30))


def test_a_short_form_gives_way_to_a_plain_header(write):
    text = rebuilt(f"{HEADER},To (F),hi (F),Flow Rate C", lambda *row: [*row, 1, 2, "low"])
    assert fit_of(write("r.csv", text)) == same()


def test_columns_by_their_place(write):
    columns = ["flow=#2 [lb/hr]", "inlet=#3 [F]", "outlet=#4 [F]", "bath=#5 [F]"]
    assert fit_of(write("r.csv", "\n".join(LINES)), columns=columns) == same()


def test_a_value_far_from_the_rest_is_named(tmp_path):
    book = openpyxl.load_workbook(
        save_workbook(tmp_path / "r.xlsx", {"A": [HEADER.split(","), *ROWS]})
    )
    book["A"]["XFD1000000"] = " "
    book.save(tmp_path / "r.xlsx")
    assert fit_of(tmp_path / "r.xlsx") == same()
    assert warned(finrate.wilson(tmp_path / "r.xlsx")[0], "XFD1000000")


def test_the_european_example():
    assert fit_of(CASES / "lab/runs-european.csv") == same(2e-4)


def save_workbook(path, sheets):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
    elif path.suffix == ".xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    sheet.write(r, c, value)
    else:
        book = opendocument.OpenDocumentSpreadsheet()
        for name, rows in sheets.items():
            book.spreadsheet.addElement(sheet := table.Table(name=name))
            for row in rows:
                sheet.addElement(line := table.TableRow())
                for value in row:
                    kind = (
                        {"valuetype": "string", "stringvalue": value}
                        if isinstance(value, str)
                        else {"valuetype": "float", "value": value}
                    )
                    line.addElement(table.TableCell(**kind))
    book.save(str(path))
    return path


@pytest.mark.campaign
@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_workbooks(tmp_path, cli, suffix):
    runs = [["Test 4"], HEADER.split(","), *ROWS]
    one = save_workbook(tmp_path / f"one.{suffix}", {"Notes": [["hello"]], "Runs": runs})
    assert fit_of(one) == same()
    assert finrate.wilson(one)[0]["runs"][0]["run"] == "88"
    assert cli("wilson", one, "--report", tmp_path / "s.html").status == 0
    two = save_workbook(tmp_path / f"two.{suffix}", {"A": [*runs, [1, "x", 1, 2, 3]], "B": runs})
    assert "--sheet" in problems(two)
    assert fit_of(two, sheet="b") == same()
    assert "[A]:19: row 19" in problems(two, sheet="A")
    two.write_bytes(two.read_bytes()[:700])
    assert "cannot be read" in problems(two)


def test_a_workbook_whose_zip_disagrees_with_itself_on_a_date(tmp_path):
    path = save_workbook(tmp_path / "r.xlsx", {"A": [HEADER.split(","), *ROWS]})
    data = bytearray(path.read_bytes())
    for header in re.finditer(b"PK\x03\x04", bytes(data)):
        data[header.start() + 10] ^= 1
    path.write_bytes(data)
    assert fit_of(path) == same()


def test_units_come_from_options_and_never_from_a_guess(write, cli):
    bare = write("r.csv", TEXT.replace(HEADER, "run,flow,inlet,outlet,bath"))
    assert "--input-units" in problems(bare)
    assert fit_of(bare, input_units="us") == same()
    logger = write("l.csv", TEXT.replace(HEADER, "run,FT-1,TC4,TC5 (F),bath [F]"))
    mappings = ["flow=FT-1 [lb/hr]", "inlet=tc4 [F]", "outlet=TC5"]
    assert fit_of(logger, columns=mappings) == same()
    out = cli("wilson", logger, *(f"--column={each}" for each in mappings)).out
    assert "inlet from TC4 [F]" in " ".join(out.split())


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("81.30", "n/a", "r.csv:11: row 11 (run 93), column 'outlet [F]': 'n/a' is not a number"),
        ("81.30", "", "row 11 (run 93), column 'outlet [F]': the cell is empty"),
        ("81.30", "27.4 C", "not a number in F"),
        ("81.30", "190", "row 11 (run 93), column 'outlet [F]': the outlet is at or beyond"),
        ("81.30", "62.98", "no temperature change"),
        ("62.98,81.30", "81.30,62.98", "swapped"),
        ("62.98,81.30", "20,81.30", "liquid water cannot"),
        ("7090", "-7090", "column 'flow [lb/hr]': it must be more than zero"),
        ("7090", "7,090", "more cells than the header"),
        ("7090,", "", "fewer cells"),
        ("93,", '"93,', "never closed"),
        ("bath [F]", "steam [psi]", "gauge or absolute"),
        ("bath [F]", "bath [lb]", "bath"),
        ("inlet [F]", "inlet [degX]", "not a unit"),
        ("outlet [F]", "T_in [F]", "no column was recognised as: outlet"),
        ("run,", "Water in [F],", "could each be read as inlet"),
        (HEADER, "a,b,c,d,e", "no header was recognised"),
    ],
)
def test_a_fault_is_named(write, old, new, words):
    assert words in problems(write("r.csv", TEXT.replace(old, new, 1)))


def test_a_spreadsheet_error_is_no_comment(write):
    assert fit_of(write("r.csv", TEXT.replace("\n93,", "\n#REF!,"))) == same()
    unlabelled = "\n".join(line.partition(",")[2] for line in TEXT.splitlines())
    assert "'#DIV/0!' is not a number" in problems(
        write("r.csv", unlabelled.replace("7090", "#DIV/0!"))
    )


def test_a_mark_that_nothing_settles_is_asked_about(write):
    text = rebuilt(
        HEADER.replace(",", ";"), lambda n, w, *t: [int(n), f"{w:,.0f}", *map(round, t)], ";"
    )
    assert "--decimal" in problems(write("r.csv", text))
    assert finrate.wilson(write("r.csv", text), decimal="point")[0]["runs"][0][
        "flow"
    ] == pytest.approx(1945)


def test_no_row_is_left_out_unannounced(write):
    means = ",".join(f"{v:.3f}" for v in np.mean(ROWS, axis=0)[1:])
    for text, words in [
        (SAVED["average"], ["rows 18, 19", "summary"]),
        (TEXT.replace("\n93", "\n#93"), ["row 11", "commented out"]),
        (TEXT + f"Avg (1-16),{means}\n", ["row 18", "summary"]),
        (TEXT + "104,,,,\n", ["row 18", "no readings"]),
        (TEXT + f",{means}\n", ["row 18", "equals the average"]),
    ]:
        assert warned(finrate.wilson(write("r.csv", text))[0], *words)
    broken = write("r.csv", TEXT.replace("81.30", "n/a"))
    assert warned(finrate.wilson(broken, exclude="93")[0], "row 11", "excluded")
    assert "no run '930'" in problems(RUNS, exclude="930")


@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        ("Tare (kg)", "12", "taken as net"),
        ("Fluid", "oil", "names 'oil'"),
        ("Notes", "new oil in the loop", "speaks of oil"),
        ("cp (kJ/kg K)", "2.1", "--specific-heat"),
        ("hot_cp_kJ_kgK", "2.1", "--specific-heat"),
        ("Steam [bara]", "2", "not used"),
    ],
)
def test_what_would_change_the_answer_is_not_passed_over_in_silence(write, header, cell, words):
    assert warned(
        finrate.wilson(write("r.csv", rebuilt(f"{HEADER},{header}", lambda *row: [*row, cell])))[0],
        words,
    )


def test_a_huge_file_is_refused(tmp_path):
    with open(tmp_path / "r.csv", "wb") as file:
        file.truncate(51_000_000)
    assert "over 50 MB" in problems(tmp_path / "r.csv")


@pytest.mark.campaign
@pytest.mark.parametrize(
    "text", [TEXT, GERMAN, SAVED["units row"]], ids=["plain", "German", "units row"]
)
def test_mutated_runs_are_reduced_or_refused(write, cli, text):
    rng, statuses = np.random.default_rng(7), set()
    for _ in range(120):
        damaged = mutate(text, rng)
        outcome = cli(
            "wilson",
            write("r.csv", damaged),
            "--format=json",
            "--case",
            REPORT_34 / "tubes/all-aluminum.yaml",
        )
        assert ("error:" in outcome.err) == (outcome.status == 1) == (outcome.out == "")
        if outcome.status == 0 and "not read as a run" not in outcome.err:
            rows = [line for line in damaged.splitlines()[1:] if sum(c.isdigit() for c in line) > 8]
            read = sum(run.get("samples", 1) for run in outcome.records[0]["runs"])
            assert read == len(rows), damaged
        statuses.add(outcome.status)
    assert statuses == {0, 1}
