"""Every option of the test-run commands, declared once.

The command line's flags, the library's keywords and the reference page all follow from these.
"""

import os
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Annotated, Literal, NamedTuple, TypedDict, cast, get_args, get_type_hints

from finrate.errors import suggest
from finrate.inputs.document.entries import plain_key
from finrate.inputs.option_text import texts

Texts = str | Iterable[str]
Pairs = Texts | Mapping[str, Texts]  # as NAME=VALUE, or by name
Value = str | float | os.PathLike[str] | Iterable[str]
Given = Mapping[str, Value]
Text = str | None
File = str | os.PathLike[str] | None


class Option(NamedTuple):
    """`form` shows what it takes: a|b for a choice, nothing for a switch."""

    form: str
    help: str
    default: Value | None = None
    flag: str = ""  # this follows from the keyword's name
    repeats: bool = False  # and this from its type


class ReadingKeywords(TypedDict, total=False):
    rig: Annotated[File, Option("FILE", "A rig file of options. Those given here overrule it.")]
    sheet: Annotated[Text, Option("NAME", "The sheet of a workbook, by name or number.")]
    columns: Annotated[
        Pairs | None,
        Option("'ROLE=HEADER [UNIT]'", "A reading's column: 'inlet=TC4 [C]'. ROLE=none drops one."),
    ]
    values: Annotated[
        Pairs | None,
        Option("'ROLE=VALUE UNIT'", "A constant reading that has no column: 'bath=80 C'."),
    ]
    input_units: Annotated[
        Literal["us", "si", "US", "SI"] | None,
        Option("us|si", "Units for headers that have none: lb/hr and F, or kg/s and C."),
    ]
    decimal: Annotated[
        Literal["point", "comma"] | None,
        Option("point|comma", "The decimal mark, if a number such as 1,234 is unclear."),
    ]
    runs_by: Annotated[
        Literal["row", "file", "plateau"] | None,
        Option("row|file|plateau", "Which rows make one run. Default: found from the data."),
    ]
    barometer: Annotated[
        Text, Option("PRESSURE", "The atmospheric pressure. Default: its column, or 1 atm.")
    ]
    accuracy: Annotated[
        Pairs,
        Option(
            "KIND=VALUE",
            "The uncertainty of an instrument, at 95 %: temperature=0.1K, flow=1%, outside_flow=3%,"
            " pressure=0.02bar (of steam), pressure_drop=1Pa.",
            (),
        ),
    ]


class AreaKeywords(TypedDict, total=False):
    area: Annotated[Text, Option("AREA", "The area for U. It overrules the case's.")]


class SeriesKeywords(TypedDict, total=False):
    case: Annotated[
        File, Option("CASE", "The tube's case file. With --group tube, write 'tubes/{tube}.yaml'.")
    ]
    group: Annotated[Texts, Option("COLUMN", "One result for each of its values, or `file`.", ())]
    select: Annotated[Pairs, Option("COLUMN=VALUE", "Read only the rows with this value.", ())]
    exclude: Annotated[
        Texts, Option("RUN", "Leave out a run, a list such as 3,7, or rows by COLUMN=VALUE.", ())
    ]


class StreamKeywords(TypedDict, total=False):
    inside: Annotated[
        Literal["hot", "cold"] | None, Option("hot|cold", "Which stream is inside the tube.")
    ]
    fluid: Annotated[
        Text, Option("NAME", "The inside fluid, or its column. Default: from the file, or water.")
    ]
    outside_fluid: Annotated[Text, Option("NAME", "The outside fluid, or its column.")]
    specific_heat: Annotated[Text, Option("VALUE", "The inside fluid's c_p: '2.1 kJ/kg K'.")]
    density: Annotated[Text, Option("VALUE", "The inside fluid's density: '860 kg/m3'.")]
    outside_specific_heat: Annotated[Text, Option("VALUE", "The outside fluid's c_p.")]
    outside_density: Annotated[Text, Option("VALUE", "The outside fluid's density.")]
    arrangement: Annotated[
        Literal["counter", "parallel", "cross"] | None,
        Option("counter|parallel|cross", "The flow arrangement. Default: as labelled, or counter."),
    ]
    labels: Annotated[
        Pairs,
        Option(
            "LABEL=ARRANGEMENT", "What a label means: A=parallel. A=none leaves its rows out.", ()
        ),
    ]
    parallel: Annotated[bool, Option("", "Short for --arrangement parallel.", False)]
    rows: Annotated[int | None, Option("N", "Tube rows in crossflow. Default: the case's, or 1.")]
    passes: Annotated[
        int | None, Option("N", "Tube passes in crossflow. Default: the case's, or 1.")
    ]
    duty: Annotated[
        Literal["mean", "inside", "outside"] | None,
        Option("mean|inside|outside", "Which stream's duty to use. Default: the mean of both."),
    ]
    min_flow: Annotated[
        str | float | None,
        Option("FLOW", "Leave out slower runs. A bare number is in the flow column's unit."),
    ]


