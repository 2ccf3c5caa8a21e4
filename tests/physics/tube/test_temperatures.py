"""Each temperature and area of the network, against a calculation by hand."""

from math import pi

import pytest

import finrate
from finrate.inputs.case.build import load_case
from finrate.inputs.document.reading import read_document
from finrate.physics.rating import rate_case
from finrate.physics.tube.geometry import planar_areas
from tests.support import INCH, LINED


def test_the_wall_is_behind_the_inside_film_and_its_fouling():
    result = finrate.rate(LINED)
    flux = result["heat_per_length"] / (pi * (1 - 2 * 0.083) / 12)  # on the bore, in Btu/hr ft²
    assert result["temperatures"]["inside_deposit"] == pytest.approx(400 - flux / 300)
    assert result["temperatures"]["inside_wall"] == pytest.approx(400 - flux * (1 / 300 + 0.001))


def test_the_surface_efficiency_is_the_heat_over_that_of_a_surface_all_at_the_base():
    result = finrate.rate(LINED)
    driving = result["temperatures"]["fin_base"] - 100
    ideal = result["areas"]["outside"] * driving / (1 / 8 + 0.002)
    assert result["fin"]["surface_efficiency"] == pytest.approx(result["heat_per_length"] / ideal)


def test_a_fin_conducts_midway_between_its_base_and_its_mean():
    tube = rate_case(load_case(read_document(str(LINED))).case).heated
    at = tube.temperatures
    mean = at.outside_fluid + tube.fin.efficiency * (at.fin_base - at.outside_fluid)
    of_the_fin, _, _ = tube.metal_temperatures
    assert of_the_fin == pytest.approx((at.fin_base + mean) / 2)


def test_a_planar_tube_is_as_wide_as_the_roots_circumference():
    areas = planar_areas(load_case(read_document(str(LINED))).case.tube)
    width = pi * 1.08 * INCH
    assert areas.inside == pytest.approx(width)
    assert areas.fin == pytest.approx(width * 9 * 2 * 0.46)
