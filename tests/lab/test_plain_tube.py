"""A tube with no fins gives the lab commands its bore and its area."""

from math import log, pi

import pytest

import finrate
from tests.support import RUNS, TRIALS, refusal

PLAIN = TRIALS / "bond/no-fins.yaml"  # 22 by 18 mm, 2 m long, and 16 W/m K


def test_its_films_come_back(write, cli, tmp_path):
    outside, wall = 1 / (3000 * pi * 0.022 * 2), log(22 / 18) / (2 * pi * 16 * 2)
    rows = ["flow [kg/s],duty [W],difference [K]"]
    for flow in 0.2, 0.3, 0.5, 0.8:
        inside = 1 / (9000 * flow**0.8 * pi * 0.018 * 2)
        rows.append(f"{flow},{40 / (outside + wall + inside)},40")
    runs = write("r.csv", "\n".join(rows))
    (result,) = finrate.wilson(runs, case=PLAIN)
    assert result["tube"]["area"] == pytest.approx(pi * 0.022 * 2)
    assert result["tube"]["film_coefficient"] == pytest.approx(3000, rel=3e-3)
    assert result["runs"][0]["inside_coefficient"] == pytest.approx(9000 * 0.2**0.8)
    assert "fin_efficiency" not in result["tube"]
    sheet = tmp_path / "sheet.html"
    assert cli("wilson", runs, "--case", PLAIN, "--explain", "--report", sheet).status == 0


def test_a_rating_and_a_tunnel_still_need_fins():
    assert "fins.diameter" in refusal(PLAIN, {"outside.film_coefficient": 50})
    with pytest.raises(finrate.InputError, match="the fins are missing"):
        finrate.tunnel(RUNS.with_name("tunnel.csv"), case=PLAIN)
