"""Fans stopped and slowed, tubes plugged, and inserts."""

import re
from datetime import datetime, timedelta
from math import pi

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import finrate
from finrate.physics.bundle.inside.tape import Swirl
from finrate.physics.model import Tape
from tests.support import CASES, TRIALS, codes, refusal, warned

FANS = TRIALS / "two-fans.yaml"
OIL, TAPE = TRIALS / "thick-oil.yaml", {"inside.insert.twist": 5, "inside.insert.thickness": 1}
GIVEN = {"outside.mass_flow": 90}


def rated(**changes):
    return finrate.rate(FANS, set={key.replace("__", "."): v for key, v in changes.items()})


def test_a_stopped_fan_is_a_cooler_of_half_the_length(cli):
    tripped, half = rated(fans__running=1), rated(fans__count=1, tube__finned_length="4.5 m")
    assert tripped["bundle"]["duty"] == pytest.approx(536e3, rel=2e-3)
    for name in "duty", "outside_mass_flow", "outside_outlet_temperature", "outside_pressure_drop":
        assert tripped["bundle"][name] == pytest.approx(half["bundle"][name], rel=1e-3)
    assert tripped["fans"]["motor_power"] == pytest.approx(half["fans"]["motor_power"], rel=1e-3)
    assert tripped["bundle"]["hottest_fin"] == pytest.approx(55, abs=0.01)
    assert "at least 536" in cli("rate", FANS, "--set=fans.running=1").out
    assert warned(rated(fans__count=1), "fans.running")


def test_two_of_three_fans_and_a_given_film():
    more = {"outside.film_coefficient": 50, "fans.diameter": None}
    two = finrate.rate(FANS, set=GIVEN | more | {"fans.count": 3, "fans.running": 2})
    short = finrate.rate(FANS, set=more | {"outside.mass_flow": 60, "tube.finned_length": "6 m"})
    assert two["bundle"]["duty"] == pytest.approx(short["bundle"]["duty"], rel=1e-3)


def test_all_fans_running_at_full_speed_changes_nothing():
    assert rated(fans__running=2, fans__speed=1)["bundle"] == rated()["bundle"]


def test_natural_draught_balances_its_lift():
    result = rated(fans__running=0, fans__draft_height="3 m")
    bundle = result["bundle"]
    cold, warm = (
        PropsSI("D", "T", t + 273.15, "P", 101325, "Air")
        for t in (32, bundle["outside_outlet_temperature"])
    )
    head = (bundle["outside_mass_flow"] / (2 * pi * 1.3**2)) ** 2 / (2 * cold)
    assert bundle["outside_pressure_drop"] + head == pytest.approx(
        9.807 * 3 * (cold - warm), rel=0.01
    )
    assert result["fans"]["motor_power"] == 0
    assert "natural-draught" in codes(result)
    doubted = rated(fans__running=1, fans__draft_height="1 to 3 m", method__cells=2)
    duty = doubted["uncertainty"]["bundle"]["duty"]
    assert 536e3 < duty["low"] < duty["high"] < rated()["bundle"]["duty"]


def test_the_fan_laws():
    slow = rated(fans__speed="50 %")
    curve = "{10 m3/s: 42.5 Pa, 15 m3/s: 35 Pa, 20 m3/s: 23.75 Pa, 25 m3/s: 6.25 Pa}"
    for section, name in ("bundle", "duty"), ("fans", "motor_power"):
        assert slow[section][name] == pytest.approx(
            rated(fans__curve=curve)[section][name], rel=1e-5
        )
    given = finrate.rate(FANS, set=GIVEN | {"fans.speed": 0.5})["bundle"]["duty"]
    assert given == pytest.approx(rated(outside__mass_flow=45)["bundle"]["duty"])


