"""elementpath: XPath 1.0 to 3.1 in pure Python."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from kw2xpath.engines.adapters.lxml import parse
from kw2xpath.engines.protocol import Select

_RECURSION_LIMIT = 12_000  # it recurses a few times for each step of a path


class ElementPath:
    name = "elementpath"
    versions = ("3.1", "2.0", "1.0")

    @contextmanager
    def open(self, file: Path, version: str) -> Iterator[Select]:
        from elementpath import XPath1Parser, XPath2Parser, XPathContext, get_node_tree, xpath_nodes
        from elementpath.xpath31 import XPath31Parser

        # The process is the engine's own. In an element's string value, elementpath 5.1 drops the text that
        # follows a comment or a processing instruction, and puts that after a nested element out of order.
        vars(xpath_nodes)["etree_iter_strings"] = lambda element, normalize=False: element.itertext()
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION_LIMIT))
        parser: Any = {"1.0": XPath1Parser, "2.0": XPath2Parser, "3.1": XPath31Parser}[version]()
        document = get_node_tree(parse(file))

        def select(expressions: Sequence[str]) -> Iterator[str]:
            for xpath in expressions:
                for node in parser.parse(xpath).select(XPathContext(document)):
                    yield node.string_value

        yield select
