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
_RULE = r"(?=.*(?:--|==|─|━))[\s|:+=\-\u2500-\u257f]*|[\s|,;]*|\W*[\d,]+ of \S+ subsets? (?:is|are) reachable\W*|`{3}\w*"
_SET = rf"\{{(?:{QUOTED}|[^{{}}\"])*\}}|\[[^\[\]\"]*\]"
MAX_WIDTH = 60  # One huge cell does not pad its whole column.


def rows(text: str) -> list[Row]:
    """The header and the rows below it, without titles, rules and blank rows. Column 0 holds marks and names."""
    lines = [(n, line.replace("│", "|")  if line.lstrip()[0] == "│" or " │ " in line and '"' not in line else line)
             for n, line in enumerate(text.split("\n"), 1) if line.strip() and not re.fullmatch(_RULE, line)]  # fmt: skip
    start = next((i for i, (_, s) in enumerate(lines) if i and re.match(rf'[\s"|,;*@`\\]*(?:{START})', s)), len(lines))
    for i, (_, line) in enumerate(lines[:start]):
        if found := re.match(rf'\|? *(?:(\*\*|"|)(?:{_CORNER})\1)? *([|\t;,])(?=.*[^\s|;,])', line):
            if found[2] != "\t" or "\t" in lines[min(start, len(lines) - 1)][1]:
                return _delimited(lines[i:], found[2])
    sample = re.sub(_SET, "x", lines[min(start, len(lines) - 1)][1]) if lines else ""
    corners = [i for i, (_, line) in enumerate(lines[:start]) if re.match(rf"\s*(?:{_CORNER})\s+\S", line)]
    if corners and not any(d in re.sub(QUOTED, "", sample) for d in "|;"):
        return _aligned(lines[corners[-1] :])
    for delimiter in "|\t;,":
        if delimiter in sample and (delimiter != "," or re.match(rf'"|{MARKS}[^\s,]*\s*,', sample)):
            split = [_cells(line, delimiter) for _, line in lines[: start + 1]]
            for i, cells in enumerate(split[:start]):
                if len(cells) >= len(_cells(sample, delimiter)) and any(cells[1:]):
                    return _delimited(lines[i:], delimiter)
    if len(lines) < 2:
        raise InputError("this is not an automaton in any format that is read: name its format with --from")
    return _aligned(lines[_header_index([line for _, line in lines], start) :])


def _header_index(lines: list[str], start: int) -> int:
    """Where aligned text with no telling corner begins: at the last line that names no row's state after its first."""
    words = [re.findall(r"\w+", line) for line in lines]
    for i in reversed(range(start)):
        named = {word for row in words[i:] for word in row[:1]}
        if not re.match(r"\s*[*@∅]", lines[i]) and not set(words[i][1:]) <= named.union(*(row[:1] for row in words[1:i])):
            return i
    return 0


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == "|":
        cells = [cell.strip() for cell in re.findall(r"((?:\\.|[^|\\])*)\|", re.sub(r"^\s*\||(?<!\\)\|\s*$", "", line) + " |")]
        return [re.sub(r"\\([!-/:-@\[-`{-~])", r"\1", re.sub(r"(\*\*|`)([^*`]+)(?<!\\)\1", r"\2", c)) for c in cells]
    cells = []
    for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)):
        if cells and '"' not in cells[-1] and sum(map(cells[-1].count, "{[")) > sum(map(cells[-1].count, "}]")):
            cells[-1] += "," + cell.strip()  # A set typed without quotes around it.
        else:
            cells.append(cell.strip())
    return cells


def _delimited(lines: list[tuple[int, str]], delimiter: str) -> list[Row]:
    table = []
    for n, line in lines:
        try:
            table.append((n, _cells(line, delimiter)))
        except csv.Error as error:
            raise InputError(f"line {n}: not valid CSV ({error}): mend it there") from None
    table = [(n, cells) for n, cells in table if any(cells)]
    while table[1:] and all(len(cells) > 1 and re.fullmatch(MARKS, cells[0]) for _, cells in table[1:]):
        table = [(n, [" ".join(cells[:2]), *cells[2:]]) for n, cells in table]  # Marks in a column of their own.
    return table


def _tokens(line: str, at: int = 0) -> list[tuple[int, int, str]]:
    """Runs of text between spaces, and where each starts and ends. Spaces in quotes, in sets or after commas stay."""
    spans: list[tuple[int, int]] = []
    depth = 0
    for token in re.compile(rf'(?:{QUOTED}|\S)+').finditer(line, at):
        joined = spans and (depth > 0 or (line[spans[-1][1] - 1] == "," and spans[-1][1] - spans[-1][0] > 1))
        spans.append((spans.pop()[0] if joined else token.start(), token.end()))
        bare = re.sub(QUOTED, "", token[0])
        depth += sum(map(bare.count, "{[")) - sum(map(bare.count, "}]"))
    return [(start, end, line[start:end]) for start, end in spans]


def _aligned(lines: list[tuple[int, str]]) -> list[Row]:
    (top, heading), *rest = [(n, line.expandtabs().removesuffix("  (unreachable)")) for n, line in lines]
    body = [(n, line, _tokens(line, len(re.findall("^" + MARKS, line)[0]))) for n, line in rest]
    if not body or not all(tokens for _, _, tokens in body):
        raise InputError(f"line {top}: each row below this header needs a state: add the rows, or name the format with --from")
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