def test_a_table_of_weather_gives_the_hours_missed_and_the_mean_power(cli, write):
    ambients, start = [10, 20, 20, 45, 46, -70], datetime(2025, 6, 1)
    rows = "".join(f"{start + timedelta(hours=3 * n)},{t}\n" for n, t in enumerate(ambients))
    table, goal = write("t.csv", f"time,outside.temperature [C]\n{rows}"), "bundle.duty=500kW"
    done = cli(
        "solve",
        FANS,
        "--for=fans.speed",
        f"--target={goal}",
        "--each",
        table,
        "--between=0.3:1",
        "--set=inside.fluid=60% MEG",
    )
    said = " ".join(done.out.split())
    assert done.status == 0
    assert "fastest speed in 2 of 6 rows (6 h)" in said
    base = {"inside.fluid": "60% MEG"}
    powers = []
    for t in ambients:
        case = base | {"outside.temperature": t}
        slow, fast = (finrate.rate(FANS, set=case | {"fans.speed": s}) for s in (0.3, 1))
        held = (
            slow if slow["bundle"]["duty"] > 5e5 else fast if fast["bundle"]["duty"] < 5e5 else None
        )
        powers.append(
            (held or finrate.solve(FANS, "fans.speed", goal, set=case))["fans"]["motor_power"]
        )
    assert f"mean motor power is {sum(powers) / 6e3:.4g} kW" in said


def test_rows_that_cannot_reach_a_target_are_counted(cli, write):
    table = write("t.csv", "outside.temperature [C]\n10\n50\n51\n52\n53\n")
    done = cli("solve", FANS, "--for=inside.fouling", "--target=bundle.duty=900kW", "--each", table)
    assert (done.status, done.err.count("error:")) == (1, 1)
    assert "4 rows cannot reach the target" in done.err


def test_plugged_tubes_by_the_closed_form():
    """One row, with its fluid at one temperature: only the live tubes warm their air."""
    one = {"bundle.rows": 1, "bundle.passes": 1, "inside.mass_flow": 4000, "inside.pressure": None}
    one |= GIVEN | {"outside.film_coefficient": 50, "inside.film_coefficient": 3000}
    whole, plugged = (
        finrate.rate(FANS, set=one | {"bundle.plugged_tubes": n})["bundle"] for n in (0, 11)
    )
    for name in "duty", "area":
        assert plugged[name] == pytest.approx(0.75 * whole[name], rel=1e-3)
    assert plugged["passes"][0]["velocity"] == pytest.approx(
        whole["passes"][0]["velocity"] / 0.75, rel=1e-4
    )
    assert plugged["face_velocity"] == whole["face_velocity"]


def test_the_most_tubes_that_may_be_plugged():
    asked = {"bundle.required_duty": "850 kW"}
    most = finrate.solve(FANS, "bundle.plugged_tubes", "bundle.area_margin=0", set=asked)
    assert most["verdict"]["duty"]
    more = finrate.rate(FANS, set=asked | {"bundle.plugged_tubes": most["solution"]["value"] + 1})
    assert not more["verdict"]["duty"]


def test_check_values_of_a_tape():
    swirl = Swirl(Tape(5, 0.05 * 0.021), 0.021)
    assert [swirl.friction(500), swirl.friction(2e4)] == pytest.approx([0.125, 0.0197], rel=4e-3)
    assert swirl.nusselt(500, 250, 9 / 0.021, 1) == pytest.approx(38.5, rel=2e-3)
    assert swirl.nusselt(2e4, 5, np.inf, 1) == pytest.approx(163.7, rel=2e-3)
    reynolds = np.geomspace(10, 1e5, 2000)
    for values in swirl.friction(reynolds), swirl.nusselt(reynolds, 50, 400, 0.7):
        assert abs(np.diff(np.log(values))).max() < 0.006


