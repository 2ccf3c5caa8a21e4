"""The many cases that `rate` may be given. One that is refused does not stop the others."""

import gc
import os
from collections.abc import Iterator, Mapping
from contextlib import nullcontext, suppress
from functools import cached_property

from finrate.cli import console
from finrate.errors import InputError, refuse
from finrate.inputs.case.build import Incomplete
from finrate.inputs.discovery import FoundFile, find_files
from finrate.inputs.document.document import Document
from finrate.inputs.document.layers import LabFileGiven, read_layers
from finrate.inputs.document.reading import read_document
from finrate.inputs.text import STANDARD_INPUT
from finrate.jobs.rating.single import CaseResult, rate_document
from finrate.physics.result import Rating
from finrate.units.quantities import System

_BUNDLES_BETWEEN_SWEEPS = 4
_READ_AHEAD = 32  # files; one kind of work at a time suits the processor's caches, and is faster


class Cases:
    """The cases that some paths stand for. It is `complete` while none has been refused.

    All are in one unit system: that given, or else the first rated case's.
    """

    def __init__(
        self, paths: list[str], changes: Mapping[str, str], system: System | None, uncertainty: bool
    ) -> None:
        self.changes = changes
        self.system = system
        self.uncertainty = uncertainty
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
        """The real paths of the files that other cases extend, which may be partial."""
        bases: set[str] = set()
        for each in self.found:
            if each.path == STANDARD_INPUT:  # it can be read only once
                continue
            with suppress(InputError):
                _, *extended = read_layers(each.path)
                bases.update(os.path.realpath(layer.file.source) for layer in extended)
        return bases

    def _report(self, error: InputError, file: FoundFile) -> None:
        """Say why a file was not rated. One that was never meant as a case is no error."""
        path = file.path
        if file.in_folder and isinstance(error, LabFileGiven):
            console.tell("note", ["passed over: it is a study or a rig file, for the lab."], path)
        elif isinstance(error, Incomplete) and os.path.realpath(path) in self._extended:
            console.tell("note", ["passed over: it is a part that other cases extend."], path)
        else:
            console.complain(error.problems)
            self.complete = False

    def _read(self, file: FoundFile) -> Document | InputError:
        try:
            return read_document(file.path, self.changes)
        except InputError as error:
            return error

    def _documents(self) -> Iterator[Document | InputError]:
        """Yield each file as it is read, or why it cannot be."""
        for start in range(0, len(self.found), _READ_AHEAD):
            yield from [self._read(file) for file in self.found[start : start + _READ_AHEAD]]

    def _rate(self, document: Document | InputError) -> CaseResult[Rating]:
        if isinstance(document, InputError):
            raise document
        solved = rate_document(document, self.system, is_sampled=True)
        if document.doubts or self.uncertainty:
            from finrate.jobs.rating.uncertainty import with_uncertainty

            solved = with_uncertainty(solved, self.uncertainty)
        self.system = solved.system
        return solved

    def rated(self, streaming: bool) -> Iterator[CaseResult[Rating]]:
        """Yield the rating of each case, and report each that is refused."""
        count = 0
        with console.progress(len(self.found), "Rating", streaming) as advance:
            for file, document in zip(self.found, self._documents(), strict=True):
                try:
                    with console.working("Rating") if len(self.found) == 1 else nullcontext():
                        solved = self._rate(document)
                except InputError as error:
                    self._report(error, file)
                else:
                    count += 1
                    yield solved
                    if solved.result.bundle and count % _BUNDLES_BETWEEN_SWEEPS == 0:
                        gc.collect()  # a rating is in cycles, and would keep its fluid's tables
                advance(1)
        if self.complete and count == 0:
            raise refuse(self.found[0].path, "there is no case here, only studies.")
