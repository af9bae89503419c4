"""An index of format version 1 must open in every later release.

`python -m tests.index.store.test_fixture` makes the fixture. After a release, add a new one and keep this.
"""

import io
import shutil

from kw2xpath import Index
from kw2xpath.index import inventory
from tests.index.store.support import results, shelf
from tests.support import PROJECT

FIXTURE = PROJECT / "tests" / "fixtures" / "version-1.kwx"
DOCUMENTS = {
    "shelf.xml": shelf(1, 30),
    "notes.xml": '<notes xmlns="urn:notes">\n<note by="Müller">a <hi>re</hi>d 東京</note></notes><notes>red</notes>',
}
QUERIES = ["red", "shelf1 w7", "muller 東京", "w1 w29", "bl* NOT w3", '"blue w5"', "title:w11~"]


def build(**options):
    streams = [io.BytesIO(text.encode()) for text in DOCUMENTS.values()]
    for stream, name in zip(streams, DOCUMENTS, strict=True):
        stream.name = name
    return Index.build(streams, inline="hi", **options)


def test_version_1_opens_whole_and_answers_as_a_fresh_index():
    saved, fresh = Index.open(FIXTURE), build()
    saved.verify()
    assert len(saved._corpus.segments) > 2
    assert saved._sources == fresh._sources
    for segment in saved._corpus.segments:
        for name, column in fresh._corpus.segments[0].storage.columns.items():
            assert segment.storage.column(name).dtype.kind == column.dtype.kind
    for query in QUERIES:
        expected = results(fresh.search(query))
        assert results(saved.search(query)) == expected != {}
    assert results(saved.search("muller 東京", engine="elementpath")) == results(fresh.search("muller 東京"))


def test_the_fixture_names_no_place_on_disk():
    saved = Index.open(FIXTURE)
    assert not any(source.path for source in saved._sources)
    assert saved._contents.pack.json("stamps") == saved._contents.pack.json("folders") == {}


if __name__ == "__main__":
    shutil.rmtree(FIXTURE, ignore_errors=True)
    inventory.SEGMENT_BYTES = 2500
    build(to=FIXTURE)
    (FIXTURE / "kw2xpath-index.lock").unlink(missing_ok=True)
