"""The form: the text of a rig file, which asks the same questions of every file of runs."""

import os

import yaml

from finrate.inputs.runs.columns.plan import STEADY
from finrate.inputs.runs.options import ALL_OPTIONS, Value, entries
from finrate.inputs.runs.rig_file import ANSWERS, PLACEHOLDER, RigForm
from finrate.inputs.text import path_from

_NOT_SAVED = ("rig", "columns", "select", "exclude")  # the last two are for one file only
_TEMPERATURES = ("inlet", "outlet", *STEADY)
_METERS = ("flow", "collected", "gross", "tare", "time", "velocity", "duty")
_STREAMS = """\
1. Two streams, or one stream in a bath? Write none in the lines not needed.
   Two streams: name both inlets and both outlets. Air on a coil is a stream.
   One stream in a bath: name its inlet, its outlet and the bath. A bath is
   at one temperature all along the tube. For steam, change the word bath to
   steam_temperature or steam_pressure.
   Plain inlet, outlet and flow are those inside the tube. If the streams are
   hot_ and cold_, the line inside: says which is in the tube."""
_FLOWS = """\
2. Whose is each flow? Write none for a stream with no meter. In place of a
   flow you may name collected and time; gross, tare and time, if the tank
   does not start empty; or for `finrate runs` the duty."""
_UNITS = """\
3. In which units? Write each column above as in 'T1 [C]' or '#3 [L/min]'.
   For a reading that is no column, write none, and add a last line such as
   values: [bath=80 C]"""
_FLUIDS = """\
4. Which fluid is inside the tube, and which is outside? Write water, air,
   30% ethylene glycol, any name that a case takes, or the header of a column
   of such names. Write none for a bath. For a fluid with no name, write none,
   and add specific_heat: and density: with units, or their outside_ forms."""
_ARRANGEMENT = """\
5. How do two streams meet? Write none for a bath. For cross, add rows: and
   passes:. If a column says it for each run, write none, and add a line such
   as labels: [C=counter, P=parallel]"""
_STEAM_COLUMNS = """\
Which column is each reading, and in which unit? Write it as in 'P1 [psig]' or
'#3 [C]'. Write none for an outlet that is not measured, and for the time if the
condensate is a flow. In place of the pressures you may name steam_temperature
and steam_outlet_temperature; and in place of all, duty and difference."""
_OPTIONS_ASKED = (_FLUIDS, ("inside", "fluid", "outside_fluid")), (_ARRANGEMENT, ("arrangement",))


def _line(key: str, value: Value) -> str:
    """Return it on one line, and quoted wherever YAML would read it as anything but this text."""
    pair = yaml.safe_dump({key: value}, default_flow_style=True, allow_unicode=True, width=10**6)
    line = pair.strip().removeprefix("{").removesuffix("}")
    return f"{line}  # OPEN" if any(map(PLACEHOLDER.search, entries(value))) else line


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in text.splitlines()]


def _column_lines(form: RigForm) -> list[str]:
    temperatures, meters, others = [], [], []
    for role, references in form.columns.items():
        if not references:
            continue
        line = _line(role, references[0] if len(references) == 1 else references)
        if role.endswith(_TEMPERATURES):
            temperatures.append(line)
        elif role.endswith(_METERS):
            meters.append(line)
        else:
            others.append(line)
    if form.steam_inside:
        return [*_comment(_STEAM_COLUMNS), *others, *meters, *temperatures]
    lines = [*_comment(_STREAMS), *temperatures, "", *_comment(_FLOWS), *meters]
    return [*lines, "", *_comment(_UNITS), *others]


def form_lines(form: RigForm, folder: str = "") -> list[str]:
    """Return the questions with their answers, and then any other options, as saved in `folder`."""
    options = {}
    for name, value in form.options.items():
        if ALL_OPTIONS[name].repeats:
            value = list(entries(value))
        elif name == "case":
            value = path_from(folder, str(value))
        elif isinstance(value, str):
            value = str(value)  # the command line's choices are of a class of their own
        if name not in _NOT_SAVED and value != []:
            options[name] = _line(name, value)
    lines = [*_comment(form.note), "columns:"]
    lines += [f"  {line}".rstrip() for line in _column_lines(form)]
    if form.steam_inside:
        return [*lines, *options.values()]
    for question, names in _OPTIONS_ASKED:
        lines += ["", *_comment(question)]
        for name in names:
            if name in options:
                lines.append(options.pop(name))
            elif name != "inside":
                lines.append(f"# {name}: {ANSWERS[name]}")
    return [*lines, *options.values()]


def rig_text(form: RigForm, path: str) -> str:
    """Return the rig file that is to be saved at `path`."""
    title = f"# How to read files like {os.path.basename(form.source)!r}. Use it with --rig."
    return "\n".join([title, "", *form_lines(form, os.path.dirname(path))]) + "\n"
