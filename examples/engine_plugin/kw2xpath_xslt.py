"""An engine for kw2xpath that turns each round of expressions into a stylesheet, and runs that on libxslt.

Install this folder with pip to get `--engine xslt`. Run this file to check the engine.
"""

from contextlib import contextmanager

from lxml import etree

XSL = "{http://www.w3.org/1999/XSL/Transform}"


class Xslt:
    name = "xslt"
    versions = ("1.0",)

    @contextmanager
    def open(self, file, version):
        document = etree.parse(file, etree.XMLParser(huge_tree=True, collect_ids=False))

        def select(expressions):
            stylesheet = etree.Element(f"{XSL}stylesheet", version="1.0")
            template = etree.SubElement(stylesheet, f"{XSL}template", match="/")
            values = etree.SubElement(template, "values")
            for expression in expressions:
                each = etree.SubElement(values, f"{XSL}for-each", select=expression)
                etree.SubElement(etree.SubElement(each, "value"), f"{XSL}value-of", select=".")
            return [value.text for value in etree.XSLT(stylesheet)(document).getroot()]

        yield select


if __name__ == "__main__":
    import kw2xpath

    problems = kw2xpath.check_engine(Xslt())
    print("\n".join(problems) or "xslt conforms")
    raise SystemExit(bool(problems))
