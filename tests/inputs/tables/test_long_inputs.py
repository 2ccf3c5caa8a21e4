"""A long input is refused before it is worked on, and a wide one is told by its first rows."""

import gc
import weakref

import pytest

import finrate
from finrate.inputs.tables.delimited import read_delimited
from finrate.physics.fluids.curves import source_of
from finrate.physics.model import Substance
from tests.support import LINED, TRIALS, refusal


def test_a_number_of_absurd_length(write):
    assert "far too many" in refusal(LINED, {"fins.height": "1" * 500_000 + " in"})
    with pytest.raises(finrate.InputError, match="far too many"):
        list(finrate.rate(LINED, each=write("t.csv", f"fins.height [in]\n{'1' * 5000}x\n")))


def test_too_many_rows_are_refused_before_any_is_split():
    def no_score(rows):
        raise AssertionError("no delimiter is to be tried")

    with pytest.raises(finrate.InputError, match="over 1,000,000 rows"):
        read_delimited(b"a\n" + b"1\n" * 1_001_000, "t.csv", no_score)


def test_a_delimiter_is_chosen_from_a_few_rows():
    tried = []

    def score(rows):
        tried.append(len(rows))
        return len(rows[0].cells)

    sheet = read_delimited(b"t a b c\n" + b"1,5 2,5 3,5 4,5\n" * 300, "t.txt", score)
    assert (sheet.delimiter, len(sheet.rows)) == (" ", 301)
    assert max(tried) == 4


def test_a_mixture_is_not_kept_for_ever():
    def gas(ethane):
        return Substance("mixture", "", "", parts=(("Methane", 1 - ethane), ("Ethane", ethane)))

    inside = {"temperature": "90 C", "pressure": "50 bara", "mass_flow": "10 kg/s"}
    inside["composition"] = "{C1: 0.5, C2: 0.5}"
    finrate.rate(TRIALS / "bundle.yaml", set={f"inside.{k}": v for k, v in inside.items()})
    first = weakref.ref(source_of(gas(0.5), "inside"))
    for n in range(1, 14):
        source_of(gas(n / 100), "inside")
    gc.collect()
    assert first() is None
