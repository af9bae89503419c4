"""The outside engines as test parameters, skipped where they are not installed."""

import pytest

from tests.support import needs_module, needs_program

VERSIONS = {
    "lxml": ["1.0"],
    "elementpath": ["3.1", "2.0", "1.0"],
    "saxon": ["3.1", "2.0", "1.0"],
    "basex": ["3.1", "2.0", "1.0"],
    "xmllint": ["1.0"],
}
_NEEDS = {"saxon": needs_module("saxonche"), "basex": needs_program("basex"), "xmllint": needs_program("xmllint")}

ENGINES = [pytest.param(name, marks=_NEEDS.get(name, ())) for name in VERSIONS]
ENGINES_AND_VERSIONS = [
    pytest.param(name, version, marks=_NEEDS.get(name, ())) for name in VERSIONS for version in VERSIONS[name]
]
