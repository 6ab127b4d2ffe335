"""Patterns in what Python and JavaScript share: making them, and making them smaller."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import combinations
from random import Random

from ...formats.regex import parse_pattern
from ...messages import InputError
from .case import Json

_REPEATS = ["*", "+", "?"]
_COUNTS = ["{0}", "{1}", "{2}", "{0,}", "{1,}", "{2,}", "{0,0}", "{0,1}", "{0,2}", "{1,1}", "{1,2}", "{2,3}"]
_TOKENS = re.compile(r"(?:[a-zA-Z0-9|*+?()]|\{(?:0|[1-9][0-9]?)(?:,(?:0|[1-9][0-9]?)?)?\})+")


def request(pattern: str, alphabet: str = "ab") -> Json:
    return {"pattern": pattern, "alphabet": list(alphabet)}


def is_shared(pattern: str) -> bool:
    """Whether the protocol allows it."""
    if not _TOKENS.fullmatch(pattern) or re.search(r"[*+?}][*+?{]", pattern):
        return False
    try:
        parse_pattern(pattern)
    except InputError:
        return False
    return True


def _repeated(pattern: str, repeat: str) -> str:
    return pattern + repeat if len(pattern) == 1 or pattern == "()" else f"({pattern}){repeat}"


def _joined(first: str, second: str) -> str:
    """Their concatenation."""
    return "".join(f"({part})" if _is_union(part) else part for part in (first, second))


def _is_union(pattern: str) -> bool:
    depth = 0
    for char in pattern:
        depth += {"(": 1, ")": -1}.get(char, 0)
        if char == "|" and depth == 0:
            return True
    return False


@cache
def _of_size(n: int) -> list[str]:
    if n == 1:
        return ["a", "b", "()"]
    found = [_repeated(part, repeat) for part in _of_size(n - 1) for repeat in _REPEATS]
    for left in range(1, n - 1):
        pairs = [(first, second) for first in _of_size(left) for second in _of_size(n - 1 - left)]
        found += [f"{first}|{second}" for first, second in pairs] + [_joined(*pair) for pair in pairs]
    return list(dict.fromkeys(found))


def small() -> list[Json]:
    """Every pattern of up to five symbols and operators; and of up to three, with each count."""
    plain = [pattern for n in range(1, 6) for pattern in _of_size(n)]
    counted = [_repeated(pattern, count) for n in range(1, 4) for pattern in _of_size(n) for count in _COUNTS]
    return list(map(request, plain + counted))


def _random(rng: Random, size: int, leaves: list[str], repeats: list[str], depth: int = 2) -> str:
    """Repeats nest only `depth` deep, or a right matcher that backtracks would take too long."""
    if depth and rng.random() < 0.35:
        return _repeated(_random(rng, size, leaves, repeats, depth - 1), rng.choice(repeats))
    if size == 1:
        return rng.choice(leaves)
    left = rng.randint(1, size - 1)
    first, second = (_random(rng, n, leaves, repeats, depth) for n in (left, size - left))
    return f"{first}|{second}" if rng.random() < 0.4 else _joined(first, second)


def random(rng: Random, i: int) -> Json:
    """The alphabet may have a symbol that the pattern lacks, or letters that some take for ε."""
    alphabet = rng.choice(["ab", "ab", "abc", "01", "a1", "eE", "aA"])
    return request(_random(rng, rng.randint(2, 7), list(alphabet[:2]), _REPEATS), alphabet)


def long(rng: Random, i: int) -> Json:
    """Enough symbols for their positions to have two digits."""
    return request(_random(rng, rng.randint(12, 16), ["a", "b"], _REPEATS, 1))


def nullable(rng: Random, i: int) -> Json:
    """Repeats of what can be empty."""
    inside = _random(rng, rng.randint(1, 3), ["a", "b", "()"] if i % 2 else ["a", "b"], ["*", "?"], 1)
    return request(_joined(_repeated(inside, rng.choice(_REPEATS)), rng.choice(["a", "b", "ab"])))


def counted(rng: Random, i: int) -> Json:
    if i % 5 == 0:  # A count of two digits.
        least = rng.randint(2, 12)
        return request(rng.choice(["a", "(ab)"]) + rng.choice([f"{{{least}}}", f"{{{least},}}", f"{{{least},13}}"]))
    alphabet = rng.choice(["ab", "12"])
    return request(_random(rng, rng.randint(1, 4), list(alphabet), _REPEATS + _COUNTS), alphabet)


def high_counts(rng: Random, i: int) -> Json:
    """Words on either side of a count of about ten."""
    least = rng.randint(8, 12)
    return request(rng.choice(["", "b"]) + "a" + [f"{{{least}}}", f"{{{least},}}"][i % 2])


def loops_in_loops(rng: Random, i: int) -> Json:
    """A repeat at either end of a repeated group, where a state is easily shared between the two."""
    x, y = rng.sample("ab", 2)
    inner = _REPEATS[i % 3]
    group = f"({x}{inner}{y})" if i // 3 % 2 else f"({x}{y}{inner})"
    return request(rng.choice(["", "", "c"]) + group + _REPEATS[i // 6 % 3] + rng.choice(["", "", "c"]), "abc")


_INNER = ["{2}", "{2,3}", "{2,}", "{3,4}", "{0,2}", "*", "+", "?"]
_OUTER = ["?", "*", "+", "{2}", "{0,2}", "{1,2}", "{2,}"]
NESTED_CASES = 2 * len(_INNER) * len(_OUTER)


def nested_repeats(rng: Random, i: int) -> Json:
    """A repeat of a repeat. Merging the two into one is wrong wherever the lengths leave a gap."""
    rest, outer = divmod(i, len(_OUTER))
    turn, inner = divmod(rest, len(_INNER))
    return request(f"(a{_INNER[inner]}){_OUTER[outer]}" + ("b" if turn % 2 else ""))


def empty_groups(rng: Random, i: int) -> Json:
    """() at the start, in the middle or at the end of a branch of a union, which may be repeated or followed."""
    branches = [["a"], ["b"], rng.choice([["a", "b"], ["b", "b"]])][: 2 + i // 6 % 2]
    branch = branches[i // 3 % 2 - 1]
    branch.insert([0, len(branch), len(branch) // 2][i % 3], "()")
    union = "|".join(map("".join, branches))
    return request(rng.choice([union, union, f"({union})a", f"b({union})", f"({union}){rng.choice(_REPEATS)}"]))


def overlaps(rng: Random, i: int) -> Json:
    """A pattern that only a shorter or later choice matches, which fails a matcher that never goes back."""
    x, y = rng.sample("ab", 2)
    choices = [f"({x}|{x}{y})", f"({x}{y}|{x})", f"{x}*", f"{x}?", f"{x}{{1,2}}", f"({x}|{x}{x})", f"({x}{y})*"]
    return request(choices[i % len(choices)] + rng.choice([x, y, x + y, y + x]))


def one_loop(rng: Random, i: int) -> Json:
    """A single repeat, so that any matcher is quick on the long words that it is asked."""
    return request(["a*b", "ba*b", "(a|b)*b", "b?a+b", "(aa)*b", "ba{2,}b"][i % 6])


def changes(json: Json) -> Iterator[Json]:
    """Smaller requests, boldest first."""
    pattern = json["pattern"]
    alphabet = "".join(json["alphabet"])
    for smaller in _edits(pattern, alphabet):
        if is_shared(smaller) and set(re.sub(r"\{.*?\}|\W", "", smaller)) <= set(alphabet):
            yield request(smaller, alphabet)
    for a in alphabet if len(alphabet) > 1 else ():
        if a not in pattern:
            yield request(pattern, alphabet.replace(a, ""))


def _edits(pattern: str, alphabet: str) -> Iterator[str]:
    spans = sorted(combinations(range(len(pattern) + 1), 2), key=lambda span: span[0] - span[1])
    for i, j in spans:
        yield pattern[i:j]
    for i, j in spans:
        yield pattern[:i] + pattern[j:]
        yield pattern[:i] + alphabet[0] + pattern[j:]
        if pattern[i] == "(" and pattern[j - 1] == ")":
            yield pattern[:i] + pattern[i + 1 : j - 1] + pattern[j:]
    for number in re.finditer(r"(?<=[{,])[0-9]+", pattern):
        yield from (f"{pattern[: number.start()]}{n}{pattern[number.end() :]}" for n in range(int(number[0])))
