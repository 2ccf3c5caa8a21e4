import pytest

import finrate
from tests.support import COOLER, LINED, TRIALS, codes, refusal, warned

HEATER, BARE = TRIALS / "steam-heater.yaml", TRIALS / "bare-units.yaml"
KEEP = {"inside.pressure": "5 barg"}


def test_a_dropped_pressure_is_named_by_every_route_and_the_advice_works(write):
    table = write("t.csv", "inside.temperature [C]\n200\n")

    def by_each_route(changes):
        yield finrate.rate(HEATER, set={"inside.temperature": "200 C"} | changes)
        yield from finrate.sweep(HEATER, "inside.temperature=200C", set=changes)
        yield from finrate.rate(HEATER, each=table, set=changes)

    for result in by_each_route({}):
        # Steam tables: water boils at 200 °C under 1.5549 MPa.
        assert result["bundle"]["inside_inlet_pressure"] == pytest.approx(1.5549e6, rel=1e-3)
        assert warned(result, "inside.pressure, 5 barg, is dropped", "'inside.pressure=5 barg'")
    for result in by_each_route(KEEP):
        assert result["bundle"]["duty"] == pytest.approx(1104e3, rel=0.01)
        assert codes(result).count("key-dropped") == 0
        assert not result["verdict"]["duty"]


def test_another_way_of_saying_the_same_is_no_loss():
    assert codes(finrate.rate(LINED, set={"fins.height": "0.5 in", "fins.pitch": "0.1 in"})) == []
    water = {"inside.fluid": "water", "bundle.required_duty": "15 MMBtu/hr"}
    assert warned(finrate.rate(BARE, set=water), "inside.properties.viscosity", "required_outlet")


def test_a_bare_number_in_an_unexpected_unit_warns(write):
    results = [
        finrate.rate(BARE, set={"inside.properties.viscosity": 0.51}),
        finrate.rate(BARE, set={"inside.properties.viscosity": "{100 F: 0.6, 250 F: 0.4}"}),
        *finrate.sweep(BARE, "inside.properties.viscosity=0.5,0.6"),
        *finrate.rate(BARE, each=write("t.csv", "inside.properties.viscosity\n0.51\n")),
    ]
    assert all(warned(each, "is read in lb/ft hr, not cP") for each in results)
    assert warned(finrate.rate(LINED, set={"tube.finned_length": 24}), "read in in, not ft")
    assert warned(finrate.rate(COOLER, set={"inside.volume_flow": 4000}), "not gpm")
    for fine in {"tube.finned_length": "24'"}, {"fins.height": 0.5}, {"fans.efficiency": 0.7}:
        assert "bare-number" not in codes(finrate.rate(BARE, set=fine))


def test_a_bare_limit_or_target_keeps_its_meaning_and_shows_it():
    points = list(
        finrate.sweep(BARE, "bundle.rows=4,6,8", where="bundle.outside_pressure_drop<=0.5")
    )
    assert len(points) == 3
    assert warned(points[0], "read in psi, not inH2O", "13.84 inH2O")  # 27.68 inH2O a psi
    solved = finrate.solve(COOLER, "tube.finned_length", "bundle.duty=2e6", units="si")
    assert warned(solved, "read in W, not kW")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("tube.outside_diameter", "tube.root_diameter"),
        ("tube.length", "tube.finned_length"),
        ("fins.type", "fins.attachment"),
        ("bundle.tube_count", "bundle.tubes"),
        ("bundle.pitch", "bundle.transverse_pitch"),
        ("bundle.duty", "bundle.required_duty"),
        ("inside.outlet_temperature", "bundle.required_outlet_temperature"),
    ],
)
def test_a_hint_names_the_key_that_was_meant(typed, meant):
    assert f"'{typed}'. Did you mean '{meant}'?" in refusal(TRIALS / "trade-names.yaml")


@pytest.mark.parametrize(
    "typed", ["inside.wall_temperature", "fins.max_height", "inside.outlet_pressure"]
)
def test_or_none(typed):
    assert "Did you mean" not in refusal(LINED, {typed: 1})
