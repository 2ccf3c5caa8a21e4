import json

import jsonschema
import numpy as np
import pytest
import yaml

import finrate
from finrate.physics.metals import METALS
from tests.mutations import mutate
from tests.support import BOOK, CASES, COOLER, HOT_BOND, LINED, STARTERS, numbers, warned

TEXT = LINED.read_text()
CLEAN = numbers(finrate.rate(LINED))


def problems(path, **options):
    with pytest.raises(finrate.InputError) as caught:
        finrate.rate(path, **options)
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends(write, encoding):
    text = TEXT.replace("hr ft2 F/Btu", "h·ft²·°F/Btu").replace("\n", "\r\n")
    assert numbers(finrate.rate(write("c.yaml", text.encode(encoding)))) == CLEAN


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("root_diameter", "Root Diameter"),
        ("film_coefficient", "FILM-coefficient"),
        ("fouling: 0.001", "fouling: 1e-3"),
        ("coefficient: 300", "coefficient: 0300"),
        ("aluminum-3003", "3003 Aluminium"),
        ("diameter: 2.0 in", "height: 0.46 in"),
        ("diameter: 2.0 in", "diameter: 2.0 in, height: 0.462 in"),
        ("density: 9 fpi", "pitch: 1/9 in"),
        ("wall_thickness: 14 BWG", "inside_diameter: 0.834"),
        ("66 in", "5.5 ft"),
        ("units: US", "units: us"),
        ("inside: {film_coefficient: 300,", "inside: {<<: {film_coefficient: 300, fouling: 9},"),
    ],
)
def test_other_ways_to_say_the_same(write, old, new):
    assert numbers(finrate.rate(write("c.yaml", TEXT.replace(old, new)))) == pytest.approx(CLEAN)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("thickness: 0.019", "thicknes: 0.019", 4, "Did you mean 'fins.thickness'"),
        ("root_diameter", "OD", 3, "Did you mean 'tube.root_diameter'"),
        ("0.019 in", "0.019 psi", 4, "but this is a length"),
        ("0.019 in", "0.2 in", 4, "fins overlap"),
        ("0.019 in", "0", 4, "more than zero"),
        ("0.019 in", "-1 in", 4, "more than zero"),
        ("0.019 in", ".nan", 4, "not a finite"),
        ("0.019 in", "1e300", 4, "outside the possible"),
        ("0.019 in", "0,48 mm", 4, "in quotes"),
        ("0.019 in", "[1]", 4, "one value"),
        (", thickness: 0.019 in", "", 4, "fins.thickness (or"),
        ("2.0 in", "1 in", 4, "no larger than the root"),
        ("2.0 in", "2.0 in, height: 0.5", 4, "agree within 1 %"),
        ("outside_diameter: 1.0", "outside_diameter: 1.1", 8, "does not fit"),
        ("1.08 in", "1.08 in, inside_diameter: 0.9", 8, "does not fit"),
        ("14 BWG", "0.6 in", 9, "no bore"),
        ("conductivity: 26", "conductivity: 26\n  Conductivity: 27", 8, "also on line 7"),
        ("conductivity: 26", "conductivity:", 7, "no value"),
        ("  conductivity: 26", "\tconductivity: 26", 7, "not tabs"),
        ("carbon-steel", "carbon-stel", 6, "Did you mean 'carbon-steel'"),
        ("carbon-steel", "30/70 copper-nickel", 6, "not in the library"),
        ("0.002", "-0.002", 11, "cannot be negative"),
        ("100 F", "-500 F", 11, "absolute zero"),
        ("units: US\n", "", 2, "has no unit"),
        ("hot oil", "run: 3", 1, "in quotes"),
        ("bond: {", "---\nbond: {", 11, "second document"),
        ("117", "!!python/name:os.getcwd x", 3, "tags are not read"),
        (
            "resistance: 0.0007 hr ft2 F/Btu",
            "resistance: 0, contact_pressure: 1",
            10,
            "alternatives",
        ),
    ],
)
def test_a_problem_has_its_line_and_its_mend(write, old, new, line, words):
    path = write("c.yaml", TEXT.replace(old, new))
    assert any(f"c.yaml:{line}: " in each and words in each for each in problems(path).splitlines())


def test_all_problems_come_at_once_and_none_twice(write, cli):
    text = (
        TEXT.replace("thickness: 0.019", "thicknes: 0.019")
        .replace("2.0 in", "1 in")
        .replace("400 F", "4 kg")
    )
    outcome = cli("rate", write("c.yaml", text))
    assert (outcome.status, outcome.out, outcome.err.count("error:")) == (1, "", 3)
    excerpt, carets = outcome.err.splitlines()[1:3]
    assert excerpt[carets.index("^") :][: carets.count("^")] == "thicknes"


