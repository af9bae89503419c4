"""The paper's Algorithm 2: structural consistency, resolved on the schema and not on the instances."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from kw2xpath.schema.structure import TOP, Structure


@dataclass
class Resolution:
    """The label paths of the results, and how they were reached."""

    schema_slcas: list[int]
    results: dict[int, int] = field(default_factory=dict)  # the size of R(p) for each result path
    generalized: list[tuple[int, int]] = field(default_factory=list)  # (a path without results, its parent)
    phantoms: list[int] = field(default_factory=list)  # paths without results whose parent leads to another candidate


def with_ancestors(structure: Structure, paths: Iterable[int]) -> set[int]:
    """Return the paths and all their prefixes."""
    found = {TOP}
    for path in paths:
        while path not in found:
            found.add(path)
            path = structure.parent(path)
    found.remove(TOP)
    return found


def lowest(structure: Structure, prefix_closed: set[int]) -> list[int]:
    """Return the paths that are a prefix of no other."""
    return sorted(prefix_closed.difference(map(structure.parent, prefix_closed)))


def schema_slcas(structure: Structure, holders: Sequence[Iterable[int]]) -> list[int]:
    """Step 1: the lowest paths at or above a holder of every keyword."""
    return lowest(structure, set.intersection(*(with_ancestors(structure, paths) for paths in holders)))


def generalize(structure: Structure, slcas: list[int], count: Callable[[list[int]], list[int]]) -> Resolution:
    """Steps 2 and 3, iterative kth-ancestor generalization. `count` gives the size of R(p) for a round of paths."""
    resolution = Resolution(slcas)
    unmarked = slcas
    while unmarked:
        empty = []
        for path, size in zip(unmarked, count(unmarked), strict=True):
            if size:
                resolution.results[path] = size
            else:
                empty.append(path)
        if not empty:
            break
        # A parent that is a prefix of a marked or an unmarked path would be a structural anomaly.
        candidates = lowest(structure, with_ancestors(structure, [*resolution.results, *map(structure.parent, empty)]))
        unmarked = [path for path in candidates if path not in resolution.results]
        rising = set(unmarked)
        for path in empty:
            if (parent := structure.parent(path)) in rising:
                resolution.generalized.append((path, parent))
            else:
                resolution.phantoms.append(path)
    return resolution
