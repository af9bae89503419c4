"""Time `kw2xpath translate --schema` on DocBook, against the time that the schema library takes to load it.

Needs Debian's docbook-xml and docbook5-xml. Run: python -m benchmarks.schemas
"""

import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import xmlschema
from lxml import etree

DOCBOOK = Path("/usr/share/xml/docbook/schema")
SCHEMAS = {
    "4.5 DTD": (DOCBOOK / "dtd/4.5/docbookx.dtd", etree.DTD),
    "5.0 DTD": (DOCBOOK / "dtd/5.0/docbook.dtd", etree.DTD),
    "5.0 XSD": (DOCBOOK / "xsd/5.0/docbook.xsd", partial(xmlschema.XMLSchema, allow="local")),
}
# The flags, and the exit status that they must lead to.
RUNS = {
    "refused": ([], 2),
    "`--root glossary`": (["--root", "glossary"], 0),
    "`--at section`": (["--at", "section"], 0),
    "`--xpath-version 3.1`": (["--xpath-version", "3.1"], 0),
}
REPEATS = 3


def best_time(work):
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def translate(file, flags, status):
    command = [sys.executable, "-m", "kw2xpath", "translate", "xml levy", "--schema", str(file), *flags]
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode != status:
        sys.exit(f"{command} ended with status {done.returncode}: {done.stderr.decode()}")


def main():
    print(f"| DocBook | library's load | budget | {' | '.join(RUNS)} |")
    print("|---" * (len(RUNS) + 3) + "|")
    late = []
    for title, (file, load) in SCHEMAS.items():
        loading = best_time(partial(load, str(file)))
        budget = 3 * loading + 1
        runs = [best_time(partial(translate, file, *run)) for run in RUNS.values()]
        print(f"| {title} | {' | '.join(f'{each:.2f} s' for each in (loading, budget, *runs))} |", flush=True)
        late += [title] if max(runs) > budget else []
    if late:
        sys.exit(f"over budget: {', '.join(late)}")


if __name__ == "__main__":
    main()
