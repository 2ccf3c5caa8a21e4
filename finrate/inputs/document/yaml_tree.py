"""YAML as a tree of text that remembers where each piece stood.

It is built from the parser's events, so PyYAML's own guesses about types (010, 1e-4, no) never
happen, and a file can be refused before its nesting or aliases have cost anything.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from finrate.errors import InputError, Place, Problem, refuse

_DEEPEST = 8
_TOO_DEEP = "it is nested far deeper than a case is. Check the file."
_MOST_NODES = 10_000
_PLAIN_TAGS = ("str", "int", "float", "map", "seq")
_ENDS = (yaml.MappingEndEvent, yaml.SequenceEndEvent)
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)

Event = Any  # PyYAML's stubs leave an event's marks optional, and its fields untyped


class Node(NamedTuple):
    """Exactly one of `text`, `pairs` and `items` is set."""

    line: int = 0
    column: int = 0
    width: int = 0
    text: str | None = None
    pairs: "list[tuple[Node, Node]] | None" = None
    items: "list[Node] | None" = None


class Tree(NamedTuple):
    source: str
    lines: list[str]
    root: Node

    def place(self, node: Node) -> Place:
        excerpt = self.lines[node.line - 1] if 0 < node.line <= len(self.lines) else ""
        return Place(self.source, node.line, excerpt, node.column, node.width)

    def refusal(self, node: Node, message: str) -> InputError:
        return refuse(self.place(node), message)


class _Unreadable(Exception):
    def __init__(self, node: Node, message: str) -> None:
        self.node = node
        self.message = message


def _start_of(event: Event) -> Node:
    """Return an empty node at the first character of an event."""
    return Node(event.start_mark.line + 1, event.start_mark.column, 1)


class _Builder:
    def __init__(self, events: Iterator[Event]) -> None:
        self.events = events
        self.anchors: dict[str, tuple[Node, int]] = {}  # each with its size
        self.size = 0  # with aliases counted at their full size

    def build(self, event: Event, depth: int) -> Node:
        size_before = self.size
        self.size += 1
        if self.size > _MOST_NODES:
            message = "it holds far more values than a case can, aliases counted."
            raise _Unreadable(_start_of(event), message)
        if type(event) is yaml.AliasEvent:
            return self._aliased(event)
        if event.tag and event.tag.removeprefix("tag:yaml.org,2002:") not in _PLAIN_TAGS:
            message = "YAML tags are not read. Remove the tag, or quote the text."
            raise _Unreadable(_start_of(event), message)
        start = event.start_mark
        width = event.end_mark.index - start.index
        if type(event) is yaml.ScalarEvent:
            node = Node(start.line + 1, start.column, width, event.value)
        else:
            node = self._collection(event, depth)
        if event.anchor:
            self.anchors[event.anchor] = node, self.size - size_before
        return node

    def _aliased(self, event: Event) -> Node:
        if event.anchor not in self.anchors:
            message = "this alias refers to no anchor. Put the text in quotes."
            raise _Unreadable(_start_of(event), message)
        node, size = self.anchors[event.anchor]
        self.size += size
        return node

    def _collection(self, event: Event, depth: int) -> Node:
        if depth >= _DEEPEST:
            raise _Unreadable(_start_of(event), _TOO_DEEP)
        children = []
        for child in self.events:
            if type(child) in _ENDS:
                break
            children.append(self.build(child, depth + 1))
        start = event.start_mark
        if type(event) is yaml.SequenceStartEvent:
            return Node(start.line + 1, start.column, 1, items=children)
        return Node(start.line + 1, start.column, 1, pairs=_merged(children))


def _merged(children: list[Node]) -> list[tuple[Node, Node]]:
    """Return keys with their values, and what a `<<` brings in that the mapping lacks."""
    pairs: list[tuple[Node, Node]] = []
    inherited: list[tuple[Node, Node]] = []
    for key, value in zip(children[::2], children[1::2], strict=True):
        sources = value.items or [value]
        if key.text != "<<" or not all(source.pairs for source in sources):
            pairs.append((key, value))
            continue
        if inherited:
            raise _Unreadable(key, "'<<' is repeated. Write them as one, <<: [*first, *second].")
        for source in sources:
            inherited += source.pairs or []
    present = {key.text for key, _ in pairs}
    for key, value in inherited:
        if key.text not in present:
            present.add(key.text)
            pairs.append((key, value))
    return pairs


def _line_with_control_character(tree: Tree) -> int:
    for number, line in enumerate(tree.lines, 1):
        if not line.replace("\t", "").isprintable():
            return number
    return 0


def _syntax_problem(error: yaml.YAMLError, tree: Tree, text: str) -> Problem:
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        place = tree.place(Node(_line_with_control_character(tree)))
        return Problem(place, "it holds a control character. Retype the line.")
    opened = getattr(error, "context_mark", None)
    problem = str(getattr(error, "problem", ""))
    if opened is not None and ("expected ':'" in problem or mark.index >= len(text.rstrip())):
        mark = opened
    place = tree.place(Node(mark.line + 1, mark.column, 1))
    if "nesting depth" in problem:
        return Problem(place, _TOO_DEEP)
    mend = "Check the indentation, and that each line is 'key: value' with a space after the colon."
    if "\t" in place.excerpt:
        mend = "Indent with spaces, not tabs."
    elif "mapping values" in problem and place.excerpt.count(": ") > 1:
        mend = "Put text that holds a colon in quotes."
    return Problem(place, f"this is not valid YAML ({problem}). {mend}")


def parse_tree(text: str, source: str, advice: str) -> Tree:
    """Return the tree of a file that holds one mapping, or refuse the file."""
    # No-break spaces come with text pasted from documents, and YAML does not count them as space.
    text = text.replace("\u00a0", " ")
    tree = Tree(source, text.split("\n"), Node())
    roots = []
    try:
        events = iter(_LOADER(text).get_event, None)
        builder = _Builder(events)
        for event in events:
            if isinstance(event, yaml.NodeEvent):
                node = builder.build(event, 0)
                if node.text != "":
                    roots.append(node)
                if len(roots) > 1:
                    raise _Unreadable(
                        _start_of(event), "a second document starts here. Keep one to a file."
                    )
    except _Unreadable as error:
        raise tree.refusal(error.node, error.message) from None
    except yaml.YAMLError as error:
        raise InputError([_syntax_problem(error, tree, text)]) from None
    if not roots:
        raise tree.refusal(Node(), f"it is empty. {advice}")
    root = roots[0]
    if root.pairs is None:
        raise tree.refusal(root, f"it is not a set of 'key: value' lines. {advice}")
    return tree._replace(root=root)
