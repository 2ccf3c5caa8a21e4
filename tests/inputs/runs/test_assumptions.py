"""Made-up rigs with known resistances, written down as real labs do."""

import shlex
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import finrate
from tests.lab.test_wilson import FLOWS, PLAIN, csv_of, in_a_bath, line, two_streams
from tests.support import CASES, COOLER, REPORT_34, RUNS, warned

FILES = Path(__file__).parent / "files"
OIL = ["flow=Oil flow", "inlet=Oil T1", "outlet=Oil T2"]
KELVIN = ["inlet=T_in [K]", "outlet=T_out [K]", "bath=bath [K]"]
KERN = ["inlet=Ti", "outlet=To", "outside_inlet=ti", "outside_outlet=to (C)"]
AIR = ["flow=Air flow", "inlet=Air in", "outlet=Air out"]
UNCORRECTED = {
    "temperature_correction": False
}  # for runs that were made with a film of W^0.8 alone


def plot(name, **options):
    return finrate.wilson(FILES / name, **options)[0]


def refusal(path, function=finrate.wilson, **options):
    with pytest.raises(finrate.InputError) as caught:
        function(path, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("name", "options", "intercept"),
    [
        ("air-in-tube.csv", UNCORRECTED, 0.02),
        ("air-in-tube.csv", {"columns": AIR, **UNCORRECTED}, 0.02),
        ("oil-mapped.csv", {"columns": OIL, "specific_heat": "2000 J/kg K"}, 0.004),
        ("ambient-pressure.csv", {}, 0.0004),
        ("kelvin.csv", {"columns": KELVIN, "input_units": "si"}, 0.0004),
        ("parallel-label-once.csv", {}, 0.001),
        ("crossflow-air.csv", {"arrangement": "cross", "rows": 1, "passes": 1}, 0.004),
        ("annulus-exponent.csv", {"inside": "hot", "outside_exponent": "fit"}, 0.00015),
        ("short-names.csv", {"inside": "hot", "outside_exponent": 0.8}, 0.00015),
        ("kern-case.csv", {}, 0.002),
        ("kern-case.csv", {"columns": KERN}, 0.002),
        ("joined-bom.csv", {}, 0.0004),
        ("oC.csv", {}, 0.0004),
        ("labview.lvm", {}, 0.0004),
        ("no-bath-column.csv", {"values": "bath=80 C"}, 0.0004),
    ],
)
def test_known_intercepts(name, options, intercept):
    assert plot(name, **options)["fit"]["intercept"] == pytest.approx(intercept, rel=3e-3)


@pytest.mark.parametrize("name", ["klb.csv", "far-cell.xlsx", "hidden-copy.xlsx", "duration.xlsx"])
def test_other_forms_of_the_example(name):
    rounded_times = name == "duration.xlsx"
    assert plot(name)["fit"]["intercept"] == pytest.approx(
        finrate.wilson(RUNS)[0]["fit"]["intercept"], rel=0.01 if rounded_times else 1e-9
    )


def test_a_workbook_names_the_rows_that_it_cannot_give():
    assert warned(plot("error-row.xlsx"), "row 4", "#REF!")
    assert warned(plot("formula-rows.xlsx"), "rows 15, 16, 17", "formula")
    assert plot("hidden-copy.xlsx", sheet="old")["file"].endswith("[old]")


def test_each_assumption_has_its_source(cli):
    taken = plot("ambient-pressure.csv")["assumptions"]
    assert {name: each["source"] for name, each in taken.items()} == {
        "exponent": "default",
        **dict.fromkeys(["inside_fluid", "inside_specific_heat", "outside_fluid"], "header"),
        **dict.fromkeys(["pressure_datum", "barometer"], "header"),
        **dict.fromkeys(["inside", "duty", "arrangement", "outside_specific_heat"], "default"),
    }
    assert (taken["barometer"]["value"], taken["pressure_datum"]["value"]) == ("84 kPa", "gauge")
    overruled = plot("ambient-pressure.csv", barometer="1 atm")
    assert overruled["assumptions"]["barometer"]["source"] == "option"
    assert overruled["runs"][0]["ua"] == pytest.approx(739, abs=0.5)
    assert "84 kPa" in cli("wilson", FILES / "ambient-pressure.csv").out
    assert (
        "water"
        in finrate.bond(REPORT_34 / "water-cold.yaml")["assumptions"]["inside_fluid"]["value"]
    )
    assert (
        "0.75"
        in finrate.steam(REPORT_34 / "steam-run-54.csv")[0]["assumptions"]["steam_temperature"][
            "value"
        ]
    )


