"""Evaluates the plain tests of concise XPath on one segment, exactly as an XPath engine would, or gives up.

The vocabulary tells where a literal can be, inside words or across markup. The stored text settles the rest.
"""

import re
from itertools import pairwise

import numpy as np

from kw2xpath import markup
from kw2xpath.arrays import Array, Nodes, distinct, merged
from kw2xpath.engines.native.matches import hold
from kw2xpath.index.segment import Segment
from kw2xpath.query.terms import Range, is_number
from kw2xpath.selection import Value
from kw2xpath.words import spellings

_MAX_NODES_READ = 100_000
_MAX_BYTES_READ = 40 << 20
# What some engine reads as a number though another does not.
_NEARLY_A_NUMBER = re.compile(r"\s*(?=\S)[-+]?(?:[\d_.]*(?:e[-+]?\d*)?|inf(?:inity)?)\s*", re.IGNORECASE)


class UnsureError(Exception):
    """The index cannot tell at a fair cost what every engine would answer."""


class ValueTest:
    def __init__(self, segment: Segment, value: Value) -> None:
        self._segment = segment
        self._value = value
        self._verdicts: dict[int, bool] = {}
        self.candidates: Nodes | None = None
        """A node that passes has one of these in its subtree, unless it is inline."""
        self._certain: Nodes | None = None
        if isinstance(value.wanted, str):
            longest = max(spellings(value.wanted), key=len)
            inside_words = segment.postings.nodes(segment.postings.containing(longest))
            self.candidates = merged([inside_words, self._joints(longest)])
            if value == Value(longest):
                self._certain = inside_words[~segment.is_attribute.take(segment.path.take(inside_words))]

    def _joints(self, letters: str) -> Nodes:
        """Return the elements at the end of whose text the letters might run on past markup."""
        pairs = [left << 8 | right for left, right in pairwise(letters.encode())]
        column = self._segment.storage.column
        return distinct(column("joint_node")[np.isin(column("joint_bytes"), pairs)])

    def passes(self, nodes: Nodes) -> Array:
        segment = self._segment
        sure = np.zeros(len(nodes), np.bool_) if self._certain is None else hold(segment, nodes, self._certain)
        possible = np.ones(len(nodes), np.bool_) if self.candidates is None else hold(segment, nodes, self.candidates)
        if segment.outline.inline:
            possible |= np.isin(segment.path.take(nodes), segment.outline.inline)
        if len(doubtful := nodes[possible & ~sure]):
            sizes = segment.storage.column("xml_end").take(doubtful) - segment.storage.column("xml_start").take(
                doubtful
            )
            if len(doubtful) > _MAX_NODES_READ or sizes.sum() > _MAX_BYTES_READ:
                raise UnsureError
            for node in doubtful.tolist():
                if node not in self._verdicts:
                    self._verdicts[node] = self._read(node)
            sure[possible & ~sure] = [self._verdicts[node] for node in doubtful.tolist()]
        return sure

    def _read(self, node: int) -> bool:
        if self._value.per_text_node:
            pieces = markup.MARKUP.split(self._segment.source(node))
            return any(self._test(markup.unescape(piece)) for piece in pieces if piece)
        text = self._segment.string_value(node)
        verdict = self._test(text)
        # A DTD may have a parser collapse the spaces of an attribute.
        if self._segment.name(node).attribute and verdict != self._test(re.sub(" +", " ", text).strip(" ")):
            raise UnsureError
        return verdict

    def _test(self, text: str) -> bool:
        value = self._value
        if isinstance(value.wanted, Range):
            if not is_number(text) and _NEARLY_A_NUMBER.fullmatch(text):
                raise UnsureError
            return value.wanted.admits(text)
        for char in value.breaks or "":
            text = text.replace(char, " ")
        if value.spaced or value.breaks is not None:
            text = markup.normalize_space(text)
        if value.breaks is not None:
            return f" {value.wanted}{'' if value.open_ended else ' '}" in f" {text} "
        return text == value.wanted if value.whole else value.wanted in text
