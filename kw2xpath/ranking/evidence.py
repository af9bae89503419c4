"""How much it says that the keywords meet on a label path. Only the DataGuide+ is read."""

from collections import Counter
from math import log

from kw2xpath.query.terms import Query, Term, keywords, names
from kw2xpath.ranking.shapes import shapes_of
from kw2xpath.resolve.consistency import with_ancestors
from kw2xpath.resolve.returning import Groups
from kw2xpath.schema.dataguide import DataGuide
from kw2xpath.schema.structure import TOP, label_path
from kw2xpath.selection import Below, Selection, walk
from kw2xpath.words import name_parts, words

_LOOSE = 0.1  # the weight of a loose match
_NAMED = 100  # the weight of a match in a record that a keyword asks for


class Evidence:
    def __init__(self, guide: DataGuide, query: Query) -> None:
        self.guide = guide
        self.shapes = shapes_of(guide)
        self.terms = query.required
        self.words = sum(len(keyword.phrases[0]) for keyword in keywords(self.terms) if keyword.phrases)
        # For each path, how many terms are met by a name at or beneath it.
        self._met_by_name = Counter(
            path
            for term in self.terms
            for path in with_ancestors(guide, (path for name in names(term) for path in guide.by_name[name]))
        )

    def values(self, path: int) -> int:
        """Return how many terms a node on the path needs words for."""
        return len(self.terms) - self._met_by_name[path]

    def is_loose(self, path: int) -> bool:
        """Tell whether words that meet only here merely share a container."""
        return self.values(path) > 1 and not self.shapes.is_text(path) and self.shapes.is_collection(path)

    def weight(self, path: int, count: int) -> float:
        """Weigh the `count` nodes of a path on which the keywords meet.

        The more words meet and the smaller the node, the less it is chance. What few nodes of a field have says more.
        """
        closeness: float = (1 + self.shapes.size(path)) ** (-min(max(self.values(path), 1), 3) / 2)
        rarity = log(1 + self.guide.rows[path].nodes / count)
        return count * closeness * rarity * (_LOOSE if self.is_loose(path) else 1)

    def emphasis(self, asked: float) -> float:
        """Return the factor for a match within a record that is asked for so firmly."""
        factor: float = _NAMED**asked
        return factor

    def naming(self, path: int) -> list[Term]:
        """Return the terms that match the path's last name."""
        return [term for term in self.terms if self.guide.name(path) in names(term)]

    def asks_for(self, path: int) -> float:
        """Tell how firmly a keyword asks for these nodes, from 0 to 1. To name a field is only to say where to look."""
        if not (naming := self.naming(path)):
            return 0
        shapes, row = self.shapes, self.guide.rows[path]
        if shapes.is_text(path):
            kind = float(shapes.repeats(path) and not shapes.is_inline(path) and shapes.is_prose(path))
        elif row.parent == TOP:
            kind = float(row.nodes > 1)
        else:
            kind = 1 if shapes.repeats(path) or shapes.is_variant(path) else 0.4
        # `auction` says what a closed_auction is, and `closed` does not.
        head = "".join(name_parts(row.name.local))
        return kind * (1 if any(head.endswith("".join(words(each.text))) for each in keywords(naming)) else 0.4)

    def best_first(self, groups: Groups) -> list[Selection]:
        """Order groups by what their own counts and paths say."""

        def key(selection: Selection) -> tuple[float, object]:
            fields = [part.path for part in walk(selection.condition) if isinstance(part, Below)]
            weight = max(self.weight(path, groups[selection]) for path in fields or [selection.path])
            return -weight * self.emphasis(self.asks_for(selection.path)), label_path(self.guide, selection.path)

        return sorted(groups, key=key)
