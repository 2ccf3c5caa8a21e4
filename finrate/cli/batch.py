"""The many cases that `rate` may be given."""

import os
from collections.abc import Iterator, Mapping
from functools import cached_property

from finrate.cli import console
from finrate.errors import InputError, refuse
from finrate.inputs.case.build import Incomplete
from finrate.inputs.discovery import FoundFile, find_files
from finrate.inputs.document.layers import LabFileGiven
from finrate.jobs.rating.batch import extended_files, rate_batch
from finrate.jobs.rating.single import CaseResult
from finrate.physics.result import Rating
from finrate.units.quantities import System


class Batch:
    """The cases that some paths stand for. It is `complete` while none has been refused."""

    def __init__(self, paths: list[str]) -> None:
        self.found: list[FoundFile] = []
        self.complete = True
        for path in paths:
            cases = list(find_files(path))
            if not cases:
                console.complain(refuse(path, "this folder holds no .yaml or .yml file.").problems)
                self.complete = False
            self.found += cases

    @cached_property
    def _extended(self) -> set[str]:
        """Return the files that other cases extend."""
        return extended_files(self.found)

    def _report(self, error: InputError, path: str, in_folder: bool) -> None:
        """Say why a file was not rated. One that was never meant as a case is no error."""
        if in_folder and isinstance(error, LabFileGiven):
            console.tell("note", ["passed over: it is a study or a rig file, for the lab."], path)
        elif isinstance(error, Incomplete) and os.path.realpath(path) in self._extended:
            console.tell("note", ["passed over: it is a part that other cases extend."], path)
        else:
            console.complain(error.problems)
            self.complete = False

    def rated(
        self, changes: Mapping[str, str], system: System | None, uncertainty: bool, streaming: bool
    ) -> Iterator[CaseResult[Rating]]:
        """Yield the rating of each case, and report each that is refused."""
        results = rate_batch(self.found, changes, system, uncertainty)
        if len(self.found) == 1:
            with console.working("Rating"):
                results = iter(list(results))
        count = 0
        with console.progress(len(self.found), "Rating", streaming) as advance:
            for (path, in_folder), solved in results:
                advance(1)
                if isinstance(solved, InputError):
                    self._report(solved, path, in_folder)
                else:
                    count += 1
                    yield solved
        if self.complete and count == 0:
            raise refuse(self.found[0].path, "there is no case here, only studies.")
