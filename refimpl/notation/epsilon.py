"""The ways in which people and programs write ε, in one table that every format shares."""

import re

SIGNS = frozenset("εϵɛ𝜀𝜖λ𝜆Λ")  # Each is ε wherever a person types it.
IN_A_DRAWING = SIGNS | {"<eps>"}  # That is how fstdraw shows it.
WORDS = frozenset({"epsilon", "eps", "lambda"})
IN_A_TABLE = IN_A_DRAWING | WORDS | {"&"}
IN_ATT_TEXT = frozenset({"<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@"})  # OpenFst's, foma's and HFST's.

# The rest may be ε, or may be symbols. Where the alphabet does not settle that, they raise a doubt.
LETTERS = frozenset("eE")
LOOKALIKES = frozenset("∊∈єЄ€ℇξ")
PUNCTUATION = frozenset("&$#_^~-")
_NAMES = "|".join(map(re.escape, sorted({*SIGNS, *LOOKALIKES, *WORDS, *IN_ATT_TEXT, "varepsilon"})))
DESCRIBED = re.compile(  # $\epsilon$, <eps>, λ-move, null, or a space.
    rf"""\s*+ [$\\<({{'"]{{0,3}} (?:{_NAMES}) [$>)}}'"]{{0,2}} (?:[ -](?:move|transition)s?)? \s*
    | \s+ | null | empty | none | nil | '' """,
    re.VERBOSE | re.IGNORECASE,
)
