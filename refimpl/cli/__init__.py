"""The command line: arguments come in, and output and an exit status go out."""

import gc
import os
import signal
import sys
from typing import Any, NoReturn

import click

from .. import __version__
from ..confirmed import Disagreement
from ..messages import PYTHON, InputError
from ..notation import console
from . import checking, machines, terminal


class _Commands(click.Group):
    """Status 1 always means "the verdict is no", so nothing else may end that way, as it would by Click's defaults."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        from . import verifying  # It is a quarter of the time that a command would take to start.

        self.commands.update({command.name or "": command for command in verifying.COMMANDS})
        return super().list_commands(ctx)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.commands:
            self.list_commands(ctx)
        return super().get_command(ctx, cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except (click.ClickException, click.exceptions.Exit):
            raise
        except InputError as error:
            if error.audience is PYTHON:  # It has not been addressed to the author of a homework file.
                error.audience = terminal.audience(self.commands[ctx.invoked_subcommand or ""])
            _stop(str(error))
        except Disagreement as error:
            _stop(f"{error}, so there is no result: please report this, with the input")
        except KeyboardInterrupt:
            _stop("interrupted", 128 + signal.SIGINT)
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Or Python would fail again, flushing at exit.
            if isinstance(error, BrokenPipeError):
                sys.exit(141)
            _stop(f"{error}: no result was written")
        except MemoryError:
            _stop("this machine ran out of memory: lower the limits, or use a smaller automaton")
        except Exception as error:
            _stop(f"internal error, so there is no verdict: please report {error!r}")


def _stop(message: str, status: int = 2) -> NoReturn:
    console.note(f"error: {message}")
    sys.exit(status)


@click.group(cls=_Commands, commands=[*machines.COMMANDS, *checking.COMMANDS])
@click.version_option(__version__)
def refimpl() -> None:
    """The reference NFA to DFA construction (Sipser, Theorem 1.39).

    FILE is a path, - for standard input, example:NAME or regex:TEXT. Try: refimpl convert example:sipser-n4

    Exit status: 0 done or yes, 1 no, 2 no verdict.
    """


def main() -> None:
    console.prepare()
    gc.set_threshold(200_000, 50, 100)  # Automata are many small objects with no cycles: collecting only costs.
    for name in ("SIGTERM", "SIGHUP"):  # Unwind, so that children are killed and drafts removed.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    refimpl(prog_name="refimpl", help_option_names=["-h", "--help"], max_content_width=100)
