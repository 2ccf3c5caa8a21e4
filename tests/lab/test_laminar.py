"""The default exponent is for turbulent flow, and the report says where that holds."""

from math import pi

import pytest
from CoolProp.CoolProp import PropsSI

import finrate
from tests.support import RUNS, TRIALS, codes

OIL, PLAIN = TRIALS / "bond/laminar-oil.csv", TRIALS / "bond/no-fins.yaml"
VISCOSITY = PropsSI("V", "T", 273.15 + (70 + 66.72) / 2, "P", 1e5, "INCOMP::T66")  # of run 1


@pytest.mark.parametrize("case", [None, PLAIN])
def test_the_default_exponent_is_not_sound(case):
    (result,) = finrate.wilson(OIL, fluid="Therminol 66", case=case)
    (finding,) = result["findings"]
    assert (finding["code"], finding["serious"]) == ("laminar-fit", True)
    assert "--exponent 0.333" in finding["text"]
    assert "--min-flow" not in finding["text"]
    bore = 4 * 0.05 / (pi * VISCOSITY * 10_000)
    assert f"in a bore under {1e3 * bore:.2f} mm" in result["assumptions"]["exponent"]["value"]


def test_the_advice_gives_an_interval_that_holds_the_true_intercept():
    (result,) = finrate.wilson(OIL, fluid="Therminol 66", case=PLAIN, exponent=0.333)
    low, high = result["fit"]["intercept_interval"]
    assert low < 0.002 < high < 0.015
    assert not {"laminar-fit", "correlation-range"} & set(codes(result))
    assert result["runs"][0]["reynolds"] == pytest.approx(4 * 0.05 / (pi * 0.018 * VISCOSITY), 1e-3)


def test_a_turbulent_exponent_that_is_typed_gets_a_plain_warning(cli):
    outcome = cli("wilson", OIL, "--fluid=Therminol 66", "--exponent=0.8", "--strict")
    assert outcome.status == 0
    assert "the flow is laminar" in outcome.err


def test_turbulent_water_is_left_alone_and_an_unknown_fluid_is_said_to_be_unchecked():
    assert "laminar-fit" not in codes(finrate.wilson(RUNS)[0])
    (unnamed,) = finrate.wilson(OIL, specific_heat="1730 J/kg K")
    assert "not checked" in unnamed["assumptions"]["exponent"]["value"]
