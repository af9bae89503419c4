import tempfile

import pytest


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """An empty folder that stands in for the system's temporary one."""
    folder = tmp_path / "scratch é"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    return folder


@pytest.fixture(autouse=True)
def quick_java(monkeypatch):
    """BaseX lives for seconds here, too short for the optimizing compiler to pay."""
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
