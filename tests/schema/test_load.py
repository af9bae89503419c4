import socket

import pytest

from kw2xpath.errors import QueryError, SourceError
from kw2xpath.query import Keyword
from kw2xpath.schema.load import load_schema
from kw2xpath.schema.structure import TOP
from kw2xpath.words import words
from tests.schema.support import load, write, xsd

BOMB = '<!ENTITY % e0 "ha">' + "".join(f'<!ENTITY % e{n + 1} "{f"%e{n};" * 10}">' for n in range(11))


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


def admits(grammar, text, keyword):
    wanted = Keyword(keyword, (tuple(words(keyword)),), prefix=keyword.endswith("*"))
    return grammar.declaration(find(grammar, text)).values.admits(wanted)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("(a, b?, c*)", "a b c*"),
        ("(a, b, a)", "a* b"),
        ("((a, b) | (c, a))", "a b c"),
        ("(a, (b | c)+)", "a b* c*"),
        ("((a | b), (b | c)?)", "a b* c"),
        ("(#PCDATA | a)*", "a*"),
        ("(a, undeclared)", "a"),
        ("EMPTY", ""),
    ],
)
def test_a_dtd_says_what_repeats(tmp_path, model, expected):
    grammar = load(tmp_path, f"<!ELEMENT top {model}><!ELEMENT a EMPTY><!ELEMENT b EMPTY><!ELEMENT c EMPTY>")
    assert children(grammar, "top") == expected


def test_parameter_entities_modules_and_conditional_sections(tmp_path):
    write(tmp_path, "mod/fields.mod", '<!ENTITY % more SYSTEM "more.mod"> %more; <!ELEMENT title (#PCDATA)>')
    write(tmp_path, "mod/more.mod", "<![IGNORE[<!ELEMENT author EMPTY>]]><!ELEMENT author (#PCDATA)>")
    grammar = load(
        tmp_path,
        """<!-- <!ELEMENT book (nothing)> --><!ENTITY % fields "title, author+">
        <!ENTITY % module SYSTEM "mod/fields.mod"> %module; <!ELEMENT book (%fields;)>
        <!ENTITY sample "<!ELEMENT book EMPTY>">""",
    )
    assert children(grammar, "book") == "title author*"
    assert admits(grammar, "book/author", "levy")


def test_a_dtd_keeps_prefixes_apart_and_has_no_node_for_a_namespace(tmp_path):
    grammar = load(
        tmp_path,
        """<!ATTLIST p xmlns:m CDATA #FIXED "urn:m" xml:lang CDATA #IMPLIED>
        <!ELEMENT p (list, m:list)><!ELEMENT list EMPTY><!ELEMENT m:list (list*)>
        <!ATTLIST m:list kind (open|shut) #IMPLIED v CDATA #FIXED "1.5">""",
    )
    assert children(grammar, "p") == "@xml:lang list m:list"
    assert [admits(grammar, "p/m:list/@kind", word) for word in ("OPEN", "sh*", "levy")] == [
        True,
        True,
        False,
    ]
    assert [admits(grammar, "p/m:list/@v", word) for word in ("1.5", "2")] == [True, False]


def test_roots(tmp_path):
    text = "<!ELEMENT set (set|book)*><!ELEMENT book (p*)><!ELEMENT p (#PCDATA)><!ELEMENT memo (p)>"
    grammar = load(tmp_path, text)
    assert len(grammar.children(TOP)) == 4
    assert [grammar.name(root).local for root in grammar.main_roots] == ["set", "memo"]
    rooted = load(tmp_path, text, root="book")
    assert [rooted.name(root).local for root in rooted.children(TOP)] == ["book"]
    with pytest.raises(QueryError, match="no document can start with 'boko'; try --root book"):
        load(tmp_path, text, root="boko")


def test_recursion_is_explored_lazily(tmp_path):
    grammar = load(tmp_path, "<!ELEMENT a (b)><!ELEMENT b (c?, d)><!ELEMENT c (b*)><!ELEMENT d EMPTY>")
    assert children(grammar, "a" + "/b/c" * 500) == "b*"
    a, b, c, d = (grammar.declaration(find(grammar, name)) for name in "abcd")
    assert [grammar.share_a_cycle(*step) for step in ((a, b), (b, c), (c, b), (b, d))] == [
        False,
        True,
        True,
        False,
    ]


