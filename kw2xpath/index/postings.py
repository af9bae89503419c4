"""The vocabulary, the instance index and the schema index of one segment: how they are laid out, and read."""

import re
from collections.abc import Callable
from functools import cached_property
from zlib import crc32

import numpy as np

from kw2xpath.arrays import NO_NODES, Array, Nodes, distinct, merged, ranges, run_starts
from kw2xpath.words import fold

_FILLER = 0xFFFF  # a gap that only adds to the next one
_AT_ONCE = 1 << 16
_FREQUENT = 512  # a word with fewer postings is not in the schema index: its paths are read off them


def word_hash(folded: str) -> int:
    return crc32(folded.encode())


def encode(spellings: list[str], batches: list[tuple[Array, Array]], path: Array) -> tuple[dict[str, Array], Nodes]:
    """Build the columns from batches of (word, node), which it uses up. Also return the node of every posting."""
    folded = fold("\n".join(spellings)).encode().split(b"\n")
    hashes = np.fromiter(map(crc32, folded), np.uint32, len(spellings))
    order = np.argsort(hashes, kind="stable")
    node, first = _inverted(batches, order)
    text = "\n".join(["", *np.array(spellings, object).take(order).tolist(), ""])
    return {
        "spellings": np.frombuffer(text.encode(), np.uint8),  # each between two line feeds, in the order of words
        "word_hash": hashes[order],  # of each word, folded; ascending, so spellings of one word are neighbours
        "word_first": node[first],  # each word's first posting
        **_gap_columns(node, first),
        **_schema_columns(node, first, path),
    }, node


def _inverted(batches: list[tuple[Array, Array]], order: Array) -> tuple[Array, Array]:
    """Return the postings of the words in that order, one list after another, and where each list starts."""
    rank = np.empty(len(order), np.int32)
    rank[order] = np.arange(len(order))
    word = np.concatenate([NO_NODES, *(rank.take(word) for word, _ in batches)])
    node = np.concatenate([NO_NODES, *(node for _, node in batches)])
    batches.clear()
    # Nodes come nearly in order, so a radix sort on 16 bits of the word leaves little to do for a merge sort.
    pairs = np.argsort((word >> (len(order) >> 16).bit_length()).astype(np.uint16), kind="stable")
    for start in range(0, len(pairs), _AT_ONCE):
        places = pairs[start : start + _AT_ONCE]
        places[:] = word.take(places).astype(np.int64) << 32 | node.take(places)
    del word, node
    pairs.sort(kind="stable")
    pairs = pairs[run_starts(pairs)]
    return pairs.astype(np.int32), pairs.searchsorted(np.arange(len(order)) << 32)


def _gap_columns(node: Array, first: Array) -> dict[str, Array]:
    gaps = np.delete(np.diff(node), first[1:] - 1)
    starts = np.append(first - np.arange(len(first)), len(gaps))
    wide = np.flatnonzero(gaps >= _FILLER)
    fillers, gaps[wide] = np.divmod(gaps[wide], _FILLER)
    before = np.repeat(wide, fillers)
    return {
        "word_gaps": (starts + before.searchsorted(starts)).astype(np.int32),  # where each word's run of `gaps` starts
        "gaps": np.insert(gaps.astype(np.uint16), before, _FILLER),  # from one posting to the next, word after word
    }


def _schema_columns(node: Array, first: Array, path: Array) -> dict[str, Array]:
    """The (word, label path) pairs of frequent words, ascending."""
    bounds = np.append(first, len(node))
    frequent = np.flatnonzero(np.diff(bounds) >= _FREQUENT)
    paths = [np.bincount(path.take(node[bounds[word] : bounds[word + 1]])).nonzero()[0] for word in frequent]
    return {
        "schema_word": np.repeat(frequent, [len(each) for each in paths]).astype(np.int32),
        "schema_path": np.concatenate([NO_NODES, *paths]).astype(path.dtype),
    }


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
