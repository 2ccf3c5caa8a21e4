"""A case as values in SI, with where each came from. No two are compared yet."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from finrate.errors import Place, Problem
from finrate.findings import Remark, Remarks
from finrate.inputs.case.alternatives import changes_the_state, displaced, keeps_if_set
from finrate.inputs.case.entries import Entry
from finrate.inputs.case.layers import File
from finrate.inputs.case.values import assumption_in
from finrate.kinds import Kind
from finrate.physics.model import Doubt, Look
from finrate.units.quantities import System, system_of
from finrate.units.wording import listed

TABLE = "inside.heat_release.table"


class Document(NamedTuple):
    files: tuple[File, ...]  # the case, and then those that it extends or names
    entries: dict[str, Entry]
    sections: dict[str, Place]
    values: dict[str, Any]
    doubts: dict[str, Doubt]
    broken: set[str]
    problems: list[Problem]
    remarks: Remarks  # how doubtful text was read
    declared_system: System | None
    table_pressure: float | None = None  # the files' own inlet, for which a table is taken to be
    table_note: str = ""  # how a heat-release table was read
    rough: Look | None = None  # a job's choice, and no key

    @property
    def source(self) -> str:
        return self.files[0].source

    @property
    def paths(self) -> list[str]:
        return [each.source for each in self.files]

    @property
    def system(self) -> System:
        """The declared one, or else the one that the root diameter is written in."""
        root = self.entries.get("tube.root_diameter")
        return self.declared_system or system_of(root.text if root else "")

    @property
    def title(self) -> str:
        return str(self.values.get("title", ""))

    @property
    def job(self) -> str:
        heads = {"job.number": "Job", "job.item": "Item", "job.revision": "Rev."}
        return " · ".join(
            f"{head} {self.values[k]}" for k, head in heads.items() if k in self.values
        )

    @property
    def notes(self) -> list[str]:
        """What its units leave to convention."""
        found = [assumption_in(name, entry.text) for name, entry in self.entries.items()]
        return list(filter(None, [*found, self.table_note]))

    @property
    def nominal_notes(self) -> list[str]:
        """For a command that does not sample."""
        return self.notes + [f"taken at their nominal values: {', '.join(self.doubts)}."] * bool(
            self.doubts
        )

    def place(self, key: str) -> Place:
        """Of the key, or else of the nearest section that should hold it."""
        if key in self.entries:
            return self.entries[key].place
        while key and key not in self.sections:
            key = key.rpartition(".")[0]
        return self.sections.get(key, Place(self.source))

    @property
    def changed(self) -> set[str]:
        """The keys whose values are not those of its files."""
        entries = self.entries
        return {
            name
            for name in self.values
            if name not in entries or entries[name].place.excerpt.startswith("--set ")
        }

    def without(self, gone: Collection[str]) -> "Document":
        def kept(table: Mapping[str, Any]) -> dict[str, Any]:
            return {name: each for name, each in table.items() if name not in gone}

        return self._replace(
            entries=kept(self.entries), values=kept(self.values), doubts=kept(self.doubts)
        )

    def with_values(self, values: Mapping[str, Any]) -> "Document":
        """As --set would leave it. The values are in SI, and may be arrays."""
        gone = displaced(values, self.values) - {
            name for name in self.changed if keeps_if_set(name)
        }
        document = self.without(gone | set(values))
        document.values.update(values)
        dropped = dropped_remarks(gone, values, self.entries)
        return document._replace(remarks=Remarks(self.remarks + dropped)) if dropped else document


def dropped_remarks(
    gone: Collection[str], names: Collection[str], entries: Mapping[str, Entry]
) -> list[Remark]:
    remarks = []
    lost = [name for name in entries if name in gone and changes_the_state(name, names)]
    if others := [name for name in lost if not keeps_if_set(name)]:
        text = f"the case's {listed(others)} no longer {'apply' if others[1:] else 'applies'}"
        remarks.append(f"{text}, since a new value displaces {'them' if others[1:] else 'it'}.")
    for name in filter(keeps_if_set, lost):
        remarks.append(
            f"the case's {name}, {entries[name].text}, is dropped, and the inlet is taken as "
            f"saturated at the new value. To keep it, add --set '{name}={entries[name].text}'."
        )
    return [Remark(Kind.KEY_DROPPED, text) for text in remarks]
