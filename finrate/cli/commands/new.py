"""finrate new."""

import re
import sys
from enum import StrEnum
from importlib.resources import files
from typing import Annotated

import typer

from finrate.cli.options import Units


class Job(StrEnum):
    tube = "tube"
    cooler = "cooler"
    data_sheet = "data-sheet"
    condenser = "condenser"
    aftercooler = "aftercooler"
    economiser = "economiser"
    coil = "coil"


def new(
    job: Annotated[
        Job | None,
        typer.Argument(metavar="[JOB]", case_sensitive=False, help=f"{', '.join(Job)}."),
    ] = None,
    units: Annotated[
        Units | None,
        typer.Option(
            "--units",
            case_sensitive=False,
            help="Units of its report, and of any number typed without a unit.",
        ),
    ] = None,
    bundle: Annotated[bool, typer.Option("--bundle", hidden=True)] = False,
) -> None:
    """Print a commented case to start from: by default, one tube.

    \b
    Examples:
      finrate new > case.yaml
      finrate new cooler --units si > cooler.yaml
      finrate new economiser > economiser.yaml
    """
    if job is None:
        job = Job.cooler if bundle else Job.tube
    name = str(job)
    if job in (Job.tube, Job.cooler):  # these have a starter in each system of units
        name += f"-{units or Units.us}"
    text = files("finrate.inputs.document").joinpath("starters", f"{name}.yaml").read_bytes()
    if units:  # every value in a starter has its own unit
        text = re.sub(rb"(?m)^units: \w+", f"units: {units.upper()}".encode(), text)
    # As UTF-8 whatever the code page, since that is how it will be read.
    sys.stdout.buffer.write(text)
