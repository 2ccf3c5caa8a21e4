"""Rows become runs by time and by structure, and only then by their noise."""

import numpy as np
import pytest

import finrate
from tests.inputs.runs.test_form import METERED, table
from tests.lab.made_rigs import readings
from tests.support import CASES, codes, warned

BATH = {"flow": "flow [kg/s]", "inlet": "inlet [C]", "outlet": "outlet [C]", "bath": "bath [C]"}
FOULING = np.array([900, 900, 900, 900, 880, 840])


def in_a_bath(ua, flow, **more):
    return table(BATH, readings(ua, flow, None, 80.0, 20.0, "heats"), **more)


def law(flow):
    return 1300 * flow**0.6


def uas(result):
    return [run["ua"] for run in result["runs"]]


@pytest.mark.parametrize(
    ("clock", "first"),
    [
        ({"date": "2025-0{}-01"}, "2025-01-01"),
        ({"Datum": "0{}.03.25"}, "2025-03-01"),
        ({"when": "3/1{}/2025 2:00 PM"}, "2025-03-11T14:00:00"),
        ({"date": "01/0{}/2025"}, "01/01/2025"),
        ({"taken": "0{}-Mar-2025"}, "2025-03-01"),
        ({"stamp": "2025-03-01T0{}:00:00Z"}, "2025-03-01T01:00:00"),
        ({"date": "2025-03-01", "time": "1{}:30"}, "2025-03-01T11:30:00"),
        ({"date": "4570{}"}, "2025-02-13"),
        ({"Month": "M{}"}, "M1"),
        ({"time": "1{}:30"}, None),
        ({"time [h]": "{}"}, None),
        ({"Day": "{}"}, None),
    ],
)
def test_rows_that_are_hours_apart_are_runs(write, clock, first):
    cells = {name: [form.format(n) for n in range(1, 7)] for name, form in clock.items()}
    (result,) = finrate.runs(write("r.csv", in_a_bath(FOULING, 0.5, **cells)))
    assert uas(result) == pytest.approx(FOULING, rel=3e-3)
    assert result["runs"][0].get("date") == first


def test_the_example_of_a_year_of_fouling():
    (result,) = finrate.runs(CASES / "lab/monthly.csv")
    assert uas(result) == pytest.approx(1 / (2e-4 + 7e-6 * np.arange(12)), rel=4e-3)


def test_a_burst_of_samples_each_day_is_a_run_and_a_day_at_rest_is_named(write):
    stamps = [f"2025-03-0{day} 10:00:0{second}" for day in range(1, 7) for second in range(10)]
    values = readings(np.repeat(FOULING, 10), 0.5, None, 80.0, 20.0, "heats")
    values["flow"] = np.repeat([0.5, 0.5, 0, 0.5, 0.5, 0.5], 10)
    (result,) = finrate.runs(write("r.csv", table(BATH, values, stamp=stamps)))
    assert uas(result) == pytest.approx(np.delete(FOULING, 2), rel=3e-3)
    assert warned(result, "idle", "rows 22 to 31:")
    assert "50 rows are merged into 5 runs" in result["assumptions"]["runs"]["value"]


def test_ua_is_drawn_against_time_or_else_against_the_flow(cli, write, tmp_path):
    dates = [f"2025-0{n}-01" for n in range(1, 7)]
    for text, words in (
        (in_a_bath(FOULING, 0.5, date=dates), "Mar"),
        (in_a_bath(FOULING, 0.5, date=[f"01/0{n}/2025" for n in range(1, 7)]), "evenly spaced"),
        (in_a_bath(900, np.array([0.3, 0.5])), "Inside flow"),
    ):
        assert cli("runs", write("r.csv", text), "--plot", tmp_path / "p.svg").status == 0
        assert words in (tmp_path / "p.svg").read_text()


@pytest.mark.parametrize("period", [5, 12, 40])
def test_a_log_that_hunts_is_one_run(write, tmp_path, period):
    time = np.arange(120)
    for flow in 0.5, 0.9:
        hunting = flow * (1 + 0.08 * np.sin(2 * np.pi * time / period))
        write(f"logs/{flow}.csv", in_a_bath(1500 * flow, hunting))
    (result,) = finrate.runs(tmp_path / "logs")
    assert uas(result) == pytest.approx([750, 1350], rel=5e-3)
    assert all(run["samples"] > 100 for run in result["runs"])
    assert result["warnings"] == []


def test_steps_are_found_through_a_noisy_meter_and_after_idle_rows(write):
    cold = np.repeat([0, 0.9, 0.4], [3, 40, 40])
    values = readings(np.repeat([700, 700, 900], [3, 40, 40]), 0.5, cold + 1e-3, 70.0, 15.0, "")
    noisy = 0.5 * (1 + 0.1 * np.random.default_rng(2).normal(size=83))
    (result,) = finrate.runs(
        write("r.csv", table(METERED, values | {"hot_flow": noisy, "cold_flow": cold}))
    )
    assert uas(result) == pytest.approx([700, 900], rel=0.025)
    assert warned(result, "idle", "rows 2, 3, 4:")


