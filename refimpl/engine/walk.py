"""The one breadth-first search, for everything but the textbook core and the engine's innermost loops."""

from collections.abc import Callable, Iterable, Iterator

from ..textbook.automata import S


def breadth_first(starts: Iterable[S], successors: Callable[[S], Iterable[S]]) -> Iterator[S]:
    """Each thing that can be reached from the starts, once, in the order in which one finds them by hand.

    >>> list(breadth_first([1], lambda n: [2 * n % 7, 3 * n % 7]))
    [1, 2, 3, 4, 6, 5]
    """
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for node in found:
        yield node
        for successor in successors(node):
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
