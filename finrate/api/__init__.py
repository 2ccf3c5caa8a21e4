"""The library. Arguments are the commands' options, and results are their JSON objects.

A refused input raises InputError. Each result has its "warnings", and the same as "findings".
"""

from finrate.api.cases import design, field, rate, solve, sweep
from finrate.api.lab import bond, runs, steam, tunnel, wilson
from finrate.errors import InputError

__all__ = [
    "InputError",
    "bond",
    "design",
    "field",
    "rate",
    "runs",
    "solve",
    "steam",
    "sweep",
    "tunnel",
    "wilson",
]
