"""A YAML tree becomes a flat table of known keys and their text."""

import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import NamedTuple

from finrate.errors import Place, Problem
from finrate.inputs.case.hints import nearest_key
from finrate.inputs.case.yaml_tree import Node, Tree
from finrate.inputs.text import named_in

_EMPTY = ("", "~", "null", "Null", "NULL")


class Entry(NamedTuple):
    text: str
    place: Place

    @property
    def path(self) -> str:
        """The text as a file's name: from its own file's folder, or as typed in an option."""
        return named_in(self.place.source if self.place.line else "", self.text)


class Entries(NamedTuple):
    values: dict[str, Entry]
    sections: dict[str, Place]
    problems: list[Problem]
    broken: set[str]  # keys and sections that were meant, but are among the problems


@lru_cache(maxsize=1024)
def plain_key(text: str) -> str:
    """Letter case, spaces and hyphens are forgiven."""
    return re.sub(r"[\s_-]+", "_", re.sub("['’]", "", text.strip().lower()))


def _in_one_line(node: Node) -> str:
    """A list or a table of plain values, as --set would take it."""
    if node.pairs is not None:
        return (
            "{"
            + "; ".join(f"{key.text or ''}: {value.text or ''}" for key, value in node.pairs)
            + "}"
        )
    return "[" + "; ".join(item.text or "" for item in node.items or ()) + "]"


def flatten(
    tree: Tree,
    node: Node,
    keys: Collection[str],
    sections: Collection[str],
    several: Collection[str] = (),
    removes: bool = False,
) -> Entries:
    """Keys in `several` may hold a list or table. With `removes`, null gives an empty entry."""
    found = Entries({}, {}, [], set())
    first_lines: dict[str, int] = {}

    def complain(node: Node, message: str, meant: str | None) -> None:
        found.problems.append(Problem(tree.place(node), message))
        if meant:
            found.broken.add(meant)

    def walk(mapping: Node, prefix: str) -> None:
        previous = None
        for key, value in mapping.pairs or ():
            word = key.text or ""
            name = prefix + plain_key(word)
            if name in first_lines:
                first = first_lines[name]
                complain(key, f"'{name}' is repeated: it is also on line {first}. Keep one.", None)
            elif removes and value.text in _EMPTY[1:] and (name in keys or name in sections):
                within = (each for each in keys if f"{each}.".startswith(f"{name}."))
                found.values.update(dict.fromkeys(within, Entry("", tree.place(key))))
            elif name in sections:
                found.sections[name] = tree.place(key)
                if value.pairs:
                    walk(value, name + ".")
                else:
                    message = (
                        f"'{name}' needs keys of its own, indented beneath it. Add them, or"
                        " remove it."
                    )
                    complain(key, message, name)
            elif name not in keys:
                if word[:1].isdigit() and value.text == "" and previous:
                    message = "a comma ends a value inside { }. Put the whole value in quotes."
                    complain(key, message, previous)
                else:
                    meant, offer = nearest_key(name, [*keys, *sections])
                    complain(key, f"unknown key '{name[:60]}'. {offer}", meant)
            elif value.text is None and name in several:
                found.values[name] = Entry(_in_one_line(value), tree.place(value))
            elif value.text is None:
                complain(
                    value,
                    f"'{name}' takes one value, not a list or section. Quote any [ or {{.",
                    name,
                )
            elif value.text.strip() not in _EMPTY:
                found.values[name] = Entry(value.text.strip(), tree.place(value))
            elif name != "title":
                complain(key, f"'{name}' has no value. Give one, or remove the line.", name)
            if name in keys or name in sections:
                first_lines.setdefault(name, key.line)
                previous = name

    walk(node, "")
    return found


def tree_of(data: Mapping[str, object], source: str) -> Tree:
    """A case that a program built, in the form of one that was read."""

    def convert(value: object) -> Node:
        if isinstance(value, Mapping):
            return Node(
                pairs=[(Node(text=str(k)), convert(v)) for k, v in value.items() if v is not None]
            )
        if isinstance(value, list | tuple):
            return Node(items=list(map(convert, value)))
        return Node(text=str(value))

    return Tree(source, [], convert(data))
