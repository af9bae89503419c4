"""Ranks the readings of a query."""

from collections import Counter
from typing import NamedTuple

from kw2xpath.engines.native import NativeEvaluator
from kw2xpath.query.terms import Query, names
from kw2xpath.ranking.shapes import shapes_of
from kw2xpath.resolve.returning import Groups, Results, Returning
from kw2xpath.schema.dataguide import DataGuide
from kw2xpath.schema.structure import ancestors

_MOST = 5


class Ranked(NamedTuple):
    """One reading."""

    results: Results
    groups: Groups
    description: str
    loose: bool


def rank(guide: DataGuide, query: Query, native: NativeEvaluator, result_paths: dict[int, int]) -> list[Ranked]:
    """Return a few readings, best first."""
    shapes, returning = shapes_of(guide), Returning(guide, query, native.count, entities=False)
    named = frozenset().union(*map(names, query.required))
    votes: Counter[int] = Counter()
    for path, count in result_paths.items():
        for record in (path, *ancestors(guide, path)):
            if guide.is_entity(record) or record == path:
                votes[record] += (
                    count * (1 + 4 * (guide.name(record) in named)) * (1 + (8 < shapes.size(record) < 2000))
                )
    readings = []
    for path, _ in votes.most_common(_MOST):
        results: Results = {path: returning.keywords}
        if groups := returning.groups(results):
            description = f"{sum(groups.values()):,} {guide.name(path).local} with {query.text}"
            readings.append(Ranked(results, groups, description, shapes.size(path) > 2000))
    return readings
