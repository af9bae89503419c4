"""Finds the words of each node's own text."""

from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from kw2xpath import words
from kw2xpath.arrays import Array, ranges
from kw2xpath.index.build.nodes import Tree
from kw2xpath.index.build.spans import PADDING, intern, slices
from kw2xpath.index.build.tags import Tags
from kw2xpath.schema.structure import TOP

# A token is a run of these bytes. One that is not ASCII is split into its words later, once per distinct token.
_TOKEN_BYTES = bytes(byte > 127 or words.is_letter(chr(byte)) for byte in range(256))
_AMPERSAND, _HASH = b"&#"
_WINDOW = 1 << 20
_MAX_TOKENS = 6_000_000
_MAX_DISTINCT_TOKENS = 600_000


class TooDenseError(Exception):
    """The text has more words than one segment may hold in memory."""


@dataclass
class Pieces:
    """Pieces of own text in a buffer, in ascending order. A byte that is in no token precedes and follows each."""

    buffer: bytes
    start: Array
    end: Array
    node: Array


@dataclass
class Occurrences:
    spellings: list[str]
    word: Array  # for each occurrence of a word, its place in `spellings`
    node: Array  # and the node whose own text has it
    characters: str  # those of the text that are not ASCII


def pieces(xml: bytes, tags: Tags, tree: Tree, inline: Array) -> list[Pieces]:
    """Return the text nodes and the attribute values. `inline` marks the paths whose text joins that around them."""
    real = tree.value_node != TOP
    values = Pieces(xml, tags.value_start[real], tags.value_end[real], tree.value_node[real])
    filled = np.flatnonzero(tags.end[:-1] < tags.start[1:])
    texts = Pieces(xml, tags.end.take(filled), tags.start.take(filled + 1), tree.gap_node.take(filled))
    if inline.any() and len(filled):
        transparent = inline.take(tree.path)
        breaks = np.cumsum(~transparent.take(tree.tag_node)).take(filled)
        texts = _joined(texts, np.append(breaks[1:] != breaks[:-1], True), transparent, tree.parent)
    return [texts, values]


def _joined(texts: Pieces, ends_run: Array, transparent: Array, parent: Array) -> Pieces:
    """Copy each run of text nodes into one piece, which belongs to the nearest element that is not inline."""
    parts = slices(texts.buffer, texts.start, texts.end - texts.start)
    buffer = b" " + b"".join(part + b" " * last for part, last in zip(parts, ends_run.tolist(), strict=True))
    end = np.cumsum(texts.end - texts.start + ends_run, dtype=np.int32)[ends_run]
    host = texts.node[ends_run]
    while (inside := transparent.take(host)).any():
        host = np.where(inside, parent.take(host), host)
    return Pieces(buffer + PADDING, np.append(np.int32(1), end[:-1] + 1), end, host)


def joints(xml: bytes, tags: Tags, tree: Tree) -> tuple[Array, Array]:
    """Find where markup alone parts two letters, which XPath's string value runs together.

    Return the element that owns the first letter, and the two bytes as one number.
    """
    data, is_token = np.frombuffer(xml, np.uint8), np.frombuffer(_TOKEN_BYTES, np.bool_)
    filled = np.flatnonzero(tags.end[:-1] < tags.start[1:])
    left, right = data.take(tags.start.take(filled[:-1] + 1) - 1), data.take(tags.end.take(filled[1:]))
    joint = is_token.take(left) & is_token.take(right)
    return tree.gap_node.take(filled[:-1][joint]), left[joint].astype(np.uint16) << 8 | right[joint]


def occurrences(all_pieces: list[Pieces], bounded: bool) -> Occurrences:
    """Find every word. If `bounded`, give up where there are too many for one segment."""
    tokens: dict[bytes, int] = {}
    numbers, nodes = [np.empty(0, np.int32)], [np.empty(0, np.int32)]
    for each in all_pieces:
        if len(each.start):
            local, node, distinct = _tokens(each, bounded)
            known = np.array([tokens.setdefault(token, len(tokens)) for token in distinct], np.int32)
            numbers.append(known.take(local))
            nodes.append(node)
    return _split(
        b"\n".join(tokens).decode().split("\n") if tokens else [],
        np.concatenate(numbers),
        np.concatenate(nodes),
    )


def _tokens(text: Pieces, bounded: bool) -> tuple[Array, Array, list[bytes]]:
    """Return each token's number and node, and the distinct tokens. It goes by windows that fit the CPU's cache."""
    numbers, nodes, starts, lengths = [], [], [], []
    known = total = 0
    cuts = np.unique(np.append(text.start.searchsorted(np.arange(0, len(text.buffer), _WINDOW)), len(text.start)))
    for first, last in pairwise(cuts.tolist()):
        start, length, node = _window(text.buffer, text.start[first:last], text.end[first:last], text.node[first:last])
        local, examples = intern(text.buffer, start, length)
        numbers.append(local + np.int32(known))
        nodes.append(node)
        starts.append(start.take(examples).astype(np.int32))
        lengths.append(length.take(examples).astype(np.int32))
        known, total = known + len(examples), total + len(local)
        if bounded and (total > _MAX_TOKENS or known > 4 * _MAX_DISTINCT_TOKENS):
            raise TooDenseError
    start, length = np.concatenate(starts), np.concatenate(lengths)
    overall, examples = intern(text.buffer, start, length)
    if bounded and len(examples) > _MAX_DISTINCT_TOKENS:
        raise TooDenseError
    distinct = slices(text.buffer, start[examples], length[examples])
    return overall.take(np.concatenate(numbers)), np.concatenate(nodes), distinct


def _window(buffer: bytes, piece_start: Array, piece_end: Array, node: Array) -> tuple[Array, Array, Array]:
    """Return the start, length and node of the tokens of some consecutive pieces."""
    offset = int(piece_start[0]) - 1
    window = buffer[offset : piece_end[-1] + 1]
    in_token = np.frombuffer(window.translate(_TOKEN_BYTES), np.bool_)
    edges = np.flatnonzero(in_token[1:] != in_token[:-1])
    edges += offset + 1
    starts = edges[::2].astype(np.int32)
    first = starts.searchsorted(piece_start)
    counts = starts.searchsorted(piece_end) - first
    kept = ranges(first, counts) * 2
    start, end, node = edges.take(kept), edges.take(kept + 1), np.repeat(node, counts)
    if b"&" in window:
        data = np.frombuffer(buffer, np.uint8)
        before = data.take(start - 1)
        plain = (before != _AMPERSAND) & ((before != _HASH) | (data.take(start - 2) != _AMPERSAND))
        start, end, node = start[plain], end[plain], node[plain]
    return start, end - start, node


def _split(tokens: list[str], token: Array, node: Array) -> Occurrences:
    """Replace each token by its words, of which one that is not ASCII may have none or many."""
    characters = "".join(sorted(set("".join([text for text in tokens if not text.isascii()]))))
    if not characters:
        return Occurrences(tokens, token, node, "")
    parts = [[text] if text.isascii() else words.spellings(text) for text in tokens]
    numbers: dict[str, int] = {}
    flat = np.array([numbers.setdefault(part, len(numbers)) for part in chain.from_iterable(parts)], np.int32)
    sizes = np.fromiter(map(len, parts), np.int32, len(parts))
    counts = sizes.take(token)
    word = flat.take(ranges((np.cumsum(sizes, dtype=np.int32) - sizes).take(token), counts))
    return Occurrences(list(numbers), word, np.repeat(node, counts), characters)
