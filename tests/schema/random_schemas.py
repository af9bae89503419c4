"""Random schemas, written as a DTD or an XSD, and random documents that are valid against them."""

from dataclasses import dataclass, field

from lxml import etree

NAMES = ["book", "part", "lastName", "name", "note", "item", "year"]
WORDS = ["levy", "xml", "lu", "draft", "name", "2003"]
KEYWORDS = [*WORDS, "book", "note", "last", "id"]
_VALUES = {"listed": ["draft", "xml"], "date": ["2003-05-01", "1999-12-31"], "int": ["2003", "7"]}
_XSD_TYPES = {"free": "xs:string", "listed": "listed", "date": "xs:date", "int": "xs:int"}
_OCCURS = {"": (1, 1), "?": (0, 1), "*": (0, "unbounded"), "+": (1, "unbounded")}
_NAMESPACE, _FOREIGN = "urn:shelf", "urn:foreign"


@dataclass
class Kind:
    text: str | None = None  # with children: mixed content
    attributes: dict = field(default_factory=dict)  # name: the sort of its text
    children: list = field(default_factory=list)  # of (name, the number of its Kind, "", "?", "*" or "+")
    choice: bool = False
    wildcard: bool = False


@dataclass
class Facts:
    steps: int | None  # the recursive ones that lead to the element; None below a wildcard
    repeats: bool  # the schema lets it