def test_named_types_extension_groups_and_substitutes(tmp_path):
    grammar = load(
        tmp_path,
        xsd("""
        <xs:element name="shelf"><xs:complexType><xs:sequence>
          <xs:element ref="item" maxOccurs="2"/><xs:element name="owner" type="party" nillable="true"/>
          <xs:group ref="notes" maxOccurs="unbounded"/><xs:element name="never" minOccurs="0" maxOccurs="0"/>
        </xs:sequence><xs:attributeGroup ref="marks"/></xs:complexType></xs:element>
        <xs:element name="item" type="xs:string" abstract="true"/>
        <xs:element name="book" substitutionGroup="item"/><xs:element name="atlas" substitutionGroup="book"/>
        <xs:group name="notes"><xs:choice><xs:element name="note" type="xs:string"/></xs:choice></xs:group>
        <xs:attributeGroup name="marks"><xs:attribute name="id"/></xs:attributeGroup>
        <xs:complexType name="party"><xs:all><xs:element name="name" type="xs:string"/></xs:all>
        </xs:complexType>
        <xs:complexType name="firm"><xs:complexContent><xs:extension base="party">
          <xs:all><xs:element name="seat" type="xs:string" maxOccurs="3"/></xs:all>
        </xs:extension></xs:complexContent></xs:complexType>"""),
    )
    assert children(grammar, "shelf") == "@id book* atlas* owner note*"
    assert children(grammar, "shelf/owner") == "@xsi:type @xsi:nil name seat*"


@pytest.mark.parametrize(
    ("kind", "content", "expected"),
    [
        ("redefine", '<xs:complexContent><xs:extension base="t">{}</xs:extension></xs:complexContent>', "a b"),
        ("override", "{}", "b"),
    ],
)
def test_redefine_and_override(tmp_path, kind, content, expected):
    one = '<xs:sequence><xs:element name="{}"/></xs:sequence>'.format
    named = '<xs:complexType name="t">{}</xs:complexType>'.format
    write(tmp_path, "base.xsd", xsd('<xs:element name="top" type="t"/>' + named(one("a"))))
    text = xsd(f'<xs:{kind} schemaLocation="base.xsd">{named(content.format(one("b")))}</xs:{kind}>')
    assert children(load(tmp_path, text), "top") == expected


def test_include_import_and_forms(tmp_path):
    write(tmp_path, "parts/own.xsd", xsd('<xs:include schemaLocation="../schema"/><xs:element name="title"/>'))
    write(tmp_path, "parts/geo.xsd", xsd('<xs:element name="place"/>', 'targetNamespace="urn:geo"'))
    body = """
        <xs:include schemaLocation="parts/own.xsd"/>
        <xs:import namespace="urn:geo" schemaLocation="parts/geo.xsd"/>
        <xs:import namespace="http://www.w3.org/XML/1998/namespace"
          schemaLocation="http://www.w3.org/2001/xml.xsd"/>
        <xs:element name="book"><xs:complexType><xs:sequence>
          <xs:element ref="b:title"/><xs:element ref="g:place"/>
          <xs:element name="plain"/><xs:element name="full" form="qualified"/>
        </xs:sequence><xs:attribute ref="xml:lang"/><xs:attribute name="id" form="qualified"/>
        </xs:complexType></xs:element>"""
    grammar = load(tmp_path, xsd(body, 'targetNamespace="urn:b" xmlns:b="urn:b" xmlns:g="urn:geo"'))
    assert children(grammar, "b:book") == "@xml:lang @b:id b:title g:place plain b:full"


@pytest.mark.parametrize(
    ("declared", "admitted", "refused"),
    [
        ('type="xs:date">', ["2003", "2003-05-01", "01z"], ["levy"]),
        ('type="xs:dateTime">', ["01T10"], ["ten"]),
        ('type="xs:unsignedByte">', ["7", "1*"], ["7a"]),
        ('type="xs:double">', ["1e5", "NaN", "in*"], ["none"]),
        ('type="xs:boolean">', ["true", "0"], ["yes", "2"]),
        ('type="xs:language">', ["levy"], []),
        ('type="xs:token" fixed="Café noir">', ["cafe"], ["blanc"]),
        ('type="xs:int" fixed="1">', ["01"], ["one"]),
        ('type="state">', ["draft", "in-print"], ["lost"]),
        ('><xs:simpleType><xs:list itemType="state"/></xs:simpleType>', ["draft"], ["lost"]),
        ('><xs:simpleType><xs:union memberTypes="state xs:int"/></xs:simpleType>', ["draft", "7"], ["lost"]),
        ('><xs:simpleType><xs:restriction base="state"/></xs:simpleType>', ["draft"], ["lost"]),
        ('><xs:complexType mixed="true"/>', ["levy"], []),
        ("><xs:complexType/>", [], ["levy"]),
        ('type="xs:int"><xs:alternative test="@a" type="xs:short"/>', ["7"], ["levy"]),
        (">", ["levy"], []),
    ],
)
def test_a_type_admits_some_words(tmp_path, declared, admitted, refused):
    state = """<xs:simpleType name="state"><xs:restriction base="xs:string">
        <xs:enumeration value="Draft"/><xs:enumeration value="in print"/></xs:restriction></xs:simpleType>"""
    grammar = load(tmp_path, xsd(f'<xs:element name="a" {declared}</xs:element>{state}'))
    assert [word for word in admitted + refused if admits(grammar, "a", word)] == admitted


