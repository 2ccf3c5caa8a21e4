"""The rows of a pass share a pressure drop, not a flow."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import finrate
from finrate.physics.bundle.rows import vapour_to_stop_backflow
from tests.plants import between, law
from tests.support import COOLER, TRIALS, codes, share_evenly, warned

COOLERS = TRIALS / "coolers"
CHOKED = COOLERS / "choked-oil.yaml"


def choked(air, rows=4, passes=1, **more):
    changes = {"outside.temperature": air, "bundle.rows": rows, "bundle.passes": passes}
    return finrate.rate(CHOKED, set=changes | more)


# From an independent cell model, with 64/Re and no header losses.
@pytest.mark.parametrize(
    ("air", "rows", "passes", "kilowatts", "leaving", "share"),
    [
        (30, 4, 1, 371.4, 47.6, 0.83),
        (-10, 4, 1, 258, -10, 0.05),
        (-10, 4, 2, 623.8, 26.7, 0.97),
        (-10, 6, 2, 556, -10, 0.07),
    ],
)
def test_check_values(air, rows, passes, kilowatts, leaving, share):
    result = choked(air, rows, passes)
    first = result["bundle"]["by_row"][0]
    assert result["bundle"]["duty"] == pytest.approx(1e3 * kilowatts, rel=0.006)
    assert first["inside_outlet_temperature"] == pytest.approx(leaving, abs=0.3)
    assert first["flow_share"] == pytest.approx(share, abs=0.01)
    assert ("rows-clog" in codes(result)) == (share < 0.5)
    assert result["verdict"]["sound"] == (share > 0.5)


def test_the_cure_that_is_offered_works():
    assert "--set bundle.passes=4" in choked(-10)["warnings"][1]
    assert "rows-clog" not in codes(choked(-10, passes=4))


@pytest.mark.parametrize("passes", [1, 2])
def test_water_hardly_moves(monkeypatch, passes):
    def duty():
        return finrate.rate(COOLER, set={"bundle.passes": passes})["bundle"]["duty"]

    at_one_drop = duty()
    share_evenly(monkeypatch)
    assert at_one_drop == pytest.approx(duty(), rel=1e-4)


@pytest.mark.campaign
@law
@given(
    between(-35, 35),
    st.sampled_from([(2, 1), (4, 1), (4, 2), (6, 2), (5, 3), (8, 2)]),
    between(0.5, 25),
    between(0.02, 3),
)
def test_a_thick_oil_is_always_rated_and_is_not_sound_if_a_row_starves(air, size, flow, thick):
    viscosity = f"{{40 C: {190 * thick} cP, 100 C: {16 * thick**0.6} cP}}"
    own = {"inside.mass_flow": flow, "inside.properties.viscosity": viscosity}
    result = choked(air, *size, **own, **{"inside.film_coefficient": None})
    shares = np.array([row["flow_share"] for row in result["bundle"]["by_row"]])
    assert shares.mean() == pytest.approx(1)
    assert ("rows-clog" in codes(result)) == (shares.min() < 0.5)


def test_a_sweep_clogs_where_its_single_ratings_do():
    for point, air in zip(
        finrate.sweep(CHOKED, "outside.temperature=-10,10,30"), (-10, 10, 30), strict=True
    ):
        assert point["bundle"]["duty"] == pytest.approx(choked(air)["bundle"]["duty"], rel=1e-3)


def test_a_viscosity_far_beyond_its_data_is_serious():
    cold = finrate.rate(COOLERS / "cold-oil.yaml")
    assert "viscosity-unknown" in codes(cold)
    assert not cold["verdict"]["sound"]
    assert finrate.rate(COOLERS / "cold-oil.yaml", set={"outside.temperature": 25})["verdict"][
        "sound"
    ]
    known = {"inside.properties.viscosity": "{-10 C: 1300 cSt, 40 C: 46 cSt, 100 C: 6.8 cSt}"}
    assert finrate.rate(COOLERS / "cold-oil.yaml", set=known)["verdict"]["sound"]
    slow = {"outside.temperature": 0, "inside.volume_flow": "60 L/min"}
    assert warned(finrate.rate(COOLERS / "cold-oil.yaml", set=slow), "the liquid reaches", "guess")


def test_the_vapour_that_stops_backflow():
    needed = vapour_to_stop_backflow(np.array([869, 575, 368, 231]), 869)
    assert needed == pytest.approx([0, 186, 306, 382], abs=0.6)


AIR_IN_IT = {"inside.composition": "{H2O: 99.95 %, air: 0.05 %}"}
SUMMER, ABOVE_VACUUM = {"outside.temperature": 20}, {"inside.pressure": "2 bara"}
VENTED = {"inside.mass_flow": 5, "bundle.allowed_vapour": 0.9} | ABOVE_VACUUM


@pytest.mark.parametrize(
    ("changes", "found"),
    [
        ({}, ["dead-zone"]),
        (ABOVE_VACUUM, ["dead-zone"]),
        (SUMMER, ["backflow"]),
        (SUMMER | ABOVE_VACUUM | AIR_IN_IT, ["backflow"]),
        (SUMMER | ABOVE_VACUUM, []),
        ({"bundle.rows": 1}, []),
        (ABOVE_VACUUM | {"bundle.passes": 4}, []),
        (VENTED, []),
    ],
)
def test_a_dead_zone_matters_only_with_cold_air_or_a_gas(changes, found):
    result = finrate.rate(COOLERS / "vacuum-steam.yaml", set=changes)
    assert [code for code in codes(result) if code in ("dead-zone", "backflow")] == found
    assert result["verdict"]["sound"] == ("dead-zone" not in found)
    assert not found or warned(result, "row 1 condenses more")