def test_doubtful_pressures_and_temperatures_name_their_cause(write):
    assert warned(plot("gauge-kpa.csv"), "gauge or absolute", "[kPag]")
    gauge = plot("gauge-kpa.csv", columns="steam_pressure=Steam pressure (kPa) [kPag]")
    assert gauge["runs"][0]["ua"] == pytest.approx(744, abs=0.5)
    assert not warned(gauge, "gauge or absolute")
    assert "kelvin" in refusal(FILES / "kelvin.csv", input_units="si")
    hot = write("r.csv", in_a_bath(line(), inlet=120, bath=160))
    assert warned(finrate.wilson(hot)[0], "would be boiling")
    assert not warned(finrate.wilson(hot, values="pressure=8 bara")[0], "boiling")


def test_a_fluid_in_a_header_counts_however_it_is_mapped():
    assert "--specific-heat" in refusal(FILES / "oil-mapped.csv", columns=OIL)
    assert plot("air-in-tube.csv", columns=AIR)["runs"][0]["duty"] == pytest.approx(182, abs=0.5)


@pytest.mark.parametrize(
    ("name", "theirs"), [("30% ethylene glycol", "INCOMP::MEG-30%"), ("Nitrogen", "Nitrogen")]
)
def test_any_fluid_on_either_side(write, name, theirs):
    runs = two_streams(line(), FLOWS, 2.0)
    (result,) = finrate.runs(write("r.csv", csv_of(**runs)), inside="hot", outside_fluid=name)
    heat = PropsSI("C", "T", 273.15 + (20 + runs["cold_out"][0]) / 2, "P", 101325, theirs)
    duty = 2.0 * heat * (runs["cold_out"][0] - 20)
    assert result["runs"][0]["outside_duty"] == pytest.approx(duty, rel=1e-3)


def test_a_standard_flow_of_air(write):
    text = "Air flow (scfm),Air in (F),Air out (F),Steam temp (F)\n100,70,170,250"
    (result,) = finrate.runs(write("r.csv", text))
    assert result["runs"][0]["flow"] == pytest.approx(100 * 60 * 0.0749, rel=1e-3)
    assert "70 °F" in result["assumptions"]["inside_standard_state"]["value"]


def test_crossflow(write):
    assert warned(plot("crossflow-air.csv"), "no arrangement is given")
    assert plot("crossflow-air.csv", rows=1)["fit"]["slope"] == pytest.approx(3e-4, rel=3e-3)
    # At NTU 2 and a capacity ratio of 0.5, four rows in four passes have an effectiveness of 0.769.
    text = csv_of(flow=[1.0], inlet=90, outlet=90 - 53.83, outside_inlet=20, outside_outlet=46.915)
    (result,) = finrate.runs(write("r.csv", text), rows=4, passes=4, **PLAIN)
    assert result["runs"][0]["ua"] == pytest.approx(2 * 4000, rel=2e-3)
    (coil,) = finrate.runs(write("r.csv", text), arrangement="cross", case=COOLER, **PLAIN)
    assert coil["assumptions"]["layout"] == {"value": "4 rows in 4 passes", "source": "case"}
    assert coil["tube"]["area"] == pytest.approx(28690 * 0.0929, rel=0.015)
    crossed = text.replace("46.915", "85.000")
    assert "cannot bring the streams so near" in refusal(
        write("r.csv", crossed), finrate.runs, rows=1
    )


def test_labels_of_arrangement_on_rows_of_their_own(write):
    header, *rows = (FILES / "parallel-label-once.csv").read_text().splitlines()
    header, *rows = (each.rpartition(",")[0] for each in (header, *rows))
    text = "\n".join([header, "Counter-current", *rows[:4], "Co-current flow", *rows[4:]])
    (result,) = finrate.wilson(write("r.csv", text))
    assert result["fit"]["intercept"] == pytest.approx(1e-3, rel=1e-3)
    assert [
        len(each["runs"])
        for each in finrate.wilson(FILES / "parallel-label-once.csv", group="Setup")
    ] == [4, 4]
    assert warned(
        plot("parallel-label-once.csv", arrangement="counter"), "labels runs 5, 6, 7 and 8"
    )


