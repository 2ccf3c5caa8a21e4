import doctest
import inspect

import pytest

import finrate
from tests.support import ROOT

FUNCTIONS = [name for name in finrate.__all__ if name.islower() and not name.startswith("_")]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_names_each_parameter_and_its_example_runs(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    function = getattr(finrate, name)
    text = inspect.getdoc(function)
    for parameter in inspect.signature(function).parameters.values():
        assert parameter.kind is parameter.VAR_KEYWORD or f"    {parameter.name}: " in text
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, None)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted > 1
    assert outcome.failed == 0
