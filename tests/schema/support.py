"""Small schemas from text."""

import pytest

from kw2xpath.schema.load import load_schema
from kw2xpath.schema.structure import TOP


def write(folder, name, text):
    file = folder / name
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, "utf-8")
    return str(file)


def xsd(body, attributes=""):
    return f'<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" {attributes}>{body}</xs:schema>'


def load(folder, text, **options):
    return load_schema(write(folder, "schema", text), warn=pytest.fail, **options)


def find(grammar, text):
    """Return the path that is written as `a/b/@c`."""
    path = TOP
    for label in text.split("/"):
        [path] = [each for each in grammar.children(path) if grammar.name(each).prefixed(grammar.prefixes) == label]
    return path


def children(grammar, text):
    """Return the labels below a path, with a star on each entity."""
    return " ".join(
        grammar.name(path).prefixed(grammar.prefixes) + "*" * grammar.is_entity(path)
        for path in grammar.children(find(grammar, text))
    )
