"""Read what stands before and after a root element."""

import re
from dataclasses import dataclass

from kw2xpath.errors import SourceError
from kw2xpath.reading import limits
from kw2xpath.reading.cursor import Cursor
from kw2xpath.reading.faults import RECOVER, SEEN_OTHERWISE, Report
from kw2xpath.reading.markup import DECLARATION, SECTIONS, tag_name

_BOM = b"\xef\xbb\xbf"
_HEAD = 1024
_NOT_BLANK = re.compile(rb"[^ \t\n]")
_ROOT = re.compile(rb"<[A-Za-z_:\x80-\xff]")
_DOCTYPE_START = re.compile(rb"<!DOCTYPE", re.IGNORECASE)
_QUOTED = rb""""[^"]*+"|'[^']*+'"""
_DOCTYPE = re.compile(
    rb"""<!(?:[^\[<>"']++|%s)*+(?:\[(?:[^\]<"']++|<!--.*?-->|<\?.*?\?>|<!(?!--)|%s)*+\]\s*+)?>"""
    % (_QUOTED, _QUOTED),
    re.DOTALL,
)
_SUBSET_END = re.compile(rb"\]\s*>\s*(?=<[^!]|<!--)")
_ANY_MARKUP = re.compile(rb"<[!?A-Za-z_:\x80-\xff]")

_OTHER_FORMATS = (
    (rb"""\{\s*["}]|\[\s*[\[\]{"]|\[\s*[-.\d]+\s*[,\]]""", "is JSON, not XML", ""),
    (rb"%PDF-", "is a PDF file, not XML", ""),
    (rb"\xd0\xcf\x11\xe0", "is an old or encrypted Office file, not XML", "save it as .docx or .xlsx"),
    (rb"(?s).{257}ustar", "is a tar archive, not XML", "unpack it first"),
    (
        rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!|PK\x03\x04|\x1f\x8b",
        "is packed in a way not read",
        "unpack it first",
    ),
    (rb"version https://git-lfs", "is a Git LFS pointer, not XML", "run git lfs pull"),
    (rb"[^\0]*\0", "is binary data, not XML", ""),
)


@dataclass(frozen=True)
class Prolog:
    root: bytes  # the root element's name
    doctype: bytes = b""
    doctype_line: int = 0


def read_prolog(cursor: Cursor, report: Report, first: bool) -> Prolog | None:
    """Move on to the next root element. There must be a first one."""
    doctype, doctype_line = b"", 0
    opening = cursor.peek(_HEAD).removeprefix(_BOM) if first else b""
    if first and opening[:1].isspace() and DECLARATION.match(opening.lstrip()):
        report.warn(f"skipped the blank space before the XML declaration; {SEEN_OTHERWISE}")
    while head := skip_comments(cursor, report):
        if _ROOT.match(head):
            return Prolog(tag_name(head), doctype, doctype_line)
        if DECLARATION.match(head):
            if (rest := cursor.decoder.redeclare(cursor.data, cursor.at)) is not None:
                cursor.replace_rest(rest)
            _skip_section(cursor, report, b"<?")
        elif _DOCTYPE_START.match(head):
            doctype_line, doctype = cursor.line, _take_doctype(cursor, report)
        elif first and not report.recovering and opening.lstrip()[:1] != b"<":
            raise _not_xml(opening, cursor.line)
        else:
            _skip_stray_text(cursor, report, "before")
    if first:
        raise _not_xml(opening)
    return None


def read_epilog(cursor: Cursor, report: Report) -> None:
    """Move on from the end of a root element to the next document, or the end of the file."""
    while (head := skip_comments(cursor, report)) and not starts_document(head):
        _skip_stray_text(cursor, report, "after")


def starts_document(head: bytes) -> bool:
    return any(pattern.match(head) for pattern in (_ROOT, DECLARATION, _DOCTYPE_START))


def skip_comments(cursor: Cursor, report: Report) -> bytes:
    """Pass blank space, comments and processing instructions. Return the start of what follows."""
    while cursor.skip_to(_NOT_BLANK):
        head = cursor.peek(_HEAD)
        if head.startswith(_BOM):
            cursor.take(cursor.at + len(_BOM))
        elif head.startswith(b"<!--"):
            _skip_section(cursor, report, b"<!--")
        elif head.startswith(b"<?") and not DECLARATION.match(head):
            _skip_section(cursor, report, b"<?")
        else:
            return head
    return b""


def _skip_section(cursor: Cursor, report: Report, opener: bytes) -> None:
    closer = SECTIONS[opener]
    cursor.take(cursor.at + len(opener))
    while (end := cursor.data.find(closer, cursor.at)) < 0:
        if not cursor.grow("a comment or processing instruction"):
            cause = f"{opener.decode()} is never closed"
            report.malformed(cause, f"dropped an unclosed {opener.decode()}", lambda: cursor.line)
            cursor.skip_to(_ANY_MARKUP)
            return
    cursor.take(end + len(closer))


def _skip_stray_text(cursor: Cursor, report: Report, side: str) -> None:
    report.malformed(
        f"there is text {side} the root element", "dropped text outside the root element", lambda: cursor.line
    )
    cursor.take(cursor.at + 1)
    cursor.skip_to(_ANY_MARKUP)


def _take_doctype(cursor: Cursor, report: Report) -> bytes:
    while not (match := _DOCTYPE.match(cursor.data, cursor.at)):
        if len(cursor.data) - cursor.at > limits.MAX_DOCTYPE or not cursor.grow("the DOCTYPE"):
            break
    else:
        return cursor.take(match.end())
    cause = f"the DOCTYPE is malformed, or not closed within {limits.MAX_DOCTYPE // limits.MB} MB"
    report.malformed(cause, "dropped a broken part of the DTD", lambda: cursor.line)
    if end := _SUBSET_END.search(cursor.data, cursor.at):
        return cursor.take(end.end())
    cursor.skip_to(_ROOT)
    return b""


def _not_xml(opening: bytes, line: int | None = None) -> SourceError:
    """Say what a file is that does not lead to a root element. `line` is where stray text begins."""
    if not opening.strip() and line is None:
        return SourceError("the file is empty")
    for pattern, cause, remedy in _OTHER_FORMATS:
        if re.match(pattern, opening.lstrip()):
            return SourceError(cause, remedy)
    if line is None:
        return SourceError("there is no XML element in the file")
    return SourceError("is not XML: it begins with text, not with a tag", RECOVER, line=line)
