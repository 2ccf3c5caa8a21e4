import re

import pytest

import finrate
from finrate.reports.rating import fields
from finrate.reports.rating.bundle.fields import whole
from finrate.reports.render.tabulate import even_decimals
from tests.support import COOLER, TRIALS


def test_one_declaration_reaches_json_the_table_and_the_sheet(cli, monkeypatch, tmp_path):
    field = whole.shown_in("performance")("tubes_across", "Tubes across", of="face.tubes")
    for declared in fields.RESULT_FIELDS, fields.RATE_FIELDS:  # the second is made from the first
        monkeypatch.setitem(declared, field.path, field)
    more, sheet = ["--set", "bundle.tubes_per_row=57"], tmp_path / "sheet.html"
    assert cli("rate", COOLER, *more, "--format=json").records[0]["bundle"]["tubes_across"] == 57
    assert re.search(
        "Tubes across +57", cli("rate", COOLER, *more, "--detail", "--report", sheet).out
    )
    assert re.search("Tubes across</td><td></td><td[^>]*>57", sheet.read_text("utf-8"))


def test_a_small_error_does_not_show_as_zero():
    assert even_decimals([1.199, 0.005], 3, error=0.005) == ["1.199", "0.005"]


@pytest.mark.campaign
@pytest.mark.parametrize(
    ("case", "settings", "steps"),
    [
        (
            "aftercooler.yaml",
            {"inside.film_coefficient": "", "outside.film_coefficient": ""},
            ["the condensing part", "1/h_c"],
        ),
        ("propane.yaml", {}, ["p_r = "]),
        ("two-fans.yaml", {"fans.count": 2, "fans.running": 1}, ["those under stopped fans"]),
    ],
)
def test_the_working_leads_to_the_films_that_the_network_uses(cli, case, settings, steps):
    options = [f"--set={key}={value}" for key, value in settings.items()]
    working = " ".join(cli("rate", TRIALS / case, *options, "--explain", "--units=si").out.split())
    assert [each for each in steps if each not in working] == []
    films = finrate.rate(TRIALS / case, set=settings, units="si")["films"]
    for side in "outside", "inside":
        shown = re.search(rf"{side.title()} film, mean.*? over the cells = ([\d.]+)", working)
        assert float(shown[1]) == pytest.approx(films[side], rel=1e-4)
