"""Small schemas from text."""

import pytest

from kw2xpath.schema.load import load_schema


def write(folder, name, text):
    file = folder / name
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, "utf-8")
    return str(file)


def xsd(body, attributes=""):
    return f'<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" {attributes}>{body}</xs:schema>'


def load(folder, text, **options):
    return load_schema(write(folder, "schema", text), warn=pytest.fail, **options)
