"""Search XML by keywords, and get the XPath that selects exactly the results."""

from kw2xpath.answer.answer import Answer
from kw2xpath.answer.comparison import compare
from kw2xpath.answer.conformance import check_engine
from kw2xpath.answer.extension import xpath_extensions
from kw2xpath.answer.index import Index, search
from kw2xpath.answer.readings import Reading
from kw2xpath.answer.results import Group, Result
from kw2xpath.answer.translation import Translation, translate
from kw2xpath.engines.protocol import Engine
from kw2xpath.errors import Error

__all__ = [
    "Answer",
    "Engine",
    "Error",
    "Group",
    "Index",
    "Reading",
    "Result",
    "Translation",
    "check_engine",
    "compare",
    "search",
    "translate",
    "xpath_extensions",
]
