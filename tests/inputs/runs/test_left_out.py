"""Rows are left out by their label."""

import pytest

import finrate
from tests.support import TRIALS

CHANGEOVER = TRIALS / "bond/changeover.csv"


@pytest.mark.parametrize(
    "option", [{"labels": "changeover=none"}, {"exclude": "Arrangement=Changeover"}]
)
def test_a_changeover_is_left_out_and_that_is_said(option):
    (result,) = finrate.runs(CHANGEOVER, **option)
    assert [run["ua"] for run in result["runs"]] == pytest.approx([300, 250], rel=2e-3)
    assert result["assumptions"]["left_out"]["value"].lower() == "8 rows labelled changeover"
    assert result["warnings"] == []


def test_the_refusal_offers_the_option(cli):
    assert "--label changeover=none" in cli("runs", CHANGEOVER).err


def test_a_label_that_no_row_has_is_refused():
    with pytest.raises(finrate.InputError, match="no run 'arrangement=pause' to exclude"):
        finrate.runs(CHANGEOVER, labels="changeover=none", exclude="arrangement=pause")


def test_other_runs_keep_their_numbers_and_a_name_may_hold_a_sign(write):
    rows = ["a,0.2,20,30,80", "b,0.4,20,27,80", "a,0.8,20,24,80"]
    header = "flow [kg/s],inlet [C],outlet [C],bath [C]"
    runs = write("r.csv", "\n".join([f"kind,{header}", *rows]))
    assert [run["run"] for run in finrate.runs(runs, exclude="kind=b")[0]["runs"]] == ["1", "3"]
    named = write("n.csv", "\n".join([f"run,{header}", *(f"W={n}{r}" for n, r in enumerate(rows))]))
    used = [run["used"] for run in finrate.runs(named, exclude="W=1b")[0]["runs"]]
    assert used == [True, False, True]
