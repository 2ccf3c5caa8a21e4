"""How the runs were read, and what was assumed about them, for the report."""

from dataclasses import dataclass, field
from typing import NamedTuple

from finrate.findings import Remarks
from finrate.inputs.runs.rig_file import RigForm
from finrate.kinds import Kind
from finrate.units.quantities import System


class Assumption(NamedTuple):
    value: str
    source: str  # header, option, case or default
    matters: bool = True  # whether it bears on these runs

    @property
    def record(self) -> dict[str, str]:
        return {"value": self.value, "source": self.source}


class InputFile(NamedTuple):
    """All that is kept of a file once it is read."""

    path: str
    source: str  # with the sheet's name, for a workbook of several
    checksum: str
    text: str  # its first lines
    length: int  # in lines


@dataclass
class Reading:
    source: str
    files: list[InputFile] = field(default_factory=list)
    system: System = "SI"
    columns: dict[str, list[str]] = field(default_factory=dict)  # role to headers
    units: dict[str, str] = field(default_factory=dict)
    lines: set[tuple[str, int]] = field(default_factory=set)  # where each run starts
    unused: list[str] = field(default_factory=list)
    assumptions: dict[str, Assumption] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    remarks: Remarks = field(default_factory=Remarks)  # these are warnings
    form: RigForm | None = None  # a rig file that would read them so

    def assume(self, name: str, value: str, source: str, matters: bool = True) -> None:
        self.assumptions[name] = Assumption(value, source, matters)

    def warn(self, kind: Kind, text: str) -> None:
        self.remarks.add(kind, text)
