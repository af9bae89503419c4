"""All six engines on a seeded sample of queries from each real data set."""

import os
import random
from collections import defaultdict

import pytest

import kw2xpath
from tests.engines.support import VERSIONS
from tests.support import DATA, cases, needs_module, needs_program, needs_shared

QUERIES_PER_SET = int(os.environ.get("KW2XPATH_ENGINE_QUERIES", 0))
"""Setting it takes in the sets over a megabyte too, on which the slowest engines need minutes."""

BY_SOURCE = defaultdict(list)
for case in cases("answers"):
    BY_SOURCE[case["source"]].append(case)


@needs_shared
@needs_module("saxonche")
@needs_program("basex")
@needs_program("xmllint")
@pytest.mark.parametrize("source", BY_SOURCE)
def test_all_engines_agree(source):
    files = sorted(DATA.glob(source))
    if not QUERIES_PER_SET and sum(file.stat().st_size for file in files) > 1_000_000:
        pytest.skip("a large data set: set KW2XPATH_ENGINE_QUERIES=1")
    sample = random.Random(source).sample(BY_SOURCE[source], min(QUERIES_PER_SET or 1, len(BY_SOURCE[source])))
    engines = ["native", *VERSIONS]
    comparison = kw2xpath.compare([case["query"] for case in sample], files, engines=engines, repeat=1)
    expected = sum(sum(case["subtree-entity"].values()) for case in sample)
    assert [(trial.name, trial.error, trial.differences, trial.count) for trial in comparison.engines] == [
        (name, None, [], expected) for name in engines
    ]
