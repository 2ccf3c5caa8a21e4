import numpy as np
import pytest

from finrate.reports.render.steps import Steps


@pytest.mark.parametrize(
    ("formula", "numbers"),
    [
        ("a b", "2 × (-3)"),
        ("(π/2)(a² − b²) a", "(π/2) × (2² − (-3)²) × 2"),
        ("a √(1 + a) / ln(a)", "2 × √(1 + 2) / ln(2)"),
        ("4 a |b − a| |a|", "4 × 2 × |(-3) − 2| × |2|"),
        ("a^0.8 a_1, where a is anything", "2^0.8 × 7"),
    ],
)
def test_numbers_are_put_into_a_formula_by_their_symbols(formula, numbers):
    steps = Steps("SI", run=1)
    steps.let(a=2.0, b=-3.0, a_1=np.array([5.0, 7.0]))
    steps.add("", f"c = {formula}", 1.0)
    assert steps[0].lines == [formula, numbers, "1"]


def test_a_formula_in_words_has_no_numbers_and_its_result_is_used_again():
    steps = Steps("SI")
    steps.let(a=2.0)
    steps.add("", "c = a mean of the cells", 4.0)
    steps.add("", "d = c / a", 2.0)
    assert [each.lines for each in steps] == [["a mean of the cells", "4"], ["c / a", "4 / 2", "2"]]


def test_with_units_a_division_stands_apart_and_a_negative_is_bracketed():
    steps = Steps("SI")
    steps.let("air_pressure_drop", a=4.0, b=-3.0)
    steps.let("density", ρ=2.0, σ=1.0)
    steps.add("", "c = a σ/ρ + b", -1.0, "air_pressure_drop")
    assert steps[0].lines[1] == "4 Pa × 1 kg/m³ / 2 kg/m³ + (-3 Pa)"
