"""How exact and how short the concise XPath is, over the queries of ../shared/cases/answers.jsonl.

python -m benchmarks.concise
"""

import gzip
import json
import statistics
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from lxml import etree

import kw2xpath

SHARED = Path(__file__).resolve().parents[2] / "shared"
PORTABLE_SIGNS = ("descendant-or-self::*", "¡¢£")  # on an element, and on an attribute


@dataclass
class Figures:
    groups: int
    inexact: list[str]
    median: float  # characters of predicates for each keyword
    ninetieth: float
    portable: int  # groups that need a portable predicate


def parse(file):
    """Read the original file as another tool would."""
    parser = etree.XMLParser(load_dtd=True, resolve_entities=True, huge_tree=True, recover=True)
    with (gzip.open if file.suffix == ".gz" else open)(file, "rb") as stream:
        return etree.parse(stream, parser, base_url=str(file))


def identity(node):
    return (node.getparent(), node.attrname) if isinstance(node, str) else node


def is_exact(group, namespaces, trees):
    """The same number of nodes, and the same ones at a spread of up to 40 places in document order."""
    selected = [identity(node) for tree in trees.values() for node in tree.xpath(group.xpath, namespaces=namespaces)]
    if len(selected) != group.count:
        return False
    for place in range(0, group.count, group.count // 40 + 1):
        (result,) = group.results(place, 1)
        if identity(*trees[result.file].xpath(result.location, namespaces=namespaces)) != selected[place]:
            return False
    return True


def measure(data, cases):
    lengths, inexact, portable = [], [], 0
    for source, alike in groupby(cases, lambda case: case["source"]):
        files = sorted(data.glob(source))
        index, trees = kw2xpath.Index.build(files), {str(file): parse(file) for file in files}
        for case in alike:
            answer = index.search(case["query"])
            keywords = len(answer.explain()["keywords"])
            for group in answer.groups:
                lengths.append((len(group.xpath) - len(group.path)) / keywords)
                portable += any(sign in group.xpath for sign in PORTABLE_SIGNS)
                if not is_exact(group, answer.namespaces, trees):
                    inexact.append(group.xpath)
    return Figures(len(lengths), inexact, statistics.median(lengths), statistics.quantiles(lengths, n=10)[-1], portable)


if __name__ == "__main__":
    lines = (SHARED / "cases/answers.jsonl").read_text("utf-8").splitlines()
    print(measure(SHARED / "data", map(json.loads, lines)))