@pytest.mark.parametrize("seed", range(12))
def test_a_noisy_meter_starts_no_run_while_the_temperatures_are_still(write, seed):
    rng = np.random.default_rng(seed)
    count, noise = rng.choice([12, 30, 200]), rng.uniform(0.06, 0.22)
    values = readings(900, 0.5, 0.9, 70.0, 15.0, "")
    for role, value in values.items():
        wavers = rng.normal(size=count)
        values[role] = value * (1 + noise * wavers) if "flow" in role else value + 0.005 * wavers
    (result,) = finrate.runs(write("r.csv", table(METERED, values)))
    assert uas(result) == pytest.approx([900], rel=3 * noise / np.sqrt(count))


@pytest.mark.parametrize("answered", [True, False])
def test_a_step_of_flow_starts_a_run_only_if_the_temperatures_answer(write, answered):
    read = np.repeat([0.5, 0.55], [60, 30])
    true = read if answered else 0.5
    path = write(
        "r.csv", table(BATH, readings(law(true), true, None, 80, 20, "heats") | {"flow": read})
    )
    (result,) = finrate.runs(path)
    assert uas(result) == pytest.approx([law(0.5), law(0.55)] if answered else [law(0.5)], rel=3e-3)
    assert warned(result, "row 62", "no temperature answers") == (not answered)
    assert len(finrate.runs(path, runs_by="plateau")[0]["runs"]) == 2


def test_thermometers_too_noisy_to_answer_leave_a_table_a_table(write):
    rng = np.random.default_rng(5)
    flow = 0.5 * np.exp(rng.uniform(-0.4, 0.4, 40))
    values = readings(70 * flow**0.8, flow, None, 80.0, 20.0, "heats")
    values["outlet"] = values["outlet"] + rng.normal(0, 0.1, 40)
    assert len(finrate.runs(write("r.csv", table(BATH, values)))[0]["runs"]) == 40


@pytest.mark.parametrize("each", [10, 11, 13])
def test_short_plateaus_are_runs(write, each):
    flow = np.array([0.5, 0.3, 0.8, 0.4, 0.65])
    read = np.repeat(flow, each) * (1 + 0.005 * np.random.default_rng(4).normal(size=5 * each))
    (result,) = finrate.runs(write("r.csv", in_a_bath(np.repeat(law(flow), each), read)))
    assert uas(result) == pytest.approx(law(flow), rel=3e-3)


def test_a_slow_ramp_between_two_plateaus_is_left_out(write):
    flow = np.concatenate([np.full(200, 0.5), np.linspace(0.5, 0.8, 200), np.full(200, 0.8)])
    (result,) = finrate.runs(
        write("r.csv", in_a_bath(law(flow), flow, **{"time [s]": np.arange(600)}))
    )
    assert uas(result) == pytest.approx([law(0.5), law(0.8)], rel=5e-3)
    assert warned(result, "a flow is changing")


@pytest.mark.parametrize("spread", [0.01, 0.1, 0.4])
def test_a_long_table_of_runs_is_no_log(write, spread):
    rng = np.random.default_rng(3)
    flow, inlet = 0.5 * (1 + spread * rng.uniform(-1, 1, 40)), rng.uniform(10, 30, 40)
    text = table(BATH, readings(900, flow, None, 80.0, inlet, "heats"))
    assert uas(finrate.runs(write("r.csv", text))[0]) == pytest.approx([900] * 40, rel=3e-3)


def test_runs_by_overrides_and_a_split_that_barely_differs_warns(write):
    flow = np.repeat([0.5, 0.52, 0.8], 5) * np.resize([1, 1.001], 15)
    path = write("r.csv", in_a_bath(900, flow))
    (result,) = finrate.runs(path)
    assert (len(result["runs"]), codes(result)) == (15, ["runs-alike"])
    by = {each: finrate.runs(path, runs_by=each)[0] for each in ("row", "plateau", "file")}
    assert [len(each["runs"]) for each in by.values()] == [15, 3, 1]
    assert by["row"]["warnings"] == []
    assert by["plateau"]["assumptions"]["runs"] == {
        "value": "15 rows are merged into 3 runs, by steady flows",
        "source": "option",
    }


@pytest.mark.parametrize("count", [7, 12, 40])
@pytest.mark.parametrize("factor", [0.3, 1.6, 5])
def test_one_wild_reading_of_a_meter_is_not_averaged_into_its_run(write, count, factor):
    read = np.full(count, 0.5)
    read[count // 2] *= factor
    values = readings(law(0.5), np.full(count, 0.5), None, 80, 20, "heats") | {"flow": read}
    (result,) = finrate.runs(write("r.csv", table(BATH, values)), runs_by="file")
    assert uas(result) == pytest.approx([law(0.5)], rel=3e-3)
    assert count == 40 or warned(result, f"row {count // 2 + 2}", "far from its run's")
    (result,) = finrate.runs(write("r.csv", table(BATH, values)))
    assert np.median(uas(result)) == pytest.approx(law(0.5), rel=3e-3)


@pytest.mark.parametrize("seed", range(5))
def test_a_few_samples_of_a_noisy_meter_are_not_read_as_runs_in_silence(write, seed):
    rng = np.random.default_rng(seed)
    jumping = 0.5 * np.exp(0.2 * rng.normal(size=16))
    for true, doubted in (np.full(16, 0.5), True), (jumping, False):
        values = readings(law(true), true, None, 80, 20, "heats") | {"flow": jumping}
        values["outlet"] = values["outlet"] + rng.normal(0, 0.1, 16)
        (result,) = finrate.runs(write("r.csv", table(BATH, values)))
        assert codes(result) == (["runs-alike"] if doubted else [])