class RandomSchema:
    """In a DTD a name has one kind. In an XSD it may have another in each place."""

    def __init__(self, rng, dtd):
        self.rng, self.dtd = rng, dtd
        self.namespace = rng.choice(["", _NAMESPACE])
        self.qualified = dtd or rng.random() < 0.7
        recursion = rng.choice([0, 0, 0.25])
        self.kinds = [self._kind(number, recursion) for number in range(len(NAMES))]

    def _kind(self, number, recursion):
        rng, sorts = self.rng, ["free", "free", "listed"] + ([] if self.dtd else ["date", "int"])
        kind = Kind(attributes={name: rng.choice(sorts) for name in ("id", "name") if rng.random() < 0.2})
        later = range(number + 1, len(NAMES))
        if not later or (number > 1 and rng.random() < 0.35):
            kind.text = "free" if self.dtd else rng.choice(sorts)
            return kind
        kind.text = "free" if rng.random() < 0.3 else None
        kind.choice, kind.wildcard = rng.random() < 0.2, not self.dtd and rng.random() < 0.08
        children = {}
        for _ in range(rng.randint(1, 4)):
            back = rng.random() < recursion
            child = rng.randint(0, number) if back else rng.choice(later)
            name = NAMES[child] if self.dtd else rng.choice(NAMES)
            occurs = "*" if self.dtd and kind.text else rng.choice(["?", "*"] if back else ["", "?", "*", "+"])
            children[name] = (name, child, occurs)
        kind.children = list(children.values())
        return kind

    def write(self, folder):
        """Write the schema, and return its file and a validator."""
        file = folder / ("schema.dtd" if self.dtd else "schema.xsd")
        file.write_text(self._as_dtd() if self.dtd else self._as_xsd(), "utf-8")
        return file, etree.DTD(str(file)) if self.dtd else etree.XMLSchema(file=str(file))

    def _as_dtd(self):
        lines = []
        for name, kind in zip(NAMES, self.kinds, strict=True):
            if kind.text:
                model = f"({'|'.join(['#PCDATA', *(child[0] for child in kind.children)])})*"
            else:
                model = f"({('|' if kind.choice else ',').join(child[0] + child[2] for child in kind.children)})"
            lines.append(f"<!ELEMENT {name} {model}>")
            for attribute, sort in kind.attributes.items():
                lines.append(f"<!ATTLIST {name} {attribute} {'CDATA' if sort == 'free' else '(draft|xml)'} #IMPLIED>")
            if self.namespace:
                lines.append(f"<!ATTLIST {name} xmlns CDATA #IMPLIED>")
        return "\n".join(lines)

    def _as_xsd(self):
        target = f'xmlns="{_NAMESPACE}" targetNamespace="{_NAMESPACE}"' if self.namespace else ""
        form = "qualified" if self.qualified else "unqualified"
        listed = "".join(f'<xs:enumeration value="{value}"/>' for value in _VALUES["listed"])
        return f"""<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"
            {target} elementFormDefault="{form}">
            <xs:element name="{NAMES[0]}" type="t0"/><xs:element name="{NAMES[1]}" type="t1"/>
            <xs:simpleType name="listed">
            <xs:restriction base="xs:token">{listed}</xs:restriction></xs:simpleType>
            {"".join(self._as_type(*each) for each in enumerate(self.kinds))}</xs:schema>"""

    def _as_type(self, number, kind):
        attributes = "".join(
            f'<xs:attribute name="{name}" type="{_XSD_TYPES[sort]}"/>' for name, sort in kind.attributes.items()
        )
        if not kind.children:
            extension = f'<xs:extension base="{_XSD_TYPES[kind.text]}">{attributes}</xs:extension>'
            content = f"<xs:simpleContent>{extension}</xs:simpleContent>"
            return f'<xs:complexType name="t{number}">{content}</xs:complexType>'
        particles = "".join(
            '<xs:element name="{}" type="t{}" minOccurs="{}" maxOccurs="{}"/>'.format(name, child, *_OCCURS[occurs])
            for name, child, occurs in kind.children
        )
        model = "choice" if kind.choice else "sequence"
        wildcard = f'<xs:any namespace="{_FOREIGN}" processContents="skip" minOccurs="0" maxOccurs="2"/>'
        return f"""<xs:complexType name="t{number}" mixed="{"true" if kind.text else "false"}"><xs:sequence>
            <xs:{model}>{particles}</xs:{model}>{wildcard * kind.wildcard}
            </xs:sequence>{attributes}</xs:complexType>"""

    def document(self):
        """Return a root element, and the Facts of each element."""
        number = self.rng.choice([0, 0, 0, 1])
        nsmap = {None: _NAMESPACE} if self.namespace and self.qualified else None
        root = etree.Element(etree.QName(self.namespace or None, NAMES[number]), nsmap=nsmap)
        facts = {root: Facts(steps=0, repeats=False)}
        self._fill(root, number, facts)
        return root, facts

    def _fill(self, element, number, facts):
        rng, kind, steps = self.rng, self.kinds[number], facts[element].steps
        for name, sort in kind.attributes.items():
            if rng.random() < 0.5:
                element.set(name, self._text(sort))
        element.text = kind.text and self._text(kind.text)
        for name, child, occurs in [rng.choice(kind.children)] if kind.choice else kind.children:
            least, most = _OCCURS[occurs]
            for _ in range(least if len(facts) > 60 else rng.randint(least, 1 if most == 1 else 3)):
                inner = etree.SubElement(element, etree.QName((self.qualified and self.namespace) or None, name))
                facts[inner] = Facts(steps + (number in self._reached(child)), repeats=most != 1)
                self._fill(inner, child, facts)
        for _ in range(rng.randint(0, 2) * kind.wildcard):
            inner = element
            for name in rng.choices(["extra", "draftNote", "name"], k=rng.randint(1, 2)):
                inner = etree.SubElement(inner, etree.QName(_FOREIGN, name))
                inner.text, facts[inner] = self._text("free"), Facts(steps=None, repeats=False)

    def _text(self, sort):
        if sort != "free":
            return self.rng.choice(_VALUES[sort])
        return " ".join(self.rng.choices([*WORDS, "Levy,", "other", "part"], k=self.rng.choice([0, 1, 1, 2])))

    def _reached(self, number):
        reached = [number]
        for each in reached:
            reached += {child for _, child, _ in self.kinds[each].children} - set(reached)
        return reached
