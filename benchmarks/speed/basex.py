"""BaseX, with its full-text index, given the query that a person who knows the data would write."""

import os
import subprocess
import time

from kw2xpath.schema.structure import ancestors, label_path

_TIMER = """
for $query in file:read-text-lines("{file}")
let $first := prof:track(count(xquery:eval($query)))
let $runs := max((3, min((200, xs:integer(400 div ($first?time + 0.1))))))
let $times := sort(for $run in 1 to $runs return prof:track(count(xquery:eval($query)), map {{"memory": false()}})?time)
return $first?value || " " || $times[$runs idiv 2 + 1]
"""


class BaseX:
    def __init__(self, folder):
        self._folder = folder
        self._environment = os.environ | {"JAVA_ARGS": f"-Dorg.basex.path={folder} -Xmx8g"}

    def command(self, *arguments):
        """Run the command, and return its output and its seconds."""
        start = time.perf_counter()
        done = subprocess.run(["basex", *arguments], env=self._environment, capture_output=True, text=True, check=True)
        return done.stdout, time.perf_counter() - start

    def build(self, source):
        """Return the seconds that the database takes to build, less those that BaseX takes to start."""
        starting = min(self.command("1")[1] for _ in range(2))
        return self.command("-cset ftindex true", "-cset intparse true", f"-ccreate db data {source}")[1] - starting

    @property
    def size(self):
        return sum(file.stat().st_size for file in self._folder.rglob("*.basex") if file.parent.name == "data")

    def warm(self, queries):
        """Return each query's count and median seconds, from the second of two passes in one process."""
        file = self._folder / "queries.txt"
        file.write_text("\n".join(queries * 2), "utf-8")
        lines = self.command(_TIMER.format(file=file))[0].splitlines()[len(queries) :]
        return [(int(count), float(milliseconds) / 1000) for count, milliseconds in map(str.split, lines)]


def by_hand(answer):
    """Write one path for each group, with the rarest keyword first, and only the tests that can succeed there."""
    inquiry = answer._inquiry
    guide, branches = inquiry.guide, []
    by_value = {term: inquiry.native.occurrences(term) for term in inquiry.query.required}
    for top in inquiry.resolution.results:
        predicates = ""
        for term in sorted(by_value, key=lambda term: by_value[term].total() or float("inf")):
            if guide.name(top) in term.names:
                continue
            inside = [
                path for path in (*by_value[term], *inquiry.name_paths(term)) if top in (path, *ancestors(guide, path))
            ]
            tests = {_test(guide, top, path, term, path in by_value[term]) for path in inside}
            predicates += f"[{' or '.join(sorted(tests))}]"
        branches.append(f"db:open('data')/{_steps(label_path(guide, top))}{predicates}")
    return ", ".join(branches)


def _test(guide, top, path, term, by_value):
    name, phrase = guide.name(path), " ".join(term.phrases[0])
    if name in term.names or not by_value:
        return _steps(label_path(guide, path, top))
    holder = (_steps(label_path(guide, path, top)) or ".") if name.attribute else ".//text()"
    return f"{holder} contains text '{phrase}'"


def _steps(names):
    return "/".join("@" * name.attribute + ("*:" if name.uri else "") + name.local for name in names)
