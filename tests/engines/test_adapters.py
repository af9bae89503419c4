"""One suite for every engine, in every version that it speaks."""

import io

import pytest

import kw2xpath
from kw2xpath.engines import markers
from kw2xpath.engines.registry import find_engine
from kw2xpath.engines.session import Session
from tests.engines.support import ENGINES, ENGINES_AND_VERSIONS, VERSIONS

EXTREME = "".join(
    [
        '<école xmlns:long="urn:long"><twin xml:id="same">left</twin><twin xml:id="same">right</twin>',
        "<wide " + " ".join(f'a{number}="v{number}"' for number in range(300)) + "/>",
        "<big>" + "&amp;" * 110_000 + " " * 10_000_000 + "needle</big>",
        f"<{'n' * 1100}>lengthy</{'n' * 1100}>",
        "<d>" * 1000 + "bottom" + "</d>" * 1000,
        "</école>",
    ]
)


@pytest.mark.parametrize(("engine", "version"), ENGINES_AND_VERSIONS)
def test_it_conforms(engine, version, scratch):
    assert kw2xpath.check_engine(engine, version) == []
    assert not list(scratch.iterdir())


@pytest.mark.parametrize("engine", ENGINES)
def test_the_suite_covers_every_exact_version(engine):
    assert [version for version in find_engine(engine).versions if version != "full-text"] == VERSIONS[engine]


@pytest.fixture(scope="module")
def extreme():
    return kw2xpath.Index.build(io.BytesIO(EXTREME.encode()))


@pytest.mark.parametrize("engine", ENGINES)
def test_no_limit_of_its_parser_gets_in_the_way(engine, extreme, scratch):
    query = "right OR v299 OR lengthy OR bottom"
    with extreme:
        answer = extreme.search(query, engine=engine, returns="subtree")
    assert (answer.engine, answer.count) == (engine, 4)
    assert answer.to_dict()["groups"] == extreme.search(query, returns="subtree").to_dict()["groups"]
    assert not list(scratch.iterdir())


@pytest.mark.parametrize("engine", ENGINES)
def test_a_bad_expression_is_reported_with_the_engines_message(engine, scratch):
    session = Session(engine)
    with pytest.raises(kw2xpath.Error, match=f"(?i)^engine {engine} failed: .*(invalid|unexpected|expecting)"):
        session.select(["/a["], [markers.READY_MARKER, b"<a/>"])
    assert not list(scratch.iterdir())
