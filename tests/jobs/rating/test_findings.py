import pytest

import finrate
from finrate.kinds import Kind
from tests.support import COOLER, LINED, RUNS, codes

# Water at 180 °F that trickles through a cooler in a hard frost.
FROST = {"outside.temperature": "-15 F", "inside.mass_flow": "90 klb/hr"}
FROST_OPTIONS = [f"--set={key}={value}" for key, value in FROST.items()]
NEGATIVE_INTERCEPT = "flow [kg/s],duty [W],difference [K]\n" + "".join(
    f"{flow},{1000 / (flow**-0.8 - 0.1)},10\n" for flow in (1, 2, 3, 4, 5)
)


def test_codes_are_unique_and_each_says_what_to_do():
    assert len(Kind) == len(Kind.__members__)
    assert all(kind.mend for kind in Kind if kind.weight != "none")


def test_findings_are_the_warnings_with_their_kinds():
    result = finrate.rate(COOLER, set=FROST)
    assert [each["text"] for each in result["findings"]] == result["warnings"]
    assert [each["code"] for each in result["findings"] if each["serious"]] == ["freezes"]
    assert result["verdict"] == {"sound": False, "duty": True}
    assert finrate.rate(LINED)["verdict"] == {"sound": True}


def test_a_sweep_has_each_points_own_findings():
    flows = ["90 klb/hr", "250 klb/hr"]
    cold = {"outside.temperature": "-15 F"}
    points = finrate.sweep(COOLER, f"inside.mass_flow={','.join(flows)}", set=cold)
    for point, flow in zip(points, flows, strict=True):
        alone = finrate.rate(COOLER, set=cold | {"inside.mass_flow": flow})
        assert point["findings"] == alone["findings"]
        assert point["verdict"] == alone["verdict"]


@pytest.mark.campaign
@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["rate", COOLER], 0),
        (["rate", COOLER, "--set=inside.mass_flow=20klb/hr"], 0),  # only a warning
        (["rate", COOLER, "--set=inside.allowed_pressure_drop=5"], 3),
        (["rate", COOLER, *FROST_OPTIONS, "--format=json"], 3),
        (["rate", COOLER, "missing.yaml", *FROST_OPTIONS], 1),
        (["sweep", COOLER, "--vary=bundle.tubes_per_row=20,56"], 3),
        (["sweep", COOLER, "--vary=bundle.tubes_per_row=20,56", "--maximize=bundle.duty"], 0),
        (["solve", COOLER, "--for=tube.finned_length", "--target=bundle.duty=1MW"], 3),
        (["field", LINED], 0),
        (["wilson", RUNS], 0),
    ],
)
def test_strict(cli, arguments, status):
    assert cli(*arguments, "--strict").status == status
    assert cli(*arguments).status == status % 3


def test_a_negative_intercept_is_serious(cli, write):
    runs = write("runs.csv", NEGATIVE_INTERCEPT)
    done = cli("wilson", runs, "--strict")
    assert done.status == 3
    assert "[serious: negative-resistance]" in done.err


def test_one_correlation_gives_one_warning_at_each_point():
    odd = {"outside.correlation": "briggs-young", "fins.thickness": "0.01 in"}
    slow, fast = finrate.sweep(COOLER, "outside.face_velocity=3,8m/s", set=odd)
    assert codes(slow).count("correlation-range") == codes(fast).count("correlation-range") == 1
    assert "Reynolds" not in slow["warnings"][0]
    assert all(name in fast["warnings"][0] for name in ("Reynolds number", "fin thickness"))
