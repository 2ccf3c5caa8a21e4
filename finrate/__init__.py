"""Rate high-finned heat-exchanger tubes, and reduce their test runs.

Each function does the job of the command of its name, and returns what that prints as JSON.
"""

from typing import TYPE_CHECKING

__version__ = "0.3.0"
__all__ = [
    "InputError",
    "__version__",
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

if TYPE_CHECKING:
    from finrate.api import bond, design, field, rate, runs, solve, steam, sweep, tunnel, wilson
    from finrate.errors import InputError


def __getattr__(name: str) -> object:
    """Import on first use, so that the command line pays only for what it runs."""
    if name not in __all__:
        raise AttributeError(f"module 'finrate' has no attribute '{name}'")
    from finrate import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