def test_an_option_is_obeyed_or_refused_or_said_to_change_nothing(write):
    turned = plot("inside-ignored.csv", inside="hot")
    assert (turned["fit"]["varied"], turned["assumptions"]["inside_fluid"]["value"]) == (
        "outside",
        "air",
    )
    runs = two_streams(line(), FLOWS, 2.0)
    named = write("n.csv", csv_of(**runs).replace("hot", "tube").replace("cold", "shell"))
    assert "the headers put the hot side inside" in refusal(named, inside="cold")
    assert "not in the file" in refusal(RUNS, duty="outside")
    assert "cross only" in refusal(named, arrangement="counter", rows=2)
    assert "only the outside flow" in refusal(CASES / "lab/tunnel.csv", exponent=0.7)
    for option in (
        {"parallel": True},
        {"outside_specific_heat": "2 kJ/kg K"},
        {"outside_exponent": 0.7},
        {"density": "900 kg/m3"},
        {"barometer": "90 kPa"},
        {"values": "duty=5 kW"},
    ):
        assert warned(finrate.wilson(RUNS, **option)[0], "changes nothing"), option
    assert warned(
        finrate.bond(REPORT_34 / "printed-intercepts.yaml", mean="arithmetic"), "changes nothing"
    )
    leaky = write("l.csv", csv_of(**runs | {"cold_flow": 1.0}))
    inside, outside, mean = (
        finrate.runs(leaky, inside="hot", duty=side)[0]["runs"][0]["duty"]
        for side in ("inside", "outside", "mean")
    )
    assert (outside / inside, mean) == pytest.approx((0.5, (inside + outside) / 2), rel=3e-3)


def test_the_advice_mends_the_fit(cli):
    bent = in_a_bath(line(exponent=0.6)), "--specific-heat=4000 J/kg K"
    for text, option in (
        ((FILES / "annulus-exponent.csv").read_text(), "--inside=hot"),
        bent,
        (RUNS.read_text(), "--units=us"),
    ):
        advice = cli("wilson", "-", option, stdin=text).err.partition(" Try ")[2]
        for offer in advice.splitlines()[0].split("; or "):
            mended = cli(
                "wilson", "-", option, *shlex.split(offer.partition(", which")[0]), stdin=text
            )
            assert mended.status == 0
            assert "curvature" not in mended.err
            assert "negative" not in mended.err
    assert warned(
        plot("annulus-exponent.csv", inside="hot"), "negative", "Try --outside-exponent fit"
    )


def test_both_exponents_can_be_fitted(write):
    other = np.resize([0.5, 1.5, 3.0], 10)
    text = csv_of(**two_streams(line(exponent=0.75) + 5e-4 * other**-0.55, FLOWS, other))
    options = {"inside": "hot", "exponent": "fit", "outside_exponent": "fit", **PLAIN}
    fit = finrate.wilson(write("r.csv", text), outside_specific_heat="4 kJ/kg K", **options)[0][
        "fit"
    ]
    assert (fit["exponent"], fit["outside_exponent"]) == pytest.approx((0.75, 0.55), rel=1e-4)


def test_a_plot_against_the_outside_flow(write):
    text = csv_of(**two_streams(1e-3 + 5e-4 * (3 * FLOWS) ** -0.6, 0.25, 3 * FLOWS))
    options = {"inside": "hot", "outside_specific_heat": "4 kJ/kg K", "min_flow": 1, **PLAIN}
    fit = finrate.wilson(write("r.csv", text), **options)[0]["fit"]
    assert (fit["intercept"], fit["slope"], fit["count"]) == pytest.approx((1e-3, 5e-4, 8))


