"""Bytes in and out: encodings, the choice of format, and writing that never leaves half a file."""

import codecs
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from types import ModuleType

from ..messages import InputError, Message, OverLimit, Warn, in_file, lift
from ..notation.listing import Listing
from ..pictures import drawing, tikz
from . import att, dot, json, mata, regex
from .reading import foreign
from .reading.document import Document, Options
from .regex import writing as expressions
from .table import reading, writing

ALIASES = {
    "jff": "jflap", "gv": "dot", "vtf": "mata", "md": "markdown", "txt": "table", "text": "table", "tex": "tikz",
}  # fmt: skip


def _jflap() -> ModuleType:
    return import_module(f"{__package__}.jflap")  # Its XML parser is loaded only when it is needed.


def _table_or_expression(text: str, options: Options) -> Document | None:
    return reading.read(text, options) or (regex.read_plain(text, options) if regex.is_evident(text, options) else None)


READERS: dict[str, Callable[[str, Options], Document | None]] = {
    "json": json.read,
    "jflap": lambda text, options: _jflap().read(text, options),
    "dot": dot.read,
    "mata": mata.read,
    "att": att.read,
    "regex": regex.read_plain,
    **dict.fromkeys(["table", "csv", "tsv", "markdown"], _table_or_expression),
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


def by_content(text: str) -> str | None:
    """The format that a text shows by how it begins, if it does."""
    head = text.lstrip()[:20_000]
    foreign.refuse_text(head)
    by_sign = next((format for format, sign in _SIGNS.items() if re.match(sign, head)), None)
    return by_sign or ("att" if att.is_att(text) else None)


def format_of(text: str, name: str, options: Options) -> str:
    """The format that the options name, else the one that the content shows, else the one of the file's extension."""
    if options.format:
        format = ALIASES.get(options.format, options.format)
        if format not in READERS:
            raise InputError(f"{format} is not a format that is read", f"use one of {', '.join(READERS)}")
        return format
    if extension(name) == "regex" and not text.lstrip().startswith("<?xml"):
        return "regex"
    if options.zero_is_an_expression and text.strip() == "0" and extension(name) != "att":
        return "regex"
    by_name = extension(name) if extension(name) in READERS else None
    is_piped = name == name_of("-") or is_stream(name)
    if is_piped and re.fullmatch(r"(?:[A-Za-z0-9∘]++|\(0\))\n?", text):  # An expression that we write for one word.
        by_name = "regex"
    return by_content(text) or by_name or ("json" if re.match(r"\s*+\{[^\n{}:]*+(:|\n|$)", text) else "table")


def read(text: str, name: str, options: Options) -> Document | None:
    """The automaton in the text of a file; or None, if it should be a table or an expression, but is no plain one."""
    format = format_of(text, name, options)
    document = READERS[format](text, options)
    has_long_symbols = any(len(a) > 1 for a in options.question_alphabet)
    is_by_a_program = format == "json" or (format in ("mata", "att") and has_long_symbols)
    return document and replace(document, is_typed=not (is_by_a_program or options.literal_labels))


def name_of(path: str | os.PathLike[str]) -> str:
    """What messages call a file."""
    return "standard input" if path == "-" else os.fspath(path)


def contents(path: str | os.PathLike[str], options: Options) -> bytes:
    """The bytes of a file, or of standard input for `-`."""
    with in_file(name_of(path)):
        if path == "-" and not sys.stdin:
            raise InputError("it is closed", "give the path of a file")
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


def render(listing: Listing, format: str, warn: Warn = lambda message: None) -> Iterator[bytes]:
    """A machine in one of WRITERS. `warn` is told where the format's own tools would read it otherwise."""
    if format in PICTURES:
        return iter([drawing.picture(listing, format)])
    return (line.encode() + b"\n" for line in _TEXT_WRITERS[format](listing, warn))


def is_same(path: str, other: str) -> bool:
    """Whether both are one ordinary file. The first may be `-`, for the file that standard input reads."""
    try:
        first = os.fstat(sys.stdin.fileno()) if path == "-" and sys.stdin else os.stat(path)
        return os.path.isfile(other) and os.path.samestat(first, os.stat(other))
    except (OSError, ValueError):
        return False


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
