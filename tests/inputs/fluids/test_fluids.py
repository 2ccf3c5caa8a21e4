import random
import subprocess
import sys

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import finrate
from finrate.errors import BadValue
from finrate.inputs.fluids.names import read_fluid
from finrate.physics.fluids.coolprop import open_coolprop
from finrate.physics.fluids.given import Given
from finrate.physics.fluids.glycol import Glycol
from finrate.physics.fluids.source import Phase
from finrate.physics.model import Curve, Properties, Substance
from tests.support import CASES, COOLER, FINRATE, LINED, refusal, warned

OIL = CASES / "bundles/oil-cooler.yaml"


def test_a_humid_gas_with_only_one_of_its_properties_is_refused():
    changes = {"outside.humidity": "60 %", "outside.properties.viscosity": "0.02 cP"}
    assert "outside.properties.density is missing" in refusal(COOLER, changes)


@pytest.mark.parametrize(
    ("text", "name", "share"),
    [
        ("37,5% ethylene glycol", "ethylene", 0.375),
        ("60% water / 40% ethylene glycol", "ethylene", 0.4),
        ("40% ethylene glycol, 60% water", "ethylene", 0.4),
        ("40 wt% ethylene glycol", "ethylene", 0.4),
        ("40% monoethylene glycol", "ethylene", 0.4),
        ("Ethylene glycol 30 %", "ethylene", 0.3),
        ("ethylene glycol/water 30%", "ethylene", 0.3),
        ("30% inhibited propylene glycol", "propylene", 0.3),
        ("MEG-30%", "ethylene", 0.3),
        ("water with 25 % propylene glycol (w/w)", "propylene", 0.25),
        ("water/PG 70/30", "propylene", 0.3),
        ("50/50 EG", "ethylene", 0.5),
        ("propylene glycol + 55% water", "propylene", 0.45),
        ("30% aqueous MPG solution", "propylene", 0.3),
        ("40% ethylene glycol by volume", "ethylene", 0.4 * 1113 / (0.4 * 1113 + 0.6 * 998.2)),
    ],
)
def test_a_glycol(text, name, share):
    assert read_fluid(text)[:2] == ("glycol", name)
    assert read_fluid(text).share == pytest.approx(share)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("40% tri-ethylene glycol", "inside.properties"),
        ("40% TEG", "inside.properties"),
        ("40% diethylene glycol", "inside.properties"),
        ("30% ethylene glycol and 10% methanol", "not understood"),
        ("30% glycol", "not understood"),
        ("ethylene glycol", "how much"),
        ("30% water-ethylene glycol", "how much"),
        ("20% EG 20% PG", "how much"),
        ("60/40 EG", "how much"),
        ("50% water 40% EG", "sum to 90"),
        ("80% ethylene glycol", "known to 60"),
        ("40 wt% EG by volume", "Keep one"),
        ("Methane[0.9]&Ethane[0.05]", "sum to 95 %"),
        ("Methane&Ethane", "mole fractions"),
        ("Methane[0,9]&Ethane[0,1]", "mole fractions"),
        ("INCOMP::MEG-37,5%", "with a point"),
        ("REFPROP::Water", "backends"),
    ],
)
def test_a_name_that_is_not_wholly_understood(text, words):
    message = refusal(COOLER, {"inside.fluid": text})
    assert words in message
    assert "inside.fluid" in message


def test_a_share_is_never_other_than_one_that_was_typed():
    rng, read = random.Random(3), 0
    words = [
        "35%",
        "65 %",
        "EG",
        "propylene glycol",
        "water",
        "/",
        "in",
        "with",
        "tri",
        "1,2-",
        "by mass",
    ]
    for _ in range(3000):
        text = " ".join(rng.choices(words, k=rng.randint(2, 5)))
        try:
            substance = read_fluid(text)
        except BadValue:
            continue
        if substance.source == "glycol":
            read += 1
            assert substance.share == pytest.approx(0.35), text
            assert "tri" not in text
    assert read > 20


