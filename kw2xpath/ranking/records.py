"""Which record a match belongs to: a climb from the match, which each element on the way may end."""

from functools import cache
from itertools import pairwise

from kw2xpath.ranking.evidence import Evidence
from kw2xpath.ranking.shapes import HUGE, MOST, PAGE, VALUE, above
from kw2xpath.schema.structure import TOP, ancestors

_DOUBT = 0.04  # no step of the climb is certain
_ONE_MORE_FIELD = 0.35  # what each further keyword says for the element in whose fields they meet


class Records:
    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._guide, self._shapes = evidence.guide, evidence.shapes
        self._share = cache(self._shapes.share)

    def meant(self, match: int) -> dict[int, float]:
        """Return how likely each path is the record of a match on this path. A named record counts for more."""
        stops = self._stops(match)
        asked = [self._evidence.asks_for(path) for path in stops]
        chances, going = {}, self._evidence.emphasis(max(asked))
        for place, (path, outer) in enumerate(pairwise(stops)):
            stays = self._stands_alone(path, outer, match if place == 0 else None)
            stays = _either(stays * (1 - max(asked[place + 1 :])), asked[place])
            chances[path] = going * min(max(stays, _DOUBT), 1 - _DOUBT)
            going -= chances[path]
        return chances | {stops[-1]: going}

    def _stops(self, match: int) -> list[int]:
        """Return the paths that could be the match's record, innermost first."""
        guide, shapes = self._guide, self._shapes
        *inner, root = [match, *ancestors(guide, match)]
        stops: list[int] = []
        within_entity = False
        for path in reversed(inner):
            if guide.name(path).attribute or (shapes.is_inline(path) and not self._evidence.asks_for(path)):
                continue
            # Within an entity, what occurs once is one of its fields. Outside any, it is all there is.
            if shapes.repeats(path) or shapes.is_variant(path) or self._evidence.asks_for(path):
                stops.append(path)
                within_entity |= guide.is_entity(path)
            elif not within_entity and (path == match or shapes.member(path) is None):
                stops.append(path)
        return [root, *stops][::-1] if guide.rows[root].nodes > 1 or not stops else stops[::-1]

    def _stands_alone(self, path: int, outer: int, match: int | None) -> float:
        """Tell how well the nodes serve as records, beside the next record around them."""
        shapes = self._shapes
        if shapes.is_text(path):
            substance = above(shapes.text_size(path), VALUE, 4)
        else:
            substance = above(max(shapes.size(path) - self._evidence.words, 0), VALUE / 2)
        # The articles of an issue are nearly all of it. The authors of an article are one of its many fields.
        member = above(self._share(path, outer), MOST, 8)
        described = 0.0
        if match is not None and not shapes.is_text(match):
            described = 1 - (1 - _ONE_MORE_FIELD) ** max(self._evidence.values(match) - 1, 0)
        too_large = above(shapes.size(outer), PAGE if self._guide.parent(outer) == TOP else HUGE)
        if not shapes.repeats(outer) and not shapes.is_variant(outer) and self._guide.parent(outer) != TOP:
            too_large = 1 if shapes.repeats(path) and not shapes.is_text(path) else above(shapes.size(outer), PAGE / 3)
        return _either(substance * _either(member, described), too_large)


def _either(one: float, other: float) -> float:
    return 1 - (1 - one) * (1 - other)
