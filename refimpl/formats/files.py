"""Bytes in and out: encodings, the choice of format, and writing that never leaves half a file."""

import codecs
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from types import ModuleType

from ..messages import InputError, Message, OverLimit, Warn, in_file, lift
from ..notation.listing import Listing
from ..pictures import drawing, tikz
from . import att, dot, freeform, json, mata, regex
from .reading import foreign, page
from .reading.document import Document, Options, with_rivals
from .regex import writing as expressions
from .table import writing

ALIASES = {
    "jff": "jflap", "gv": "dot", "vtf": "mata", "md": "markdown", "txt": "table", "text": "table", "tex": "tikz",
}  # fmt: skip
MAX_DOUBTS = 20  # Shown for one file.


def _jflap() -> ModuleType:
    return import_module(f"{__package__}.jflap")  # Its XML parser is loaded only when it is needed.


READERS: dict[str, Callable[[str, Options], Document]] = {
    "json": json.read,
    "jflap": lambda text, options: _jflap().read(text, options),
    "dot": dot.read,
    "mata": mata.read,
    "att": att.read,
    "regex": regex.read,
    **dict.fromkeys(["table", "csv", "tsv", "markdown"], freeform.read),
}
_TEXT_WRITERS: dict[str, Callable[[Listing, Warn], Iterable[str]]] = {
    "json": lambda listing, warn: json.write(listing),
    "jflap": lambda listing, warn: _jflap().write(listing, warn),
    "dot": lambda listing, warn: dot.write(listing),
    "mata": mata.write,
    "att": lambda listing, warn: att.write(listing),
    "regex": lambda listing, warn: expressions.write(listing),
    "table": lambda listing, warn: writing.text(listing),
    "csv": lambda listing, warn: writing.separated(listing, ","),
    "tsv": lambda listing, warn: writing.separated(listing, "\t"),
    "tikz": lambda listing, warn: tikz.write(listing),
    "markdown": lambda listing, warn: writing.markdown(listing),
}
PICTURES = ("svg", "png", "pdf")
WRITERS = (*_TEXT_WRITERS, *PICTURES)
_GAP = rf"(?>(?:\s|{dot.COMMENT})*)"
_SIGNS = {
    "json": r'\{\s*+("|\}\s*$)|\[\s*+([\[{"]|\d++\s*+[,\]]\s*+\d*+\s*+\]?\s*$)',
    "jflap": r"(?>(?:<!--(?s:.*?)-->\s*+)*)<(\?xml|!DOCTYPE|structure)",
    "dot": rf'{_GAP}(?i:(strict\s++)?(di)?graph)\s*+("[^"]*+"|\w*+){_GAP}\{{',
    "mata": r"(?>(?:#.*\s*+)*)@[A-Z]{2}[\w-]*+[ \t]*+(#.*)?(\n|$)",
}


def extension(path: str | os.PathLike[str]) -> str:
    """The format that a file's extension names."""
    suffix = Path(path).suffix[1:].lower()
    return ALIASES.get(suffix, suffix)


