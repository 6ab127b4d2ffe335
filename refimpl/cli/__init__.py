"""The command line: arguments come in, and output and an exit status go out."""

import errno
import gc
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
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

    def main(self, *arguments: Any, **settings: Any) -> Any:
        with self._ending_rightly(None):  # Click may fail to print a message of its own.
            return super().main(*arguments, **settings)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with self._ending_rightly(ctx):  # This prints --help and --version.
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with self._ending_rightly(ctx):
            return super().invoke(ctx)

    @contextmanager
    def _ending_rightly(self, ctx: click.Context | None) -> Iterator[None]:
        """Turn whatever goes wrong in the block into one message and its exit status."""
        try:
            try:
                yield
            finally:
                sys.stdout.flush()
        except (click.ClickException, click.exceptions.Exit):
            raise
        except InputError as error:
            if ctx and error.audience is PYTHON:  # It has not been addressed to the author of a homework file.
                error.audience = terminal.audience(self.commands[ctx.invoked_subcommand or ""])
            _stop(str(error))
        except Disagreement as error:
            _stop(f"{error}, so there is no result: please report this, with the input")
        except KeyboardInterrupt:
            _stop("interrupted", 128 + signal.SIGINT)
        except OSError as error:
            console.discard(sys.stdout)
            if error.errno in (errno.EPIPE, errno.EINVAL) and not error.filename:  # Windows says the second.
                console.discard(sys.stderr)
                sys.exit(141)
            _stop(f"{'standard output is closed' if error.errno == errno.EBADF else error}: no result was written")
        except MemoryError:
            _stop("this machine ran out of memory: lower the limits, or use a smaller automaton")
        except Exception as error:
            _stop(f"internal error, so there is no verdict: please report {error!r}")


def _stop(message: str, status: int = 2) -> NoReturn:
    try:
        console.note(f"error: {message}")
    except OSError:
        console.discard(sys.stderr)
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
    # On Windows, Click would expand any argument as a file pattern, even the word a*. `options.matching` does files.
    refimpl(prog_name="refimpl", windows_expand_args=False, help_option_names=["-h", "--help"], max_content_width=100)
