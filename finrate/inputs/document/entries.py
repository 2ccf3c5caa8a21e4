"""A YAML tree becomes a flat table of known keys and their text."""

import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import NamedTuple

from finrate.errors import Place, Problem
from finrate.inputs.document.hints import NO_PLATE_FINS, PLATE_FIN_WORDS, nearest_key
from finrate.inputs.document.yaml_tree import Node, Tree
from finrate.inputs.text import named_in

_NULLS = ("~", "null", "Null", "NULL")
_EMPTY = ("", *_NULLS)


class Entry(NamedTuple):
    text: str
    place: Place
    is_an_option: bool = False  # it is from --set, and not from a file

    @property
    def path(self) -> str:
        """The text as a file's name: from its own file's folder, or as typed in an option."""
        if self.place.line:
            return named_in(self.place.source, self.text)
        return named_in("", self.text)


class Entries(NamedTuple):
    values: dict[str, Entry]
    sections: dict[str, Place]
    problems: list[Problem]
    broken: set[str]  # keys and sections that were meant, but are among the problems


@lru_cache(maxsize=1024)
def plain_key(text: str) -> str:
    """Return a key as it is declared, whatever its letter case, spaces and hyphens."""
    return re.sub(r"[\s_-]+", "_", re.sub("['’]", "", text.strip().lower()))


def _in_one_line(node: Node) -> str:
    """Return a list or a table of plain values, as --set would take it."""
    if node.pairs is not None:
        pairs = [f"{key.text or ''}: {value.text or ''}" for key, value in node.pairs]
        return "{" + "; ".join(pairs) + "}"
    items = [item.text or "" for item in node.items or ()]
    return "[" + "; ".join(items) + "]"


class _Flattener:
    """Walks a tree, and gathers its entries and its problems in `found`."""

    def __init__(
        self,
        tree: Tree,
        keys: Collection[str],
        sections: Collection[str],
        several: Collection[str],
        removes: bool,
    ) -> None:
        self.tree = tree
        self.keys = keys
        self.sections = sections
        self.several = several
        self.removes = removes
        self.found = Entries({}, {}, [], set())
        self.first_lines: dict[str, int] = {}

    def walk(self, mapping: Node, prefix: str) -> None:
        previous = None
        for key, value in mapping.pairs or ():
            name = prefix + plain_key(key.text or "")
            if name not in self.keys and name not in self.sections:
                self._unknown_key(name, key, value, previous)
                continue
            if name in self.first_lines:
                first = self.first_lines[name]
                self._complain(key, f"'{name}' is repeated: it is also on line {first}. Keep one.")
            elif self.removes and value.text in _NULLS:
                self._remove(name, key)
            elif name in self.sections:
                self._section(name, key, value)
            else:
                self._value(name, key, value)
            self.first_lines.setdefault(name, key.line)
            previous = name

    def _complain(self, node: Node, message: str, meant: str | None = None) -> None:
        self.found.problems.append(Problem(self.tree.place(node), message))
        if meant:
            self.found.broken.add(meant)

    def _unknown_key(self, name: str, key: Node, value: Node, previous: str | None) -> None:
        starts_as_number = (key.text or "")[:1].isdigit()
        if starts_as_number and value.text == "" and previous:
            message = "a comma ends a value inside { }. Put the whole value in quotes."
            self._complain(key, message, previous)
        elif name.startswith("fins.") and re.search(PLATE_FIN_WORDS, value.text or ""):
            self._complain(key, NO_PLATE_FINS, "fins")
        else:
            meant, offer = nearest_key(name, [*self.keys, *self.sections])
            self._complain(key, f"unknown key '{name[:60]}'. {offer}", meant)

    def _remove(self, name: str, key: Node) -> None:
        for each in self.keys:
            if each == name or each.startswith(f"{name}."):
                self.found.values[each] = Entry("", self.tree.place(key))

    def _section(self, name: str, key: Node, value: Node) -> None:
        self.found.sections[name] = self.tree.place(key)
        if value.pairs:
            self.walk(value, name + ".")
        else:
            message = f"'{name}' needs keys of its own, indented beneath it."
            self._complain(key, f"{message} Add them, or remove it.", name)

    def _value(self, name: str, key: Node, value: Node) -> None:
        if value.text is None and name in self.several:
            self.found.values[name] = Entry(_in_one_line(value), self.tree.place(value))
        elif value.text is None:
            message = f"'{name}' takes one value, not a list or section. Quote any [ or {{."
            self._complain(value, message, name)
        elif value.text.strip() not in _EMPTY:
            self.found.values[name] = Entry(value.text.strip(), self.tree.place(value))
        elif name != "title":
            self._complain(key, f"'{name}' has no value. Give one, or remove the line.", name)


def flatten(
    tree: Tree,
    node: Node,
    keys: Collection[str],
    sections: Collection[str],
    several: Collection[str] = (),
    removes: bool = False,
) -> Entries:
    """Return the entries beneath a node, by their dotted names.

    Keys in `several` may hold a list or table. With `removes`, null gives an empty entry.
    """
    flattener = _Flattener(tree, keys, sections, several, removes)
    flattener.walk(node, "")
    return flattener.found


def _node_of(value: object) -> Node:
    if isinstance(value, Mapping):
        pairs = []
        for key, item in value.items():
            if item is not None:
                pairs.append((Node(text=str(key)), _node_of(item)))
        return Node(pairs=pairs)
    if isinstance(value, list | tuple):
        return Node(items=[_node_of(item) for item in value])
    return Node(text=str(value))


def tree_of(data: Mapping[str, object], source: str) -> Tree:
    """Return a case that a program built, in the form of one that was read."""
    return Tree(source, [], _node_of(data))


def option_entry(source: str, name: str, text: str) -> Entry:
    """Return the entry of a --set option, placed so that a problem points at its value."""
    before = f"--set {name}="
    return Entry(text, Place(source, 0, before + text, len(before), len(text)), is_an_option=True)
