"""Whether a function's DFA for one NFA is right."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from ..formats import Document
from ..grade import answers
from ..grade.shapes import CONSTRUCTIONS, SHAPES
from ..textbook import DFA, NFA, TooManySubsets, Word, as_nfa, counterexample
from ..textbook.minimal import reachable
from . import time_limit
from .spaces import Machine, each_word

MAX_WORDS = 31  # That `accepts` is run on. Over two symbols, those are all the words of up to four.
MAX_PROBLEMS = 5
WRONG_LANGUAGE = "L(D) = L(N) fails"
_LOWER = "if it builds all of P(Q), lower max_states"


@dataclass(frozen=True)
class Failure:
    """What went wrong on N. One that `is_a_limit` shows nothing of the function's result."""

    problem: str
    N: Machine
    D: DFA[object] | None = None
    word: Word | None = None
    error: BaseException | None = None
    is_a_limit: bool = False


def failure_on(N: Machine, function: Callable[[Machine], object], expect: str, max_length: int) -> Failure | None:
    """What is wrong with function(N), if anything is."""
    try:
        D = function(N)
    except time_limit.OutOfTime as error:
        used = f"the function used over {time_limit.MAX_SECONDS:g} s of processor time on this NFA"
        problem = f"time limit: {used}, so it does not end, or is too slow: {_LOWER}"
        return Failure(problem, N, error=error, is_a_limit=True)
    except (TooManySubsets, MemoryError) as error:
        return Failure(f"size limit: the function raises {error!r}: {_LOWER}", N, error=error, is_a_limit=True)
    except Exception as error:
        return Failure(f"{WRONG_LANGUAGE}: the function raises {error!r}", N, error=error)
    if not isinstance(D, DFA):
        return Failure(f"{WRONG_LANGUAGE}: the function returns {type(D).__name__}, and not refimpl.DFA", N)
    if (w := _differing_word(N, D, max_length)) is not None:
        theirs, ours = ("accepts", "rejects") if N.accepts(w) else ("rejects", "accepts")
        return Failure(f"{WRONG_LANGUAGE}: the NFA {theirs} the word, but the DFA {ours} it", N, D, w)
    if expect in CONSTRUCTIONS:  # The languages are known to be equal, so the judge need not look for a word.
        result = answers.judge(Document(N), Document(as_nfa(D)), expect, lambda A, B: None, read_names=False)
        if not result:
            problems = "".join(f"\n  {problem}" for problem in result.problems[:MAX_PROBLEMS])
            return Failure(f"the language is right, but the DFA is not {SHAPES[expect]}:{problems}", N, D)
    return None


def _differing_word(N: Machine, D: DFA[object], max_length: int) -> Word | None:
    """The least word in just one language. `counterexample` decides that for all words, but by the subset construction.

    So the first words are also run, by the definitions of acceptance alone.
    """
    for w in islice(each_word(N.Sigma | D.Sigma, min(max_length, MAX_WORDS)), MAX_WORDS):
        if N.accepts(w) != D.accepts(w):
            return w
    Q = reachable(D)  # No word meets the rest of P(Q), and to copy that would take most of the time.
    return counterexample(N, NFA.from_edges([(q, a, D.delta[q, a]) for q in Q for a in D.Sigma], D.q0, D.F & Q))
