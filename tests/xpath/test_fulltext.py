import io
import subprocess

import pytest

import kw2xpath
from tests.support import needs_program

POSTS = """<posts>
  <post tag="tide"><title>Moon rising</title><body>Ebb and FLOW by Müller, 東京都</body></post>
  <post tag="rock"><title>Moonlight</title><body>flow and ebb</body></post>
</posts>"""


@pytest.fixture
def posts():
    with kw2xpath.Index.build(io.BytesIO(POSTS.encode())) as index:
        yield index


def full_text(index, query, **options):
    return index.search(query, xpath_version="full-text", returns="subtree", **options)


def test_it_says_that_it_is_approximate(posts):
    answer = full_text(posts, '"ebb and flow" muller')
    assert answer.xpath == '/posts/post/body[.//text() contains text "ebb and flow"][.//text() contains text "muller"]'
    assert answer.xpath_note.startswith("approximate")


def test_attributes_are_tested_only_for_a_keyword_that_is_in_one(posts):
    assert full_text(posts, "tide moon").xpath == (
        '/posts/post[.//text() contains text "tide" or .//@*/normalize-space() contains text "tide"]'
        '[.//text() contains text "moon"]'
    )


@needs_program("basex")
def test_basex_finds_the_same_nodes(posts):
    for query in ['"ebb and flow" muller', "tide moon", "rock", "moon*", "東京", "title moonlight", "ebb NOT muller"]:
        ours, theirs = (
            [result.location for result in full_text(posts, query, engine=name)] for name in ("native", "basex")
        )
        assert theirs == ours != [], query


@needs_program("basex")
def test_basex_answers_it_from_its_own_index(posts, tmp_path):
    (tmp_path / ".basexhome").touch()
    (tmp_path / "posts.xml").write_text(POSTS, "utf-8")
    xpath = full_text(posts, "moon flow").xpath
    arguments = ["basex", "-c", "SET FTINDEX true", "-c", "CREATE DB posts posts.xml", "-V", "-q", xpath]
    assert "apply full-text index" in subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True).stdout