def test_runs_without_a_fit(cli, tmp_path):
    (result,) = finrate.runs(FILES / "two-runs.csv", area="2 m2")
    first, second = result["runs"]
    assert (first["ua"], second["ua"], first["overall_coefficient"]) == pytest.approx(
        (674, 832, 337), abs=0.5
    )
    assert first["effectiveness"] == pytest.approx((50.965 - 15) / 65)
    assert not {"x", "y", "residual"} & first.keys()
    assert "finrate runs" in cli("wilson", FILES / "two-runs.csv").err
    assert (
        "UA = Q / ΔT"
        in cli("runs", FILES / "two-runs.csv", "--explain", "--report", tmp_path / "s.html").out
    )


LOGGED_DUTY = (
    "hot in [C],hot out [C],cold in [C],cold out [C],duty [kW]\n60,50,20,28,2\n60,52,20,29,2.2"
)


@pytest.mark.parametrize(
    ("text", "difference"),
    [
        (LOGGED_DUTY, 2 / np.log(32 / 30)),
        ("in [C],out [C],bath [C],heat load [kW]\n20,50,80,2\n20,55,80,3", 30 / np.log(2)),
        ("duty [kW],difference [K]\n2,31\n2.2,31.5", 31),
    ],
    ids=["two streams", "a bath", "reduced"],
)
def test_a_logged_duty_serves_in_place_of_a_flow(cli, write, tmp_path, text, difference):
    path, rig = write("r.csv", text), tmp_path / "rig.yaml"
    more = "--explain", "--plot", tmp_path / "p.png", "--report", tmp_path / "s.html"
    assert cli("runs", path, *more, "--write-rig", rig).status == 0
    for options in {}, {"rig": rig}:
        (result,) = finrate.runs(path, **options)
        assert result["runs"][0]["ua"] == pytest.approx(2000 / difference)
        assert result["warnings"] == []
    assert "only in `finrate runs`" in refusal(path)
    assert "no flow" in refusal(path, finrate.runs, min_flow=1)


def test_the_thermometers_accuracy_bears_on_a_logged_duty(write):
    path = write("r.csv", "in [C],out [C],bath [C],duty [kW]\n20,50,80,2")
    (run,) = finrate.runs(path, accuracy="temperature=0.1K", mean="arithmetic")[0]["runs"]
    assert run["ua_uncertainty"] / run["ua"] == pytest.approx(0.1 * 1.5**0.5 / 45, rel=1e-3)


def test_a_log_of_the_duty_is_averaged(write):
    rows = [f"{n},20,{50 if n < 30 else 60},80,{2 if n < 30 else 1}" for n in range(60)]
    text = "\n".join(["time [s],in [C],out [C],bath [C],duty [kW]", *rows])
    runs = finrate.runs(write("r.csv", text))[0]["runs"]
    assert [run["ua"] for run in runs] == pytest.approx([2000 * np.log(2) / 30, 25 * np.log(3)])


def test_one_message_lists_the_columns(cli):
    message = cli("wilson", FILES / "oil-mapped.csv").err
    assert message.count("error:") == 1
    assert "#3 Oil T2 [C] 62.956 66.543 69.720" in " ".join(message.split())


@pytest.mark.parametrize(
    ("header", "row", "given", "words", "source", "density"),
    [  # water's density by IAPWS: 983.2 kg/m³ at 60 °C, 971.8 at 80 °C and 998.2 at 20 °C
        ("flow [L/s],inlet [C],outlet [C],bath [C]", "1,60,80,95", {}, "inlet", "default", 983.2),
        (
            "collected [L],time [s],inlet [C],outlet [C],bath [C]",
            "10,10,60,80,95",
            {},
            "outlet",
            "default",
            971.8,
        ),
        ("flow [L/s],duty [W],difference [K]", "1,3000,40", {}, "at 20 °C", "default", 998.2),
        (
            "flow [L/s],inlet [C],outlet [C],bath [C]",
            "1,60,80,95",
            {"density": "900 kg/m3"},
            "900 kg/m³",
            "option",
            900,
        ),
    ],
)
def test_a_flow_by_volume_says_which_density_it_took(
    tmp_path, header, row, given, words, source, density
):
    path = tmp_path / "runs.csv"
    path.write_text(f"{header}\n{row}\n")
    (result,) = finrate.runs(path, units="si", **given)
    taken = result["assumptions"]["inside_density"]
    assert words in taken["value"]
    assert taken["source"] == source
    assert result["runs"][0]["flow"] == pytest.approx(density / 1000, rel=2e-4)
