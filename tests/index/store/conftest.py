import pytest

from kw2xpath.index import inventory
from kw2xpath.index.build import batch
from tests.index.store.support import write_shelves


@pytest.fixture
def small_segments(monkeypatch):
    """Segments of 16 KB, so that a little data makes several, in several batches."""
    monkeypatch.setattr(inventory, "SEGMENT_BYTES", 1 << 14)


@pytest.fixture
def data(tmp_path, small_segments):
    return write_shelves(tmp_path / "data")


@pytest.fixture
def kwx(tmp_path):
    return tmp_path / "data.kwx"


@pytest.fixture
def files_read(monkeypatch):
    """The names of the files that this process reads as XML."""
    names, read_documents = [], batch.read_documents

    def noting(source, *arguments):
        names.append(source.name.replace("\\", "/").rpartition("/")[2])
        return read_documents(source, *arguments)

    monkeypatch.setattr(batch, "read_documents", noting)
    return names
