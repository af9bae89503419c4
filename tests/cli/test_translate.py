"""What `translate` prints is run for real by the tools that it is meant for."""

import os
import subprocess
import sys

import pytest
from lxml import etree

from tests.cli.support import BIB
from tests.support import needs_module, needs_program

SHOP = """<shop xmlns="urn:shop" xmlns:x="urn:x">
<item x:note="5'9&quot; &amp; {$tall} \\東"><name>Pole</name></item>
<item><name>5'9" &amp; {$tall} \\東 ladder</name></item>
<item><name>5 9 tall</name></item>
</shop>"""
QUERY = "5'9\"&{$tall} \\東"


def output(*command):
    return subprocess.run(command, capture_output=True, check=True).stdout


def saxon(file):
    from saxonche import PySaxonProcessor

    with PySaxonProcessor(license=False) as processor:
        stylesheet = processor.new_xslt30_processor().compile_stylesheet(stylesheet_file=os.path.abspath(file))
        return stylesheet.transform_to_string(source_file=os.path.abspath("shop.xml")).encode()


RUNNERS = [
    pytest.param("xslt", "1.0", lambda file: output("xsltproc", file, "shop.xml"), marks=needs_program("xsltproc")),
    pytest.param("xslt", "3.1", saxon, marks=needs_module("saxonche")),
    pytest.param(
        "xquery", "3.1", lambda file: output("basex", "-w", "-i", "shop.xml", file), marks=needs_program("basex")
    ),
    pytest.param("python", "1.0", lambda file: output(sys.executable, "-I", file)),
    pytest.param("xmlstarlet", "1.0", lambda file: output("sh", file), marks=needs_program("xmlstarlet")),
]


@pytest.mark.parametrize("style", ["concise", "portable"])
@pytest.mark.parametrize(("kind", "version", "execute"), RUNNERS)
def test_a_printed_program_yields_the_same_results(run, write, kind, version, execute, style):
    options = ["--as", kind, "--xpath-version", version, "--style", style, "--return", "subtree"]
    program = run("translate", QUERY, write("shop.xml", SHOP), *options)
    attribute, element = etree.fromstring(execute(write("program.txt", program.out)))
    assert attribute.items() == [("{urn:x}note", "5'9\" & {$tall} \\東")]
    assert [(child.tag, child.text) for child in element] == [("{urn:shop}name", "5'9\" & {$tall} \\東 ladder")]


@needs_program("xmllint")
@pytest.mark.parametrize("style", ["concise", "portable"])
def test_the_expression_stands_alone(run, write, style):
    xpath = run("translate", QUERY, write("shop.xml", SHOP), "--style", style).out
    assert output("xmllint", "--xpath", f"count({xpath})", "shop.xml").strip() == b"2"


def test_prefixes_come_with_their_bindings(run, write):
    file = write("shop.xml", SHOP)
    outcome = run("translate", "pole", file, "--prefixes")
    assert outcome.out == '/shop:shop/shop:item[contains(., "Pole")]\n'
    assert "prefix shop = urn:shop" in outcome.err
    assert run("translate", "pole", file, "--prefixes", "--json").json["namespaces"]["shop"] == "urn:shop"


def test_nothing_found_prints_nothing(run):
    outcome = run("translate", "absent", BIB)
    assert (outcome.status, outcome.out) == (1, "")


def test_a_tool_of_version_1_is_not_given_a_later_one(run):
    outcome = run("translate", "xml", BIB, "--as", "python", "--xpath-version", "2.0")
    assert (outcome.status, outcome.out) == (2, "")
    assert "cannot run XPath 2.0" in outcome.err


@needs_program("xsltproc")
def test_a_root_name_that_is_not_ascii_suits_older_libxml2(run, write):
    program = run("translate", "x", write("week.xml", "<週報><a>x</a></週報>"), "--as", "xslt")
    assert b"<result><a>x</a></result>" in output("xsltproc", write("program.xsl", program.out), "week.xml")
