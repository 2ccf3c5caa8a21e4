"""The outcome is the right UA, at once or after one round of answers, and never another number."""

import pytest

from tests.lab.made_rigs import filled, made_rig, true_answers
from tests.support import mostly_a_campaign


def assert_right(outcome, made):
    assert outcome.status == 0, outcome.err
    found = [run["ua"] for run in outcome.records[0]["runs"]]
    # A meter's noise of 8 %, over 60 samples, leaves 1 % in a mean.
    assert found == pytest.approx(made.ua, rel=0.04)


def follow(made, cli, write, tmp_path):
    for name, text in made.files.items():
        write(f"runs/{name}", text)
    first = cli("runs", tmp_path / "runs", "--format=json", "--write-rig", tmp_path / "rig.yaml")
    with_rig = cli("runs", tmp_path / "runs", "--format=json", "--rig", tmp_path / "rig.yaml")
    if first.status == 0:
        assert_right(first, made)
        assert_right(with_rig, made)
        return "read"
    assert (first.out, first.err.count("error:")) == ("", 1), first.err
    assert "still open" in with_rig.err
    rig = write("rig.yaml", filled((tmp_path / "rig.yaml").read_text(), true_answers(made.headers)))
    assert_right(cli("runs", tmp_path / "runs", "--format=json", "--rig", rig), made)
    return "asked"


@pytest.mark.parametrize("seed", mostly_a_campaign(range(120)))
def test_the_right_ua_or_a_question(seed, cli, write, tmp_path):
    follow(made_rig(seed), cli, write, tmp_path)
