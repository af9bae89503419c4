"""All that is public is a promise. `surface.json` records it: add what is new to that file, and take nothing away."""

import json
from pathlib import Path

import kw2xpath
from tests import surface

PROMISED = json.loads(Path(__file__).with_name("surface.json").read_text("utf-8"))


def promised(kind):
    return {owner: names.split() for owner, names in PROMISED[kind].items()}


def test_flags():
    assert surface.flags() == promised("flags")
    assert surface.choices() == promised("choices")


def test_library():
    assert surface.library() == promised("library")
    assert dir(kw2xpath) == kw2xpath.__all__


def test_json_keys(run):
    assert surface.json_keys(run) == promised("json")
