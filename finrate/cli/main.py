"""The `finrate` command."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from finrate import __version__
from finrate.cli.help import GroupedCommand
from finrate.code_pages import replace_missing_signs

COMMANDS = (
    "rate",
    "sweep",
    "solve",
    "design",
    "field",
    "wilson",
    "runs",
    "tunnel",
    "steam",
    "bond",
    "new",
    "materials",
    "fluids",
    "schema",
)
BROKEN_PIPE = 141  # as a shell reports a command that SIGPIPE ended


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"finrate {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Rate high-finned tubes and air-cooled heat exchangers, and analyse their test runs.

    \b
    Examples:
      finrate new > case.yaml
      finrate rate case.yaml --explain
      finrate wilson runs.csv --plot fit.png
    """


def build_app(arguments: list[str]) -> typer.Typer:
    """Return the program, with only the command that is asked for, to keep start-up short."""
    app = typer.Typer(
        name="finrate",
        callback=_root,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    names: Sequence[str] = COMMANDS
    if arguments and arguments[0] in COMMANDS:
        names = [arguments[0]]
    for name in names:
        module = import_module(f"finrate.cli.commands.{name}")
        app.command(name, cls=GroupedCommand)(getattr(module, name))
    return app


def _configure_libraries() -> None:
    # Our matrices are small, so starting a pool of threads only costs time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # CoolProp then loads in a seventh of the time; its saturation states come by iteration instead.
    os.environ["COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"] = "by finrate"
    # Plots go to files, but matplotlib refuses to load if it cannot find the backend named.
    os.environ.pop("MPLBACKEND", None)


def _prepare_streams() -> None:
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:  # the shell closed it
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    replace_missing_signs(sys.stdout)
    replace_missing_signs(sys.stderr)


def main() -> None:
    """Run the command that was typed."""
    _configure_libraries()
    _prepare_streams()
    # As for Ctrl-C, so that a half-written file is removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    gc.disable()  # imports make many objects and no garbage
    app = build_app(sys.argv[1:])
    gc.freeze()
    gc.set_threshold(20_000)
    gc.enable()
    try:
        try:
            app(prog_name="finrate")
        finally:
            gc.freeze()  # and none needs collecting on the way out
            sys.stdout.flush()
    except OSError as error:
        # Python flushes standard output again as it exits, which must not fail too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            sys.exit(BROKEN_PIPE)
        sys.exit(f"error: the output cannot be written: {error.strerror}.")
