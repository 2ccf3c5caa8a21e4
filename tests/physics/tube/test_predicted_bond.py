from math import pi

import numpy as np
import pytest

import finrate
from finrate.inputs.case.build import load_case
from finrate.inputs.document.reading import read_document
from finrate.physics.fluids import air
from finrate.physics.rating import rate_case
from finrate.physics.tube.shrink_fit import shrink_fit
from tests.support import (
    CASES,
    HOT_BOND,
    PSI,
    REPORT_34,
    US_COEFFICIENT,
    changed,
    numbers,
    random_case,
    warned,
)


def bond(**changes):
    return finrate.rate(HOT_BOND, set={key.replace("__", "."): v for key, v in changes.items()})[
        "bond"
    ]


def lame(rings, pressure, strains):
    """Growth of the bore of concentric rings: u = A r + B/r in each, matched at each joint.

    A ring is (inner, outer, modulus, Poisson's ratio).
    """

    def stress(n, r):
        modulus, nu = rings[n][2:]
        row = np.zeros(2 * len(rings))
        row[2 * n : 2 * n + 2] = modulus / (1 - nu), -modulus / (1 + nu) / r**2
        return row, modulus / (1 - nu) * strains[n]

    rows, known = zip(stress(0, rings[0][0]), stress(len(rings) - 1, rings[-1][1]), strict=True)
    rows, known = list(rows), [known[0] - pressure[0], known[1] - pressure[1]]
    if len(rings) == 2:
        r = rings[0][1]
        (inner, a), (outer, b) = stress(0, r), stress(1, r)
        rows += [inner - outer, np.array([r, 1 / r, -r, -1 / r]) * 1e11]
        known += [a - b, 0]
    a, b = np.linalg.solve(rows, known)[:2]
    return lambda r: a * r + b / r


def random_predicted(count):
    rng = np.random.default_rng(5)
    cases = [case for case in (random_case(rng) for _ in range(count)) if case.pop("bond", None)]
    for case in cases:
        by_pressure = rng.random() < 0.5
        case["bond"] = (
            {"contact_pressure": rng.uniform(0, 8000)}
            if by_pressure
            else {"release_temperature": rng.uniform(50, 150)}
        )
    return cases


def test_the_fit_agrees_with_lame():
    for case in random_predicted(20):
        tube = load_case(read_document(case)).case.tube
        fit, fins, inner, root = (
            shrink_fit(tube),
            tube.fins,
            tube.inside_diameter / 2,
            tube.root_diameter / 2,
        )
        ring = (inner, root, tube.metal.youngs_modulus, tube.metal.poisson_ratio)
        discs = (
            root,
            fins.diameter / 2,
            fins.metal.youngs_modulus * fins.density * fins.thickness,
            fins.metal.poisson_ratio,
        )
        shell, core = [discs], [ring]
        if tube.liner:
            shell, core = (
                [ring, discs],
                [
                    (
                        tube.bore / 2,
                        inner,
                        tube.liner.metal.youngs_modulus,
                        tube.liner.metal.poisson_ratio,
                    )
                ],
            )
        give = lame(shell, (1e6, 0), [0, 0])(fit.radius) - lame(core, (0, 1e6), [0])(fit.radius)
        assert fit.compliance * 1e6 == pytest.approx(give)
        made_at = tube.bond.fabrication_temperature
        strains = [tube.metal.strain(made_at, 450), fins.metal.strain(made_at, 400)][-len(shell) :]
        assert fit.loosening(made_at, 450, 400) == pytest.approx(
            lame(shell, (0, 0), strains)(fit.radius)
        )


def test_the_calibration_is_met():
    pressed = bond(bond__contact_pressure=400, inside__temperature=70, outside__temperature=70)
    assert (pressed["contact_pressure"], pressed["resistance"]) == pytest.approx((400, 0.00005))
    assert bond(inside__temperature=207, outside__temperature=207)["resistance"] == pytest.approx(
        0.0002
    )


@pytest.mark.parametrize(("film", "printed"), [(5, 0.003), (10, 0.002)])
def test_the_books_hot_cases(film, printed):
    result = bond(outside__film_coefficient=film)
    assert result["resistance"] == pytest.approx(printed, rel=0.15)
    assert 0.10 <= result["share"] <= 0.25


def test_resistance_is_continuous_through_the_loss_of_contact():
    release = bond(outside__temperature=100)["release_inside_temperature"]
    before, after = (
        bond(outside__temperature=100, inside__temperature=release + step) for step in (-1e-4, 1e-4)
    )
    assert before["contact_pressure"] > 0 == before["gap"]
    assert after["gap"] > 0 == after["contact_pressure"]
    assert (before["resistance"], after["resistance"]) == pytest.approx((0.0002, 0.0002), rel=1e-4)


