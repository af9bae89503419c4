"""Notices that the files of a saved index have changed since, or that its folders have gained some."""

import os
import time

from kw2xpath.index.inventory import GONE, Folders, Stamp, stamp_of
from kw2xpath.reading import ReadOptions, find_sources

_FEW_FILES = 8
_REST = 100  # times as long as a look at many files took


class Freshness:
    """A few files are looked at for every search. Many are looked at so seldom that it takes 1% of the time."""

    def __init__(self, stamps: dict[str, Stamp], folders: Folders, reading: ReadOptions) -> None:
        self._stamps = stamps
        self._folders = folders
        self._reading = reading
        self._many = len(stamps) + sum(map(len, folders.values())) > _FEW_FILES
        self._warnings: list[str] = []
        self._due = 0.0

    def warnings(self) -> list[str]:
        if (start := time.monotonic()) >= self._due:
            differing = {path: now for path, then in self._stamps.items() if (now := stamp_of(path)) != then}
            fates = {
                "changed": [path for path in differing if differing[path] != GONE],
                "gone": [path for path in differing if differing[path] == GONE],
                "appeared": self._new_files(),
            }
            self._warnings = [_warning(paths, fate) for fate, paths in fates.items() if paths]
            if self._many:
                self._due = start + _REST * (time.monotonic() - start)
        return self._warnings

    def _new_files(self) -> list[str]:
        """A folder is listed again only if it, or one in it, has been touched."""
        touched = [
            source
            for source, listed in self._folders.items()
            if any(stamp_of(folder) not in (then, GONE) for folder, then in listed.items())
        ]
        found = find_sources(touched, self._reading)[0] if touched else []
        if new := [source.name for source in found if source.path not in self._stamps]:
            known = set(map(os.path.realpath, self._stamps))  # a file with two names is indexed under one
            return [path for path in new if os.path.realpath(path) not in known]
        return []


def _warning(paths: list[str], fate: str) -> str:
    files = f"{paths[0]} has" if len(paths) == 1 else f"{paths[0]} and {len(paths) - 1:,} more have"
    remedy = "run 'kw2xpath index' again on its sources"
    return f"{files} {fate} since the index was made, and the answer is as of then; {remedy}"