@pytest.mark.parametrize(
    "content",
    [
        "<xs:sequence><xs:any/></xs:sequence>",
        "<xs:openContent><xs:any/></xs:openContent><xs:sequence><xs:element name='b'/></xs:sequence>",
    ],
)
def test_wildcards(tmp_path, content):
    grammar = load(tmp_path, xsd(f'<xs:element name="a"><xs:complexType>{content}</xs:complexType></xs:element>'))
    declaration = grammar.declaration(find(grammar, "a"))
    assert (declaration.is_open(), declaration.is_open(attribute=True)) == (True, False)


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("<!ELEMENT a EMPTY>\n<!ELEMENT b (a,>", "schema:2: ", "expected"),
        ('<!ENTITY % m SYSTEM "bad.mod">%m;', "bad.mod:3: ", "expected"),
        ('<!ENTITY % m SYSTEM "gone.mod">%m;', "schema: ", "gone.mod, which is missing"),
        (xsd('\n<xs:element name="a" type="nowhere"/>'), "schema:2: ", "nowhere"),
        (xsd('\n\n<xs:element name="a" colour="red"/>'), "schema:3: ", "colour"),
        (xsd('\n<xs:element name="a">'), "schema:2: ", "mismatch"),
        (xsd('<xs:include schemaLocation="bad.xsd"/>'), "bad.xsd:2: ", "nowhere"),
        (xsd('<xs:include schemaLocation="cut.xsd"/>'), "cut.xsd:2: ", "mismatch"),
        (BOMB, "schema:1: ", "amplification"),
        ('<!ENTITY % m SYSTEM "schema">%m;', "schema:1: ", "loop"),
        (xsd(""), "schema: ", "declares no element"),
        ("", "schema: ", "declares no element"),
        ("<bib><book/></bib>", "schema: ", "neither a DTD nor an XSD"),
        ('{"type": "object", "title": "100% <b>"}', "schema: ", "neither a DTD nor an XSD"),
        ('<schema xmlns="http://www.w3.org/2000/10/XMLSchema"/>', "schema: ", "XSD (1.0 or 1.1)"),
    ],
)
def test_a_broken_schema_gets_one_line(tmp_path, text, place, cause):
    write(tmp_path, "bad.mod", "\n\n<!ELEMENT a (,)>")
    write(tmp_path, "bad.xsd", xsd('\n<xs:element name="a" type="nowhere"/>'))
    write(tmp_path, "cut.xsd", xsd("\n<xs:element>"))
    with pytest.raises(SourceError) as raised:
        load(tmp_path, text)
    message = str(raised.value)
    assert place in message and cause in message and "\n" not in message


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(SourceError, match="no such file"):
        load_schema(str(tmp_path / "gone.dtd"), warn=pytest.fail)
    with pytest.raises(SourceError, match="not a folder"):
        load_schema(str(tmp_path), warn=pytest.fail)


MODULES = {
    "dtd": ('<!ENTITY % m SYSTEM "{}">%m;<!ELEMENT a (b)>', "<!ELEMENT b EMPTY>"),
    "xsd": (
        xsd("""<xs:include schemaLocation="{}"/><xs:element name="a"><xs:complexType>
            <xs:sequence><xs:element ref="b"/></xs:sequence></xs:complexType></xs:element>"""),
        xsd('<xs:element name="b"/>'),
    ),
}


@pytest.mark.parametrize("kind", MODULES)
def test_a_module_outside_the_folder_needs_leave(tmp_path, kind):
    main, module = MODULES[kind]
    write(tmp_path, "other/module", module)
    with pytest.raises(SourceError, match=r"outside its folder.*--allow"):
        load(tmp_path / "own", main.format("../other/module"))
    grammar = load(tmp_path / "own", main.format("../other/module"), allow=[str(tmp_path / "other")])
    assert children(grammar, "a") == "b"


@pytest.mark.parametrize("kind", MODULES)
def test_a_url_is_read_only_through_a_catalog(tmp_path, kind):
    main, module = MODULES[kind]
    write(tmp_path, "copies/module", module)
    with socket.create_server(("127.0.0.1", 0)) as server:
        site = f"http://127.0.0.1:{server.getsockname()[1]}/"
        with pytest.raises(SourceError, match=r"does not use the network.*--catalog"):
            load(tmp_path / "own", main.format(site + "module"))
        catalog = write(
            tmp_path,
            "catalog.xml",
            f"""<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
            <rewriteSystem systemIdStartString="{site}" rewritePrefix="copies/"/></catalog>""",
        )
        assert children(load(tmp_path / "own", main.format(site + "module"), catalog=catalog), "a") == "b"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_an_import_that_is_not_needed_may_be_missing(tmp_path):
    body = '<xs:import namespace="urn:x" schemaLocation="gone.xsd"/><xs:element name="a"/>'
    warnings = []
    load_schema(write(tmp_path, "a.xsd", xsd(body)), warn=warnings.append)
    assert len(warnings) == 1 and "gone.xsd" in warnings[0]


@pytest.mark.parametrize("text", ["<!ELEMENT é EMPTY>", xsd('<xs:element name="é"/>')])
def test_odd_file_names_and_utf16(tmp_path, text):
    file = tmp_path / "a b#%41 ü" / "schema"
    file.parent.mkdir()
    file.write_text(text, "utf-16")
    assert load_schema(str(file), warn=pytest.fail).names[0].local == "é"
