"""The last release's numbers, and every release's files, flags and fields."""

import contextlib
import json
import re
from fnmatch import fnmatch

import pytest

import finrate
from tests.release import record
from tests.release.corrections import CORRECTIONS
from tests.release.precision import PRECISIONS
from tests.support import mostly_a_campaign

LAST = "2cdb66f"
RELEASED = {}
for file in sorted(record.HERE.glob("*.jsonl")):
    for line in file.read_text("utf-8").splitlines():
        part, name, value = json.loads(line)
        RELEASED.setdefault(part, {})[file.stem, name] = value


def each_released(part):
    ids = [" ".join(each) for each in RELEASED[part]]
    return pytest.mark.parametrize(("release", "name"), RELEASED[part], ids=ids)


def matches(text, patterns):
    return any(fnmatch(text, pattern) for pattern in patterns.split("|"))


def within_tolerance(value, command, path):
    """The widest of the rules that name the value: by how it is computed, or a correction."""

    def naming(rules):
        return [r for r in rules if matches(command, r.commands) and matches(path, r.fields)]

    precisions, corrections = naming(PRECISIONS), naming(CORRECTIONS)
    shares = [each.relative for each in precisions] + [each.share for each in corrections]
    absolute = max(each.absolute for each in precisions + corrections)
    return pytest.approx(value, rel=max(shares), abs=absolute)


def leaves(value, path=""):
    if not isinstance(value, dict | list):
        return {path: value}
    pairs = value.items() if isinstance(value, dict) else enumerate(value)
    return {p: v for name, each in pairs for p, v in leaves(each, f"{path}.{name}").items()}


def by_code(record):
    """A finding's wording and its place in the list may change."""
    return record | {
        "findings": {each["code"]: each["serious"] for each in record.get("findings", ())}
    }


def moved(old, new, command):
    """The old values that the new record lacks or has changed."""
    old, values, changes = by_code(old), leaves(by_code(new)), {}
    for path, value in leaves(old).items():
        wanted, now = value, values.get(path, "absent")
        if isinstance(value, float):
            wanted = within_tolerance(value, command, path[1:])
        renamed = any(
            each.name == str(now)
            and matches(command, each.commands)
            and matches(path[1:], each.fields)
            for each in CORRECTIONS
            if each.name
        )
        if now != wanted and not renamed:
            changes[path[1:]] = value, now
    return changes


def field_names(records):
    return {re.sub(r"\.\d+(?=\.|$)", ".*", path)[1:] for each in records for path in leaves(each)}


def released_commands():
    return dict.fromkeys(name for part in ("results", "fields") for _, name in RELEASED[part])


@pytest.mark.parametrize("command", mostly_a_campaign(released_commands()))
def test_a_released_command(command):
    now = record.outcome(command)
    for (release, name), then in RELEASED["fields"].items():
        if name == command:
            assert now["status"] == then["status"], release
            assert set(then["fields"]) <= field_names(now["records"]), release
            assert command == "materials" or len(now["records"]) == then["records"], release
    if then := RELEASED["results"].get((LAST, command)):
        assert now["status"] == then["status"]
        if command == "materials":  # the library may grow
            names = [each["name"] for each in then["records"]]
            now["records"] = [each for each in now["records"] if each["name"] in names]
        for old, new in zip(then["records"], now["records"], strict=True):
            assert moved(old, new, command) == {}


@each_released("columns")
def test_csv_columns_keep_their_names_and_order(release, name):
    then = RELEASED["columns"][release, name]
    assert [column for column in record.csv_columns(name) if column in then] == then


@each_released("flags")
def test_flags(release, name):
    then, now = RELEASED["flags"][release, name], record.flags()[name]
    for flag, old in then.items():
        assert now[flag]["switch"] == old["switch"], flag
        assert now[flag]["multiple"] >= old["multiple"], flag
    assert all(then.get(flag, {}).get("required") for flag in now if now[flag]["required"])


@each_released("signatures")
def test_library_signatures(release, name):
    then, now = RELEASED["signatures"][release, name], record.signatures()[name]
    by_position = [each for each in then if each[1] == "POSITIONAL_OR_KEYWORD"]
    assert [each[0] for each in now[: len(by_position)]] == [each[0] for each in by_position]
    for keyword, kind, default in then:
        if kind == "KEYWORD_ONLY":
            assert [keyword, kind, default] in now


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("wilson", "lab/runs.csv"),
        ("steam", "report-34/steam-run-54.csv"),
        ("bond", "report-34/water-cold.yaml"),
    ],
)
def test_the_library_takes_its_released_defaults(name, path):
    keywords = {"columns": None, "input_units": None, "decimal": None, "barometer": None}
    keywords |= {"sheet": None} | {
        keyword: eval(default)
        for keyword, kind, default in RELEASED["signatures"]["d8b90f8", name]
        if kind == "KEYWORD_ONLY"
    }
    with contextlib.chdir(record.INPUTS):
        result = getattr(finrate, name)(path, **keywords)
    then = RELEASED["results"][LAST, f"{name} {path}"]["records"][0]
    assert moved(then, record.unworded(result if name == "bond" else result[0]), name) == {}


@each_released("schema")
def test_every_released_key_is_still_in_the_schema(release, name):
    def keys(schema, prefix=""):
        for name, each in schema.get("properties", {}).items():
            yield from (f"{prefix}{name}={choice}" for choice in each.get("enum", [""]))
            yield from keys(each, f"{prefix}{name}.")

    assert set(keys(RELEASED["schema"][release, name])) <= set(
        keys(json.loads(record.invoke("schema")[1]))
    )
