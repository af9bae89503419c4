"""Whether the keywords are all that a value says. A name that is just the query counts for more than a mention."""

from itertools import islice

from kw2xpath.engines.native import NativeEvaluator
from kw2xpath.query.terms import Keyword, Query, keywords
from kw2xpath.selection import Selection, containing
from kw2xpath.words import words

_SAMPLE = 5  # nodes that are read on one path


def share_of_whole_values(native: NativeEvaluator, query: Query, path: int) -> float:
    """Of the first nodes on the path that contain the keywords, tell what part have no other word."""
    wanted = list(keywords(query.required))
    texts = (
        native.corpus.segments[number].own_text(node)
        for number, nodes in native.nodes(Selection(path, containing(query.required)))
        for node in nodes[:_SAMPLE].tolist()
    )
    verdicts = [_is_covered(words(" ".join(pieces)), wanted) for pieces in islice(texts, _SAMPLE)]
    return sum(verdicts) / len(verdicts)


def _is_covered(value: list[str], wanted: list[Keyword]) -> bool:
    covered = {place for keyword in wanted for run in keyword.runs(value) for place in range(*run)}
    return 0 < len(covered) == len(value)
