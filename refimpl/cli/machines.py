"""The commands that show a machine, or what becomes of it."""

import sys
from collections.abc import Iterable, Iterator
from itertools import chain

import click

from .. import actions, confirmed, examples, sources
from ..formats import Options, files
from ..formats.table import writing
from ..messages import InputError, in_file
from ..notation import console, grid
from ..notation.listing import Listing
from ..notation.words import parse_word, spell_word
from . import options as flags
from . import terminal

_LESSON_FORMATS = flags.formats(
    ["text", "markdown", "latex", "html"], {"txt": "text", "table": "text", "md": "markdown", "tex": "latex"}
)


def _deliver(listing: Listing, to: str | None, output: str | None, footer: Iterable[str] = ()) -> None:
    format = to or files.extension(output or "")
    printed = output in (None, "-")
    ascii_names = not terminal.is_utf8()
    if format in files.WRITERS and format != "table":
        if printed and format in ("png", "pdf") and sys.stdout.isatty():
            raise InputError(f"a terminal cannot show {format}", "name a file with -o")
        _emit(files.render(listing, format, terminal.warn), output)
    elif not printed:
        _emit((f"{line}\n".encode() for line in chain(writing.text(listing), footer)), output)
    elif to or len(listing) <= terminal.MAX_ROWS or not sys.stdout.isatty():
        terminal.say(chain(writing.text(listing, None, ascii_names), footer))
    else:
        more = f"… and {len(listing) - 20:,} more rows: see them all with --to table, or -o FILE"
        terminal.say(chain(writing.text(listing, 20, ascii_names), [more], footer))


def _emit(chunks: Iterable[bytes], output: str | None) -> None:
    with terminal.progress("lines written") as progress:

        def counted() -> Iterator[bytes]:
            for n, chunk in enumerate(chunks):
                progress(n)
                yield chunk

        terminal.emit(counted() if output else chunks, output)


@click.command()
@click.argument("file", callback=flags.matching)
@flags.flag("--full", is_flag=True, help="All of P(Q), as in the theorem, not only the reachable subsets.")
@flags.to
@flags.output
@flags.max_states
@flags.reading
def convert(
    file: str, full: bool, to: str | None, output: str | None, max_states: int | None, options: Options
) -> None:
    """Convert an NFA to a DFA whose states are subsets."""
    N = sources.read(file, options).nfa
    with terminal.progress("subsets") as progress, in_file(sources.name(file)):
        if full:
            listing = actions.all_subsets(N, max_states, options.max_cells)
        else:
            listing = actions.reachable_subsets(N, max_states, progress)
    reachable = len(listing.reachable) if full else len(listing)
    _deliver(listing, to, output, ["", writing.reachable_line(reachable, len(N.Q))])


@click.command("remove-epsilon")
@click.argument("file", callback=flags.matching)
@flags.to
@flags.output
@flags.reading
def remove_epsilon(file: str, to: str | None, output: str | None, options: Options) -> None:
    """Remove an NFA's ε-moves, keeping its states."""
    N = sources.read(file, options).nfa
    with in_file(sources.name(file)):
        listing = Listing.of(confirmed.remove_epsilon(N, options.max_cells))
    _deliver(listing, to, output)


@click.command()
@click.argument("file", callback=flags.matching)
@flags.to
@flags.output
@flags.max_states
@flags.reading
def minimize(file: str, to: str | None, output: str | None, max_states: int | None, options: Options) -> None:
    """Make the complete DFA with the fewest states.

    They are named q0, q1, … breadth first, so equal languages and alphabets give equal bytes.
    """
    N = sources.read(file, options).nfa
    with terminal.progress("subsets") as progress, in_file(sources.name(file)):
        listing = actions.minimal(N, max_states, progress)
    _deliver(listing, to, output)


@click.command()
@click.argument("operation", metavar="OPERATION", type=click.Choice(list(actions.ARITY)))
@click.argument("file", callback=flags.matching)
@click.argument("second", metavar="[FILE]", required=False, callback=flags.matching)
@flags.to
@flags.output
@flags.max_states
@flags.reading
def combine(
    operation: str,
    file: str,
    second: str | None,
    to: str | None,
    output: str | None,
    max_states: int | None,
    options: Options,
) -> None:
    """Make a machine from one or two others.

    OPERATION is union, intersect, difference or concatenate, with two FILEs; or star, complement or reverse, with one.
    A complement is over the machine's alphabet: add symbols with --alphabet.
    """
    given = [file] if second is None else [file, second]
    if len(given) != actions.ARITY[operation]:
        raise click.UsageError(f"{operation} takes {'two FILEs' if second is None else 'one FILE'}")
    machines = [sources.read(source, options).nfa for source in given]
    with terminal.progress("subsets") as progress, in_file(" and ".join(map(sources.name, given))):
        listing = actions.combined(operation, machines, max_states, options.max_cells, progress)
    _deliver(listing, to, output)


