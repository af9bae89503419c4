"""The label paths of a schema that matter to a query, as far into recursion as is affordable."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from kw2xpath.errors import QueryError
from kw2xpath.schema.grammar import Declaration
from kw2xpath.schema.places import Places
from kw2xpath.schema.structure import TOP

MAX_PATHS = 5_000
"""With more paths than this before any recursion, an expression that lists them would be of no use."""
MAX_BOUND = 8
"""The most recursive steps that are followed. There are fewer if they would lead to more paths than these:"""
_MAIN_PATHS, _OTHER_PATHS = 1_000, 300


@dataclass
class Exploration:
    """The paths under some roots on which a node may have a child that contains every term."""

    bound: int  # on the recursive steps in a path
    inner: list[int] = field(default_factory=list)  # shortest first
    past_bound: list[int] = field(default_factory=list)  # those that take one recursive step too many


def explore(places: Places) -> tuple[Exploration, Exploration]:
    """Explore under the main roots, and under all the others that a valid document may have."""
    grammar = places.grammar
    roots, main = grammar.children(TOP), grammar.main_roots
    if not _number_at_most(MAX_PATHS, places, roots, bound=0):
        root = "--root NAME" if len(roots) > 1 else "a smaller --root NAME"
        raise QueryError(
            f"the keywords may sit on more than {MAX_PATHS:,} paths, too many for XPath 1.0",
            f"narrow it with {root} or --at NAME, or use --xpath-version 2.0, which needs no paths",
            grammar.file,
        )
    others = [root for root in roots if root not in main]
    return _explore(places, main, _MAIN_PATHS), _explore(places, others, _OTHER_PATHS)


def _explore(places: Places, roots: Sequence[int], affordable: int) -> Exploration:
    grammar, found = places.grammar, Exploration(bound=0)
    while found.bound < MAX_BOUND and _number_at_most(affordable, places, roots, found.bound + 1):
        found.bound += 1
    queue = [(root, 0) for root in roots]
    for path, taken in queue:
        name, declaration = grammar.name(path), grammar.declaration(path)
        if not (places.contains_all(name, declaration) and _is_inner(places, declaration)):
            continue
        if taken > found.bound:
            found.past_bound.append(path)
            continue
        found.inner.append(path)
        for child in grammar.children(path):
            queue.append((child, taken + grammar.share_a_cycle(declaration, grammar.declaration(child))))
    return found


def _number_at_most(limit: int, places: Places, roots: Sequence[int], bound: int) -> bool:
    """Count the paths a level at a time, without listing them."""
    level = Counter((places.grammar.declaration(root), 0) for root in roots)
    while level and limit >= 0:
        below: Counter[tuple[Declaration, int]] = Counter()
        for (parent, taken), count in level.items():
            if taken <= bound and _is_inner(places, parent):
                limit -= count
                for child in places.holders(parent).values():
                    below[child, taken + places.grammar.share_a_cycle(parent, child)] += count
        level = below
    return limit >= 0


def _is_inner(places: Places, declaration: Declaration) -> bool:
    return bool(declaration.wildcards or places.holders(declaration))
