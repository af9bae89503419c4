import csv
import io
import json

from lxml import etree

import kw2xpath
from tests.cli.support import BIB

SHOP = """<shop xmlns="urn:shop" xmlns:x="urn:x">
<item id="1"><name>=SUM(A1) lamp</name><price x:unit="eur">-5.5</price><tag>@home</tag><tag>a, "b"</tag></item>
<item id="+2"><name> lamp <b>oil</b> can</name><file>-2+3</file></item>
</shop>"""


def test_json_is_what_the_library_gives(run):
    assert run("search", "lu", BIB, "--json").json == kw2xpath.search("lu", BIB).to_dict()


def test_jsonl_has_a_line_for_each_result(run):
    rows = [json.loads(line) for line in run("search", "duarte", BIB, "--format", "jsonl").out.splitlines()]
    assert [(row["query"], row["path"], row["line"]) for row in rows] == [
        ("duarte", "/bib/conf/paper/author", 24),
        ("duarte", "/bib/conf/paper/author", 38),
    ]


def test_xml_is_one_document_that_keeps_namespaces(run, write):
    file = write("shop.xml", SHOP)
    answer = etree.fromstring(run("search", "lamp \x07", file, "--format", "xml").out.encode())
    assert (answer.tag, answer.get("count"), answer.nsmap["shop"]) == ("answer", "2", "urn:shop")
    assert [item.tag for item in answer.iterfind("group/result/*")] == ["{urn:shop}item"] * 2
    assert answer.find(".//{urn:shop}price").get("{urn:x}unit") == "eur"

    several = run("search", "--queries", write("q.txt", "eur\nabsent"), file, "--format", "xml", "--return", "subtree")
    answers = etree.fromstring(several.out.encode())
    assert [answer.findtext("group/result") for answer in answers] == ['x:unit="eur"', None]


def test_csv_has_a_column_for_each_field_and_no_formula(run, write):
    plain = write("shop.xml", SHOP.replace(' xmlns="urn:shop"', ""))
    rows = list(csv.reader(io.StringIO(run("search", "lamp", plain, "--format", "csv").out)))
    assert rows == [
        ["file", "line", "location", "./@id", "name", "price", "price/@x:unit", "tag", "./file"],
        ["shop.xml", "2", "/shop/item[1]", "1", "'=SUM(A1) lamp", "-5.5", "eur", '\'@home; a, "b"', ""],
        ["shop.xml", "3", "/shop/item[2]", "'+2", "lamp oil can", "", "", "", "'-2+3"],
    ]


def test_the_notebook_view_marks_keywords_and_keeps_data_inert(write):
    file = write("page.xml", "<r><e>&lt;script&gt;go&lt;/script&gt;</e></r>")
    html = etree.HTML(kw2xpath.search("<script>go", file)._repr_html_())
    assert html.find(".//script") is None
    assert "script" in html.findtext(".//mark")
