"""The JSON Schema of a case file, for editors."""

from finrate.inputs.document.keys import KEYS, SECTIONS, Key
from finrate.units.quantities import QUANTITIES, bare_unit

Schema = dict[str, object]


def bare_units(key: Key) -> str:
    """Return the units of a bare number, such as "in or mm"; or '' for a key without a unit."""
    if not QUANTITIES[key.quantity].data[0]:
        return ""
    us = bare_unit(key.quantity, "US")
    si = bare_unit(key.quantity, "SI")
    us_label = us.label if us else "(unit needed)"
    si_label = si.label if si else ""
    return f"{us_label} or {si_label}"


def _measure_schema(key: Key) -> Schema:
    description = key.help
    if units := bare_units(key):
        description += f" A bare number is in {units}."
    types = ["number", "string"]
    if key.takes_several:
        types.append("object")
    schema: Schema = {"description": description, "type": [*types, "null"]}
    low, _ = key.limits
    if key.kind != "temperature":
        if low > 0:
            schema["exclusiveMinimum"] = 0
        elif low == 0:
            schema["minimum"] = 0
    return schema


def _key_schema(key: Key) -> Schema:
    """Return a key's schema. Any may be null, which removes it from a case that is extended."""
    if key.continuous:
        return _measure_schema(key)
    schema: Schema = {"description": key.help}
    if key.kind == "count":
        low, high = key.limits
        schema.update(type=["integer", "null"], minimum=low, maximum=int(high))
    elif key.kind == "choice":
        lower_case = [each.lower() for each in key.choices if each != each.lower()]
        schema["enum"] = [*key.choices, *lower_case, None]
    elif key.kind == "counts":
        schema["type"] = ["array", "string", "null"]
    elif key.kind in ("curve", "composition"):
        schema["type"] = ["object", "string", "null"]
    else:
        schema["type"] = ["string", "number", "null"]
        if key.choices:
            schema["examples"] = list(key.choices)
    return schema


def _properties(section: str) -> dict[str, Schema]:
    """Return the schemas of the keys and sections directly within a section."""
    properties = {}
    for name in (*KEYS, *SECTIONS):
        parent, _, word = name.rpartition(".")
        if parent != section:
            continue
        if name in KEYS:
            properties[word] = _key_schema(KEYS[name])
        else:
            properties[word] = {
                "description": SECTIONS[name],
                "type": ["object", "null"],
                "properties": _properties(name),
                "additionalProperties": False,
            }
    return properties


def case_schema() -> Schema:
    """Return the JSON Schema of a whole case file."""
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "finrate case",
        "type": "object",
        "properties": _properties(""),
        "additionalProperties": False,
        "anyOf": [{"required": ["tube", "fins"]}, {"required": ["extends"]}],
    }
