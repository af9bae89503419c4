"""Seeded random documents and queries, made to trap a search: small vocabularies, near misses, awkward markup."""

import io
from xml.sax.saxutils import escape, quoteattr

from kw2xpath import Index

NAMES = ["a", "b", "div", "art", "lastName", "n:a", "n:or", "text", "hi"]
ATTRIBUTES = ["id", "art", "n:id", "xml:lang"]
WORDS = [
    *["art", "Art", "ART", "part", "arts", "car", "pet", "carpet", "name", "Müller", "muller", "Mu\u0308ller"],
    *["3", "14", "3.14", "e-mail", "東", "京", "東京", "5'9\"", "amp", "x"],
]
GLUE = [" ", " ", " ", "", ", ", "\n  ", " & ", "<", ">", "\u00a0", "’", "-", "#"]
KEYWORDS = [
    *["art", "car", "pet", "carpet", "name", "last name", "MULLER", "3.14", "14", "e-mail", "東京", "京", "5'9"],
    *["car pet", "art 東", "a", "id", "div", "amp", "or", "x"],
]


def text(rng):
    return "".join(rng.choice(WORDS) + rng.choice(GLUE) * (rng.random() < 0.7) for _ in range(rng.choice([1, 1, 2, 4])))


def element(rng, depth, declarations=""):
    name = rng.choice(NAMES[: 2 if declarations else len(NAMES)])
    if rng.random() < 0.06 and not declarations:
        declarations = rng.choice([' xmlns="urn:d"', ' xmlns=""', ' xmlns:n="urn:other"', ' xmlns="urn:n"'])
    attributes = "".join(
        f"{rng.choice(' ' * 5 + chr(10))}{key}={quoteattr(text(rng))}" for key in ATTRIBUTES if rng.random() < 0.1
    )
    content = []
    for _ in range(rng.randint(2 if depth > 3 else 0, 4)):
        kind = rng.random()
        if kind < 0.55 and depth:
            content.append(element(rng, depth - 1))
        elif kind < 0.92:
            content.append(escape(text(rng)))
        else:
            content.append(rng.choice(["<!-- art <b> ' -->", "<?car pet > ?>", "<![CDATA[car<]]>", "\n"]))
    start = f"<{name}{declarations}{attributes}"
    return f"{start}>{''.join(content)}</{name}>" if content else f"{start}/>"


def documents(rng):
    return [element(rng, rng.randint(2, 4), ' xmlns:n="urn:n"') for _ in range(rng.choice([1, 1, 2, 3]))]


def keywords(rng):
    return rng.sample(KEYWORDS, rng.choice([1, 2, 2, 3]))


def query(keywords):
    return " ".join(f'"{keyword}"' for keyword in keywords)


def streams(documents):
    files = [io.BytesIO(document.encode()) for document in documents]
    for number, file in enumerate(files):
        file.name = str(number)
    return files


def index_of(documents, **options):
    """Index the texts, as files named by their numbers."""
    return Index.build(streams(documents), **options)


def found(answer, forest):
    """Return the keys of the answer's results, by running each location on its document."""
    keys = []
    for result in answer:
        (node,) = forest.roots[int(result.file)].xpath(result.location, namespaces=answer.namespaces)
        keys.append(forest.key(node))
    assert len(keys) == len(set(keys)) == answer.count
    return set(keys)
