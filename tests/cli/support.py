"""Runs the command: in this process for speed, or in its own where the streams matter."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass

from tests.support import EXAMPLES

BIB = str(EXAMPLES / "bib.xml")
COMMAND = [sys.executable, "-m", "kw2xpath"]


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def spawn(*arguments, stdin=b"", **environment):
    done = subprocess.run([*COMMAND, *arguments], input=stdin, capture_output=True, env=os.environ | environment)
    return Outcome(done.returncode, done.stdout.decode("utf-8", "replace"), done.stderr.decode("utf-8", "replace"))
