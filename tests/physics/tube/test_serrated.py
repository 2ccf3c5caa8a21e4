from math import pi, tanh

import numpy as np
import pytest
from scipy.integrate import solve_bvp

import finrate
from finrate.physics.bundle.outside.films import CORRELATIONS
from finrate.physics.bundle.outside.friction import FRICTIONS
from finrate.physics.bundle.outside.passage import Passage
from tests.support import changed, codes, refusal, warned

# Ganapathy's example E.10.
TUBE = {
    "units": "SI",
    "tube": {
        "conductivity": 34.89,
        "mass_density": 7850,
        "root_diameter": 50.8,
        "inside_diameter": 44,
    },
    "fins": {"height": 15, "thickness": 1.5, "density": 197, "segment_width": 4},
    "outside": {"film_coefficient": 28.99},
}
BANK = changed(
    TUBE,
    tube={"finned_length": "3 m"},
    bundle={"layout": "inline", "transverse_pitch": 107, "longitudinal_pitch": 90},
) | {
    "outside": {"temperature": 250, "face_velocity": 8},
    "inside": {"fluid": "water", "temperature": 120, "pressure": "20 bara", "velocity": 1},
}
WHOLE = changed(BANK, bundle={"rows": 8, "passes": 8, "tubes_per_row": 10})


def gap(root, height, thickness, density, across, along, rows, staggered, serrated):
    sizes = root, 1e3 / density - thickness, height, thickness
    return Passage(*sizes, 0, across, along, 0, 0, False, staggered, serrated, True, rows)


def test_ganapathys_serrated_tube():
    result = finrate.rate(TUBE)
    assert result["areas"]["fin"] == pytest.approx(1.343, rel=1e-3)
    assert result["fin"]["efficiency"] == pytest.approx(0.896, abs=5e-3)
    metal = pi * 0.0508 * 0.015 * 0.0015 * 197 + pi / 4 * (0.0508**2 - 0.044**2)
    assert result["mass_per_length"] == pytest.approx(7850 * metal)
    law = CORRELATIONS["escoa"].law(gap(50.8, 15, 1.5, 197, 107, 90, 56, False, True))
    assert law.constant * 22193 ** (law.exponent - 1) == pytest.approx(0.00435, rel=2e-3)
    assert [each[1] for each in law.ratios[:2]] == pytest.approx([0.4516, 0.9605], rel=2e-3)


def test_check_values_of_escoa_and_weierman():
    holfeld = gap(31.75, 18, 1, 277, 69.75, 60.4, 8, True, True)
    colburn = CORRELATIONS["escoa"].law(holfeld).nusselt(19196, 1) / 19196
    assert colburn == pytest.approx(0.00619, rel=3e-3)
    assert FRICTIONS["weierman"].factor(holfeld, 20380) == pytest.approx(0.291, rel=3e-3)
    in_line = gap(38, 16, 1, 150, 80, 90, 8, False, False)
    assert FRICTIONS["weierman"].factor(in_line, 15000) == pytest.approx(0.1164, rel=2e-3)


@pytest.mark.parametrize("cut", [0.003, 0.011, 0.01499])
def test_a_partly_cut_fin_by_solving_its_ring(cut):
    h, k, y, w, inner, outer = 90, 34.89, 0.0015, 0.004, 0.0254, 0.0404 - cut
    m = (2 * h * (y + w) / (k * y * w)) ** 0.5 * cut
    segments = 2 * pi * outer * (2 * cut * (w + y) + y * w) / w
    load = h * segments * tanh(m) / m / (k * y * 2 * pi * outer)
    radii = np.linspace(inner, outer, 30)
    ring = solve_bvp(
        lambda r, t: [t[1], 2 * h / (k * y) * t[0] - t[1] / r],
        lambda a, b: [a[0] - 1, b[1] + load * b[0]],
        radii,
        np.ones((2, 30)),
        tol=1e-7,
    )
    area = segments + 2 * pi * (outer**2 - inner**2)
    case = changed(TUBE, fins={"segment_height": 1e3 * cut}, outside={"film_coefficient": h})
    result = finrate.rate(case)
    assert result["areas"]["fin"] == pytest.approx(197 * area)
    heat = -k * y * 2 * pi * inner * ring.y[1, 0]
    assert result["fin"]["efficiency"] == pytest.approx(heat / (h * area), rel=1e-5)


def test_a_sweep_of_the_cut_passes_smoothly_to_the_root():
    near, whole = finrate.sweep(TUBE, "fins.segment_height=14.999,15")
    assert near["fin"]["efficiency"] == pytest.approx(whole["fin"]["efficiency"], rel=1e-4)


@pytest.mark.parametrize("case", [BANK, WHOLE])
def test_the_defaults_and_the_fins_temperature(case):
    result = finrate.rate(case)
    assert (result["air"]["correlation"], list(result["air"]["estimates"])) == ("escoa", ["escoa"])
    assert result["films"]["outside"] == pytest.approx(
        result["air"]["estimates"]["escoa"], rel=0.01
    )
    assert warned(finrate.rate(case, set={"outside.correlation": "ganguli"}), "solid ones only")


def test_escoas_film_goes_as_the_root_of_the_temperatures_in_line():
    hot, even = (
        finrate.rate(BANK, set={"inside.temperature": t, "inside.pressure": "60 bara"})
        for t in (120, 249.99)
    )
    ratio = 523.15 / (hot["temperatures"]["outside_surface"] + 273.15)
    assert hot["films"]["outside"] / even["films"]["outside"] == pytest.approx(ratio**0.5, rel=1e-4)


def test_a_solid_in_line_bank_has_weiermans_friction_and_a_spread():
    result = finrate.rate(
        WHOLE, set={"fins.segment_width": None, "method.fin_efficiency": "bessel"}
    )
    assert (result["air"]["friction"], result["air"]["correlation"]) == ("weierman", "ganguli")
    assert result["air"]["spread"] > 0
    assert "correlation-range" not in codes(result)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fins.segment_height": 16}, "deeper than"),
        ({"fins.segment_width": "4 m"}, "wider than"),
        ({"fins.segment_width": None, "fins.segment_height": 9}, "fins.segment_width"),
        ({"method.fin_efficiency": "2d"}, "solid fins"),
        ({"bond.contact_pressure": 5}, "solid fins"),
        ({"fins.root_thickness": 2, "fins.tip_thickness": 1}, "solid fins"),
    ],
)
def test_what_serrated_fins_cannot_take(changes, words):
    assert words in refusal(BANK, changes)


def test_the_field_says_so_and_the_sheet_shows_the_cut(cli, write, tmp_path):
    case = write("c.yaml", str(changed(WHOLE, fins={"segment_height": 10})))
    assert "serrated" in cli("field", case).err
    assert cli("rate", case, "--report", tmp_path / "s.html").status == 0
    page = (tmp_path / "s.html").read_text("utf-8")
    assert "cut 10 mm deep" in page
    assert "Their efficiency" in page


def test_a_method_that_does_not_apply_is_said_not_to():
    notes = finrate.rate(BANK, set={"method.fin_tip": "convecting"})["notes"]
    assert any("are not used" in note for note in notes)
