"""A bond that was measured cool says little about hot service."""

import pytest

import finrate
from tests.support import COOLER, LINED, codes, warned

MEASURED = {"bond.resistance": "0.00005 m2K/W", "bond.test_temperature": "50 C"}


def at_one_temperature(celsius, **more):
    both = {"inside.temperature": f"{celsius + 0.01} C", "outside.temperature": f"{celsius} C"}
    return finrate.rate(LINED, set=MEASURED | both | more)


@pytest.mark.parametrize(
    ("tested", "running", "warns"),
    [(50, 20, False), (50, 79, False), (50, 81, True), (90, 99, False), (90, 101, True)],
)
def test_the_warning_follows_the_bonds_own_temperature(tested, running, warns):
    result = at_one_temperature(running, **{"bond.test_temperature": f"{tested} C"})
    assert ("bond-runs-hot" in codes(result)) == warns


def test_a_bundle_is_judged_at_its_hottest_place():
    hot = {"inside.temperature": "98 C", "inside.pressure": "5 bara"}
    result = finrate.rate(COOLER, set=MEASURED | hot)
    assert result["temperatures"]["bond_inner"] < 176  # °F: the mean is within 30 K of the test
    assert "bond-runs-hot" in codes(result)
    assert "bond-runs-hot" not in codes(finrate.rate(COOLER, set=MEASURED))


def test_the_advice_works(write):
    text = "bond: {resistance: 0.00005 m2K/W, test_temperature: 50 C}"
    case = write("hot.yaml", f"extends: {LINED}\n{text}\ninside: {{temperature: 400 F}}")
    assert warned(finrate.rate(case), "--set bond.release_temperature=200F")
    predicted = finrate.rate(case, set={"bond.release_temperature": "200F"})
    assert not {"bond-runs-hot", "not-used"} & set(codes(predicted))


def test_with_no_temperatures_it_says_that_nothing_was_checked():
    result = finrate.rate(LINED, set=MEASURED | {"inside.temperature": None})
    assert warned(result, "bond.test_temperature is not used")
