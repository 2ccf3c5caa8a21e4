from math import hypot, log

import numpy as np
import pytest
import yaml

import finrate
from tests.support import REPORT_34, RUNS, warned

ACCURACY = ["temperature=0.1K", "flow=1%"]
HEADER = "flow [kg/s],inlet [C],outlet [C],bath [C]"
FLOWS = np.array([0.2, 0.3, 0.45, 0.7, 1.0, 1.4])
PLAIN = {"specific_heat": "4180 J/kg K", "temperature_correction": False}


def rows(intercept, biases=(0, 0, 0, 0)):
    outlet = 80 - 65 * np.exp(-1 / (4180 * FLOWS * (intercept + 3e-4 * FLOWS**-0.8)))
    columns = (
        FLOWS * (1 + biases[0]),
        15 + biases[1] + 0 * FLOWS,
        outlet + biases[2],
        80 + biases[3] + 0 * FLOWS,
    )
    return [",".join(f"{v:.10g}" for v in row) for row in zip(*columns, strict=True)]


def test_a_runs_uncertainty_in_closed_form(write):
    path = write("runs.csv", f"{HEADER}\n0.5,20,30,80\n")
    (run,) = finrate.runs(path, accuracy=ACCURACY, specific_heat="4000 J/kg K")[0]["runs"]
    assert run["duty_uncertainty"] == pytest.approx(20000 * hypot(0.01, 0.01, 0.01), rel=1e-3)
    # UA = W c_p ln((T − t_in)/(T − t_out))
    expected = 2000 * hypot(0.01 * log(60 / 50), 0.1 / 60, 0.1 / 50, 0.1 * (1 / 50 - 1 / 60))
    assert run["ua_uncertainty"] == pytest.approx(expected, rel=1e-3)


def test_the_systematic_part_covers_an_intercept_in_simulated_labs(write):
    stated = finrate.wilson(
        write("a.csv", "\n".join([HEADER, *rows(4e-4)])), accuracy=ACCURACY, **PLAIN
    )[0]["fit"]
    biases = np.random.default_rng(8).normal(0, np.array([0.01, 0.1, 0.1, 0.1]) / 1.96, (400, 4))
    lines = [f"{line},{n}" for n, each in enumerate(biases) for line in rows(4e-4, each)]
    labs = finrate.wilson(
        write("b.csv", "\n".join([f"{HEADER},lab", *lines])), group="lab", **PLAIN
    )
    covered = np.mean(
        [abs(each["fit"]["intercept"] - 4e-4) < stated["intercept_systematic"] for each in labs]
    )
    assert covered == pytest.approx(0.95, abs=0.025)
    assert stated["intercept_error"] < stated["intercept_systematic"] / 1000


def test_a_bias_common_to_reference_and_specimen_cancels(write):
    tube = str(REPORT_34 / "tubes/all-aluminum.yaml")

    def bond(biases, **keywords):
        entries = [
            {
                "name": str(a),
                "case": tube,
                "runs": str(write(f"{a}.csv", "\n".join([HEADER, *rows(a, biases)]))),
            }
            for a in (8e-4, 9e-4)
        ]
        study = write(
            "study.yaml", yaml.safe_dump({"reference": entries[0], "specimens": entries[1:]})
        )
        return finrate.bond(study, **PLAIN, **keywords)["specimens"][0]["young"]

    stated = bond((0, 0, 0, 0), accuracy=ACCURACY)
    shifts = [
        bond(each)["resistance"] - stated["resistance"] for each in np.diag([0.01, 0.1, 0.1, 0.1])
    ]
    assert stated["systematic"] == pytest.approx(hypot(*shifts), rel=0.03)
    # A meter for each tube would move it by 1 % of the whole resistance: 9 % of the bond's.
    assert stated["systematic"] < 0.03 * stated["resistance"]


@pytest.mark.campaign
def test_a_small_temperature_change_warns_and_reports_show_the_instruments(cli):
    assert warned(finrate.wilson(RUNS, accuracy="temperature=2F")[0], "under ten times")
    assert not warned(finrate.wilson(RUNS, accuracy="temperature=0.1F")[0], "under ten times")
    for command in (
        ["wilson", RUNS],
        ["steam", REPORT_34 / "steam-run-54.csv"],
        ["bond", REPORT_34 / "water-cold.yaml"],
    ):
        assert "instruments' uncertainty (±)" in cli(*command, "--accuracy=temperature=0.1K").out


@pytest.mark.parametrize(
    "text", ["temperature=0.1", "flow=1 kg/s", "speed=1%", "flow=-1%", "temperature=1%"]
)
def test_refusals(cli, text):
    assert cli("wilson", RUNS, "--accuracy", text).status == 2
