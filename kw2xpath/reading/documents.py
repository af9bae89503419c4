"""Read a source's documents as plain XML."""

import gzip
import io
from collections.abc import Callable, Iterator

from kw2xpath.errors import SourceError, Warn
from kw2xpath.reading.model import Document, ReadOptions, Source


def read_documents(
    source: Source, options: ReadOptions, warn: Warn, progress: Callable[[int], None] | None = None
) -> Iterator[Document]:
    """Yield the source's documents in order."""
    from xml.etree import ElementTree

    from lxml import etree

    if source.tree is not None:
        data = (etree if etree.iselement(source.tree) else ElementTree).tostring(source.tree)
    elif source.stream:
        data = source.stream.read()
    else:
        with open(source.path, "rb") as file:
            data = file.read()
    if data[:2] == b"\x1f\x8b":
        data = gzip.decompress(data)
    parser = etree.XMLParser(load_dtd=b'"http' not in data[:400], resolve_entities=True, huge_tree=True)
    try:
        root = etree.parse(io.BytesIO(data), parser, base_url=source.path).getroot()
    except etree.XMLSyntaxError as error:
        raise SourceError(error.msg, "try --recover", source.name, error.lineno) from None
    plain = etree.tostring(root, encoding="utf-8")
    yield Document((plain[at : at + (1 << 20)] for at in range(0, len(plain), 1 << 20)), root.sourceline)
