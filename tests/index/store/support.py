"""Data for the tests of saved indexes, and ways to compare them."""

import os
import time
from concurrent.futures import Executor

import kw2xpath

QUERIES = ["book red", "shelf3 w7", "w1 w399", "title:blue NOT w4", "nowhere"]


def shelf(number, books=20):
    rows = (
        f'<book id="b{book}"><title>{("red", "blue")[book % 2]} w{book}</title><in>shelf{number}</in></book>\n'
        for book in range(books)
    )
    return f"<shelf>\n{''.join(rows)}</shelf>\n"


def write_shelves(folder):
    """Write twelve files. With small segments, the fourth spans several."""
    folder.mkdir()
    for number in range(12):
        (folder / f"{number:02}.xml").write_text(shelf(number, 400 if number == 3 else 20))
    return folder


def rewrite(path, text):
    """Change a file so that it shows, however coarse the clock of the file system is."""
    before = path.stat().st_mtime_ns
    path.write_text(text)
    os.utime(path, ns=(before + 10**10, before + 10**10))


def results(answer):
    return {group.path: [result.to_dict() for result in group] for group in answer.groups}


def answers(index):
    return [results(index.search(query)) for query in QUERIES]


def fresh_answers(sources, **options):
    return answers(kw2xpath.Index.build(sources, **options))


def files_of(index, suffix=""):
    return sorted(path for path in index.iterdir() if path.name.endswith(suffix))


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


class Wrapping(Executor):
    """Hands each call to another executor, as `wrapper(function, *arguments)`."""

    def __init__(self, executor, wrapper):
        self.executor, self.wrapper, self.calls = executor, wrapper, 0

    def submit(self, function, /, *arguments):
        self.calls += 1
        return self.executor.submit(self.wrapper, function, *arguments)
