"""The DataGuide+ as a tree."""

from collections.abc import Iterator
from typing import Any

from kw2xpath.output.terminal import Painter, counted
from kw2xpath.schema.dataguide import DataGuide
from kw2xpath.schema.structure import TOP


def _preorder(guide: DataGuide) -> Iterator[tuple[int, str]]:
    """Yield each path with the lines that lead to it."""
    stack = [(path, "", "") for path in reversed(guide.children(TOP))]
    while stack:
        path, lead, indent = stack.pop()
        yield path, lead
        for place, child in enumerate(reversed(guide.children(path))):
            stack.append((child, indent + ("├─ " if place else "└─ "), indent + ("│  " if place else "   ")))


def draw_guide(guide: DataGuide, paint: Painter) -> Iterator[str]:
    labels = [(path, lead, guide.name(path).prefixed(guide.prefixes)) for path, lead in _preorder(guide)]
    width = min(max(len(lead + label) for _, lead, label in labels), 60)
    digits = max(len(f"{row.nodes:,}") for row in guide.rows)
    for path, lead, label in labels:
        entity = guide.is_entity(path)
        count = f"{guide.rows[path].nodes:,}".rjust(width - len(lead + label) + digits)
        yield f"{paint(lead, 'aside')}{paint(label, 'heading' if entity else '')}  {count}{'  entity' * entity}"
    yield ""
    yield from (paint(f"{prefix} = {uri}", "aside") for uri, prefix in guide.prefixes.items())
    yield f"{counted(sum(row.nodes for row in guide.rows), 'node')} on {counted(len(guide.rows), 'path')}"


def guide_to_dict(guide: DataGuide) -> dict[str, Any]:
    """Return what `schema --json` prints. The paths are in preorder."""
    return {
        "namespaces": {prefix: uri for uri, prefix in guide.prefixes.items()},
        "count": sum(row.nodes for row in guide.rows),
        "paths": [
            {"path": guide.text(path), "count": guide.rows[path].nodes, "entity": guide.is_entity(path)}
            for path, _ in _preorder(guide)
        ],
    }
