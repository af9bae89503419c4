"""What the DataGuide+'s counts tell of the elements on a label path, whatever the query."""

from weakref import WeakKeyDictionary

from kw2xpath.names import Name
from kw2xpath.schema.dataguide import DataGuide
from kw2xpath.schema.structure import TOP


class Shapes:
    def __init__(self, guide: DataGuide) -> None:
        self._rows = rows = guide.rows
        self._words = [row.words for row in rows]  # in the subtrees of all the path's nodes
        self._children: list[list[int]] = [[] for _ in rows]
        for path in reversed(range(len(rows))):
            if (parent := rows[path].parent) != TOP:
                self._words[parent] += self._words[path]
                self._children[parent].append(path)

    def size(self, path: int) -> float:
        """Return how many words a node has, with all beneath it, on average."""
        return self._words[path] / self._rows[path].nodes

    def share(self, path: int, ancestor: int) -> float:
        """Return the part of the ancestor's words that lies on or beneath the path."""
        return self._words[path] / max(self._words[ancestor], 1)

    def is_inline(self, path: int) -> bool:
        """Tell whether the element mostly stands within running text."""
        row = self._rows[path]
        return not row.name.attribute and 2 * row.mixed > row.nodes

    def is_text(self, path: int) -> bool:
        """Tell whether the node mostly has words of its own, as a value or a paragraph does."""
        row = self._rows[path]
        return 2 * row.worded > row.nodes

    def elements(self, path: int) -> list[int]:
        """Return the paths of its child elements."""
        return [child for child in self._children[path] if not self._rows[child].name.attribute]

    def is_variant(self, path: int) -> bool:
        """Tell whether the element is one of several kinds of which its parent holds just one."""
        parent = self._rows[path].parent
        if parent == TOP or not self.elements(path) or len(kinds := self.elements(parent)) < 2:
            return False
        return sum(self._rows[kind].nodes for kind in kinds) <= self._rows[parent].nodes

    def likeness(self, one: int, other: int) -> float:
        """Return how far two paths have the same fields, from 0 to 1."""
        first, second = self._fields(one), self._fields(other)
        pairs = [(first.get(name, 0), second.get(name, 0)) for name in first | second]
        return sum(map(min, pairs)) / (sum(map(max, pairs)) or 1)

    def _fields(self, path: int) -> dict[Name, float]:
        """Return about what part of the nodes have a child of each name."""
        rows = self._rows
        return {rows[child].name: min(1, rows[child].nodes / rows[path].nodes) for child in self._children[path]}


_KNOWN: WeakKeyDictionary[DataGuide, Shapes] = WeakKeyDictionary()


def shapes_of(guide: DataGuide) -> Shapes:
    if (shapes := _KNOWN.get(guide)) is None:
        shapes = _KNOWN[guide] = Shapes(guide)
    return shapes
