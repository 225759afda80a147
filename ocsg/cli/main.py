"""The `ocsg` command: its subcommands, and how it ends on bad input, no plan or a fault."""

import atexit
import gc
import os
import sys
import traceback
from importlib import import_module

import click

from ocsg.model.errors import InputError, NoPlanError

_COMMANDS = (
    "app",
    "solve",
    "starter",
    "generate",
    "convert",
    "compare",
    "benchmark",
    "reproduce",
    "worksheet",
    "rank",
)
_FAULT, _BAD_INPUT, _NO_PLAN, _INTERRUPTED = 1, 2, 3, 130
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


class _Commands(click.Group):
    """Imports only the subcommand in use."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"ocsg.cli.{cmd_name}").command if cmd_name in _COMMANDS else None


@click.group(
    "ocsg",
    cls=_Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(package_name="ocsg")
@click.pass_context
def cli(context: click.Context) -> None:
    """Split agents' resources over tasks so as to earn most.

    Without a command, starts the dashboard.
    """
    if context.invoked_subcommand is None:
        context.invoke(import_module("ocsg.cli.app").command)


def main() -> None:
    # Imports make many objects that last. Searching them for garbage, again and again on the way
    # and once more at the exit, would take a quarter of a short run.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    # JSON is UTF-8 everywhere, also when Windows redirects it to a file.
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        sys.exit(cli.main(prog_name="ocsg", standalone_mode=False))
    except InputError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(_BAD_INPUT)
    except NoPlanError as error:
        click.echo(str(error), err=True)
        sys.exit(_NO_PLAN)
    except click.ClickException as error:
        error.show()
        sys.exit(error.exit_code)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        if _is_from_ctrl_c(error):
            sys.exit(_INTERRUPTED)
        # Click raises Abort for any EOFError, taking it for Ctrl-D at a prompt.
        _report((error.__cause__ or error) if isinstance(error, click.Abort) else error)
        sys.exit(_FAULT)


def _is_from_ctrl_c(error: BaseException | None) -> bool:
    """Click and compiled code both wrap a KeyboardInterrupt in an error of their own."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__
    return error is not None


def _report(error: BaseException) -> None:
    if os.environ.get("OCSG_TRACEBACK") == "1":
        traceback.print_exception(error)
        return
    cause = ": ".join([type(error).__name__, *str(error).strip().splitlines()[:1]])
    click.echo(
        f"Error: ocsg stopped unexpectedly ({cause}). Set OCSG_TRACEBACK=1 for the traceback.",
        err=True,
    )
