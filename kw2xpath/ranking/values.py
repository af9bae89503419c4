"""How much of a value the keywords fill. A name that is just the query counts for more than one that mentions it."""

from itertools import islice

from kw2xpath.engines.native import NativeEvaluator
from kw2xpath.query.terms import Keyword, Query, keywords
from kw2xpath.selection import Selection, containing
from kw2xpath.words import words

_SAMPLE = 5  # nodes that are read on one path


def filled(native: NativeEvaluator, query: Query, path: int) -> float:
    """Tell what part of their words the keywords are, in the first nodes on the path that contain them all."""
    wanted = list(keywords(query.required))
    texts = (
        native.corpus.segments[number].own_text(node)
        for number, nodes in native.nodes(Selection(path, containing(query.required)))
        for node in nodes[:_SAMPLE].tolist()
    )
    parts = [_part(words(" ".join(pieces)), wanted) for pieces in islice(texts, _SAMPLE)]
    return sum(parts) / len(parts)


def _part(value: list[str], wanted: list[Keyword]) -> float:
    covered = {place for keyword in wanted for run in keyword.runs(value) for place in range(*run)}
    return len(covered) / max(len(value), 1)
