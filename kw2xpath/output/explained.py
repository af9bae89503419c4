"""`--explain` for people."""

from collections.abc import Iterator
from typing import Any

from kw2xpath.output.terminal import Painter

_MOST_ROWS = 12


def explained(explanation: dict[str, Any], paint: Painter) -> Iterator[str]:
    """Yield the lines for what `Answer.explain` returns."""
    sections = {
        f"Where '{keyword['keyword']}' occurs{' (excluded)' * keyword['excluded']}": [
            f"{place['count']:>8,}  by {place['by']:<5}  {place['path']}" for place in keyword["occurs"]
        ]
        for keyword in explanation["keywords"]
    }
    sections |= {
        "Schema-level SLCAs": explanation["schema_slcas"],
        "Generalized, having no result": [f"{step['from']}  ->  {step['to']}" for step in explanation["generalized"]],
        "Phantoms dropped": explanation["phantoms"],
        "Results": [f"{row['count']:>8,}  {row['path']}" for row in explanation["results"]],
        "Spurious SLCAs avoided": [f"{row['count']:>8,}  {row['path']}" for row in explanation["set_aside"]],
        "Time": [", ".join(f"{stage} {seconds * 1000:.2f} ms" for stage, seconds in explanation["seconds"].items())],
    }
    for heading, rows in sections.items():
        yield paint(heading, "heading") + ("" if rows else ": none")
        yield from (f"  {paint(row)}" for row in rows[:_MOST_ROWS])
        if len(rows) > _MOST_ROWS:
            yield paint(f"  … and {len(rows) - _MOST_ROWS:,} more; --json lists all", "aside")
