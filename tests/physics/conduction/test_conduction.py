import csv
from math import log, pi

import numpy as np
import pytest
from scipy.optimize import brentq

import finrate
from finrate.inputs.case.build import load_case
from finrate.inputs.document.reading import read_document
from finrate.physics.conduction import mesh, solution
from finrate.physics.conduction.heat_lines import heat_function
from finrate.physics.crowding import solve_field
from finrate.physics.model import Conditions
from tests.support import BOOK, CASES, LINED, changed, random_case

ANALYSES = {n: CASES / f"report-41/analysis-{n}.yaml" for n in (1, 2, 3)}


def case_of(path, settings=None):
    return load_case(read_document(str(path), settings)).case


@pytest.mark.parametrize(
    ("analysis", "planar", "heat", "temperatures", "efficiency", "ratio"),
    [
        (1, True, 3316.65, [227.82, 227.74, 227.24, 216.56], 0.9438, 0.9974),
        (2, True, 10796.3, [200.35, 200.08, 198.51, 166.28], 0.7785, 0.9919),
        (3, True, 3314.96, [227.82, 227.87, 227.16, 216.49], 0.9438, 0.9963),
        (1, False, 4506.27, [222.79, 222.68, 221.98, 209.27], 0.9224, 0.9962),
        (2, False, 12878.0, [190.81, 190.50, 188.53, 154.70], 0.7127, 0.9896),
        (3, False, 4513.66, [223.10, 223.16, 222.16, 209.44], 0.9224, 0.9946),
    ],
)
def test_check_rows(analysis, planar, heat, temperatures, efficiency, ratio):
    result = finrate.field(ANALYSES[analysis], planar=planar)
    assert result["heat_per_length"] == pytest.approx(heat, rel=2e-4)
    assert list(result["temperatures"].values()) == pytest.approx(temperatures, abs=0.05)
    assert (result["fin"]["efficiency"], result["heat_ratio"]) == pytest.approx(
        (efficiency, ratio), abs=1e-4
    )
    assert result["error_estimate"] <= 1e-4


def test_energy_balances_in_random_tubes():
    for seed in range(15):
        case = random_case(np.random.default_rng(seed))
        result, inside = finrate.field(case), case["inside"]
        area = finrate.rate(case)["areas"]["inside"]
        drop = inside["temperature"] - result["temperatures"]["inside_wall"]
        supplied = area * drop / (1 / inside["film_coefficient"] + inside["fouling"])
        assert result["heat_per_length"] == pytest.approx(supplied, rel=1e-6)
        assert 0.9 < result["heat_ratio"] < 1


def test_the_estimate_bounds_the_error():
    for changes in {}, {"tube.material": "stainless-304", "fins.material": "copper"}:
        field = solve_field(case_of(ANALYSES[2], changes))
        error = abs(field.conduction.conductance / field.refined().conduction.conductance - 1)
        assert error < field.conduction.error_estimate <= 1e-4


def test_fourth_order_convergence_on_a_smooth_problem():
    """A slab cooled on its side and end, against the series for its first eigenfunctions."""
    width, length, k, h = 1.0, 2.0, 1.0, 0.3

    def heat(cells):
        rows, columns = np.linspace(0, length, 4 * cells + 1), np.linspace(0, width, 2 * cells + 1)
        r, z = np.meshgrid(rows, columns, indexing="ij")
        part = mesh.MeshRegion("fin", k, 0, 4 * cells, 2 * cells)
        grid = mesh.MeshLines(r, z, np.ones_like(r), (part,))
        matrix, unknowns = solution._conduction_matrix(grid)
        surfaces = solution._Surfaces(grid, unknowns)
        supply = surfaces.film((0, slice(None)), h)
        matrix = matrix + supply + surfaces.film((slice(None), -1), h)
        fluid = np.zeros(surfaces.size)
        fluid[unknowns[0]] = np.cos(mode * columns)
        return fluid @ supply @ np.linalg.solve(matrix.toarray(), supply @ fluid)

    # With the fluid varying as one eigenfunction, that is the whole solution.
    mode = brentq(lambda x: x * np.tan(x * width) - h / k, 0, 1.5)
    norm = width / 2 + np.sin(2 * mode * width) / (4 * mode)
    exact = h * norm * h / (h + k * mode * np.tanh(mode * length))
    errors = np.array([abs(heat(cells) - exact) for cells in (2, 4, 8)])
    assert np.log2(errors[:-1] / errors[1:]) == pytest.approx([4, 4], abs=0.35)


