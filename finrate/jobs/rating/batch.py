"""Rate many cases. One that is refused does not stop the others."""

import gc
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from finrate.errors import InputError
from finrate.inputs.discovery import FoundFile
from finrate.inputs.document.layers import read_layers
from finrate.inputs.document.reading import read_document
from finrate.inputs.text import STANDARD_INPUT
from finrate.jobs.rating.single import CaseResult, rate_document
from finrate.physics.result import Rating
from finrate.units.quantities import System

_BUNDLES_BETWEEN_SWEEPS = 4

Outcome = CaseResult[Rating] | InputError


def rate_batch(
    found: Sequence[FoundFile],
    settings: Mapping[str, str],
    system: System | None,
    of_methods: bool = False,
) -> Iterator[tuple[FoundFile, Outcome]]:
    """Yield each file with its rating or its error, in order.

    All are in one unit system: that given, or else the first rated case's.
    """

    bundles = 0
    for file in found:
        try:
            document = read_document(file.path, settings)
            solved = rate_document(document, system, is_sampled=True)
            if document.doubts or of_methods:
                from finrate.jobs.rating.uncertainty import with_uncertainty

                solved = with_uncertainty(solved, of_methods)
        except InputError as error:
            yield file, error
            continue
        system = solved.system
        yield file, solved
        if solved.result.bundle:
            bundles += 1
            if bundles % _BUNDLES_BETWEEN_SWEEPS == 0:
                gc.collect()  # a rating is in cycles, and would keep its fluid's tables alive


def extended_files(found: Sequence[FoundFile]) -> set[str]:
    """Return the real paths of the files that these cases extend, which may be partial."""
    bases: set[str] = set()
    for each in found:
        if each.path == STANDARD_INPUT:  # it can be read only once
            continue
        with suppress(InputError):
            _, *extended = read_layers(each.path)
            bases.update(os.path.realpath(layer.file.source) for layer in extended)
    return bases