@pytest.mark.parametrize(("name", "theirs"), [("ethylene", "MEG"), ("propylene", "MPG")])
def test_glycols_agree_with_coolprop(name, theirs):
    temperatures = np.linspace(260, 370, 12)
    ours = np.transpose([Glycol(name, 0.4).state(t, 1e5, Phase.LIQUID)[2:] for t in temperatures])
    for values, key in zip(ours, "DCVL", strict=True):
        assert values == pytest.approx(
            PropsSI(key, "T", temperatures, "P", 3e5, f"INCOMP::{theirs}-40%"), rel=1e-6
        )


def test_a_glycol_needs_no_coolprop_and_is_named_in_plain_words(monkeypatch):
    monkeypatch.setitem(sys.modules, "CoolProp.CoolProp", None)
    result = finrate.rate(COOLER, set={"inside.fluid": "40 vol% MEG"})
    assert result["fluids"]["inside"] == {
        "name": "42.64 % ethylene glycol by mass (40 % by volume) in water",
        "phase": "liquid",
    }


def test_nothing_from_a_library_reaches_standard_output():
    command = [FINRATE, "rate", COOLER, "--set=inside.fluid=Toluene", "--format=json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert [line[0] for line in done.stdout.splitlines()] == ["{"]
    assert all(line.startswith("warning: ") for line in done.stderr.splitlines())


@pytest.mark.parametrize(
    ("case", "changes", "words"),
    [
        (
            COOLER,
            {
                "inside.fluid": "propane",
                "inside.pressure": "19.2 bara",
                "inside.temperature": "55 C",
                "bundle.required_outlet_temperature": None,
                "inside.mass_flow": 5e4,
            },
            ["taken as liquid", "from saturation"],
        ),
        (
            COOLER,
            {
                "outside.fluid": "HEOS::Water",
                "outside.temperature": "400 C",
                "inside.temperature": "20 C",
                "bundle.required_outlet_temperature": None,
            },
            ["would condense on the fins"],
        ),
        (
            COOLER,
            {"inside.fluid": "Nitrogen", "inside.pressure": "20 bar", "inside.mass_flow": 2e4},
            ["read as absolute"],
        ),
        (OIL, {}, ["one viscosity stands", "two temperatures"]),
        (
            OIL,
            {"inside.properties.viscosity": "{150 C: 1.1 cP, 170 C: 0.9 cP}"},
            ["is extrapolated"],
        ),
    ],
)
def test_warnings(case, changes, words):
    assert warned(finrate.rate(case, set=changes), *words)


def test_a_property_of_zero_is_refused(monkeypatch):
    monkeypatch.setattr(Glycol, "state", lambda *_: (0.0, 0.0, 1000.0, 4000.0, 1e-3, 0.0))
    assert "there is no conductivity" in refusal(COOLER, {"inside.fluid": "20% EG"})


def test_properties_between_given_temperatures():
    given = Properties(
        Curve((300, 400), (900, 800)), 2000.0, Curve((300, 400), (32e-6, 4e-6)), 0.13
    )
    oil = Given(Substance("given", "", "oil", given=given, kinematic=True))
    halfway = 2 / (1 / 300 + 1 / 400)
    assert oil.properties(oil.enthalpy(350)).density == pytest.approx(850)
    assert oil.viscosity(halfway) == pytest.approx(np.sqrt(32e-6 * 900 * 4e-6 * 800))


def test_a_viscosity_in_centistokes_and_a_density_by_gravity():
    plain = finrate.rate(
        OIL,
        set={
            "inside.properties.density": 0.78 * 999.016,
            "inside.properties.viscosity": f"{1.2 * 0.78 * 0.999016} cP",
        },
    )
    trade = finrate.rate(
        OIL, set={"inside.properties.density": "SG 0.78", "inside.properties.viscosity": "1.2 cSt"}
    )
    assert trade["films"]["inside"] == pytest.approx(plain["films"]["inside"], rel=1e-4)
    assert "60 °F" in trade["notes"][0]


@pytest.mark.parametrize(
    ("flow", "kilograms", "state"),
    [
        ("100000 Nm3/h", 1e5 / 3600 * 1.2923, "0 °C"),
        ("100000 scfm", 1e5 / 60 * 0.3048**3 * 1.1996, "70 °F"),
    ],
)
def test_a_standard_flow_shows_its_state(flow, kilograms, state):
    result = finrate.rate(COOLER, set={"outside.volume_flow": flow}, units="si")
    assert result["bundle"]["outside_mass_flow"] == pytest.approx(kilograms, rel=1e-3)
    assert state in result["notes"][0]
    assert "is a liquid" in refusal(COOLER, {"inside.mass_flow": flow})


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("CS", "carbon-steel"),
        ("304L", "stainless-304l"),
        ("SS 316L", "stainless-316l"),
        ("TP304", "stainless-304"),
        ("409", "stainless-409"),
        ("Duplex 2205", "duplex-2205"),
        ("T11", "steel-t11"),
        ("SA-213 T22", "steel-t22"),
        ("Monel 400", "monel-400"),
        ("Inconel 625", "alloy-625"),
        ("alloy 825", "alloy-825"),
        ("C12200", "copper-c12200"),
        ("Al 1050", "aluminum-1050"),
        ("aluminium 1070", "aluminum-1070"),
    ],
)
def test_metals_by_their_catalogue_names(text, name):
    assert (
        finrate.rate(LINED, set={"liner.material": text})["heat"]
        == finrate.rate(LINED, set={"liner.material": name})["heat"]
    )