def test_a_laminar_oil_is_offered_a_tape_which_costs_pressure():
    plain, taped = finrate.rate(OIL), finrate.rate(OIL, set=TAPE)
    assert warned(plain, "More passes", "inside.insert.twist=5")
    assert taped["films"]["inside"] > 2 * plain["films"]["inside"]
    assert taped["bundle"]["inside_pressure_drop"] > 3 * plain["bundle"]["inside_pressure_drop"]
    assert "friction-left-out" in codes(finrate.rate(OIL, set={"inside.film_multiplier": 4}))
    both = finrate.rate(OIL, set={"inside.film_multiplier": 4, "inside.friction_multiplier": 6})
    assert "friction-left-out" not in codes(both)
    assert not both["verdict"]["inside_pressure_drop"]


def test_a_fast_liquid_erodes_a_soft_tube():
    fast = {"inside.volume_flow": "130 m3/h"}
    assert "erosion" not in codes(finrate.rate(FANS, set=fast))
    assert "erosion" in codes(finrate.rate(FANS, set=fast | {"tube.material": "copper"}))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fans.running": 3}, "only 2"),
        ({"fans.running": 0}, "fans.draft_height"),
        ({"bundle.plugged_tubes": 173}, "a pass has none left"),
        ({"inside.insert.twist": 5, "inside.insert.thickness": 9}, "quarter of the bore"),
        ({"inside.insert.twist": 5}, "inside.insert.thickness"),
        (
            TAPE | {"inside.fluid": "steam", "inside.temperature": None, "inside.mass_flow": 1},
            "one phase",
        ),
    ],
)
def test_impossible_states(changes, words):
    assert words in refusal(FANS, changes)


def test_wet_fins_under_the_running_fans_and_draught_with_no_lift():
    flue, slow = TRIALS / "flue-dew.yaml", {"fans.count": 3, "fans.speed": 0.35}
    two = finrate.rate(flue, set=slow | {"fans.running": 2})
    short = finrate.rate(flue, set=slow | {"tube.finned_length": "2 m", "outside.mass_flow": 8})
    assert two["bundle"]["duty"] == pytest.approx(short["bundle"]["duty"], rel=2e-3)
    still = {"fans.count": 2, "fans.running": 1, "fans.draft_height": "2 m"}
    assert "two temperatures" in refusal(CASES / "published/ganapathy-e.1.yaml", still)


def test_a_stopped_fan_among_bays_is_no_lower_bound(cli):
    """With a fan to each bundle, one bay would have no air at all."""
    bays = ["--set=bundle.count=2", "--set=fans.running=1"]
    done = cli("rate", FANS, *bays)
    assert "Rate each bay alone" in done.err
    assert not re.search(r"at\s+least|lower\s+bound", done.out)
    abreast = rated(bundle__count=2, fans__count=4, fans__running=3)
    assert "fans-abreast" in codes(abreast)
    assert not abreast["verdict"]["sound"]


def test_a_given_flow_is_said_to_be_that_of_full_speed():
    notes = finrate.rate(FANS, set=GIVEN | {"fans.speed": 0.5})["notes"]
    assert any("all the fans at full speed" in note for note in notes)


def test_an_induced_fans_speed_scales_its_volume():
    case = TRIALS / "coolers/slow-induced.yaml"
    full, slow = (finrate.rate(case, set={"fans.speed": each})["fans"] for each in (1, 0.3))
    assert slow["volume_flow"] == pytest.approx(0.3 * full["volume_flow"], rel=1e-5)
    assert slow["volume_flow"] == pytest.approx(1.948, rel=1e-3)
    points = finrate.sweep(case, "fans.speed=0.3,1")
    swept = [point["fans"]["volume_flow"] for point in points]
    assert swept == pytest.approx([slow["volume_flow"], full["volume_flow"]], rel=1e-5)


def test_hot_air_through_induced_fans_warns():
    case = TRIALS / "coolers/hot-fans.yaml"
    assert "hot-fans" in codes(finrate.rate(case))
    for sound in {"fans.draft": "forced"}, {"inside.temperature": 130}:
        assert "hot-fans" not in codes(finrate.rate(case, set=sound))
