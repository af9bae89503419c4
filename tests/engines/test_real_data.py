"""All six engines on a seeded sample of queries from each real data set."""

import os
import random
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import pytest

import kw2xpath
from tests.engines.support import VERSIONS
from tests.support import DATA, cases, needs_module, needs_program, needs_shared

QUERIES_PER_SET = int(os.environ.get("KW2XPATH_ENGINE_QUERIES", 1))

BY_SOURCE = defaultdict(list)
for case in cases("answers"):
    # NASA is larger than all the others together, and a common word there takes elementpath a minute.
    if case["slca"] and (case["slca"] < 10 or not case["source"].startswith("nasa")):
        BY_SOURCE[case["source"]].append(case)


@needs_shared
@needs_module("saxonche")
@needs_program("basex")
@needs_program("xmllint")
@pytest.mark.parametrize("source", BY_SOURCE)
def test_all_engines_agree(source):
    sample = random.Random(source).sample(BY_SOURCE[source], min(QUERIES_PER_SET, len(BY_SOURCE[source])))
    with kw2xpath.Index.build(sorted(DATA.glob(source))) as index, ThreadPoolExecutor() as threads:

        def places(engine):
            answers = (index.search(case["query"], engine=engine) for case in sample)
            return [[(result.file, result.line, result.location) for result in answer] for answer in answers]

        expected = places("native")
        found = dict(zip(VERSIONS, threads.map(places, VERSIONS), strict=True))
    assert list(map(len, expected)) == [sum(case["subtree-entity"].values()) for case in sample]
    assert found == dict.fromkeys(VERSIONS, expected)