def test_a_finless_composite_wall_with_a_bond():
    tube = case_of(LINED).tube
    stubs = tube.fins._replace(diameter=tube.root_diameter + 4e-7)
    field = solution.solve_conduction(
        tube._replace(fins=stubs), Conditions(500, 1e-4, 2000, 2e-4), 3e-4, 0.2, True
    )
    root, bond, bore = tube.root_diameter, tube.inside_diameter, tube.bore
    walls = (
        log(root / bond) / tube.metal.conductivity
        + log(bond / bore) / tube.liner.metal.conductivity
    )
    resistance = (1 / 500 + 1e-4) / root + 3e-4 / bond + (1 / 2000 + 2e-4) / bore + walls / 2
    assert field.conductance == pytest.approx(pi / resistance, rel=1e-4)


@pytest.mark.parametrize(
    "case", [LINED, CASES / "tubes/embedded-fins.yaml"], ids=["lined", "wound"]
)
@pytest.mark.parametrize(
    "taper", [{}, {"fins.root_thickness": "0.5 mm", "fins.tip_thickness": "0.25 mm"}]
)
def test_a_very_conductive_root_gives_the_one_dimensional_answer(case, taper):
    result = finrate.field(
        case, set={"tube.conductivity": 1e6, "fins.conductivity": "200 W/mK"} | taper
    )
    assert result["heat_ratio"] == pytest.approx(1, abs=1e-4)
    assert result["fin"]["efficiency"] == pytest.approx(
        result["fin"]["gardner_efficiency"], abs=1e-4
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"tube.material": "stainless-304", "outside.film_coefficient": 1500},
        {"tube.wall_thickness": 0.005},
        {"fins.thickness": 0.1095},
        {"fins.height": 0.03},
        {"tube.material": "stainless-304", "fins.material": "copper", "tube.wall_thickness": 0.005},
        {"fins.root_thickness": 0.05, "fins.tip_thickness": 0.001},
    ],
)
def test_hard_shapes_converge(changes):
    result = finrate.field(ANALYSES[2], set=changes)
    assert result["error_estimate"] <= 1e-4
    assert 0.3 < result["heat_ratio"] < 1.01


def test_an_unreached_tolerance_is_warned_of():
    field = solve_field(case_of(ANALYSES[2])).rating
    coarse = solution.solve_conduction(
        field.tube, field.conditions, 0.0, 0.9, True, refinements=(1, 2)
    )
    assert "short of" in coarse.warnings[0].text


def test_rate_shows_crowding_as_its_own_term():
    for seed in range(5):
        case = random_case(np.random.default_rng(seed))
        flat, solid = (
            finrate.rate(changed(case, method={"fin_efficiency": m})) for m in ("bessel", "2d")
        )
        assert solid["heat_per_length"] == pytest.approx(finrate.field(case)["heat_per_length"])
        terms = solid["resistances"]
        assert terms["total"] - terms["crowding"] == pytest.approx(flat["resistances"]["total"])


def test_the_dividing_adiabat_bounds_the_fins_heat():
    field = solve_field(case_of(ANALYSES[1])).refined().conduction
    wall = heat_function(field)[0][0]
    assert np.interp(field.divide, field.grid.z[0], wall) == pytest.approx(
        field.fin_share, abs=1e-3
    )
    # The wall is all but isothermal, so heat enters it evenly.
    assert field.divide / field.grid.z[0, -1] == pytest.approx(field.fin_share, abs=0.005)


def test_without_temperatures_the_rest_is_reported(cli, tmp_path):
    result = cli("field", BOOK, "--format=json", "--nodes", tmp_path / "n.csv").records[0]
    assert "heat_per_length" not in result
    assert result["one_dimensional"]["overall_coefficient"] == pytest.approx(7.06871, rel=1e-3)
    nodes = list(csv.DictReader((tmp_path / "n.csv").read_text().splitlines()))
    assert max(float(node["r [ft]"]) for node in nodes) == pytest.approx(1.875 / 24)
    assert all(0 < float(node["theta"]) < 1 for node in nodes)
    assert "inside.film_coefficient" in cli("field", CASES / "data-book/tapered.yaml").err
