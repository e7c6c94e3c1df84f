"""Entry point. Each command is the function `command` of the module that bears its name."""

import importlib
import sys

from silofit import __version__
from silofit.cli.console import notices_as_lines, spell_out_unprintable_letters
from silofit.cli.flag_units import with_plain_numbers
from silofit.cli.stopping import INTERRUPTED, leave_on_stop
from silofit.errors import SilofitError

COMMANDS = (
    "run",
    "init",
    "simulate",
    "estimate",
    "record",
    "synthesise",
    "fit",
    "pressure",
    "validate",
    "export",
    "verify",
    "benchmark",
    "static",
    "uplift",
)


def _dispatch(arguments: list[str]) -> None:
    import typer  # Not before Ctrl-C is provided for.

    def show_version(asked: bool) -> None:
        if asked:
            print(f"silofit {__version__}")
            raise typer.Exit

    def root(
        version: bool = typer.Option(False, "--version", callback=show_version, help="Print the version."),
    ) -> None:
        """How hard stored grain presses on a silo wall in an earthquake."""

    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback()(root)
    # Importing only the command that was asked for keeps the light ones quick.
    for name in arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS:
        app.command(name)(importlib.import_module(f"silofit.cli.{name}").command)
    app(with_plain_numbers(arguments), prog_name="silofit")


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        if arguments[:1] == ["run"]:
            leave_on_stop()
            from silofit.workflow.processes import collect_rarely

            collect_rarely()
    spell_out_unprintable_letters()
    try:
        with notices_as_lines():
            _dispatch(arguments)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except SilofitError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(error.exit_code)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        print(f"error: {where}{error.strerror or error}", file=sys.stderr)
        sys.exit(1)