def decode(data: bytes, warn: Warn) -> str:
    """Text in the encoding that it marks or declares, else UTF-8, else a Windows code page; with \\n for line ends."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data[:64].count(0) > len(data[:64]) / 4:
        encoding = "utf-16-le" if data[1:64:2].count(0) > data[:64:2].count(0) else "utf-16-be"
    elif declared := re.match(rb"<\?xml[^>]*encoding=[\"']((?!(?i:utf))[\w-]+)", data):
        encoding = declared[1].decode()
    elif re.search(rb"(?i)\bcharset ?= ?\"?(?:latin-?1|l1|iso[-_]?8859-1)\b", data) and b"graph" in data.lower():
        encoding = "latin-1"  # As a DOT file declares it.
    elif data.decode(errors="replace").encode() == data:
        encoding = "utf-8"
    else:  # In the Greek code page these bytes are δ, ε, λ and Σ. Standing alone, they are hardly ä, å, ë and Ó.
        greek = re.sub(rb"(?<!\w)[\xe4\xe5\xeb\xd3](?!\w)", b"", data).isascii()
        encoding = "Windows-1253" if greek else "Windows-1252"
        warn(
            Message(
                f"this is not UTF-8, so it is read as {encoding}", ("if names or symbols look wrong, save it as UTF-8",)
            )
        )
    try:
        text = data.decode(encoding)
    except (ValueError, LookupError) as error:
        raise InputError(f"this is not text in {encoding} ({error})", "save it as UTF-8") from None
    if re.search("[\0\ud800-\udfff]", text):
        raise InputError("this is not a text file", "save or export the automaton as JSON, JFLAP, CSV, DOT or .mata")
    return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def _by_content(text: str) -> str | None:
    head = text.lstrip()[:20_000]
    foreign.refuse_text(head)
    by_sign = next((format for format, sign in _SIGNS.items() if re.match(sign, head)), None)
    return by_sign or ("att" if att.is_att(head) else None)


def _format(text: str, name: str) -> str:
    """The format that the content shows, else the one that the extension names."""
    if extension(name) == "regex" and not text.lstrip().startswith("<?xml"):
        return "regex"
    by_name = extension(name) if extension(name) in READERS else None
    return _by_content(text) or by_name or ("json" if re.match(r"\s*+\{[^\n{}:]*+(:|\n|$)", text) else "table")


def _unfenced(text: str) -> str:
    """What a Markdown fence holds, on the lines where it stands, if that is a format that is not typed."""
    is_fenced = re.search(r"(?m)^ *(?:```|~~~)", text) and not _by_content(text)
    shown = page.shown(text) if is_fenced else page.Page([], [])
    held = [fence for fence in shown.fences if _by_content(fence) and not re.fullmatch(r"\s*\d+\s*", fence)]
    if not held or any(line.cells for line in shown.lines):
        return text
    if len(set(held)) > 1:
        raise InputError("two fences each hold an automaton", "keep one")
    return "\n" * text.count("\n", 0, max(0, text.find(held[0]))) + held[0]


def parse(data: bytes, name: str, options: Options) -> Document:
    """The automaton in these bytes, in the format that --from, the content or the name gives, in that order."""
    foreign.refuse_binary(data)
    text = _unfenced(decode(data, options.warn))
    if not text.strip():
        raise InputError("the file is empty", "give one that holds an automaton")
    format = ALIASES.get(options.format, options.format) if options.format else _format(text, name)
    return parse_text(text, format, options)


def parse_text(text: str, format: str, options: Options) -> Document:
    """The automaton in this text. Its doubts become warnings."""
    if format not in READERS:
        raise InputError(f"{format} is not a format that is read", f"use one of {', '.join(READERS)}")
    document = with_rivals(partial(READERS[format], text), options)
    doubts = document.doubts.warnings()
    for doubt in doubts[:MAX_DOUBTS]:
        options.warn(doubt)
    if len(doubts) > MAX_DOUBTS:
        options.warn(Message(f"{len(doubts) - MAX_DOUBTS:,} more doubts are left out"))
    has_long_symbols = any(len(a) > 1 for a in options.question_alphabet)
    is_by_a_program = format == "json" or (format in ("mata", "att") and has_long_symbols)
    return replace(document, is_typed=not (is_by_a_program or options.literal_labels))


def name_of(path: str | os.PathLike[str]) -> str:
    """What messages call a file."""
    return "standard input" if path == "-" else os.fspath(path)


def contents(path: str | os.PathLike[str], options: Options) -> bytes:
    """The bytes of a file, or of standard input for `-`."""
    with in_file(name_of(path)):
        data = bytearray()
        try:
            with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
                while len(data) <= options.max_bytes and (block := file.read(2**20)):
                    data += block
        except OSError as error:
            raise InputError(str(error.strerror), "give the path of a file that can be read") from None
        if len(data) > options.max_bytes:
            raise OverLimit(f"the file is over {options.max_bytes:,} bytes", *lift("max-bytes"))
        return bytes(data)


def read(path: str | os.PathLike[str], options: Options, data: bytes | None = None) -> Document:
    """The automaton in a file, whose `data` may be at hand. Errors and warnings start with the file's name."""
    name = name_of(path)
    data = contents(path, options) if data is None else data
    with in_file(name):
        return parse(data, name, warning_of(name, options))


def warning_of(name: str, options: Options) -> Options:
    """The options, with each warning said once and of this file."""
    return replace(options, warn=cache(lambda message: options.warn(message.in_file(name))))


def render(listing: Listing, format: str, warn: Warn = lambda message: None) -> Iterator[bytes]:
    """A machine in one of WRITERS. `warn` is told where the format's own tools would read it otherwise."""
    if format in PICTURES:
        return iter([drawing.picture(listing, format)])
    return (line.encode() + b"\n" for line in _TEXT_WRITERS[format](listing, warn))


def is_same(path: str, other: str) -> bool:
    return os.path.isfile(path) and os.path.isfile(other) and os.path.samefile(path, other)


def is_stream(path: str | os.PathLike[str]) -> bool:
    """Whether it is a device or a pipe, which cannot be replaced."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def save(chunks: Iterable[bytes], path: str | os.PathLike[str]) -> None:
    """Write a file whole, or leave it as it was."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".refimpl-{os.urandom(6).hex()}.part") if target.name else target
    try:
        if is_stream(path):
            with open(path, "wb") as stream:
                stream.writelines(chunks)
            return
        try:
            with open(draft, "xb") as file:
                file.writelines(chunks)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot be written ({error.strerror})", "choose another path", place=os.fspath(path)
        ) from None
