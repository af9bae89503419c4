import json
import shlex
import sys
from dataclasses import astuple

import pytest

from tests.cli.support import BIB


def python_engine(program):
    return f"command:{shlex.quote(sys.executable)} -c {shlex.quote(program)} {{file}}"


FINDS_NOTHING = python_engine("print('@ready@', '')")


@pytest.fixture
def compare(run):
    return lambda *arguments: astuple(run("compare", *arguments))


def test_the_table(compare):
    status, out, err = compare("xml levy", BIB, "--engine", "native, lxml")
    headings, native, lxml, _ = map(str.split, out.splitlines())
    assert (status, err) == (0, "")
    assert headings == ["engine", "version", "results", "agrees", "load", "query", "ratio"]
    assert (native[:4], lxml[:4]) == (["native", "-", "1", "yes"], ["lxml", "1.0", "1", "yes"])
    assert "1.0x" in (native[-1], lxml[-1])


def test_json_for_a_file_of_queries(compare, tmp_path):
    (tmp_path / "queries").write_text("xml levy\n\nzzzz\n")
    status, out, _ = compare("--queries", str(tmp_path / "queries"), BIB, "--engine=native", "--engine=lxml", "--json")
    report = json.loads(out)
    assert (status, report["agree"], report["queries"]) == (0, True, ["xml levy", "zzzz"])
    assert [(each["name"], each["count"]) for each in report["engines"]] == [("native", 1), ("lxml", 1)]


def test_a_disagreement_names_the_nodes_and_exits_1(compare):
    status, out, _ = compare("xml levy", BIB, "--repeat", "1", "--engine", f"native,{FINDS_NOTHING}")
    assert status == 1
    assert "differs from native on: xml levy" in out
    assert out.splitlines()[-1].startswith(f"  missing {BIB}:")
    assert out.endswith(" /bib/conf[1]/paper[1]\n")


@pytest.mark.parametrize(("flags", "named"), [([], 12), (["--limit", "2"], 2)])
def test_json_names_every_node_unless_it_is_limited(compare, write, flags, named):
    file, engines = write("a.xml", f"<a>{'<b>x</b>' * 12}</a>"), f"native,{FINDS_NOTHING}"
    [difference] = json.loads(compare("x", file, "--engine", engines, "--json", *flags)[1])["engines"][1]["differences"]
    assert (difference["missing_count"], len(difference["missing"])) == (12, named)


def test_an_engine_that_runs_out_of_time_is_named_and_the_rest_go_on(compare):
    sleeper = python_engine("import time; time.sleep(600)")
    status, out, err = compare("xml levy", BIB, "--engine", sleeper, "--engine", "native", "--timeout", "1")
    assert status == 2
    assert [line.split()[3] for line in out.splitlines()[1:3]] == ["failed", "yes"]
    assert err.startswith("kw2xpath: engine command:")
    assert err.endswith("it did not finish in 1 s; raise --timeout\n")


@pytest.mark.parametrize(
    "arguments", [["xml"], ["", BIB], ["xml", BIB, "--engine", ","], ["xml", BIB, "--repeat", "0"]]
)
def test_bad_arguments_get_one_line(compare, arguments):
    status, out, err = compare(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
