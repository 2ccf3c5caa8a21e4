import ht
import numpy as np
import pytest
from scipy.integrate import solve_ivp

import finrate
from finrate.physics.tube import fins
from finrate.physics.tube.fin_series import Series
from finrate.physics.tube.fins import FinShape
from tests.support import BOOK, CASES, warned


def by_shooting(m, ratio, taper, tip_allowance):
    """The fin equation, integrated from the tip to the base."""

    def slopes(x, state):
        width, thickness = 1 + (ratio - 1) * x, 1 + taper * (0.5 - x)
        return [-state[1] / (width * thickness), -(m**2) * width * state[0]]

    start = [1.0, m**2 * tip_allowance * ratio]
    base, heat = solve_ivp(slopes, (1, 0), start, rtol=1e-11, atol=1e-13).y[:, -1]
    return heat / base / (m**2 * ((1 + ratio) / 2 + tip_allowance * ratio)), 1 / base


def test_bessel_agrees_with_ht():
    rng = np.random.default_rng(2)
    root, height, thickness, k, h = rng.uniform(
        [0.01, 0.002, 2e-4, 15, 5], [0.05, 0.02, 1e-3, 400, 3000], (200, 5)
    ).T
    shape = FinShape(fins.fin_parameter(height, 1 / h, k, thickness), 1 + 2 * height / root)
    theirs = [
        ht.fin_efficiency_Kern_Kraus(*each)
        for each in zip(root, root + 2 * height, thickness, k, h, strict=True)
    ]
    assert fins.profile_bessel(shape).efficiency == pytest.approx(theirs, rel=1e-10)


def test_every_exact_method_agrees_with_shooting():
    rng = np.random.default_rng(3)
    for m, ratio, taper, tip in rng.uniform([0.05, 1.05, -0.5, 0], [6, 4, 1.7, 0.1], (25, 4)):
        tapered, even = FinShape(m, ratio, taper, tip), FinShape(m, ratio, 0.0, tip)
        assert fins.profile_galerkin(tapered) == pytest.approx(by_shooting(*tapered), rel=1e-5)
        assert fins.profile_bessel(even) == pytest.approx(by_shooting(*even), rel=1e-8)
        small = min(m, 4 * (ratio - 1) / ratio)
        series = Series(small, ratio)
        assert (series.efficiency, series.tip_ratio) == pytest.approx(
            by_shooting(small, ratio, 0, 0), rel=1e-8
        )


@pytest.mark.parametrize("m", [1e-4, 0.5, 30, 5000])
def test_a_plane_fin_is_tanh_m_over_m(m):
    assert fins.profile_exact(FinShape(m, 1.0)).efficiency == pytest.approx(
        np.tanh(m) / m, rel=1e-8
    )


def test_bessel_does_not_overflow():
    # A long fin is a plane one as wide as its base: Φ → 2 / (m (1 + ratio)).
    assert fins.profile_bessel(FinShape(1e6, 2.0)).efficiency == pytest.approx(2 / 3e6, rel=1e-5)


@pytest.mark.parametrize(
    ("m", "shortfall", "within"),
    [(0.5, 0.1, 0.05), (1, 1.7, 0.2), (1.5, 6, 0.5), (2, 12, 0.6), (3, 25, 1)],
)
def test_shortfall_of_equation_4_1(m, shortfall, within):
    exact = fins.profile_bessel(FinShape(m, 1.875)).efficiency
    assert 100 * (1 - fins.efficiency_data_book(m, 1.875) / exact) == pytest.approx(
        shortfall, abs=within
    )


@pytest.mark.parametrize(
    ("name", "method", "expected"),
    [
        ("example", "data-book", "0.91891"),
        ("example", "bessel", "0.919515"),
        ("copper-nickel", "data-book", "0.728"),
        ("high-coefficient", "data-book", "0.850"),
        ("high-coefficient", "bessel", "0.8525"),
        ("tapered", "bessel", "0.92952"),
    ],
)
def test_check_values(name, method, expected):
    result = finrate.rate(CASES / f"data-book/{name}.yaml", set={"method.fin_efficiency": method})
    assert f"{result['fin']['efficiency']:.{len(expected) - 2}f}" == expected


def test_a_poor_approximation_is_warned_of_with_the_exact_value():
    exact = ht.fin_efficiency_Kern_Kraus(1 / 12, 1.875 / 12, 0.015 / 12, 110, 200)
    assert warned(
        finrate.rate(BOOK, set={"outside.film_coefficient": 200}), "equation 4.1", f"{exact:.4f}"
    )
    assert finrate.rate(BOOK)["warnings"] == []


def test_arrays_give_what_numbers_give():
    m, taper = np.array([[0.3], [2.0], [40.0]]), np.array([0.0, 0.8])
    together = fins.profile_exact(FinShape(m, 2.0, taper)).efficiency
    apart = [[fins.profile_exact(FinShape(a, 2.0, b)).efficiency for b in taper] for a in m[:, 0]]
    assert together == pytest.approx(np.array(apart), rel=1e-9)
