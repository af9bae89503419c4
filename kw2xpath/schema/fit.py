"""Lay a schema over the data's own label paths: what it adds to the entities, and where the data strays."""

from collections.abc import Iterator, Mapping

from kw2xpath.errors import Warn
from kw2xpath.names import Name, choose_prefixes
from kw2xpath.schema.grammar import XSI_NAMESPACE, Declaration, Grammar, local_part
from kw2xpath.schema.structure import TOP, Structure, label_path


def fit(grammar: Grammar, guide: Structure, warn: Warn, prefixes: Mapping[str, str] | None = None) -> frozenset[int]:
    """Return the guide's entities: the paths that repeat in the data, or that the schema lets repeat.

    `prefixes` are the data's, by namespace URI. What lies below a wildcard is left to the data.
    """
    entities, strays = set(), []
    pending: list[tuple[int, Declaration | None]] = [(path, grammar.document) for path in guide.children(TOP)]
    while pending:
        path, parent = pending.pop()
        name, declaration = guide.name(path), None
        if guide.is_entity(path):
            entities.add(path)
        if parent is not None:
            if declared := _declared_name(grammar, parent, name, prefixes or {}):
                declaration = parent.children[declared]
                if declared in parent.repeated:
                    entities.add(path)
            elif not _is_let_in(parent, name):
                strays.append(path)
        pending += [(child, declaration) for child in guide.children(path)]
    if strays:
        warn(_stray_warning(grammar, label_path(guide, min(strays)), len(strays) - 1, prefixes))
    return frozenset(entities)


def _declared_name(grammar: Grammar, parent: Declaration, name: Name, prefixes: Mapping[str, str]) -> Name | None:
    return next((each for each in _spellings(grammar, parent, name, prefixes) if each in parent.children), None)


def _spellings(grammar: Grammar, parent: Declaration, name: Name, prefixes: Mapping[str, str]) -> Iterator[Name]:
    """Yield what the schema may call a name of the data, likeliest first."""
    yield (name if not grammar.is_dtd else name._replace(uri="", local=f"{prefixes.get(name.uri)}:{name.local}"))
    if grammar.is_dtd:
        # A DTD has no URIs to compare, and the data may have been given other prefixes.
        if not (name.uri and name.attribute):
            yield name._replace(uri="")
        if name.uri:
            yield from (
                each
                for each in parent.children
                if each.attribute == name.attribute and each.local != name.local == local_part(each)
            )


def _is_let_in(parent: Declaration, name: Name) -> bool:
    if name.attribute and name.uri == XSI_NAMESPACE:
        return True
    return any(each.attribute == name.attribute and each.takes(name.uri) for each in parent.wildcards)


def _stray_warning(grammar: Grammar, first: list[Name], more: int, prefixes: Mapping[str, str] | None) -> str:
    prefixes = prefixes or choose_prefixes((name.uri, "") for name in first)
    path = "/" + "/".join(name.prefixed(prefixes) for name in first)
    rest = "" if not more else f" and {more:,} more path{'s' if more > 1 else ''}"
    return f"the data strays from {grammar.file} at {path}{rest}; it is searched all the same"
