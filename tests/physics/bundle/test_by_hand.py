"""Small steps of a bundle's rating, each against a calculation by hand."""

from math import exp, pi

import pytest

import finrate
from finrate.inputs.case.build import load_case
from finrate.inputs.document.reading import read_document
from finrate.physics.bundle.inside.two_phase import condensing, with_liquid_cooled
from finrate.physics.bundle.outside.films import CORRELATIONS
from finrate.physics.bundle.outside.wet_fins import Damp
from finrate.physics.bundle.solver.exchanger import Cooler
from finrate.physics.model import Properties
from tests.physics.tube.test_serrated import gap
from tests.support import COOLER, STARTERS, TRIALS, refusal

VAPOUR, LIQUID = Properties(30, 2000, 1e-5, 0.02), Properties(480, 2800, 9e-5, 0.09)


def case_of(path):
    return load_case(read_document(str(path))).case


def test_the_allowance_for_guards_goes_as_the_square_of_the_fans_speed():
    result = finrate.rate(COOLER, units="si", set={"fans.allowance": "80 Pa", "fans.speed": "50 %"})
    over_the_bundle = result["fans"]["static_pressure"] - result["bundle"]["outside_pressure_drop"]
    assert over_the_bundle == pytest.approx(20)


def test_shahs_nusselt_number():
    tube = case_of(TRIALS / "bundle.yaml").tube
    reynolds, prandtl = 4 * 0.1 / (pi * tube.bore * 9e-5), 2800 * 9e-5 / 0.09
    factor = 0.5**0.8 + 3.8 * 0.5**0.76 * 0.5**0.04 / 0.3**0.38
    flow = condensing(0.1, tube, (VAPOUR, LIQUID), 0.5, 0.3)
    assert flow.nusselt == pytest.approx(0.023 * reynolds**0.8 * prandtl**0.4 * factor)


def test_heat_that_cools_the_liquid_meets_the_liquids_film():
    flow = condensing(0.1, case_of(TRIALS / "bundle.yaml").tube, (VAPOUR, LIQUID), 0.02, 0.3)
    cooled = with_liquid_cooled(flow, liquid_alone=500.0, sensible=0.4)
    assert 1 / cooled.coefficient == pytest.approx(0.6 / flow.coefficient + 0.4 / 500)


@pytest.mark.parametrize(
    ("staggered", "c5"),
    [
        (True, 0.7 + (0.7 - 0.8 * exp(-0.15 * 2**2)) * exp(-90 / 107)),
        (False, 1.1 - (0.75 - 1.5 * exp(-0.7 * 2)) * exp(-2 * 90 / 107)),
    ],
)
def test_escoas_factor_for_two_rows(staggered, c5):
    law = CORRELATIONS["escoa"].law(gap(50.8, 15, 1.5, 197, 107, 90, 2, staggered, True))
    assert {name: value for name, value, _ in law.ratios}["C5"] == pytest.approx(c5)


def test_a_gas_that_is_dried_loses_its_steams_heat_capacity():
    damp = Damp(Cooler(case_of(STARTERS / "economiser.yaml")).air)
    steam = damp.ratio / (1 + damp.ratio)  # by mass
    lost = 1 - damp.capacity(0.0, specific_heat=1100.0)
    assert lost == pytest.approx(steam * 1870 / 1100, rel=0.02)


def test_a_drop_that_leaves_under_a_twentieth_of_the_pressure_is_refused():
    oil = {"density": 900, "specific_heat": 2000, "viscosity": "20 cP", "conductivity": 0.13}
    case = {f"inside.properties.{name}": value for name, value in oil.items()}
    case |= {"inside.temperature": "60 C", "inside.mass_flow": "30 kg/s"}
    drop = finrate.rate(TRIALS / "bundle.yaml", set=case)["bundle"]["inside_pressure_drop"]
    assert finrate.rate(TRIALS / "bundle.yaml", set=case | {"inside.pressure": f"{drop / 0.93} Pa"})
    assert "cannot pass" in refusal(
        TRIALS / "bundle.yaml", case | {"inside.pressure": f"{drop / 0.97} Pa"}
    )
