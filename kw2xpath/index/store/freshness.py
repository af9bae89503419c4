"""Notices that the files of a saved index have changed since."""

import time

from kw2xpath.index.inventory import GONE, Stamp, stamp_of

_FEW_FILES = 8
_REST = 100  # times as long as a look at many files took


class Freshness:
    """A few files are looked at for every search. Many are looked at so seldom that it takes 1% of the time."""

    def __init__(self, stamps: dict[str, Stamp]) -> None:
        self._stamps = stamps
        self._warnings: list[str] = []
        self._due = 0.0

    def warnings(self) -> list[str]:
        if (start := time.monotonic()) >= self._due:
            differing = {path: now for path, then in self._stamps.items() if (now := stamp_of(path)) != then}
            changed = [path for path in differing if differing[path] != GONE]
            gone = [path for path in differing if differing[path] == GONE]
            self._warnings = [_warning(paths, fate) for paths, fate in ((changed, "changed"), (gone, "gone")) if paths]
            if len(self._stamps) > _FEW_FILES:
                self._due = start + _REST * (time.monotonic() - start)
        return self._warnings


def _warning(paths: list[str], fate: str) -> str:
    files = f"{paths[0]} has" if len(paths) == 1 else f"{paths[0]} and {len(paths) - 1:,} more have"
    return f"{files} {fate} since the index was made, and the answer is as of then; run 'kw2xpath index' again"
