"""Says in plain words which nodes a reading has."""

from collections import Counter
from collections.abc import Iterable

from kw2xpath.query.terms import Query, Term, names
from kw2xpath.resolve.returning import Groups
from kw2xpath.schema.dataguide import DataGuide
from kw2xpath.selection import Below, Has, Selection, Some, conjuncts, walk

_MOST_NAMES = 3


def describe(guide: DataGuide, query: Query, groups: Groups) -> str:
    """Write, for example, `34 article whose author has Jennifer Widom`."""
    counts: Counter[str] = Counter()
    for selection, count in groups.items():
        counts[_label(guide, selection.path)] += count
    kinds = [f"{count:,} {label}" for label, count in counts.most_common(_MOST_NAMES)]
    if others := counts.total() - sum(count for _, count in counts.most_common(_MOST_NAMES)):
        kinds.append(f"{others:,} other")
    asked = {part.term for selection in groups for part in walk(selection.condition) if isinstance(part, Has)}
    # A term that names all of the nodes has been said.
    terms = [
        term
        for term in query.required
        if term in asked and not all(guide.name(selection.path) in names(term) for selection in groups)
    ]
    fields = [_fields(selection) for selection in groups]
    labels = list(dict.fromkeys(_label(guide, path) for paths in fields for path in paths))
    how = f"whose {_listed(labels, 'or')} has" if all(fields) and len(labels) <= _MOST_NAMES else "with"
    words = [_listed(kinds, "and"), *([how, _typed(terms)] if terms else [])]
    without = [_typed([term]) for term in query.excluded]
    return " ".join(words) + (f", without {_listed(without, 'or')}" if without else "")


def _fields(selection: Selection) -> list[int]:
    """Return the paths beneath the nodes of which one has all the keywords; none if they may be anywhere."""
    reason = conjuncts(selection.condition)[0]
    reasons = reason.conditions if isinstance(reason, Some) else (reason,)
    fields = [each.path for each in reasons if isinstance(each, Below)]
    return fields if len(fields) == len(reasons) else []


def _label(guide: DataGuide, path: int) -> str:
    name = guide.name(path)
    return "@" * name.attribute + name.local


def _typed(terms: Iterable[Term]) -> str:
    return " ".join(f'"{term.text}"' if _is_phrase(term) else term.text for term in terms)


def _is_phrase(term: Term) -> bool:
    return hasattr(term, "phrases") and " " in term.text


def _listed(items: list[str], conjunction: str) -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
