import pytest

from kw2xpath.cli import main
from tests.cli.support import BIB, spawn
from tests.support import EXAMPLES


@pytest.fixture
def kwx(tmp_path, capsys):
    path = str(tmp_path / "bib.kwx")
    assert main(["index", BIB, "-o", path]) == 0
    printed = capsys.readouterr()
    assert (printed.out, "1 document" in printed.err) == ("", True)
    return path


@pytest.mark.parametrize("command", [["search", "xml levy", "--json"], ["translate", "xml levy"], ["schema"]])
def test_every_command_takes_an_index_as_its_source(command, kwx, capsys):
    assert main([*command, BIB]) == 0
    expected = capsys.readouterr()
    assert main([*command, kwx]) == 0
    assert capsys.readouterr() == expected


def test_an_index_is_copied_and_verified(kwx, tmp_path, capsys):
    copy = tmp_path / "copy"
    assert main(["index", kwx, "-o", str(copy)]) == 0
    assert main(["index", "--verify", str(copy)]) == 0
    assert "is intact" in capsys.readouterr().out
    next(copy.glob("*.segment")).write_bytes(b"short")
    assert main(["index", "--verify", str(copy)]) == 2
    assert "damaged" in capsys.readouterr().err


def test_standard_input_is_indexed(tmp_path, capsys):
    assert spawn("index", "-", "-o", str(tmp_path), stdin=(EXAMPLES / "bib.xml").read_bytes()).status == 0
    assert main(["search", "xml levy", str(tmp_path), "-l"]) == 0
    assert capsys.readouterr() == ("<stdin>\n", "")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["index", BIB], "give a SOURCE and -o INDEX"),
        (["index", BIB, "--verify", BIB], "--verify takes one INDEX"),
        (["index", "--verify", BIB], "not an index"),
        (["index", BIB, "-o", BIB], "left alone"),
        (["index", BIB, "-o", f"{BIB}/below"], "cannot be written"),
        (["search", "xml", BIB, "--workers", "0"], "--workers"),
        (["search", "xml", BIB, "--scheduler", "no-protocol://"], "searches a saved index"),
    ],
)
def test_misuse_gets_one_line(arguments, message, capsys):
    assert main(arguments) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_an_index_is_not_updated_from_itself(run, tmp_path):
    run("index", BIB, "-o", tmp_path)
    outcome = run("index", tmp_path, "-o", tmp_path)
    assert (outcome.status, "from its sources" in outcome.err) == (2, True)
