"""Imports point one way."""

import ast

from tests.support import PROJECT

LAYERS = """errors caching words names markup arrays executors reading query selection schema index resolve
engines.native ranking xpath engines answer output web cli __main__ __init__""".split()


def layer(module):
    return next(LAYERS.index(name) for name in LAYERS if f"{module}.".startswith(f"kw2xpath.{name}."))


def test_a_part_imports_only_those_before_it():
    backward = set()
    for file in (PROJECT / "kw2xpath").rglob("*.py"):
        module = ".".join(file.relative_to(PROJECT).with_suffix("").parts)
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("kw2xpath"):
                imported = [f"{node.module}.{alias.name}" for alias in node.names]
                backward |= {(module, name) for name in imported if layer(name) > layer(module)}
    assert backward == {("kw2xpath.answer.answer", "kw2xpath.output.notebook.as_html")}  # Jupyter's hook
