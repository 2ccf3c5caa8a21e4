"""The inputs that take the most time or memory, and searches on random plants."""

import tempfile
from pathlib import Path

import numpy as np

from tests.bench import finrate, flat, medians, megabytes, ratio
from tests.support import COOLER, LINED, TRIALS

SLOW = TRIALS / "slow"
STEAM = SLOW / "steam-with-air.yaml"
FOR_THE_AMBIENT = "--for=outside.temperature", "--target=bundle.duty=2300kW"
JOBS = {
    "`design` of steam with a trace of gas": (["design", STEAM], 50),
    "`design` of that steam, with a required outlet": (
        ["design", STEAM, "--set=bundle.required_outlet_temperature=95 C"],
        50,
    ),
    "`design` of a winter steam condenser with a fan curve": (
        ["design", TRIALS / "answers/winter-design.yaml"],
        50,
    ),
    "`solve` for the ambient, with a predicted bond and a fan curve": (
        ["solve", SLOW / "predicted-bond.yaml", *FOR_THE_AMBIENT],
        20,
    ),
}
RIG = """columns:
  inlet: probe_a [C]
  outlet: probe_b [C]
  bath: probe_c [C]
  flow: meter [kg/s]
"""


def wide_log(folder):
    """300 rows of 200 channels, parted by spaces, with decimal commas."""
    rng = np.random.default_rng(4)
    names = ["probe_a", "probe_b", "probe_c", "meter", *(f"aux_{n}" for n in range(196))]
    values = np.array([20, 40, 80, 0.5, *rng.uniform(0, 99, 196)]) + rng.normal(
        0, 0.002, (300, 200)
    )
    lines = [" ".join(f"{each:.3f}".replace(".", ",") for each in row) for row in values]
    Path(folder, "log.txt").write_text("\n".join([" ".join(names), *lines]))
    Path(folder, "rig.yaml").write_text(RIG)
    return finrate("runs", Path(folder, "log.txt"), "--rig", Path(folder, "rig.yaml"))


def compositions(parent, count):
    folder = Path(parent, f"gases-{count}")
    folder.mkdir()
    for n, ethane in enumerate(np.random.default_rng(5).uniform(2, 10, count)):
        gas = f"composition: {{C1: {100 - ethane:.3f} %, C2: {ethane:.3f} %}}"
        inside = f"{gas}, temperature: 90 C, pressure: 50 bara, mass_flow: 10 kg/s"
        (folder / f"{n}.yaml").write_text(
            f"extends: {TRIALS / 'bundle.yaml'}\ninside: {{{inside}}}"
        )
    return finrate("rate", folder, "--format=csv")


def hours(parent, count):
    path = Path(parent, f"hours-{count}.csv")
    temperatures = np.random.default_rng(6).uniform([40, 160], [100, 190], (count, 2))
    header = "hour,outside.temperature [F],inside.temperature [F]"
    np.savetxt(path, np.c_[np.arange(count), temperatures], "%.5g", ",", header=header, comments="")
    return finrate("rate", COOLER, "--each", path)


def measure():
    with tempfile.TemporaryDirectory() as folder:
        works = {what: finrate(*arguments) for what, (arguments, _) in JOBS.items()}
        works["log"] = wide_log(folder)
        works["json"] = finrate("rate", LINED, "--format=json")
        t = medians(works, 1)
        gases = {n: megabytes(compositions(folder, n)) for n in (20, 200)}
        rows = {n: megabytes(hours(folder, n)) for n in (4400, 44000)}
    over = "over a tube as JSON"
    return [
        *(ratio(f"{what}, {over}", t, what, "json", most) for what, (_, most) in JOBS.items()),
        ratio(f"`runs` on a wide log with decimal commas, {over}", t, "log", "json", 6),
        flat("Peak memory of 200 compositions in one call, over 20", gases, 200, 20, 1.3),
        flat(
            "Peak memory of `--each` on 44,000 rows of a cooler, over 4,400", rows, 44000, 4400, 1.5
        ),
    ]
