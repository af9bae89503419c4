import json
import shlex
import sys

import pytest

from kw2xpath.cli import main
from tests.support import EXAMPLES

BIB = str(EXAMPLES / "bib.xml")


def python_engine(program):
    return f"command:{shlex.quote(sys.executable)} -c {shlex.quote(program)} {{file}}"


def run(capsys, *arguments):
    status = main(["compare", *arguments])
    out, err = capsys.readouterr()
    return status, out, err


def test_the_table(capsys):
    status, out, err = run(capsys, "xml levy", BIB, "--engine", "native, lxml")
    headings, native, lxml, _ = map(str.split, out.splitlines())
    assert (status, err) == (0, "")
    assert headings == ["engine", "version", "results", "agrees", "load", "query", "ratio"]
    assert (native[:4], lxml[:4]) == (["native", "-", "1", "yes"], ["lxml", "1.0", "1", "yes"])
    assert "1.0x" in (native[-1], lxml[-1])


def test_json_for_a_file_of_queries(capsys, tmp_path):
    (tmp_path / "queries").write_text("xml levy\n\nzzzz\n")
    status, out, _ = run(
        capsys, "--queries", str(tmp_path / "queries"), BIB, "--engine=native", "--engine=lxml", "--json"
    )
    report = json.loads(out)
    assert (status, report["agree"], report["queries"]) == (0, True, ["xml levy", "zzzz"])
    assert [(each["name"], each["count"]) for each in report["engines"]] == [("native", 1), ("lxml", 1)]


def test_a_disagreement_names_the_nodes_and_exits_1(capsys):
    finds_nothing = python_engine("print('@ready@', '')")
    status, out, _ = run(capsys, "xml levy", BIB, "--repeat", "1", "--engine", f"native,{finds_nothing}")
    assert status == 1
    assert "differs from native on: xml levy" in out
    assert out.splitlines()[-1].startswith(f"  missing {BIB}:")
    assert out.endswith(" /bib/conf[1]/paper[1]\n")


def test_an_engine_that_runs_out_of_time_is_named_and_the_rest_go_on(capsys):
    sleeper = python_engine("import time; time.sleep(600)")
    status, out, err = run(capsys, "xml levy", BIB, "--engine", sleeper, "--engine", "native", "--timeout", "1")
    assert status == 2
    assert [line.split()[3] for line in out.splitlines()[1:3]] == ["failed", "yes"]
    assert err.startswith("kw2xpath: engine command:")
    assert err.endswith("it did not finish in 1 s; raise --timeout\n")


@pytest.mark.parametrize(
    "arguments", [["xml"], ["", BIB], ["xml", BIB, "--engine", ","], ["xml", BIB, "--repeat", "0"]]
)
def test_bad_arguments_get_one_line(capsys, arguments):
    status, out, err = run(capsys, *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
