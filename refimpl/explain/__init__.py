"""The construction step by step. `steps` computes it, `lesson` words it, and the other modules lay it out."""

from dataclasses import dataclass
from html import escape
from typing import cast

from ..notation.listing import Listing, S
from ..notation.names import State
from ..pictures import drawing
from ..textbook import DFA, NFA, Word
from ..textbook.equivalence import nfa_for
from . import latex, page, plain
from .steps import Steps

__all__ = ["Explanation", "Picture", "explain", "picture"]


@dataclass(frozen=True, repr=False)
class Explanation:
    """Print it, render it, or leave it as the last line of a Jupyter cell."""

    _steps: Steps

    def render(self, format: str = "text") -> str:
        """The explanation as text, markdown, latex or html."""
        renderers = {"text": plain.text, "markdown": plain.markdown, "latex": latex.document, "html": page.document}
        if format not in renderers:
            raise ValueError(f"no format is called {format!r}: use one of {', '.join(renderers)}")
        return "\n".join(renderers[format](self._steps)) + "\n"

    def __repr__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        source = escape(self.render("html"))
        return f'<iframe title="The subset construction" srcdoc="{source}" width="100%" height="720"></iframe>'


@dataclass(frozen=True)
class Picture:
    """A state diagram, which Jupyter shows."""

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg


def explain(
    machine: DFA[S] | NFA[S], word: Word | None = None, *, full: bool = False, remove_epsilon: bool = False
) -> Explanation:
    """Theorem 1.39 worked on this machine. The arguments are the flags of `refimpl explain`."""
    N = cast(NFA[State], nfa_for(machine))
    return Explanation(Steps.of(N, word, full, remove_epsilon))


def picture(machine: DFA[S] | NFA[S]) -> Picture:
    """The machine's state diagram. Needs the `draw` extra."""
    return Picture(drawing.picture(Listing.of(machine), "svg").decode())
