"""How the benchmarks time things. A row is: what, its figure, the target, and if that is met."""

import statistics
import subprocess
import sys
import time

from tests.support import FINRATE

# A child's peak memory starts at its parent's, so a small process launches it.
PEAK = (
    "import resource, subprocess, sys;subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL,"
    " stderr=subprocess.DEVNULL,"
    " check=True);print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def finrate(*arguments):
    return [FINRATE, *map(str, arguments)]


def python(code):
    return [sys.executable, "-c", code]


def seconds(work):
    start = time.perf_counter()
    if callable(work):
        work()
    else:
        subprocess.run(work, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def medians(works, rounds):
    """Taken in turn, so that a slow spell falls on all alike."""
    times = {name: [] for name in works}
    for _ in range(rounds + 1):
        for name, work in works.items():
            times[name].append(seconds(work))
    return {name: statistics.median(values[1:]) for name, values in times.items()}


def megabytes(command):
    done = subprocess.run([*python(PEAK), *command], capture_output=True, text=True, check=True)
    return int(done.stdout) / (1e6 if sys.platform == "darwin" else 1e3)


def ms(value):
    return f"{value * 1e3:.0f} ms"


def ratio(what, times, top, bottom, limit):
    value = times[top] / times[bottom]
    figure = f"{value:.2f} × ({ms(times[top])} / {ms(times[bottom])})"
    return what, figure, f"≤ {limit}" if limit else "", not limit or value <= limit


def flat(what, sizes, top, bottom, limit=1.2):
    growth = sizes[top] / sizes[bottom]
    figure = f"{growth:.2f} × ({sizes[top]:.0f} MB / {sizes[bottom]:.0f} MB)"
    return what, figure, f"≤ {limit}", growth <= limit
