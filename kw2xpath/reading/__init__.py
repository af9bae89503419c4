"""Turn files, folders, streams and trees into plain XML, the one form that the rest of kw2xpath reads."""

from kw2xpath.reading.discovery import find_sources
from kw2xpath.reading.documents import read_documents
from kw2xpath.reading.model import Document, ReadOptions, Source

__all__ = ["Document", "ReadOptions", "Source", "find_sources", "read_documents"]
