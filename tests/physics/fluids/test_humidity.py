"""Every form of one humidity gives one result, and so does a flow on either basis."""

import pytest
from CoolProp.HumidAirProp import HAPropsSI
from hypothesis import assume, given
from hypothesis import strategies as st

import finrate
from finrate.physics.fluids import air, humid
from tests.plants import BARE_PLANT, ZERO, between, law
from tests.support import TRIALS, changed, codes, refusal

STREAMS = TRIALS / "streams"
BUNDLE = changed(BARE_PLANT, tube={"finned_length": "3 m"}, bundle={"rows": 4, "passes": 2})
BRINE = {"fluid": "55% MEG", "mass_flow": 8}


def forms(celsius, pascals, relative):
    """By CoolProp's humid air, which is over ice below freezing."""
    state = "T", celsius + ZERO, "P", pascals, "R", relative
    by_mole = HAPropsSI("Y", *state)
    return [
        {"humidity": relative},
        {"humidity_ratio": f"{1e3 * HAPropsSI('W', *state)} g/kg"},
        {"moisture": by_mole},
        {"dew_point": HAPropsSI("D", *state) - ZERO},
        {"wet_bulb": HAPropsSI("B", *state) - ZERO},
        {"composition": {"air": 1 - by_mole, "H2O": by_mole}},
    ]


def chilled(celsius, below, **outside):
    return BUNDLE | {
        "outside": {"temperature": celsius, "mass_flow": 8} | outside,
        "inside": BRINE | {"temperature": celsius - below},
    }


@pytest.mark.campaign
@law
@given(between(-20, 45), between(0.3, 1), between(5, 20), between(75e3, 105e3))
def test_every_form_outside(celsius, relative, below, pascals):
    cases = [
        chilled(celsius, below, pressure=pascals / 1e3, **form)
        for form in forms(celsius, pascals, relative)
    ]
    first, *others = (finrate.rate(case)["bundle"] for case in cases)
    dew = cases[3]["outside"]["dew_point"]
    for each in first, *others:
        assert each["outside_dew_point"] == pytest.approx(dew, abs=0.15)
        assert each["duty"] == pytest.approx(first["duty"], rel=0.005)


@pytest.mark.campaign
@law
@given(between(40, 150), between(3e5, 15e5), between(25, 38))
def test_every_form_inside(celsius, pascals, dew):
    share = HAPropsSI("Y", "T", dew + ZERO, "P", pascals, "R", 1)
    ways = [
        {"fluid": "air", "dew_point": dew},
        {"fluid": "air", "moisture": share},
        {"composition": {"air": 1 - share, "H2O": share}},
    ]
    own = {"temperature": celsius, "pressure": pascals / 1e3, "mass_flow": 0.5}
    case = BUNDLE | {"outside": {"temperature": 10, "mass_flow": 8}}
    first, *others = (finrate.rate(case | {"inside": own | way})["bundle"]["duty"] for way in ways)
    assert others == pytest.approx([first] * 2, rel=0.01)


@pytest.mark.campaign
@law
@given(between(-15, 35), between(2, 12))
def test_past_saturation_every_form_is_saturated_and_not_sound(celsius, more):
    saturated = finrate.rate(chilled(celsius, 10, humidity=1))
    assert "contradiction" not in codes(saturated)
    for form in forms(celsius + more, 101325, 1)[1:]:
        result = finrate.rate(chilled(celsius, 10, **form))
        assert result["bundle"]["duty"] == pytest.approx(saturated["bundle"]["duty"], rel=0.003)
        assert "contradiction" in codes(result)
        assert not result["verdict"]["sound"]


@pytest.mark.campaign
@law
@given(between(0.01, 0.3), st.sampled_from(["inside", "outside"]), st.booleans())
def test_a_dry_flow_is_its_wet_one(share, side, as_composition):
    assume(side == "outside" or not as_composition or share < 0.05)
    water = {"fluid": "air", "moisture": share}
    if as_composition:
        water = {"composition": {"air": 1 - share, "H2O": share}}
    case = BUNDLE | {
        "outside": {"temperature": 90, "mass_flow": 8},
        "inside": {"fluid": "water", "temperature": 85, "mass_flow": 8},
    }
    ratio = 0.621957 * share / (1 - share)

    def rate(flow):
        return finrate.rate(case | {side: water | {"temperature": 140, "mass_flow": flow}})

    pairs = [
        (f"{0.2 * (1 + ratio)} kg/s", "0.2 kg/s dry"),
        (f"{600 / (1 - share)} Nm3/h wet", "600 Nm3/h (dry basis)"),
    ]
    for wet, dry in ((rate(wet), rate(dry)) for wet, dry in pairs):
        flows = [each["bundle"][f"{side}_mass_flow"] for each in (wet, dry)]
        assert flows[0] == pytest.approx(flows[1], rel=2e-4)
        assert any("with its water" in note for note in wet["notes"])
        assert any("is on a dry basis" in note for note in dry["notes"])


def test_a_search_keeps_the_basis_of_the_flow_that_it_varies():
    case = chilled(40, 10, humidity_ratio="25 g/kg", mass_flow="8 kg/s dry")
    (point,) = finrate.sweep(case, "outside.mass_flow=4")
    assert point["bundle"]["outside_mass_flow"] == pytest.approx(4.1)
    with pytest.raises(finrate.InputError, match=r"set outside\.flow_basis to dry"):
        list(finrate.sweep(case, "outside.mass_flow=4 kg/s dry"))
    (point,) = finrate.sweep(case, "outside.face_velocity=2")
    assert point["bundle"]["face_velocity"] == pytest.approx(2)
    assert "Keep one" in refusal(changed(case, outside={"flow_basis": "wet"}))


def test_below_freezing_saturation_is_over_ice():
    result = finrate.rate(STREAMS / "frost.yaml")
    assert result["bundle"]["outside_dew_point"] == pytest.approx(-18.0, abs=0.05)
    assert "frost" in codes(result)
    drier = finrate.rate(STREAMS / "frost.yaml", set={"outside.humidity_ratio": "0.5 g/kg"})
    assert drier["verdict"]["sound"]
    share = humid.wet_bulb_share(4 + ZERO, -1.5 + ZERO, 101325, air.MOLAR_MASS)
    assert humid.ratio_of(share, air.MOLAR_MASS) == pytest.approx(1.39e-3, rel=0.01)


def test_a_chiller_never_warms_its_air():
    bundle = finrate.rate(STREAMS / "supersaturated.yaml")["bundle"]
    assert bundle["duty"] == pytest.approx(235e3, rel=0.005)
    assert 7 < bundle["outside_outlet_temperature"] < 20


@pytest.mark.campaign
@law
@given(between(-20, 60), between(0, 0.2), between(2, 20))
def test_each_outlet_lies_between_the_inlets_however_wet_the_gas(celsius, share, below):
    bundle = finrate.rate(chilled(celsius, below, moisture=share))["bundle"]
    for outlet in bundle["inside_outlet_temperature"], bundle["outside_outlet_temperature"]:
        assert celsius - below - 0.02 < outlet < celsius + 0.02
