"""The cases that the paper works through, on our own data."""

import pytest

import kw2xpath
from tests import forests
from tests.support import EXAMPLES

STAFF = """<staff>
  <employee><name>John Adeyemi</name>
    <employee><name>John Varga</name></employee>
    <employee><name>Mia Roth</name></employee>
  </employee>
  <employee><name>Lea Fontaine</name></employee>
</staff>"""


@pytest.fixture(scope="module")
def bib():
    return kw2xpath.Index.build(EXAMPLES / "bib.xml")


def locations(answer):
    return sorted(result.location for result in answer)


def test_the_spurious_conference_is_set_aside(bib):
    answer = bib.search("XML Levy")
    assert locations(answer) == ["/bib/conf[1]/paper[1]"]
    assert answer.set_aside == 2
    assert locations(bib.search("XML Levy", all_matches=True)) == [
        "/bib/conf[1]/paper[1]",
        "/bib/conf[2]",
        "/bib/conf[3]",
    ]


def test_generalization_prevents_a_false_dismissal(bib):
    answer = bib.search("Levy Lu")
    explanation = answer.explain()
    assert explanation["schema_slcas"] == ["/bib/conf/paper/author"]
    assert [step["to"] for step in explanation["generalized"]] == ["/bib/conf/paper", "/bib/conf"]
    assert locations(answer) == ["/bib/conf[1]"]


def test_a_phantom_structure_is_dropped(bib):
    answer = bib.search("XML IR", returns="subtree")
    explanation = answer.explain()
    assert explanation["schema_slcas"] == ["/bib/conf/paper/title", "/bib/journal/article/title"]
    assert [step["to"] for step in explanation["generalized"]] == ["/bib/journal/article", "/bib/journal"]
    assert locations(answer) == ["/bib/conf[1]/paper[2]/title[1]", "/bib/journal[1]"]

    apart = forests.index_of(["<c><p><t>XML IR</t></p><k><t>XML</t></k><k><t>IR</t></k></c>"]).search("XML IR")
    assert apart.explain()["phantoms"] == ["/c/k"]
    assert locations(apart) == ["/c/p[1]/t[1]"]


def test_feedback_finds_the_conference_of_the_chair(bib):
    assert locations(bib.search("XML Levy", up=1)) == ["/bib/conf[1]", "/bib/conf[2]", "/bib/conf[3]"]
    assert locations(bib.search("XML Levy", up=2)) == ["/bib"]
    assert "as broad as they can be after 2 of 3" in bib.search("XML Levy", up=3).warnings[0]


def test_feedback_on_one_group_leaves_the_others(bib):
    def groups(**options):
        return {group.path: group.count for group in bib.search("Lu", **options).groups}

    assert groups() == {"/bib/conf/paper/author": 1, "/bib/journal/article": 1}
    assert groups(up=2, group="/bib/conf/paper/author") == {"/bib/conf": 1, "/bib/journal/article": 1}
    with pytest.raises(kw2xpath.Error, match=r"no group has the path '/bib'.*takes /bib/conf/paper/author"):
        groups(up=1, group="/bib")


def test_recursive_data():
    staff = forests.index_of([STAFF])
    assert locations(staff.search("John employee")) == ["/staff/employee[1]/employee[1]"]
    assert locations(staff.search("John employee", up=1)) == ["/staff/employee[1]"]
    assert locations(staff.search("John", at="employee")) == ["/staff/employee[1]", "/staff/employee[1]/employee[1]"]


def test_keywords_never_combine_across_files_but_consistency_does():
    assert forests.index_of(["<r>a</r>", "<r>b</r>"]).search("a b").count == 0
    answer = forests.index_of(["<r><s>a</s><t>b</t></r>", "<r><s>a b</s></r>"]).search("a b")
    assert [(result.file, result.location) for result in answer] == [("1", "/r/s[1]")]


def test_not_filters_the_record_and_does_not_move_the_answer(bib):
    assert locations(bib.search("xml paper NOT levy")) == [
        "/bib/conf[1]/paper[2]",
        "/bib/conf[2]/paper[1]",
    ]
    assert bib.search("xml levy NOT müller").count == 0


def test_an_unknown_name_for_at_gets_a_suggestion(bib):
    with pytest.raises(kw2xpath.Error, match="did you mean 'paper'"):
        bib.search("xml", at="papers")
