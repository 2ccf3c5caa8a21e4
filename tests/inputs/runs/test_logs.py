import numpy as np
import pytest

import finrate
from tests.inputs.runs.test_assumptions import FILES
from tests.lab.test_wilson import PLAIN, csv_of, line
from tests.support import warned

FLOWS = [0.2, 0.3, 0.45, 0.6, 0.8, 1.0]


def log(flow, rng, count=300, lag=15.0):
    """It settles towards the rig whose intercept is 0.001 K/W."""
    rise = 60 * -np.expm1(-1 / (line(flow) * flow * 4000))
    outlet = 20 + rise * (1 - 0.5 * np.exp(-np.arange(count) / lag))
    noise = rng.normal(size=(3, count))
    return {
        "flow": flow * (1 + 0.005 * noise[0]),
        "inlet": 20 + 0.02 * noise[1],
        "outlet": outlet + 0.02 * noise[2],
        "bath": 80.0,
    }


def joined(logs):
    return {
        name: np.concatenate([np.broadcast_to(each[name], len(each["flow"])) for each in logs])
        for name in logs[0]
    }


@pytest.fixture
def folder(write, tmp_path):
    rng = np.random.default_rng(3)
    for n, flow in enumerate(FLOWS, 8):
        write(f"logs/trial-{n}.csv", csv_of(**log(flow, rng)))
    return tmp_path / "logs"


def test_errors_count_runs_rather_than_samples():
    (result,) = finrate.wilson(FILES / "logged-samples.csv")
    assert (result["fit"]["count"], result["fit"]["intercept_error"]) == pytest.approx(
        (5, 9.7e-6), rel=0.01
    )
    assert [(run["first_row"], run["last_row"]) for run in result["runs"][:2]] == [
        (2, 13),
        (14, 25),
    ]


def test_a_folder_of_logs(folder, cli, write):
    write("logs/notes.txt", "Pump changed on Tuesday.")
    (result,) = finrate.wilson(folder, exclude="trial-9", **PLAIN)
    assert result["fit"]["intercept"] == pytest.approx(1e-3, rel=3e-3)
    assert [run["run"] for run in result["runs"]] == [f"trial-{n}" for n in range(8, 14)]
    assert all(50 < run["first_row"] < 120 and run["last_row"] == 301 for run in result["runs"])
    assert result["fit"]["count"] == 5
    assert warned(result, "notes.txt", "passed over")
    assert len(finrate.runs(sorted(folder.glob("*.csv")), group="file")) == 6
    assert "to 301" in cli("wilson", folder, "--detail").out
    assert "named twice" in cli("wilson", folder, folder / "trial-8.csv").err
    assert "one of the inputs" not in cli("wilson", folder, "--report", folder / "s.html").err


def test_a_log_that_never_settles_warns(folder, write):
    write("logs/slow.csv", csv_of(**log(0.5, np.random.default_rng(4), lag=400)))
    assert warned(finrate.wilson(folder, **PLAIN)[0], "run slow", "never settles")


def test_a_bad_sample_is_named_and_a_different_file_is_refused(folder, write):
    lines = (folder / "trial-8.csv").read_text().splitlines()
    lines[200] = "n/a," + lines[200].partition(",")[2]
    write("logs/trial-8.csv", "\n".join(lines))
    assert warned(finrate.wilson(folder, **PLAIN)[0], "trial-8.csv", "row 201", "'n/a'")
    write("logs/z.csv", "\n".join(lines).replace("flow [kg/s]", "flow [L/s]"))
    with pytest.raises(finrate.InputError, match="do not hold the same things"):
        finrate.wilson(folder)


def test_start_up_and_shut_down_are_left_out(write):
    whole = log(0.5, np.random.default_rng(5))
    whole["flow"][:12], whole["flow"][-30:] = np.linspace(0, 0.45, 12), 0
    whole["outlet"][-60:-30] = np.linspace(whole["outlet"][-61], 25, 30)
    (run,) = finrate.runs(write("r.csv", csv_of(**whole)), **PLAIN)[0]["runs"]
    assert run["ua"] == pytest.approx(1 / line(0.5), rel=3e-3)
    assert run["last_row"] <= 243


def test_one_log_that_steps_through_its_flows(write):
    rng = np.random.default_rng(6)
    text = csv_of(**joined([log(flow, rng) for flow in FLOWS]))
    fit = finrate.wilson(write("r.csv", text), **PLAIN)[0]["fit"]
    assert (fit["count"], fit["intercept"]) == pytest.approx((6, 1e-3), rel=3e-3)


def test_a_number_repeated_at_another_flow_warns(write):
    text = (FILES / "logged-samples.csv").read_text().replace("\n3,", "\n2,")
    (result,) = finrate.wilson(write("r.csv", text))
    assert result["fit"]["count"] == 5
    assert warned(result, "run 2", "repeated")


def test_few_rows_at_one_flow_but_other_temperatures_stay_runs(write):
    text = csv_of(flow=0.5, inlet=np.array([20, 30, 40]), outlet=np.array([50, 55, 60]), bath=80)
    assert len(finrate.runs(write("r.csv", text))[0]["runs"]) == 3


def test_a_loggers_code_for_no_reading_is_named(write):
    rows = [f"{t},0.5,15,{-999.9 if t == 30 else 30},80" for t in range(40)]
    (result,) = finrate.runs(
        write("log.csv", "\n".join(["time [s],flow [kg/s],inlet [C],outlet [C],bath [C]", *rows]))
    )
    assert result["runs"][0]["samples"] == 39
    assert warned(result, "row 32: not read", "column 'outlet [C]'")
