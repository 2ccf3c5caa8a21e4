import pytest

import finrate
from tests.support import LINED, numbers, refusal

TUBE = (
    "units: SI\ntube: {material: copper, root_diameter: 25, wall_thickness: 2}\nfins: {diameter:"
    " 50, thickness: 0.4, density: 400}\n"
)
SIDES = "outside: {film_coefficient: 50 W/m2K}\ninside: {film_coefficient: 900 W/m2K}\n"


def test_keys_give_way_as_they_do_to_set(write):
    write("tubes/base.yaml", LINED.read_bytes())
    case = write("jobs/a.yaml", "extends: ../tubes/base.yaml\nfins: {height: 0.4}\nbond: null\n")
    assert numbers(finrate.rate(case)) == numbers(
        finrate.rate(LINED, set={"fins.height": 0.4, "bond": None})
    )


def test_each_file_keeps_its_own_units(write):
    write("tube.yaml", TUBE)
    case = write("a.yaml", f"extends: tube.yaml\nunits: US\nfins: {{thickness: 0.02}}\n{SIDES}")
    whole = write("b.yaml", TUBE.replace("0.4,", "0.508,") + SIDES)
    assert numbers(finrate.rate(case)) == pytest.approx(numbers(finrate.rate(whole, units="us")))


def test_an_error_names_the_file_that_the_value_came_from(write):
    write("tube.yaml", TUBE.replace("0.4,", "-0.4,"))
    assert "tube.yaml:3: fins.thickness" in refusal(write("a.yaml", f"extends: tube.yaml\n{SIDES}"))


def test_a_loop_a_missing_file_and_a_long_chain_are_refused(write):
    write("b.yaml", "extends: a.yaml\n")
    assert "b.yaml:1: extends: this makes a loop" in refusal(write("a.yaml", "extends: ./b.yaml\n"))
    assert "c.yaml:1: extends: there is no file" in refusal(
        write("c.yaml", "extends: nowhere.yaml\n")
    )
    chain = [write(f"{n}.yaml", f"extends: {n + 1}.yaml\n") for n in range(12)]
    assert "10 files at most" in refusal(chain[0])


def test_the_sheet_lists_every_file_and_a_folder_passes_over_the_parts(cli, write, tmp_path):
    write("cases/tubes/tube.yaml", TUBE)
    write("cases/a.yaml", f"extends: tubes/tube.yaml\n{SIDES}")
    outcome = cli("rate", tmp_path / "cases", "--report", tmp_path / "a.html")
    assert outcome.status == 0
    assert "other cases extend" in outcome.err
    assert (tmp_path / "a.html").read_text("utf-8").count("SHA-256") == 2


def test_a_repeated_merge_key_is_refused(write):
    text = TUBE.replace("material: copper", "<<: {material: copper}, <<: {material: steel}")
    assert "a.yaml:2: '<<' is repeated" in refusal(write("a.yaml", text + SIDES))