class MeanKeywords(TypedDict, total=False):
    mean: Annotated[
        Literal["log", "arithmetic"],
        Option("log|arithmetic", "The mean temperature difference. Default: log (LMTD).", "log"),
    ]


class FitKeywords(TypedDict, total=False):
    exponent: Annotated[
        float | Literal["fit"],
        Option("N|fit", "The exponent of the inside flow. Default: 0.8.", 0.8),
    ]
    outside_exponent: Annotated[
        float | Literal["fit"],
        Option("N|fit", "The exponent of the outside flow, if it varies. Default: 0.6.", 0.6),
    ]
    temperature_correction: Annotated[
        bool | None,
        Option("", "Correct the plot's x for temperature. Default: as suits the fluid."),
    ]
    modified: Annotated[bool, Option("", "Use the modified Wilson plot for water too.", False)]


class WeightKeywords(TypedDict, total=False):
    inlet_weight: Annotated[
        float,
        Option("SHARE", "The inlet's weight in the steam's mean temperature. Default: 0.75.", 0.75),
    ]


class RunsKeywords(SeriesKeywords, AreaKeywords, StreamKeywords, MeanKeywords, ReadingKeywords):
    pass


class WilsonKeywords(RunsKeywords, FitKeywords):
    pass


class TunnelKeywords(SeriesKeywords, StreamKeywords, ReadingKeywords):
    pass


class SteamKeywords(SeriesKeywords, AreaKeywords, WeightKeywords, ReadingKeywords):
    pass


class BondKeywords(
    StreamKeywords, MeanKeywords, FitKeywords, WeightKeywords, AreaKeywords, ReadingKeywords
):
    slopes: Annotated[
        Literal["shared", "separate"],
        Option("shared|separate", "One Wilson slope for all (the default), or one each.", "shared"),
    ]
    limit: Annotated[
        Text, Option("RESISTANCE", "The most bond resistance that passes: '0.0001 m2K/W'.")
    ]


_SINGULAR = {"columns": "column", "values": "value", "labels": "label"}  # as flags


@cache
def declared(keywords: type) -> dict[str, Option]:
    """Return the options of one of those classes, by their keywords."""
    options = {}
    for name, hint in get_type_hints(keywords, include_extras=True).items():
        kind, option = get_args(hint)
        flag = "--" + _SINGULAR.get(name, name).replace("_", "-")
        options[name] = option._replace(flag=flag, repeats=Iterable[str] in get_args(kind))
    return options


ALL_OPTIONS = declared(WilsonKeywords) | declared(BondKeywords)
BY_COMMAND: dict[str, type] = {
    "runs": RunsKeywords,
    "wilson": WilsonKeywords,
    "tunnel": TunnelKeywords,
    "steam": SteamKeywords,
    "bond": BondKeywords,
}
# An option that is given displaces those that only made sense with its old value.
_DISPLACES = {
    "parallel": ("arrangement", "rows", "passes"),
    "arrangement": ("parallel",),
    "fluid": ("specific_heat", "density"),
    "outside_fluid": ("outside_specific_heat", "outside_density"),
}


def entries(value: object) -> tuple[str, ...]:
    """Return the texts of an option that repeats. A mapping gives NAME=VALUE for each name."""
    if isinstance(value, Mapping):
        return tuple(f"{name}={text}" for name, own in value.items() for text in entries(own))
    if isinstance(value, Iterable):
        return texts(value)
    return () if value is None else (str(value),)


def entry_name(entry: str) -> str:
    return plain_key(entry.partition("=")[0])


def overlaid(under: Given, over: Given) -> dict[str, Value]:
    """Return both sets of options, with `over` winning: role by role, where an option repeats."""
    gone = {name for each in over for name in _DISPLACES.get(each, ())}
    if over.get("arrangement", "cross") != "cross":
        gone |= {"rows", "passes"}
    if over.get("modified"):
        gone.add("temperature_correction")
    if over.get("temperature_correction") is False:
        gone.add("modified")
    merged = {name: value for name, value in under.items() if name not in gone} | dict(over)
    for family in ("columns", "values"), ("accuracy",), ("labels",), ("select",):
        named = {entry_name(each) for name in family for each in entries(over.get(name))}
        for name in family:
            kept = [each for each in entries(under.get(name)) if entry_name(each) not in named]
            merged[name] = (*kept, *entries(over.get(name)))
    return {name: value for name, value in merged.items() if value != ()}


def checked(function: str, keywords: type, given: Mapping[str, object]) -> dict[str, Value]:
    """Return the keywords that differ from their defaults, or that may differ from a rig's."""
    known = declared(keywords)
    for name in given.keys() - known.keys():
        offer = suggest(name, known)
        raise TypeError(f"{function}() got an unexpected keyword argument '{name}'. {offer}")
    stated = {name: cast("Value", value) for name, value in given.items() if value is not None}
    if "rig" in stated:
        return stated
    return {name: value for name, value in stated.items() if value != known[name].default}
