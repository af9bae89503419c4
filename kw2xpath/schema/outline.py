"""A finite part of a schema's label paths, for a person to look at."""

from collections.abc import Sequence

from kw2xpath.schema.grammar import Declaration, Grammar
from kw2xpath.schema.structure import TOP

MAX_PATHS = 2_000


class Outline:
    """The main roots and as many whole levels as fit. Within a cycle, each declaration is opened once."""

    def __init__(self, grammar: Grammar) -> None:
        self.recursive: set[int] = set()  # not opened, since a path before it on the same cycle is
        self.cut: set[int] = set()  # not opened, for lack of room
        self._children: dict[int, Sequence[int]] = {TOP: grammar.main_roots}
        # With each path go the declarations that were opened since its cycle was entered.
        level = [(root, {grammar.declaration(root)}) for root in grammar.main_roots]
        room = MAX_PATHS - len(level)
        while level:
            room -= sum(len(grammar.declaration(path).children) for path, _ in level)
            if room < 0 and len(self._children) > 1:
                self.cut = {path for path, _ in level if grammar.declaration(path).children}
                break
            level = [child for path, opened in level for child in self._open(grammar, path, opened)]

    def children(self, path: int) -> Sequence[int]:
        return self._children.get(path, ())

    def _open(self, grammar: Grammar, path: int, opened: set[Declaration]) -> list[tuple[int, set[Declaration]]]:
        self._children[path] = grammar.children(path)
        entered = {grammar.declaration(child) for child in self._children[path]}
        further = []
        for child in self._children[path]:
            declaration = grammar.declaration(child)
            if not grammar.share_a_cycle(grammar.declaration(path), declaration):
                further.append((child, entered))
            elif declaration in opened:
                self.recursive.add(child)
            else:
                opened.add(declaration)
                further.append((child, opened))
        return further
