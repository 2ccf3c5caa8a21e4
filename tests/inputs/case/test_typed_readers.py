"""A builder must read each key with the reader for its kind, which mypy cannot check."""

import ast

from finrate.inputs.document.keys import KEYS
from tests.support import ROOT

SUITS = {
    "number": lambda key: key.takes_arrays and not key.takes_several,
    "whole_number": lambda key: key.kind == "count" and not key.takes_arrays,
    "text": lambda key: key.kind in ("text", "choice", "material"),
    "curve": lambda key: key.kind == "curve",
    "composition": lambda key: key.kind == "composition",
}


def readings():
    """Yield each reader that is called with a key spelt out, and that key's name."""
    for path in ROOT.glob("finrate/inputs/case/*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if not isinstance(node, ast.Call):
                continue
            reader = ast.unparse(node.func).removeprefix("check.")
            if reader in SUITS and isinstance(node.args[0], ast.Constant):
                yield reader, node.args[0].value


def test_each_key_is_read_as_its_own_kind():
    found = list(readings())
    assert len(found) > 50
    assert [(reader, name) for reader, name in found if not SUITS[reader](KEYS[name])] == []
