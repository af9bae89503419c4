"""The measure itself, and the quality that the readings are held to."""

from statistics import mean

import pytest
from lxml import etree

import kw2xpath
from benchmarks.concise import parse
from benchmarks.quality.intents import PROJECT, by_source, meant
from benchmarks.quality.scores import ALONE, BEST, TOP_THREE, WITH_FEEDBACK, our_scores, rival_scores, score
from benchmarks.quality.tree import Tree
from tests.support import EXAMPLES, needs_shared


def read(files):
    return Tree([parse(file).getroot() for file in files]), kw2xpath.Index.build(files)


def test_precision_and_recall_count_subtrees_and_f1_the_returned_nodes():
    tree = Tree([etree.fromstring('<r><a n="1"><b/><b/></a><a><b/></a></r>')])
    first, firsts_children, both = (tree.select(xpath, {}) for xpath in ("/r/a[1]", "/r/a[1]/b", "/r/a"))
    assert score(tree, firsts_children, first) == (1, 2 / 4, 0, False)
    assert score(tree, both, first) == (4 / 6, 1, 2 / 3, False)
    assert score(tree, set(), first) == (0, 0, 0, False)
    assert score(tree, first, first) == (1, 1, 1, True)


def test_feedback_and_the_best_reading_find_what_consistency_and_slca_miss():
    (tree, index), intent = read([EXAMPLES / "bib.xml"]), {"query": "Noa Levy", "meant": ["paper"]}
    scores = our_scores(tree, index, intent) | rival_scores(tree, intent)
    assert [scores[method].f1 for method in (ALONE, "SLCA", WITH_FEEDBACK, BEST)] == [0, 0, 1, 1]


def test_an_intent_that_means_nothing_is_refused():
    with pytest.raises(ValueError, match="no node is meant"):
        meant(read([EXAMPLES / "bib.xml"])[0], {"query": "Tanaka", "meant": ["paper"]})


@pytest.mark.parametrize("name", ["tuning", pytest.param("shared", marks=needs_shared)])
def test_the_best_reading_is_mostly_the_one_meant(name):
    """Only on the sources that are read quickly. `python -m benchmarks.quality` takes all."""
    rows = []
    for files, intents in by_source(name):
        is_ours = all(file.is_relative_to(PROJECT) and ".." not in file.parts for file in files)
        if files and (is_ours if name == "tuning" else sum(file.stat().st_size for file in files) < 3e6):
            tree, index = read(files)
            rows += [our_scores(tree, index, intent) for intent in intents]
    assert len(rows) > 20
    assert mean(row[BEST].f1 for row in rows) >= 0.9
    assert mean(row[TOP_THREE].exact for row in rows) >= 0.97
