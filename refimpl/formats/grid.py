"""Text to rows of cells and back: CSV, TSV, Markdown and aligned columns. `table` gives the cells their meaning."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from .document import InputError
from .names import QUOTED

Row = tuple[int, list[str]]  # A line's number and its cells.
START = r"→|⟶|➔|➜|⇒|-{1,2}>|=>|>"
MARKS = rf"(?:\s*(?:{START}|[*@∗]))*\s*"
_CORNER = r"(?i:δ|delta|(?:present |current |[nd]fa )?states?(?: ?[/\\] ?\w+)?)[′']?(?:_?[DN])?|Q ?[/\\] ?Σ"
_RULE = (  # Lines that say nothing: rules, blank rows, code fences, and the count under our own tables.
    r"(?=.*(?:--|==|─|━|\|:?-))[\s|:+=\-\u2500-\u257f]*|[\s|,;]*|`{3}\w*"
    r"|\W*[\d,]+ of \S+ subsets? (?:is|are) reachable\W*"
)
_SET = rf"\{{(?:{QUOTED}|[^{{}}\"])*\}}|\[[^\[\]\"]*\]"
MAX_WIDTH = 60  # One huge cell does not pad its whole column.


def rows(text: str) -> list[Row]:
    """The header and the rows below it, without titles, rules and blank rows. Column 0 holds marks and names."""
    numbered = enumerate(text.split("\n"), 1)
    lines = [(n, s if '"' in s else s.replace("│", "|")) for n, s in numbered if not re.fullmatch(_RULE, s)]
    if len(lines) < 2:
        raise InputError("this is not an automaton: give a table a header and rows, or name the format with --from")
    # The start state's row is surely a row, so the header is above it, and it shows how cells are separated.
    marked = (i for i, (_, line) in enumerate(lines) if i and re.match(rf'[\s"|,;*@`\\]*(?:{START})', line))
    start = next(marked, len(lines) - 1)
    above, sample = [line for _, line in lines[:start]], re.sub(_SET, "x", lines[start][1])
    for i, line in enumerate(above):
        found = re.match(rf'\|? *(?:(\*\*|"|)(?:{_CORNER})\1)? *([|\t;,])(?=.*[^\s|;,])', line)
        if found and (found[2] != "\t" or "\t" in sample):
            return _delimited(lines[i:], found[2])
    for delimiter in "|\t;," if not any(re.match(r"\s*δ +\S", line) for line in above) else "":
        if delimiter in sample and (delimiter != "," or re.match(rf'"|{MARKS}[^\s,]*\s*,', sample)):
            (_, wanted), *split = _split([(lines[start][0], sample), *lines[:start]], delimiter)
            for i, (_, cells) in enumerate(split):
                if len(cells) >= len(wanted) and any(cells[1:]):
                    return _delimited(lines[i:], delimiter)
    return _aligned(lines[_aligned_header([line for _, line in lines], start) :])


def _aligned_header(lines: list[str], start: int) -> int:
    """Which line is the header, where spaces separate both cells and the words of a title."""
    words = [[word for _, _, word in _tokens(re.sub("^" + MARKS, "", line))] or [""] for line in lines]
    names = {row[0] for row in words}
    cornered = [i for i in range(start) if re.match(rf"\s*(?:{_CORNER})\s+\S", lines[i])]
    lettered = [i for i in range(start) if all(len(word) == 1 and word.isalnum() for word in words[i][1:] or words[i])]
    sure = [i for i in cornered if i in lettered or words[i][0] == "δ"]
    likely = [i for i in lettered if names.isdisjoint(words[i][1:]) and lines[i].lstrip().startswith(words[i][0])]
    return (sure[:1] or [i for i in likely if len(words[i]) >= len(words[start]) - 1] or cornered or [0])[-1]


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == "|":
        cells = [
            cell.strip()
            for cell in re.findall(r"((?:\\.|[^|\\])*)\|", re.sub(r"^\s*\||(?<!\\)\|\s*$", "", line) + " |")
        ]
        return [re.sub(r"\\([!-/:-@\[-`{-~])", r"\1", re.sub(r"(\*\*|`)([^*`]+)(?<!\\)\1", r"\2", c)) for c in cells]
    cells = []
    for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)):
        if cells and '"' not in cells[-1] and sum(map(cells[-1].count, "{[")) > sum(map(cells[-1].count, "}]")):
            cells[-1] += "," + cell.strip()  # A set typed without quotes around it.
        else:
            cells.append(cell.strip())
    return cells


def _split(lines: list[tuple[int, str]], delimiter: str) -> list[Row]:
    table = []
    for n, line in lines:
        try:
            table.append((n, _cells(line, delimiter)))
        except csv.Error as error:
            raise InputError(f"line {n}: not valid CSV ({error}): mend it there") from None
    return table


def _delimited(lines: list[tuple[int, str]], delimiter: str) -> list[Row]:
    table = [(n, cells) for n, cells in _split(lines, delimiter) if any(cells)]
    while table[1:] and all(len(cells) > 1 and re.fullmatch(MARKS, cells[0]) for _, cells in table[1:]):
        table = [(n, [" ".join(cells[:2]), *cells[2:]]) for n, cells in table]  # Marks in a column of their own.
    return table


def _tokens(line: str, at: int = 0) -> list[tuple[int, int, str]]:
    """Runs of text between spaces, and where each starts and ends. Spaces in quotes, in sets or after commas stay."""
    spans: list[tuple[int, int]] = []
    depth = 0
    for token in re.compile(rf"(?:{QUOTED}|\S)+").finditer(line, at):
        joined = spans and (depth > 0 or (line[spans[-1][1] - 1] == "," and spans[-1][1] - spans[-1][0] > 1))
        spans.append((spans.pop()[0] if joined else token.start(), token.end()))
        bare = re.sub(QUOTED, "", token[0])
        depth += sum(map(bare.count, "{[")) - sum(map(bare.count, "}]"))
    return [(start, end, line[start:end]) for start, end in spans]


def _aligned(lines: list[tuple[int, str]]) -> list[Row]:
    (top, heading), *rest = [(n, line.expandtabs().removesuffix("  (unreachable)")) for n, line in lines]
    body = [(n, line, _tokens(line, len(re.findall("^" + MARKS, line)[0]))) for n, line in rest]
    if not body or not all(tokens for _, _, tokens in body):
        raise InputError(
            f"line {top}: each row below this header needs a state: add the rows, or name the format with --from"
        )
    corner = re.match(rf"\s*(?:{_CORNER})\s", heading)
    header = _tokens(heading, corner.end() if corner else 0)
    most, names_end = max(len(t) - 1 for _, _, t in body), max(t[0][1] for _, _, t in body)
    while not corner and len(header) > most and header[0][0] < names_end:
        del header[0]
    table = [(top, ["", *(text for _, _, text in header)])]
    for n, line, ((_, name_end, _), *tokens) in body:
        cells = [text for _, _, text in tokens]
        if len(cells) < len(header):  # Some cells are blank, so go by position.
            cells = [""] * len(header)
            for start, end, text in tokens:
                under = [j for j, (left, right, _) in enumerate(header) if left < end and start < right]
                if len(under) != 1 or cells[under[0]]:
                    raise InputError(f"line {n}: it is unclear which column {text} is in: write - in each empty cell")
                cells[under[0]] = text
        table.append((n, [line[:name_end], *cells]))
    return table


def width(text: str) -> int:
    """How many columns of a terminal the text takes."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def align(table: Sequence[Sequence[str]]) -> Iterator[str]:
    """Rows as aligned text."""
    widths = [min(MAX_WIDTH, max(width(row[j]) for row in table if j < len(row))) for j in range(max(map(len, table)))]
    for row in table:
        yield "  ".join([cell + " " * (room - width(cell)) for cell, room in zip(row, widths, strict=False)]).rstrip()


def escape_markdown(text: str) -> str:
    return re.sub(r"[\\`*_<>\[\]|&$~]|(?<=\w):(?=//)|(?<=www)\.", r"\\\g<0>", text)


def markdown(table: Iterable[Sequence[str]]) -> Iterator[str]:
    """Rows as a Markdown table."""
    for i, row in enumerate(table):
        yield "| " + " | ".join(map(escape_markdown, row)) + " |"
        if i == 0:
            yield "|" + "---|" * len(row)


def separated(table: Iterable[Sequence[str]], delimiter: str) -> Iterator[str]:
    """Rows as CSV or TSV."""
    for row in table:
        line = io.StringIO()
        csv.writer(line, delimiter=delimiter, lineterminator="").writerow(row)
        yield line.getvalue()
