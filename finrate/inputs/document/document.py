"""A case as values in SI, with where each came from. No two are compared yet."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple, TypeVar

from finrate.errors import Place, Problem
from finrate.findings import Remark, Remarks
from finrate.inputs.document.alternatives import changes_the_state, displaced, keeps_if_set
from finrate.inputs.document.conventions import assumption_in
from finrate.inputs.document.datum import gauge_notes
from finrate.inputs.document.entries import Entry
from finrate.inputs.document.layers import File
from finrate.kinds import Kind
from finrate.physics.model import Doubt, QuickRating
from finrate.units.quantities import System, system_of
from finrate.units.wording import listed

TABLE = "inside.heat_release.table"
_JOB_LABELS = {"job.number": "Job", "job.item": "Item", "job.revision": "Rev."}

_Item = TypeVar("_Item")


class Document(NamedTuple):
    files: tuple[File, ...]  # the case, and then those that it extends or names
    entries: dict[str, Entry]
    sections: dict[str, Place]
    values: dict[str, Any]  # each of its key's kind; a Checker reads them with their types
    doubts: dict[str, Doubt]
    broken: set[str]  # keys and sections that were given, but could not be read
    problems: list[Problem]
    remarks: Remarks  # how doubtful text was read
    declared_system: System | None
    table_pressure: float | None = None  # the files' own inlet, for which a table is taken to be
    table_note: str = ""  # how a heat-release table was read
    quick: QuickRating | None = None  # a job's choice, and no key

    @property
    def source(self) -> str:
        return self.files[0].source

    @property
    def paths(self) -> list[str]:
        return [each.source for each in self.files]

    @property
    def system(self) -> System:
        """The declared unit system, or else that in which the root diameter is written."""
        root = self.entries.get("tube.root_diameter")
        return self.declared_system or system_of(root.text if root else "")

    @property
    def title(self) -> str:
        return str(self.values.get("title", ""))

    @property
    def job(self) -> str:
        """The job's number, item and revision, as one line."""
        parts = []
        for name, label in _JOB_LABELS.items():
            if name in self.values:
                parts.append(f"{label} {self.values[name]}")
        return " · ".join(parts)

    @property
    def notes(self) -> list[str]:
        """The conventions by which its units and its table were read."""
        notes = [assumption_in(name, entry.text) for name, entry in self.entries.items()]
        if pressure := self.entries.get("inside.pressure"):
            notes += gauge_notes([pressure.text], self.values)
        notes.append(self.table_note)
        return [note for note in notes if note]

    @property
    def nominal_notes(self) -> list[str]:
        """The notes for a command that does not sample the uncertain values."""
        notes = self.notes
        if self.doubts:
            notes.append(f"Taken at their nominal values: {', '.join(self.doubts)}.")
        return notes

    def place(self, key: str) -> Place:
        """Return the place of the key, or else of the nearest section that should hold it."""
        if key in self.entries:
            return self.entries[key].place
        while key and key not in self.sections:
            key = key.rpartition(".")[0]
        return self.sections.get(key, Place(self.source))

    @property
    def changed(self) -> set[str]:
        """The keys whose values are not those of its files."""
        entries = self.entries
        return {name for name in self.values if name not in entries or entries[name].is_an_option}

    def without(self, gone: Collection[str]) -> "Document":
        """Return a copy without these keys."""

        def kept(table: Mapping[str, _Item]) -> dict[str, _Item]:
            return {name: each for name, each in table.items() if name not in gone}

        return self._replace(
            entries=kept(self.entries), values=kept(self.values), doubts=kept(self.doubts)
        )

    def with_values(self, values: Mapping[str, object]) -> "Document":
        """Return a copy as --set would leave it. The values are in SI, and may be arrays."""
        set_too = {name for name in self.changed if keeps_if_set(name)}
        gone = displaced(values, self.values) - set_too
        document = self.without(gone | set(values))
        document.values.update(values)
        dropped = dropped_remarks(gone, values, self.entries)
        if dropped:
            document = document._replace(remarks=Remarks(self.remarks + dropped))
        return document


def dropped_remarks(
    gone: Collection[str], names: Collection[str], entries: Mapping[str, Entry]
) -> list[Remark]:
    """Return warnings for those keys in `gone` whose loss to `names` changes the case."""
    lost = [name for name in entries if name in gone and changes_the_state(name, names)]
    of_the_inlet = [name for name in lost if keeps_if_set(name)]
    others = [name for name in lost if not keeps_if_set(name)]
    texts = []
    if len(others) == 1:
        texts.append(f"the case's {others[0]} no longer applies, since a new value replaces it.")
    elif others:
        texts.append(
            f"the case's {listed(others)} no longer apply, since a new value replaces them."
        )
    for name in of_the_inlet:
        typed = entries[name].text
        texts.append(
            f"the case's {name}, {typed}, is dropped, and the inlet is taken as saturated at the "
            f"new value. To keep it, add --set '{name}={typed}'."
        )
    return [Remark(Kind.KEY_DROPPED, text) for text in texts]