def test_conductivity_by_temperature():
    steel = {
        "tube.material": "304",
        "fins.material": "304",
        "liner": None,
        "bond": None,
        "tube.wall_thickness": 0.1,
    }
    hot = steel | {
        "inside.temperature": "527 C",
        "outside.temperature": "526 C",
        "method.fin_efficiency": "bessel",
    }
    constant, varying = (
        finrate.rate(LINED, set=hot | {"method.conductivity": how}, units="si")
        for how in ("constant", "by-temperature")
    )
    # Incropera's table A.1 has 22.6 W/m K for 304 at 800 K.
    given = finrate.rate(
        LINED,
        set=hot | {"tube.conductivity": "22.6 W/m K", "fins.conductivity": "22.6 W/m K"},
        units="si",
    )
    assert varying["heat"] == pytest.approx(given["heat"], rel=0.02)
    assert warned(constant, "would move U", "by-temperature")
    assert not warned(varying, "would move U")
    assert not warned(given, "would move U")


def test_a_standard_flow_of_a_given_gas_needs_its_molar_mass():
    gas = {
        "inside.properties.density": 40,
        "inside.properties.viscosity": "0.014 cP",
        "inside.mass_flow": "3 MMSCFD",
        "bundle.required_duty": None,
    }
    assert "molar_mass is missing" in refusal(OIL, gas)
    flow = finrate.rate(OIL, set=gas | {"inside.properties.molar_mass": 18})["bundle"][
        "inside_mass_flow"
    ]
    assert flow == pytest.approx(
        3e6 / 379.48 * 18 * 0.45359237 / 86400, rel=1e-4
    )  # 379.48 scf a pound-mole


@pytest.mark.parametrize(
    "name", ["INCOMP::MEA-30%", "INCOMP::AEG[0.3]"], ids=["by mass", "by volume"]
)
def test_a_coolprop_solution_has_its_own_basis(name):
    ours = open_coolprop(name, "").state(300.0, 3e5, Phase.LIQUID)[2:]
    assert ours == pytest.approx([PropsSI(key, "T", 300, "P", 3e5, name) for key in "DCVL"])
