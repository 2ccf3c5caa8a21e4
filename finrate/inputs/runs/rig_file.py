"""A rig file: the lab options under their library names, said once for many files of runs."""

import os
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from finrate.errors import InputError, Place, Problem, UsageError, refuse, suggest
from finrate.inputs.document.entries import plain_key
from finrate.inputs.document.layers import read_tree
from finrate.inputs.document.yaml_tree import Node, Tree
from finrate.inputs.runs.header.words import NONE
from finrate.inputs.runs.options import ALL_OPTIONS, Given, Option, Value
from finrate.inputs.text import named_in, no_file

_KEYS = {name: option for name, option in ALL_OPTIONS.items() if name != "rig"}
_SWITCH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
# What stands in a form for an answer that is yet to be given. Each may be answered with none.
ANSWERS = {
    "inside": "HOT-OR-COLD",
    "fluid": "FLUID",
    "outside_fluid": "FLUID",
    "arrangement": "COUNTER-OR-PARALLEL-OR-CROSS",
}
PLACEHOLDER = re.compile(
    r"^(?:HEADER(?= \[|$)|FLUID$|[A-Z]+(?:-OR-[A-Z]+)+)|\[UNIT\]|COUNTER-OR-PARALLEL-OR-CROSS$"
)


class RigFile(NamedTuple):
    path: str
    source: str
    data: bytes
    options: Given
    places: dict[str, Place]  # by each option's flag
    passed_over: list[str]  # keys that only other commands have


class RigForm(NamedTuple):
    """A rig file that is yet to be written."""

    source: str  # the runs that it is drawn from
    columns: dict[str, list[str]]  # of each role, as --column names them
    options: Given
    steam_inside: bool  # such runs have questions of their own
    note: str = ""


class FormNeeded(InputError):
    """Runs that cannot be read unasked. `form` is the rig file that the answers would complete."""

    form: RigForm
    without_form: list[Problem]  # for a user who is already writing that file


def _text(tree: Tree, key: Node, node: Node) -> str:
    if node.text is None:
        raise tree.refusal(node, f"{key.text} takes one value. Put one with a [ or {{ in quotes.")
    if not node.text.strip() or node.text in ("~", "null"):
        raise tree.refusal(key, f"{key.text} has no value. Give one, in quotes if it has a #.")
    return node.text


def _entries(tree: Tree, key: Node, node: Node) -> list[str]:
    """Return the texts of an option that repeats: one, a list, or names with their values."""
    if node.items is not None:
        return [_text(tree, key, each) for each in node.items]
    if node.pairs is None:
        return [_text(tree, key, node)]
    texts, seen = [], set()
    for name, value in node.pairs:
        if name.text is None or name.text in seen:
            raise tree.refusal(name, "this name is repeated, or is no text. Give values as a list.")
        seen.add(name.text)
        texts += [f"{name.text}={_text(tree, name, each)}" for each in value.items or [value]]
    return texts


def _value(tree: Tree, key: Node, node: Node, option: Option) -> Value:
    if option.repeats:
        return _entries(tree, key, node)
    text = _text(tree, key, node)
    if not option.form and text.lower() not in _SWITCH:
        raise tree.refusal(node, f"{key.text} must be true or false.")
    return text if option.form else _SWITCH[text.lower()]


def _open_questions(tree: Tree, node: Node) -> Iterator[Problem]:
    if found := PLACEHOLDER.search(node.text or ""):
        message = f"this question is still open. Put the answer in place of {found[0]}."
        yield Problem(tree.place(node), message)
    for child in node.items or [each for pair in node.pairs or () for each in pair]:
        yield from _open_questions(tree, child)


def read_rig(path: str, known: Collection[str]) -> RigFile:
    """Return a rig file's options. `known` are those of the command that reads it."""
    tree, data = read_tree(path, "--write-rig writes a rig file to start from.")
    if problems := list(_open_questions(tree, tree.root)):
        raise InputError(problems)
    options: dict[str, Value] = {}
    places = {}
    for key, node in tree.root.pairs or ():
        name = plain_key(key.text or "")
        if name in ("tube", "reference"):
            raise tree.refusal(key, "this is a case or a study, not a rig file. See --case.")
        if name not in _KEYS:
            raise tree.refusal(key, f"'{key.text}' is no key of a rig file. {suggest(name, _KEYS)}")
        if name in options:
            raise tree.refusal(key, f"'{name}' is repeated. Keep one.")
        options[name] = _value(tree, key, node, _KEYS[name])
        places[_KEYS[name].flag] = tree.place(node if node.text else key)
    if "case" in options:
        typed = str(options["case"])
        options["case"] = case = os.path.normpath(named_in(path, typed))
        if "case" in known and "{" not in typed and not os.path.isfile(case):
            raise refuse(places["--case"], no_file(case))
    for name in "inside", "arrangement":
        if str(options.get(name, "")).casefold() == NONE:
            del options[name]
    own = {name: value for name, value in options.items() if name in known}
    return RigFile(path, tree.source, data, own, places, [n for n in options if n not in own])


@contextmanager
def placed_in_rig(rig: RigFile | None) -> Iterator[None]:
    """Show an option that is refused at the key of the rig file that gave it."""
    try:
        yield
    except UsageError as error:
        flag, message = error.problems[0].place.source, error.problems[0].message
        if not rig or flag not in rig.places:
            raise
        name = next(name for name, option in _KEYS.items() if option.flag == flag)
        raise refuse(rig.places[flag], f"{name}: {message}") from None
