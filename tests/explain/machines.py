"""The machines that are explained."""

from refimpl import EPSILON, NFA, load

N4 = load("example:sipser-n4")
HOSTILE = "</script><img src=x onerror=alert(1)> \\input{x} $%&#_^~ ``` | é😀"
AWKWARD = NFA.from_edges([(HOSTILE, "<b>", 1), (1, EPSILON, "1"), ("1", "]", HOSTILE)], HOSTILE, ["1"])
