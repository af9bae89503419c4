"""The vocabulary, the instance index and the schema index of one segment: how they are laid out, and read."""

import re
from collections.abc import Callable
from functools import cached_property
from zlib import crc32

import numpy as np

from kw2xpath.arrays import NO_NODES, Array, Nodes, distinct, merged, ranges, run_starts
from kw2xpath.words import fold

_FILLER = 0xFFFF  # a gap that only adds to the next one
_FREQUENT = 512  # a word with fewer postings is not in the schema index: its paths are read off them


def word_hash(folded: str) -> int:
    return crc32(folded.encode())


def encode(spellings: list[str], word: Array, node: Array, path: Array) -> tuple[dict[str, Array], Nodes]:
    """Build the columns from the occurrences of words. Also return the node of every posting."""
    folded = fold("\n".join(spellings)).encode().split(b"\n")
    hashes = np.fromiter(map(crc32, folded), np.uint32, len(spellings))
    order = np.argsort(hashes, kind="stable")
    rank = np.empty(len(order), np.int64)
    rank[order] = np.arange(len(order)) << 32

    pairs = distinct(rank.take(word) | node)
    word, node = (pairs >> 32).astype(np.int32), pairs.astype(np.int32)
    del pairs
    first = np.flatnonzero(run_starts(word))
    sizes = np.diff(first, append=len(word))
    frequent = np.repeat(sizes >= _FREQUENT, sizes)
    schema = distinct(word[frequent].astype(np.int64) << 32 | path.take(node[frequent]))

    gaps = np.diff(node, prepend=np.int32(0))
    gaps[first] = 0
    slots = gaps // _FILLER + 1
    slots[first] = 0
    ends = np.cumsum(slots, dtype=np.int32)
    coded = np.full(int(ends[-1]) if len(ends) else 0, _FILLER, np.uint16)
    coded[ends[slots > 0] - 1] = gaps[slots > 0] % _FILLER
    text = "\n".join(["", *(spellings[number] for number in order.tolist()), ""])
    return {
        "spellings": np.frombuffer(text.encode(), np.uint8),  # each between two line feeds, in the order of words
        "word_hash": hashes[order],  # of each word, folded; ascending, so spellings of one word are neighbours
        "word_first": node[first],  # each word's first posting
        "word_gaps": np.append(ends[first], np.int32(len(coded))),  # where each word's run of `gaps` starts
        "gaps": coded,  # from one posting to the next, word after word
        "schema_word": (schema >> 32).astype(np.int32),  # (word, label path) pairs of frequent words, ascending
        "schema_path": schema.astype(path.dtype),
    }, node


class Postings:
    """Reads the columns that `encode` builds. A word is a spelling, known by its number."""

    def __init__(self, column: Callable[[str], Array]) -> None:
        self._column = column

    @cached_property
    def _text(self) -> bytes:
        return self._column("spellings").tobytes()

    @cached_property
    def _line_feeds(self) -> Array:
        return _line_feeds(self._text)

    @cached_property
    def _folded(self) -> tuple[bytes, Array]:
        text = fold(self._text.decode()).encode()
        return text, _line_feeds(text)

    def spelling(self, word: int) -> str:
        return self._text[self._line_feeds.item(word) + 1 : self._line_feeds.item(word + 1)].decode()

    def vocabulary(self) -> list[str]:
        """Return every word, folded: once for each spelling."""
        return self._folded[0].decode().split()

    def find(self, folded: str, prefix: bool = False) -> list[int]:
        """Return the spellings of a folded word or, with `prefix`, of all the words that begin so."""
        if prefix:
            return _lines_with(*self._folded, f"\n{folded}")
        hashes, wanted = self._column("word_hash"), word_hash(folded)
        word, found = int(hashes.searchsorted(np.uint32(wanted))), []
        while word < len(hashes) and hashes.item(word) == wanted:
            if fold(self.spelling(word)) == folded:
                found.append(word)
            word += 1
        return found

    def containing(self, letters: str) -> list[int]:
        """Return the words whose spelling has these very letters somewhere."""
        return _lines_with(self._text, self._line_feeds, letters)

    def size(self, words: list[int]) -> int:
        """Return about how many postings the words have."""
        starts = self._column("word_gaps")
        return sum(starts.item(word + 1) - starts.item(word) + 1 for word in words)

    def nodes(self, words: list[int]) -> Nodes:
        """Return the nodes whose own text has one of the words."""
        return merged([self._nodes_of(word) for word in words]) if len(words) < 8 else self._nodes_of_many(words)

    def _nodes_of(self, word: int) -> Nodes:
        starts = self._column("word_gaps")
        gaps, first = self._column("gaps")[starts.item(word) : starts.item(word + 1)], self._column("word_first")
        if not len(gaps):
            return first[word : word + 1]
        nodes = np.empty(len(gaps) + 1, np.int32)
        nodes[0], nodes[1:] = first.item(word), gaps
        real = nodes != _FILLER
        real[0] = True
        found: Nodes = np.add.accumulate(nodes, out=nodes)[real]
        return found

    def _nodes_of_many(self, words: list[int]) -> Nodes:
        numbers, starts = np.array(words), self._column("word_gaps")
        counts = starts[numbers + 1] - starts[numbers]
        first, gaps = (
            self._column("word_first")[numbers],
            self._column("gaps").take(ranges(starts[numbers], counts)),
        )
        totals = np.append(0, np.cumsum(gaps, dtype=np.int64))
        rest = totals[1:] + np.repeat(first - totals[np.cumsum(counts) - counts], counts)
        return distinct(np.append(first, rest[gaps != _FILLER]).astype(np.int32)) if words else NO_NODES

    def paths(self, word: int) -> list[int] | None:
        """Return the label paths that directly contain the word, if it is in the schema index."""
        if self.size([word]) < _FREQUENT:
            return None
        start, end = self._column("schema_word").searchsorted(np.array([word, word + 1], np.int32)).tolist()
        paths: list[int] = self._column("schema_path")[start:end].tolist()
        return paths or None


def _line_feeds(text: bytes) -> Array:
    return np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))


def _lines_with(text: bytes, line_feeds: Array, wanted: str) -> list[int]:
    places = [match.start() for match in re.finditer(re.escape(wanted.encode()), text)]
    lines: list[int] = distinct(line_feeds.searchsorted(np.array(places, np.int64), "right") - 1).tolist()
    return lines
