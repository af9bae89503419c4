"""Engines that misbehave. They are in a module of their own so that a worker can import them."""

import os
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path

from kw2xpath.engines.adapters.lxml import Lxml


class Fake:
    name = "fake"
    versions = ("1.0",)

    @contextmanager
    def open(self, file, version):
        with Lxml().open(file, version) as self.honest:
            yield self.select


class Spy(Fake):
    """Answers honestly, and notes each load and each round."""

    def __init__(self, versions=("1.0",)):
        self.versions = versions
        self.loads, self.rounds = [], []

    def open(self, file, version):
        self.loads.append(version)
        return super().open(file, version)

    def select(self, expressions):
        self.rounds.append(expressions)
        return self.honest(expressions)


class Altered(Fake):
    """Rewrites each expression before it runs it."""

    def __init__(self, rewrite):
        self.rewrite = rewrite

    def select(self, expressions):
        return self.honest([self.rewrite(expression) for expression in expressions])


class Answering(Fake):
    def __init__(self, *values):
        self.values = values

    def select(self, expressions):
        return self.values


class Failing(Fake):
    def select(self, expressions):
        raise ValueError("out of\nluck")


class Crashing(Fake):
    def select(self, expressions):
        print("last words", flush=True)
        os._exit(3)


class Chatty(Fake):
    def select(self, expressions):
        print("chatter", flush=True)
        return self.honest(expressions)


class Hanging(Fake):
    """Starts a program, makes a temporary file, writes both process ids to `report`, and never answers."""

    def __init__(self, report):
        self.report = Path(report)

    def select(self, expressions):
        tempfile.mkstemp()
        child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        self.report.write_text(f"{os.getpid()} {child.pid}")
        threading.Event().wait()
