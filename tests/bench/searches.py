"""`python -m tests.bench.searches [COUNT]`: the time of `design` and `solve` on random plants."""

import os
import statistics
import sys
import time
from contextlib import suppress

from hypothesis import given, settings

os.environ["COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"] = "1"  # as the command has it

import finrate as library
from tests.bench import finrate, seconds
from tests.plants import law, plants, rated
from tests.support import LINED, changed, codes


def timed(search, *arguments):
    """Return the processor time, and whether the search reached its budget."""
    start, is_cut_short = time.process_time(), False
    with suppress(library.InputError):  # finding that nothing fits is an answer too
        is_cut_short = "search-cut-short" in codes(search(*arguments))
    return time.process_time() - start, is_cut_short


def main(count):
    tubes = []  # one is timed beside each plant, so that a slow spell falls on both
    found = {"design": [], "solve": []}

    @settings(law, max_examples=count)
    @given(plants(cooled=True))
    def search(plant):
        bundle = rated(plant.case)["bundle"]
        name, duty = plant.case["inside"]["fluid"], 0.9 * bundle["duty"]
        to_design = changed(
            plant.case,
            bundle={"required_duty": f"{duty} W"},
            inside={"allowed_pressure_drop": f"{2 * bundle['inside_pressure_drop']} Pa"},
            outside={"allowed_pressure_drop": "200 Pa"},
        )
        target = "outside.face_velocity", f"bundle.duty={duty}W"
        found["design"].append((*timed(library.design, to_design), name))
        found["solve"].append((*timed(library.solve, plant.case, *target), name))
        tubes.append(seconds(finrate("rate", LINED, "--format=json")))
        print(name, *(f"{each[-1][0]:.1f} s" for each in found.values()), file=sys.stderr)

    search()
    tube = statistics.median(tubes)
    for what, results in found.items():
        median = statistics.median(time for time, _, _ in results) / tube
        worst, _, name = max(results)
        cut_short = sum(is_cut for _, is_cut, _ in results)
        print(
            f"{what}: {len(results)} plants; over a tube as JSON, the median is {median:.1f} and "
            f"the worst {worst / tube:.0f} ({name}); {cut_short} reached the budget"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
