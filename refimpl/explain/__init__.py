"""Chapter 1 step by step. Each topic gives `blocks`, and `plain`, `latex` and `page` lay them out."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import cast

from .. import confirmed, sources
from ..messages import InputError, Setting, public
from ..notation.listing import Listing
from ..notation.names import State
from ..pictures import drawing
from ..textbook import NFA, Regex, Word
from . import from_regex, latex, minimize, page, plain, to_regex
from .blocks import Handout
from .lesson import Lesson
from .steps import Construction

__all__ = ["Explanation", "Picture", "explain", "picture"]


@dataclass(frozen=True, repr=False)
class Explanation:
    """Print it, render it, or leave it as the last line of a Jupyter cell."""

    _handout: Handout
    _lesson: Lesson | None = None  # What the HTML page steps through.

    def render(self, format: str = "text") -> str:
        """The explanation as text, markdown, latex or html."""
        renderers: dict[str, Callable[[Handout], Iterable[str]]] = {
            "text": plain.text,
            "markdown": plain.markdown,
            "latex": latex.document,
            "html": partial(page.document, lesson=self._lesson),
        }
        if format not in renderers:
            raise ValueError(f"no format is called {format!r}: use one of {', '.join(renderers)}")
        return "\n".join(renderers[format](self._handout)) + "\n"

    def __repr__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        source = escape(self.render("html"))
        return f'<iframe title="{self._handout.title}" srcdoc="{source}" width="100%" height="720"></iframe>'


@dataclass(frozen=True)
class Picture:
    """A state diagram, which Jupyter shows."""

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg


@public
def explain(
    machine: sources.Value,
    word: Word | None = None,
    *,
    full: bool = False,
    remove_epsilon: bool = False,
    topic: str = "subsets",
) -> Explanation:
    """A construction, worked on this machine or expression. The arguments are the flags of `refimpl explain`."""
    regex = machine if isinstance(machine, Regex) else None
    return worked(sources.machine(machine), regex, topic, word, full, remove_epsilon)


def worked(N: NFA[State], regex: Regex | None, topic: str, word: Word | None, full: bool, removal: bool) -> Explanation:
    """`explain`, where the NFA of an expression may have more symbols than the expression does."""
    if topic == "subsets":
        if regex and from_regex.fits(regex):  # The lesson goes on with the NFA that its first part builds.
            N = cast(NFA[State], confirmed.from_regex(from_regex.regrouped(regex), N.Sigma))
        lesson = Lesson(Construction.of(N, word), regex)
        return Explanation(lesson.handout(full, removal), lesson)
    if word is not None or full or removal:
        given = {"word": word is not None, "full": full, "remove-epsilon": removal}
        fixes = [Setting(name, "leave out {}") for name in given if given[name]]
        raise InputError(f"the topic {topic} has no such step", fixes[0], Setting("topic", "use {}", "subsets"))
    if topic == "to-regex":
        return Explanation(to_regex.handout(N))
    if topic == "minimize":
        return Explanation(minimize.handout(N))
    if topic != "from-regex":
        raise InputError(f"no topic is called {topic!r}", "use subsets, from-regex, to-regex or minimize")
    if regex is None:
        raise InputError("from-regex starts from an expression, and this is an automaton", "give one, or use to-regex")
    return Explanation(from_regex.handout(regex))


def picture(machine: sources.Value) -> Picture:
    """The state diagram of the machine, or of the expression's NFA. Needs the `draw` extra."""
    return Picture(drawing.picture(Listing.of(sources.machine(machine)), "svg").decode())
