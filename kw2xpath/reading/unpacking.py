"""Get a source's bytes out of whatever holds them: gzip, bzip2, xz or zip, told by content."""

import importlib
import io
import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any

from kw2xpath.errors import SourceError
from kw2xpath.reading import limits
from kw2xpath.reading.discovery import has_xml_name
from kw2xpath.reading.faults import RECOVER, Report, shown

Blocks = Iterator[bytes]
"""Bytes in order, in blocks that are not empty."""

BLOCK = limits.MB

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_COMPRESSORS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}


def peek(blocks: Blocks, size: int) -> tuple[bytes, Blocks]:
    """Return at least `size` of the first bytes, if there are as many, and all the blocks again."""
    head = b""
    while len(head) < size and (block := next(blocks, b"")):
        head += block
    return head, itertools.chain([head] if head else [], blocks)


class Unpacker:
    """Opens one source, and holds all that comes out of it to the limit on decompression."""

    def __init__(self, report: Report, progress: Callable[[int], None] | None) -> None:
        self._report = report
        self._progress = progress or (lambda _: None)
        self._packed = 0
        self._unpacked = 0

    def members(self, file: IO[bytes]) -> Iterator[tuple[str | None, Blocks]]:
        """Yield each XML member of a zip file under its name, or else the whole file under None."""
        head, blocks = peek(self._read(file), 8)
        if head.startswith(_ZIP):
            yield from self._zip_members(blocks)
        else:
            yield None, self._decompressed(blocks)

    def _read(self, file: IO[bytes]) -> Blocks:
        while block := file.read(BLOCK):
            if isinstance(block, str):
                raise SourceError("the file is open as text", "open it in binary mode, 'rb'")
            self._packed += len(block)
            self._progress(len(block))
            yield block

    def _decompressed(self, blocks: Blocks) -> Blocks:
        head, blocks = peek(blocks, 8)
        for magic, module in _COMPRESSORS.items():
            if head.startswith(magic):
                return self._inflate(partial(importlib.import_module(module).open, _BlockFile(blocks)))
        return blocks

    def _inflate(self, opener: Callable[[], Any]) -> Blocks:
        try:
            with opener() as file:
                while block := file.read1(BLOCK):
                    self._count(len(block))
                    yield block
        except SourceError:
            raise
        except Exception as error:  # each decompressor has errors of its own, and zipfile passes them all on
            if not self._report.recovering:
                raise SourceError(f"cannot be decompressed: {_cause(error)}", RECOVER) from None
            self._report.repaired("dropped what could not be decompressed")

    def _count(self, unpacked: int) -> None:
        self._unpacked += unpacked
        if self._unpacked > limits.UNPACKED_FREE + limits.UNPACKED_RATIO * self._packed:
            raise limits.LimitError(
                f"decompresses past the limit of {limits.UNPACKED_FREE // limits.MB} MB "
                f"plus {limits.UNPACKED_RATIO} times its size",
                "if you trust the file, decompress it first",
            )

    def _zip_members(self, blocks: Blocks) -> Iterator[tuple[str, Blocks]]:
        import tempfile
        import zipfile

        # A zip file's table of contents is at its end, which a pipe cannot go to.
        with tempfile.SpooledTemporaryFile(16 * limits.MB) as copy:
            for block in blocks:
                copy.write(block)
            try:
                archive = zipfile.ZipFile(copy)
            except Exception as error:
                raise SourceError(f"is a damaged zip file: {_cause(error)}") from None
            found = False
            for member in archive.infolist():
                if member.file_size and _holds_xml(archive, member):
                    found = True
                    yield member.filename, self._member(partial(archive.open, member))
            if not found:
                raise SourceError("is a zip file with no XML in it")

    def _member(self, opener: Callable[[], Any]) -> Blocks:
        yield from self._decompressed(self._inflate(opener))


def _holds_xml(archive: Any, member: Any) -> bool:
    """Go by the name or the first bytes: Office and EPUB files keep XML under .rels, .vml and .html too."""
    if has_xml_name(member.filename.rpartition("/")[2]):
        return True
    try:
        with archive.open(member) as file:
            return bool(file.read(8).removeprefix(b"\xef\xbb\xbf").startswith(b"<?xml"))
    except Exception:
        return False


def _cause(error: Exception) -> str:
    if isinstance(error, EOFError):
        return "the data is cut off"
    return "it needs a password" if "password" in str(error) else shown(str(error))


class _BlockFile(io.RawIOBase):
    """Blocks as the file that a decompressor wants."""

    def __init__(self, blocks: Blocks) -> None:
        self._blocks = blocks
        self._block = io.BytesIO()

    def read(self, size: int = -1) -> bytes:
        data = self._block.read(size)
        while len(data) < size and (block := next(self._blocks, b"")):
            self._block = io.BytesIO(block)
            data += self._block.read(size - len(data))
        return data