def test_a_thousands_mark_is_settled_by_the_file(write):
    text = BOOK.read_text().replace("1000 Btu", "1,000 Btu")
    result = finrate.rate(write("c.yaml", text))
    assert result["films"]["inside"] == pytest.approx(1000)
    assert warned(result, "1,000", "thousands mark")
    german = finrate.rate(
        write("d.yaml", text.replace("0.", "0,").replace("1.00", "1,00").replace("1.875", "1,875"))
    )
    assert german["films"]["inside"] == pytest.approx(1)
    assert warned(german, "1,000", "decimal comma")
    assert "ambiguous" in problems(write("e.yaml", text.replace("0.015", "0,015")))


def test_implausible_values_are_rated_with_a_warning():
    assert warned(
        finrate.rate(BOOK, set={"outside.film_coefficient": "1e9"}), "film_coefficient", "usual"
    )
    assert warned(
        finrate.rate(BOOK, set={"fins.thickness": 15, "fins.density": 0.05}),
        "fins.thickness",
        "usual",
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("#" * 1_100_000, "over 1 MB"),
        ("a: " + "[" * 200_000, "nested"),
        (
            "a: &a [x,x,x,x,x,x,x,x,x]\n"
            + "".join(
                f"{b}: &{b} [{f'*{a},' * 9}]\n" for a, b in zip("abcdefgh", "bcdefghi", strict=True)
            ),
            "aliases",
        ),
        ("a: &a [*a]", "no anchor"),
        ("", "empty"),
        ("- 1", "key: value"),
        (bytes(range(256)), "not a text file"),
        ("title: a\x07", "control character"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_files_that_are_no_case(write, content, words):
    assert words in problems(write("c.yaml", content))


def test_set_drops_what_would_contradict_or_mask_it():
    assert finrate.rate(LINED, set={"fins.height": 0.46})["areas"] == pytest.approx(
        finrate.rate(LINED)["areas"]
    )
    copper = finrate.rate(LINED, set={"liner.material": "copper"}, units="si")
    by_value = finrate.rate(LINED, set={"liner.conductivity": "391 W/mK"}, units="si")
    assert copper["resistances"] == pytest.approx(by_value["resistances"])
    assert finrate.rate(LINED, set={"inside.fouling": None})["resistances"]["inside_fouling"] == 0


def test_the_library_removes_a_section_as_the_command_does(cli):
    assert [finrate.rate(LINED, set={"bond": None})] == cli(
        "rate", LINED, "--set=bond=", "--format=json"
    ).records


@pytest.mark.parametrize(
    ("root", "system"), [("5/8in", "US"), ("1-1/8in", "US"), ('1"', "US"), ("25mm", "SI")]
)
def test_without_units_the_report_follows_the_root_diameter(root, system):
    case = {
        "tube": {"material": "copper", "root_diameter": root},
        "fins": {"height": "10 mm", "thickness": "0.4 mm", "density": "9 fpi"},
        "outside": {"film_coefficient": "50 W/m2K"},
    }
    assert finrate.rate(case)["units"]["system"] == system


def test_the_library_has_a_source_for_every_property(cli):
    records = cli("materials", "--format=json").records
    assert [each["name"] for each in records] == list(METALS)
    assert all(len(each["sources"]) == 5 and all(each["sources"].values()) for each in records)
    assert cli("materials", "aluminium 3003", "--units=us", "--format=json").records[0][
        "conductivity"
    ] == pytest.approx(110)
    for metal in METALS.values():
        assert metal.mean_expansion(550) > metal.mean_expansion(350) > 0


def test_the_schema_takes_our_cases_and_no_unknown_key(cli):
    validator = jsonschema.Draft202012Validator(json.loads(cli("schema").out))
    validator.check_schema(validator.schema)
    for path in [*CASES.rglob("*.yaml"), *STARTERS.glob("*.yaml")]:
        case = yaml.safe_load(path.read_text())
        is_study_or_rig = "specimens" in case or "columns" in case
        assert validator.is_valid(case) != is_study_or_rig, path


@pytest.mark.campaign
@pytest.mark.parametrize(
    "path",
    [
        LINED,
        HOT_BOND,
        COOLER,
        CASES / "bundles/steam-condenser.yaml",
        STARTERS / "data-sheet.yaml",
    ],
    ids=lambda p: p.stem,
)
def test_mutated_cases_are_rated_or_refused(write, cli, path):
    rng, statuses = np.random.default_rng(4), set()
    for _ in range(120):
        outcome = cli("rate", write("c.yaml", mutate(path.read_text(), rng)), "--explain")
        assert ("error:" in outcome.err) == (outcome.status == 1) == (outcome.out == "")
        assert " nan" not in outcome.out.partition("Fin diameter")[2]
        statuses.add(outcome.status)
    assert statuses == {0, 1}