@click.command()
@click.argument("file", callback=flags.matching)
@flags.to
@flags.output
@flags.reading
def show(file: str, to: str | None, output: str | None, options: Options) -> None:
    """Show an automaton: as a table, a picture or another format."""
    _deliver(Listing.of(sources.read(file, options).nfa), to, output)


@click.command()
@click.argument("file", callback=flags.matching)
@click.argument("words", metavar="WORD...", nargs=-1, required=True)
@flags.reading
def run(file: str, words: tuple[str, ...], options: Options) -> None:
    """Run words, showing the states after each prefix.

    A WORD is like abba, "if then" or '["if", "then"]'; the empty word is "" or ε. Exits 1 if any is rejected.
    """
    N = sources.read(file, options).nfa
    with in_file(sources.name(file)):
        parsed = [parse_word(text, N.Sigma) for text in words]
    verdicts = [confirmed.accepts(N, w) for w in parsed]
    firsts = [max(0, len(w) - terminal.MAX_ROWS) if sys.stdout.isatty() else 0 for w in parsed]
    with console.aligning():
        runs = [actions.prefixes(N, w, first) for w, first in zip(parsed, firsts, strict=True)]
        for w, verdict, first, lines in zip(parsed, verdicts, firsts, runs, strict=True):
            terminal.say([f"{'accept' if verdict else 'reject'} {spell_word(w, N.Sigma)}"])
            if first:
                terminal.say([f"  … {first:,} prefixes are left out: redirect the output to see them all"])
            terminal.say(lines)
    sys.exit(0 if all(verdicts) else 1)


@click.command()
@click.argument("file", callback=flags.matching)
@flags.flag("--count", type=flags.POSITIVE, metavar="N", default=10, help="How many, at most.")
@flags.flag("--rejected", is_flag=True, help="List the words that are not in the language.")
@flags.reading
def words(file: str, count: int, rejected: bool, options: Options) -> None:
    """List the first words of the language.

    They come shortest first, then in order. To reject words with other symbols too, add them with --alphabet.
    """
    N = sources.read(file, options).nfa
    with in_file(sources.name(file)):
        found = confirmed.first_words(N, count, accepted=not rejected)
    terminal.say(spell_word(w, N.Sigma) for w in found)
    if len(found) < count:
        console.note(f"no {'other ' if found else ''}word is {'rejected' if rejected else 'accepted'}")


@click.command()
@click.argument("file", callback=flags.matching)
@flags.flag("--topic", type=click.Choice(["subsets", "from-regex", "to-regex", "minimize"]), default="subsets")
@flags.flag("--word", metavar="W", help="Also run this word on both machines.")
@flags.flag("--full", is_flag=True, help="Also list the unreachable subsets.")
@flags.flag("--remove-epsilon", "epsilon_step", is_flag=True, help="Also show ε-removal, as a step of its own.")
@flags.flag("--to", type=_LESSON_FORMATS, help="By default OUT's extension.")
@flags.output
@flags.reading
def explain(
    file: str,
    topic: str,
    word: str | None,
    full: bool,
    epsilon_step: bool,
    to: str | None,
    output: str | None,
    options: Options,
) -> None:
    """Work through a construction, step by step.

    The topics are NFA to DFA, expression to NFA, machine to expression, and the smallest DFA.
    """
    from ..explain import worked

    document = sources.read(file, options)
    w = None if word is None else parse_word(word, document.nfa.Sigma)
    with in_file(sources.name(file)):
        explanation = worked(document.nfa, document.regex, topic, w, full, epsilon_step)
    extensions = {"markdown": "markdown", "tikz": "latex", "html": "html", "htm": "html"}
    if not to and files.extension(output or "") in files.PICTURES:
        raise InputError(
            "an explanation is text, Markdown, LaTeX or HTML", "end OUT in .txt, .md, .tex or .html", place=output or ""
        )
    format = to or extensions.get(files.extension(output or ""), "text")
    if format == "text" and output in (None, "-"):
        with console.aligning():
            terminal.say(explanation.render(format).splitlines())
    else:
        terminal.emit([explanation.render(format).encode()], output)


@click.command("examples")
def list_examples() -> None:
    """List the built-in examples."""
    described = {**examples.DESCRIPTIONS, **examples.FAMILIES}
    terminal.say(grid.align([[f"example:{name}", text] for name, text in described.items()]))


COMMANDS = [convert, remove_epsilon, minimize, combine, show, run, words, explain, list_examples]
