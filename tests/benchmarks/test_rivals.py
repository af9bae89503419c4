"""The paper's rivals do what its section 3.4 says of them, on data made after its two examples."""

import random
from itertools import combinations, product

import pytest
from lxml import etree

from benchmarks.quality import rivals
from benchmarks.quality.scores import score
from benchmarks.quality.tree import Tree
from tests import forests

# A paper on XML by Levy and Lu is wanted.
SPECIFIC = """<bib>
  <conf n="first">
    <paper n="wanted"><title>XML</title><author>Levy</author><author>Lu</author></paper>
    <paper><title>Schemas</title><author>Duarte</author></paper>
  </conf>
  <conf n="mixed">
    <keynote><title>XML</title><speaker>Levy</speaker></keynote>
    <paper><title>XML</title><author>Lu</author></paper>
  </conf>
  <conf n="chaired"><name>XML</name><chair>Lu</chair><paper><title>Views</title><author>Levy</author></paper></conf>
</bib>"""

# A conference on XML that Levy chairs is wanted.
GENERAL = """<bib>
  <conf>
    <year n="host"><paper n="paper"><title>XML</title><author>Levy</author></paper><paper/></year>
    <year n="wanted"><name>XML</name><chair>Levy</chair></year>
  </conf>
  <conf n="series">
    <year><paper><title>XML</title><author>Duarte</author><author>Okafor</author></paper></year>
    <year><paper><title>Views</title><author>Levy</author><author>Tanaka</author></paper></year>
  </conf>
</bib>"""


class Example:
    def __init__(self, xml, query):
        self.tree, self._index, self._query = Tree([etree.fromstring(xml)]), forests.index_of([xml]), query
        self.matches = self.tree.matches(query)

    def nodes(self, names):
        return {node for name in names.split() for node in self.tree.select(f"//*[@n='{name}']", {})}

    def by(self, method):
        return method(self.tree, self.matches)

    def ours(self, **options):
        return self.tree.select(self._index.search(self._query, **options).xpath, {})

    def score(self, nodes):
        return score(self.tree, nodes, self.nodes("wanted"))


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        (rivals.slca, "wanted mixed chaired"),
        (rivals.xsearch, "wanted mixed chaired"),
        (rivals.cvlca, "wanted mixed chaired"),
        (rivals.mlca, "wanted chaired"),
        (rivals.xreal, "first mixed chaired"),
    ],
)
def test_only_consistency_drops_every_spurious_general_result(method, expected):
    example = Example(SPECIFIC, "XML Levy Lu")
    assert example.by(method) == example.nodes(expected)
    assert example.ours() == example.ours(best=True) == example.nodes("wanted")


def test_xreal_has_the_confidences_of_the_papers_footnote():
    example = Example(SPECIFIC, "XML Levy Lu")
    confidence = {path[-1].local: round(value, 2) for path, value in example.by(rivals.confidences).items()}
    assert (confidence["conf"], confidence["paper"]) == (2.67, 1.41)  # the paper cuts 2.666 short


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        (rivals.slca, "paper wanted series"),
        (rivals.mlca, "paper wanted series"),
        (rivals.xsearch, "paper wanted"),
        (rivals.cvlca, "paper wanted"),
        (rivals.xreal, "host wanted"),
    ],
)
def test_the_rivals_find_a_general_result_that_consistency_sets_aside(method, expected):
    example = Example(GENERAL, "XML Levy")
    assert example.by(method) == example.nodes(expected)


def test_feedback_restores_recall_with_a_precision_between_slca_and_xsearch():
    example = Example(GENERAL, "XML Levy")
    assert example.score(example.ours()).recall == 0
    assert example.ours(up=1) == example.nodes("host wanted")
    ours, slca, xsearch = map(example.score, (example.ours(up=1), example.by(rivals.slca), example.by(rivals.xsearch)))
    assert ours.recall == 1
    assert slca.precision < ours.precision < xsearch.precision


def test_cvlca_is_xsearch_without_the_matches_that_a_lower_result_uses():
    example = Example('<a n="outer"><b n="inner">x y</b><c>x</c></a>', "x y")
    assert example.by(rivals.xsearch) == example.nodes("outer inner")
    assert example.by(rivals.cvlca) == example.nodes("inner")


def lca(tree, *nodes):
    return max(set.intersection(*(set(tree.lineage(node)) for node in nodes)))


def by_listing(tree, matches, together):
    """The plain twin: try every choice of one match per keyword."""
    choices = product(*([(keyword, node) for node in nodes] for keyword, nodes in enumerate(matches)))
    fitting = [[node for _, node in each] for each in choices if all(together(*pair) for pair in combinations(each, 2))]
    return [(lca(tree, *nodes), nodes) for nodes in fitting]


def random_tree(rng):
    def element(depth):
        name, words = rng.choice("abcd"), " ".join(word for word in "xyz" if rng.random() < 0.2)
        return (
            f"<{name}>{words}{''.join(element(depth - 1) for _ in range(rng.randint(0, depth + 1)) if depth)}</{name}>"
        )

    return Tree([etree.fromstring(f"<r>{element(3)}{element(2)}</r>")])


@pytest.mark.parametrize("seed", range(60))
def test_the_rivals_equal_their_definitions(seed):
    tree = random_tree(random.Random(seed))
    matches = tree.matches("x y z" if seed % 2 else "x y")

    def interconnected(one, other):
        ends = {one[1], other[1]}
        between = (set(tree.lineage(one[1])) ^ set(tree.lineage(other[1])) | {lca(tree, *ends)}) - ends
        return len({tree.path[node][-1] for node in between}) == len(between)

    def is_nearest(one, other):
        alike = [node for node in matches[other[0]] if tree.path[node][-1] == tree.path[other[1]][-1]]
        return all(lca(tree, one[1], node) <= lca(tree, one[1], other[1]) for node in alike)

    related, containing = by_listing(tree, matches, interconnected), tree.containing(matches)
    compact = {top for top, nodes in related if all(max(containing & set(tree.lineage(n))) == top for n in nodes)}
    meaningful = by_listing(tree, matches, lambda one, other: is_nearest(one, other) and is_nearest(other, one))
    assert rivals.xsearch(tree, matches) == {top for top, _ in related}
    assert rivals.cvlca(tree, matches) == compact
    assert rivals.mlca(tree, matches) == {top for top, _ in meaningful} & rivals.slca(tree, matches)
