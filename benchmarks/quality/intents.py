"""The model-labelled queries. The nodes meant are those that contain every keyword, on a path with a `meant` ending."""

import json
from glob import glob
from itertools import groupby
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
_SHARED = PROJECT.parent / "shared"

# The file of each set, and the folder from which its sources are named.
SETS = {
    "shared": (_SHARED / "cases/intents.jsonl", _SHARED / "data"),
    "tuning": (PROJECT / "benchmarks/intents/tuning.jsonl", PROJECT),
    "held-out": (PROJECT / "benchmarks/intents/held-out.jsonl", PROJECT),
}


def by_source(name):
    """Yield the files of each source of a set, with its intents. A source that is not on this machine has no files."""
    file, folder = SETS[name]
    intents = sorted(map(json.loads, file.read_text("utf-8").splitlines()), key=lambda intent: intent["source"])
    for source, alike in groupby(intents, lambda intent: intent["source"]):
        yield sorted(map(Path, glob(str(folder / source)))), list(alike)


def meant(tree, intent):
    endings = tuple(f"/{ending.lstrip('/')}" for ending in intent["meant"])
    nodes = {
        node
        for node in tree.containing(tree.matches(intent["query"]))
        if "".join(f"/{name.unprefixed}" for name in tree.path[node]).endswith(endings)
    }
    if not nodes:
        raise ValueError(f"no node is meant by {intent}")
    return nodes
