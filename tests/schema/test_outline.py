"""`kw2xpath schema --schema FILE`"""

import json

from click.testing import CliRunner

from kw2xpath.cli.schema import schema
from kw2xpath.schema.outline import MAX_PATHS
from tests.schema.support import write, xsd


def drawn(folder, text, *flags):
    result = CliRunner().invoke(schema, ["--schema", write(folder, "schema", text), *flags], catch_exceptions=False)
    return result.stdout.splitlines()


def test_recursion_is_marked_and_the_rest_is_drawn_in_full(tmp_path):
    dtd = """<!ELEMENT book (title, list*)><!ELEMENT list (title, item+)><!ELEMENT item (list?, note)>
        <!ELEMENT title (#PCDATA)><!ATTLIST title id ID #IMPLIED><!ELEMENT note ANY>"""
    assert drawn(tmp_path, dtd) == [
        "book",
        "├─ title",
        "│  └─ @id",
        "└─ list        entity",
        "   ├─ title",
        "   │  └─ @id",
        "   └─ item     entity",
        "      ├─ list  recursive",
        "      └─ note  any element",
        "",
        "9 paths",
    ]
    assert drawn(tmp_path, dtd, "--root", "title")[:2] == ["title", "└─ @id"]


def test_json(tmp_path):
    [line] = drawn(tmp_path, xsd('<xs:element name="a"/>', 'targetNamespace="urn:a" xmlns:p="urn:a"'), "--json")
    marks = {"entity": False, "recursive": False, "any_element": True, "any_attribute": True, "cut": False}
    assert json.loads(line) == {"namespaces": {"p": "urn:a"}, "paths": [{"path": "/p:a", **marks}]}


def test_a_billion_paths_are_cut_short(tmp_path):
    dtd = "".join(f"<!ELEMENT {side}{n} (a{n + 1}, b{n + 1})>" for n in range(30) for side in "ab")
    lines = drawn(tmp_path, dtd)
    assert MAX_PATHS / 2 < len(lines) <= MAX_PATHS + 2
    assert "cut short; --root NAME" in lines[-1]
