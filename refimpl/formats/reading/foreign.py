"""What people hand in that is not read. Each is refused by name, with the fix."""

import re
from typing import NoReturn

from ...messages import InputError

TYPE_IT = "type the automaton as a table in a text file, or draw it in JFLAP"
_AS_CSV = "save the sheet as CSV"
_AS_TEXT = "copy the table into a text file"
_BINARY = [
    (rb"PK\x03\x04.*xl/", "an Excel workbook", _AS_CSV),
    (rb"PK\x03\x04.*opendocument\.spreadsheet", "an OpenDocument workbook", _AS_CSV),
    (rb"PK\x03\x04.*word/", "a Word document", _AS_TEXT),
    (rb"PK\x03\x04.*opendocument\.text", "an OpenDocument text", _AS_TEXT),
    (rb"PK\x03\x04.*ppt/", "a PowerPoint presentation", _AS_TEXT),
    (rb"PK\x03\x04|PK\x05\x06", "a zip archive", "unpack it, and give the files in it"),
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|.{257}ustar[\0 ]", "an archive", "unpack it, and give the files in it"),
    (rb"\xd0\xcf\x11\xe0", "an Excel workbook or a Word document", f"{_AS_CSV}, or {_AS_TEXT}"),
    (rb"\{\\rtf", "an RTF document", "save it as plain text"),
    (rb"%PDF-", "a PDF", TYPE_IT),
    (rb"\x89PNG", "a PNG image", TYPE_IT),
    (rb"\xff\xd8\xff", "a JPEG image", TYPE_IT),
    (rb"GIF8[79]a|RIFF....WEBP|....ftyp(?:hei|avi|mif)|II\*\0|MM\0\*|BM....\0\0\0\0", "an image", TYPE_IT),
    (rb"\xd6\xfd\xb2\x7e", "a compiled OpenFst file", "write it as text with fstprint --acceptor"),
]
_ACCEPTORS_ONLY = "give a finite acceptor as JSON, JFLAP, DOT, .mata or a table"
_BY_FIRST_LINE = [
    (r"(?>(?:#.*\s*+)*)Ops\s(?s:.*)\bAutomaton\s", "a Timbuk automaton", _ACCEPTORS_ONLY),
    (r"(?:\[[^\n\]]*+\]\s++)?[^\n,]*+, *+\[[^\n\]]*+\] *+-> *+\[|HOA:", "a Büchi automaton", _ACCEPTORS_ONLY),
    (r"(?>(?:<[?!][^>]*+>\s*+)*)<svg", "an SVG image", TYPE_IT),
    (r"(?>(?:<[?!][^>]*+>\s*+)*)<mx(?:file|GraphModel)", "a draw.io picture", TYPE_IT),
    (r"(?i)(?>(?:<[?!][^>]*+>\s*+)*)<(?:html|table|body|head|meta)\b", "an HTML page", _AS_TEXT),
    (r'\{\s*+"cells"', "a Jupyter notebook", "write the automaton to a file with refimpl.dump"),
]


def _refuse(what: str, fix: str) -> NoReturn:
    raise InputError(f"this is {what}, which is not read", fix)


def refuse_binary(data: bytes) -> None:
    head = data[:20_000] + data[-20_000:]  # A zip archive lists its members at the end.
    for sign, what, fix in _BINARY:
        if re.match(sign, head, re.DOTALL):
            _refuse(what, fix)


def refuse_text(head: str) -> None:
    for sign, what, fix in _BY_FIRST_LINE:
        if re.match(sign, head):
            _refuse(what, fix)


def is_foreign(path: str) -> bool:
    """Whether a file begins as one that is never read, such as a PDF or a picture."""
    try:
        with open(path, "rb") as file:
            head = file.read(20_000)
        refuse_binary(head)
        refuse_text(head.decode(errors="replace").lstrip())
    except InputError:
        return True
    except OSError:
        pass  # Whoever tries to read it will say so.
    return False
