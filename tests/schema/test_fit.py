"""A schema together with data."""

import io

import pytest

import kw2xpath
from tests.schema.support import write, xsd
from tests.support import DATA, needs_shared

DTD = """<!ELEMENT bib (book*)><!ELEMENT book (title, note?)><!ELEMENT title (#PCDATA)>
         <!ELEMENT note (#PCDATA)><!ATTLIST book xml:lang CDATA #IMPLIED>"""
XSD = xsd(
    """<xs:element name="bib"><xs:complexType><xs:sequence>
      <xs:element name="book" maxOccurs="unbounded"><xs:complexType><xs:sequence>
        <xs:element name="title" type="xs:string"/>
        <xs:any namespace="##other" processContents="skip" minOccurs="0" maxOccurs="unbounded"/>
      </xs:sequence></xs:complexType></xs:element>
    </xs:sequence></xs:complexType></xs:element>""",
    'targetNamespace="urn:b" elementFormDefault="qualified"',
)


@pytest.fixture
def search(tmp_path):
    def search(query, document, schema, **options):
        file = schema and write(tmp_path, "schema", schema)
        answer = kw2xpath.search(query, io.BytesIO(document.encode()), schema=file, **options)
        return sorted(group.path for group in answer.groups), list(answer.warnings)

    return search


def test_a_record_that_occurs_once_is_returned_whole(search):
    document = '<bib><book xml:lang="en"><title>Levy</title></book></bib>'
    assert search("levy", document, None) == (["/bib/book/title"], [])
    assert search("levy", document, DTD) == (["/bib/book"], [])
    assert search("levy", document, DTD, returns="subtree") == (["/bib/book/title"], [])


def test_what_repeats_against_the_schema_is_an_entity_too(search):
    document = "<bib><book><title>Levy</title><title>XML</title></book></bib>"
    assert search("levy", document, DTD) == (["/bib/book/title"], [])


def test_stray_data_is_searched_with_one_warning(search):
    document = '<bib><book><title>A</title><price><sum>Levy</sum></price></book><book id="1"/><cd/></bib>'
    paths, [warning] = search("levy", document, DTD)
    assert paths == ["/bib/book"]
    assert "at /bib/book/price and 2 more paths" in warning


def test_any_lets_each_declared_element_repeat_and_none_stray(search):
    dtd = "<!ELEMENT box ANY><!ELEMENT book (title)><!ELEMENT title (#PCDATA)>"
    assert search("levy", "<box><book><title>Levy</title></book><cd/></box>", dtd) == (["/box/book"], [])


def test_a_dtd_knows_prefixes_and_not_uris(search):
    dtd = "<!ELEMENT bib (m:set, set*)><!ELEMENT m:set (#PCDATA)><!ELEMENT set (b)><!ELEMENT b (#PCDATA)>"
    document = '<d:bib xmlns:d="urn:d" xmlns:m="urn:m"><m:set>Levy</m:set><set><b>Levy</b></set></d:bib>'
    assert search("levy", document, dtd) == (["/d:bib/m:set", "/d:bib/set"], [])


def test_nothing_strays_below_a_wildcard_and_no_xsi_attribute_does(search):
    document = """<b:bib xmlns:b="urn:b" xmlns:o="urn:o" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"
        i:schemaLocation="urn:b b.xsd"><b:book><b:title/><o:extra a="1"><b:any>Levy</b:any></o:extra>{}
        </b:book></b:bib>"""
    assert search("levy", document.format(""), XSD) == (["/b:bib/b:book"], [])
    _, [warning] = search("levy", document.format("<b:price/>"), XSD)
    assert "at /b:bib/b:book/b:price;" in warning


def test_a_root_in_another_namespace_strays(search):
    _, [warning] = search("levy", "<bib><book><title>Levy</title></book></bib>", XSD)
    assert "at /bib;" in warning


@needs_shared
def test_one_pom_strays_from_the_maven_schema():
    poms, schema = sorted(DATA.glob("maven/*/pom.xml")), DATA / "maven/maven-4.0.0.xsd"
    index = kw2xpath.Index.build(poms)
    answer = index.search("junit test", schema=schema, returns="subtree")
    [warning] = answer.warnings
    assert warning.count("/") > 3 and "configuration/@combine.self;" in warning
    plain = index.search("junit test", returns="subtree")
    assert [(hit.file, hit.location) for hit in answer] == [(hit.file, hit.location) for hit in plain] != []
