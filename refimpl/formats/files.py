"""Bytes in and out: encodings, the choice of format, and writing that never leaves half a file."""

import codecs
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from ..textbook import DFA, NFA
from . import dot
from .document import Document, InputError, Options
from .listing import Listing

ALIASES = {"jff": "jflap", "gv": "dot", "vtf": "mata", "md": "markdown", "txt": "table", "text": "table"}
READERS = {"json": "json", "jflap": "jflap", "dot": "dot", "mata": "mata",
           "table": "table", "csv": "table", "tsv": "table", "markdown": "table"}  # fmt: skip
PICTURES = ("svg", "png", "pdf")
WRITERS = (*READERS, *PICTURES)
_SIGNS = {
    r'\{\s*("|\}\s*$)|\[\s*([\[{"]|\d+\s*[,\]]\s*\d*\s*\]?\s*$)': "json",
    r"<(\?xml|!--|!DOCTYPE|structure)": "jflap",
    rf'(?>\s|{dot.COMMENT})*+(?i:(strict\s+)?(di)?graph)\s*("[^"]*"|\w*)\s*(?>\s|{dot.COMMENT})*+\{{': "dot",
    r"(?>#.*\s*)*+@[A-Z]{2}[\w-]*[ \t]*(#.*)?(\n|$)": "mata",
    r"(?>#.*\s*)*+Ops\s(?s:.*)\bAutomaton\s": "Timbuk",
    r"(\[.*\]\s+)?.*,\s*\[.*\]\s*->\s*\[|HOA:": "Büchi",
}
_UNSUPPORTED = {"ba": "Büchi", "hoa": "Büchi", "timbuk": "Timbuk", "tmb": "Timbuk"}


def extension(path: str | os.PathLike[str]) -> str:
    """The format that a file's extension names."""
    suffix = Path(path).suffix[1:].lower()
    return ALIASES.get(suffix, suffix)


def decode(data: bytes, warn: Callable[[str], object]) -> str:
    """Text in the encoding that it marks or declares, else UTF-8, else a Windows code page; with \\n for line ends."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data[:64].count(0) > len(data[:64]) / 4:
        encoding = "utf-16-le" if data[1:64:2].count(0) > data[:64:2].count(0) else "utf-16-be"
    elif declared := re.match(rb"<\?xml[^>]*encoding=[\"']((?!(?i:utf))[\w-]+)", data):
        encoding = declared[1].decode()
    elif data.decode(errors="replace").encode() == data:
        encoding = "utf-8"
    else:  # In the Greek code page these bytes are δ, ε, λ and Σ. Standing alone, they are hardly ä, å, ë and Ó.
        greek = re.sub(rb"(?<!\w)[\xe4\xe5\xeb\xd3](?!\w)", b"", data).isascii()
        encoding = "Windows-1253" if greek else "Windows-1252"
        warn(f"this is not UTF-8, so it is read as {encoding}: if names or symbols look wrong, save it as UTF-8")
    try:
        text = data.decode(encoding)
    except (ValueError, LookupError) as error:
        raise InputError(f"this is not text in {encoding} ({error}): save it as UTF-8") from None
    if re.search("[\0\ud800-\udfff]", text):
        raise InputError("this is not a text file: save or export the automaton as JSON, JFLAP, CSV, DOT or .mata")
    return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def parse(data: bytes, name: str, options: Options) -> Document:
    """The automaton in these bytes, in the format that --from, the content or the name gives, in that order."""
    text = decode(data, options.warn)
    if not text.strip():
        raise InputError("the file is empty: give one that holds an automaton")
    head = text.lstrip()[:20_000]
    by_content = next((format for sign, format in _SIGNS.items() if re.match(sign, head)), None)
    if options.format is None and (kind := by_content or _UNSUPPORTED.get(extension(name))) in _UNSUPPORTED.values():
        raise InputError(
            f"{kind} automata are not supported: give a finite acceptor as JSON, JFLAP, DOT, .mata or a table"
        )
    format = options.format or by_content or extension(name)
    format = ALIASES.get(format, format)
    if options.format and format not in READERS:
        raise InputError(f"{format} is not a format that is read: use one of {', '.join(READERS)}")
    if not (options.format or by_content) and format not in READERS and head[0] == "{":
        format = "json"
    document: Document = import_module(f"{__package__}.{READERS.get(format, 'table')}").read(text, options)
    return document


def read(path: str | os.PathLike[str], options: Options) -> Document:
    """The automaton in a file, or on standard input for `-`. Errors and warnings start with the file's name."""
    name = "standard input" if path == "-" else os.fspath(path)
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            data = bytearray()
            while len(data) <= options.max_bytes and (block := file.read(2**20)):
                data += block
        if len(data) > options.max_bytes:
            raise InputError(f"the file is over {options.max_bytes:,} bytes: raise the limit with --max-bytes")
        return parse(
            bytes(data), name, replace(options, warn=cache(lambda message: options.warn(f"{name}: {message}")))
        )
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}: give the path of a file that can be read") from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def render(listing: Listing, format: str) -> Iterator[bytes]:
    """A machine in one of WRITERS."""
    if format in PICTURES:
        return iter([dot.picture(listing, format)])
    module = import_module(f"{__package__}.{READERS[format]}")
    write = module.WRITERS[format] if READERS[format] == "table" else module.write
    return (line.encode() + b"\n" for line in write(listing))


def save(chunks: Iterable[bytes], path: str | os.PathLike[str]) -> None:
    """Write a file whole, or leave it as it was."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".refimpl-{os.urandom(6).hex()}.part") if target.name else target
    try:
        if Path(path).exists() and not Path(path).is_file():  # A device or a pipe cannot be replaced.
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
        raise InputError(f"{os.fspath(path)}: cannot be written ({error.strerror}): choose another path") from None


def dump(machine: DFA[Any] | NFA[Any], path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write a machine in `format`, or else in the format that the path's extension names."""
    format = ALIASES.get(format, format) if format else extension(path)
    if format not in WRITERS:
        raise InputError(f"{os.fspath(path)}: no format is called {format!r}: use one of {', '.join(WRITERS)}")
    save(render(Listing.of(machine), format), path)
