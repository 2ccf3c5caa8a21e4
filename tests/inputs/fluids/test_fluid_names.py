import re

import pytest

import finrate
from finrate.errors import BadValue
from finrate.inputs.fluids.liquids import code_in_words
from finrate.inputs.fluids.names import known_fluid
from finrate.physics.fluids.library import load, solution_codes
from finrate.physics.fluids.library_errors import NOT_FOR_RATING
from tests.support import COOLER, RUNS, codes, refusal


@pytest.mark.parametrize(
    ("typed", "name", "words"),
    [
        ("pentane", "n-Pentane", "pentane"),
        ("nC5", "n-Pentane", "n-pentane (nC5)"),
        ("iso-butane", "IsoButane", "iso-butane"),
        ("R-717", "Ammonia", "ammonia (R-717)"),
        ("CO2", "CarbonDioxide", "CO2"),
        ("R1234ze", "R1234ze(E)", "R1234ze(E)"),
        ("r-1233zd", "R1233zd(E)", "R1233zd(E)"),
        ("MM", "MM", "hexamethyldisiloxane (MM)"),
        ("Novec 649", "Novec649", "Novec 649"),
        ("Novec 7100", "INCOMP::HFE2", "Novec 7100"),
        ("INCOMP::T66", "INCOMP::T66", "Therminol 66 (INCOMP::T66)"),
        ("INCOMP::MEA-30%", "INCOMP::MEA-30%", "30 % ethanol by mass in water (INCOMP::MEA-30%)"),
        ("sea water", "INCOMP::MITSW[0.035]", "3.5 % sea salt by mass in water"),
        ("seawater 4.2%", "INCOMP::MITSW[0.042]", "4.2 % sea salt by mass in water"),
        ("20% calcium chloride", "INCOMP::MCA[0.2]", "20 % calcium chloride by mass in water"),
        ("CaCl2 brine, 20 wt%", "INCOMP::MCA[0.2]", "20 % calcium chloride by mass in water"),
        ("Antifrogen N 34%", "INCOMP::AN[0.34]", "34 % Antifrogen N by volume in water"),
        ("iso vg 68", "oil", "ISO VG 68 mineral oil"),
    ],
)
def test_everyday_names(typed, name, words):
    fluid = known_fluid(typed)
    assert (fluid.name, fluid.words) == (name, words)


def test_an_inhibited_glycol_is_the_plain_one_by_volume_and_says_so():
    plain = finrate.rate(COOLER, set={"inside.fluid": "40% propylene glycol by volume"})
    named = finrate.rate(COOLER, set={"inside.fluid": "Dowfrost 40%"})
    assert named["bundle"]["duty"] == pytest.approx(plain["bundle"]["duty"])
    assert any("by volume, with no inhibitors" in note for note in named["notes"])


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("pentan", "Did you mean 'n-pentane'"),
        ("amonia", "Did you mean 'ammonia'"),
        ("20% calcium cloride", "Did you mean '20% calcium chloride'"),
        ("calcium chloride", "how much"),
        ("45% calcium chloride", "0 to 30 %"),
        ("20% NaCl by volume", "by mass"),
        ("ISO VG 47", "32, 46, 68"),
        ("lube oil", "ISO VG 46"),
        ("jacket water", "glycol"),
        *(
            (name, "inside.properties")
            for name in ("MEA", "45% MDEA", "lean amine", "TEG", "diesel")
        ),
    ],
)
def test_what_has_no_data_is_told_what_to_give(typed, words):
    said = refusal(COOLER, {"inside.fluid": typed})
    assert words in said
    assert "INCOMP::MEA" not in said


def test_every_code_of_a_liquid_has_words_or_is_no_liquid_to_rate():
    pure = load().get_global_param_string("incompressible_list_pure").split(",")
    shares = dict.fromkeys(pure) | dict.fromkeys(solution_codes(), 0.2)
    for code, share in shares.items():
        assert code_in_words(code, share) or code.startswith(NOT_FOR_RATING), code


def test_every_listed_name_is_taken(cli):
    listed = cli("fluids", "--format", "json").records
    assert len(listed) > 200
    by_name = {each["name"]: each for each in listed}
    assert by_name["30% ethylene glycol"]["hottest"] == pytest.approx(125)
    assert by_name["benzene"]["coldest"] == pytest.approx(5.5, abs=0.1)  # its freezing point
    assert re.search(r"μ -2\d %", by_name["n-pentane"]["remark"])


def test_mangled_names_are_read_or_refused():
    for name in "20% calcium chloride", "ISO VG 68", "Dowfrost HD 40 vol%", "INCOMP::MCA[0.2]":
        for n in range(len(name)):
            try:
                fluid = known_fluid(name[:n] + name[n + 1 :])
            except BadValue as error:
                assert str(error).startswith("'")
            else:
                assert fluid.words


def test_a_lab_takes_an_oil_by_its_grade():
    (result,) = finrate.wilson(RUNS, fluid="ISO VG 220")
    assert "laminar-fit" in codes(result)