@pytest.mark.parametrize("temperature", [-100, 70, 300, 900])
def test_like_metals_at_one_temperature_never_open(temperature):
    result = bond(
        liner__material="aluminum-3003",
        bond__contact_pressure=400,
        inside__temperature=temperature,
        outside__temperature=temperature,
    )
    assert (result["gap"], result["contact_pressure"]) == pytest.approx((0, 400))


def test_the_result_satisfies_its_own_equations():
    states = set()
    for case in random_predicted(80):
        result, tube = finrate.rate(case), load_case(read_document(case)).case.tube
        t, found, fit = (
            {k: v + 273.15 for k, v in result["temperatures"].items()},
            result["bond"],
            shrink_fit(tube),
        )
        jump = found["resistance"] * result["heat_per_length"] / (pi * tube.pressure_tube_diameter)
        assert t["bond_inner"] - t["bond_outer"] == pytest.approx(jump, abs=1e-9)
        fins = t["outside_fluid"] + result["fin"]["efficiency"] * (
            t["fin_base"] - t["outside_fluid"]
        )
        lost = fit.loosening(
            (t["bond_inner"] + t["inside_wall"]) / 2, (t["fin_base"] + t["bond_outer"]) / 2, fins
        )
        assert found["contact_pressure"] * fit.compliance - found["gap"] == pytest.approx(
            fit.initial_interference - lost, abs=1e-13
        )
        law = 0.0002 / US_COEFFICIENT / (1 + 3 * (found["contact_pressure"] / (400 * PSI)) ** 0.95)
        law += found["gap"] / air.conductivity((t["bond_inner"] + t["bond_outer"]) / 2)
        assert found["resistance"] == pytest.approx(law)
        states.add((found["gap"] > 0, result["heat_per_length"] > 0))
    assert len(states) == 4


@pytest.mark.campaign
@pytest.mark.parametrize("method", ["data-book", "bessel", "2d"])
def test_a_predicted_resistance_given_back_yields_the_same_u(method):
    for case in random_predicted(8):
        case = changed(case, method={"fin_efficiency": method})
        predicted = finrate.rate(case)
        fixed = finrate.rate(case, set={"bond.resistance": predicted["bond"]["resistance"]})
        assert fixed["overall_coefficient"] == pytest.approx(
            predicted["overall_coefficient"], rel=1e-9
        )


def test_of_several_steady_states_the_worst_is_reported():
    settings = {
        "outside.temperature": "400",
        "inside.temperature": "72",
        "inside.film_coefficient": "2100",
        "bond.contact_pressure": "1400",
    }
    case = REPORT_34 / "tubes/bimetal-0.03.yaml"
    predicted = rate_case(load_case(read_document(str(case), settings)).case).tube.predicted
    trials = np.geomspace(1e-7, 1e-1, 20001)
    crossings = trials[1:][np.diff(predicted.problem.response(trials).resistance > trials)]
    assert len(crossings) == 3
    assert (predicted.lower_solution, predicted.contact.resistance) == pytest.approx(
        crossings[[0, 2]], rel=1e-3
    )
    assert warned(finrate.rate(case, set=settings), "more than one steady state")


def test_fins_inherit_the_tubes_metal_only_if_they_could_be_it():
    assert bond(fins__conductivity=117) == pytest.approx(bond())
    with pytest.raises(finrate.InputError, match=r"fins\.material"):
        bond(fins__conductivity=220)
    assert "mass_per_length" not in finrate.rate(
        HOT_BOND, set={"fins.conductivity": 220, "bond.resistance": 0}
    )


def test_a_metal_of_ones_own():
    own = {
        "liner.material": None,
        "liner.expansion_coefficient": "12 ppm/K",
        "liner.youngs_modulus": "207 GPa",
        "liner.poisson_ratio": 0.3,
    }
    overridden = finrate.rate(HOT_BOND, set={"liner.expansion_coefficient": "12e-6 /K"})
    assert numbers(finrate.rate(HOT_BOND, set=own)["bond"]) == pytest.approx(
        numbers(overridden["bond"])
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"inside.temperature": None}, "needs both fluid temperatures"),
        ({"liner.material": None}, "liner.youngs_modulus"),
        ({"liner.material": "aluminum-3003"}, "do not loosen"),
        ({"bond.release_temperature": 20}, "do not loosen"),
    ],
)
def test_what_a_prediction_needs(changes, words):
    with pytest.raises(finrate.InputError, match=words):
        finrate.rate(HOT_BOND, set=changes)


def test_service_limits_and_the_table(cli):
    wrapped = CASES / "tubes/wrapped-fins.yaml"
    assert warned(finrate.rate(wrapped, set={"inside.temperature": 300}), "wrapped", "150 °C")
    assert not finrate.rate(
        wrapped, set={"inside.temperature": 300, "fins.attachment": "embedded"}
    )["warnings"]
    assert "an estimate: open by" in cli("rate", HOT_BOND).out
    assert "an estimate: in contact at" in cli("rate", HOT_BOND, "--set=inside.temperature=150").out
