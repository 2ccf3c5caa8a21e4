"""A case file and those that it extends, each as its own table of keys."""

import os
from collections.abc import Mapping
from typing import NamedTuple

from finrate.errors import InputError, refuse
from finrate.inputs.document.entries import (
    Entries,
    Entry,
    flatten,
    option_entry,
    plain_key,
    tree_of,
)
from finrate.inputs.document.keys import KEYS, SECTIONS
from finrate.inputs.document.yaml_tree import Tree, parse_tree
from finrate.inputs.text import decode, no_file, read_bytes, source_name

MOST_MEGABYTES = 1
_MOST_FILES = 10
_TO_START = "`finrate new` prints a case to start from."
_RIG_KEYS = {"columns", "values", "case", "area", "runs_by", "input_units", "arrangement"}
_SEVERAL = frozenset(name for name, key in KEYS.items() if key.takes_several)


class LabFileGiven(InputError):
    """The file is a bond study or a rig, rather than a case."""


class File(NamedTuple):
    source: str
    data: bytes
    cells: str = ""  # of a workbook, as text


class Layer(NamedTuple):
    file: File
    entries: Entries


def _top_keys(tree: Tree) -> set[str]:
    return {plain_key(key.text or "") for key, _ in tree.root.pairs or ()}


def is_study(tree: Tree) -> bool:
    """Return whether a file is a bond study, and not a case."""
    names = _top_keys(tree)
    return bool(names & {"reference", "specimens"}) and not names & {"tube", "fins"}


def read_tree(path: str, advice: str = _TO_START) -> tuple[Tree, bytes]:
    """Return a YAML file's tree, and its bytes. `advice` is for a file that holds no keys."""
    data = read_bytes(path, MOST_MEGABYTES)
    name = source_name(path)
    return parse_tree(decode(data, name), name, advice), data


def _layer(tree: Tree, data: bytes) -> Layer:
    if is_study(tree):
        message = "this is a study, not a case. Run `finrate bond` on it."
        raise LabFileGiven(refuse(tree.source, message).problems)
    names = _top_keys(tree)
    if names & _RIG_KEYS and not names & {"tube", "fins", "extends"}:
        message = "this is a rig file, not a case. Give it to a lab command as --rig."
        raise LabFileGiven(refuse(tree.source, message).problems)
    entries = flatten(tree, tree.root, KEYS, SECTIONS, _SEVERAL, removes="extends" in names)
    return Layer(File(tree.source, data), entries)


def _base_path(base: Entry, above: list[Layer]) -> str:
    def refused(message: str) -> InputError:
        return refuse(base.place, f"extends: {message}")

    path = base.path
    if not os.path.isfile(path):
        raise refused(no_file(path))
    chain = [each.file.source for each in above]
    if os.path.realpath(path) in map(os.path.realpath, chain):
        raise refused(f"this makes a loop: {' → '.join([*chain, path])}. Remove one link.")
    if len(above) >= _MOST_FILES:
        raise refused(f"a case may be spread over {_MOST_FILES} files at most. Merge some.")
    short = os.path.normpath(path)
    # Shortened, it might be taken for standard input, or leave a linked folder by another way.
    if short != "-" and os.path.realpath(short) == os.path.realpath(path):
        return short
    return os.path.abspath(path)


def read_layers(case: str | Mapping[str, object], extends: str | None = None) -> list[Layer]:
    """Return the case's own file, and then each that it extends.

    `extends` takes the place of the file that the case names.
    """
    if isinstance(case, str):
        tree, data = read_tree(case)
    else:
        tree, data = tree_of(case, "<case>"), b""
    layers = [_layer(tree, data)]
    base = layers[0].entries.values.pop("extends", None)
    if extends is not None:
        base = option_entry(tree.source, "extends", extends)
    while base and base.text:
        try:
            layers.append(_layer(*read_tree(_base_path(base, layers))))
        except LabFileGiven as error:
            raise InputError(error.problems) from None
        base = layers[-1].entries.values.pop("extends", None)
    return layers
