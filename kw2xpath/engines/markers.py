"""The processing instructions by which an outside engine tells which nodes it selected.

XPath has no cheap way to ask for a node's number, and a command can only print. So each element of the
engine's document starts with a marker for itself and for each of its attributes, and one more step takes an
expression from its nodes to their markers. Markers are not data, and at that place they split no text.
"""

import re

_VALUE = re.compile(r"@(\d+|ready)@")

READY = "@ready@"
"""The value of the marker before the root. Asking for it too tells an empty answer from a failure."""

READY_MARKER = f"<?kwx {READY}?>".encode()
READY_XPATH = "/processing-instruction('kwx')"


def marker(path: int, node: int) -> bytes:
    """Write the marker of a node, given its number and that of its label path."""
    return b"<?kwx-%d @%d@?>" % (path, node)


def marker_step(path: int) -> str:
    """Write the step from an element to its marker, or to that of its attribute, on a label path."""
    return f"processing-instruction('kwx-{path}')[1]"


def printed_values(output: str) -> list[str]:
    """Pick the markers' values out of what a program printed, whether as XML, JSON or bare text."""
    return [match[0] for match in _VALUE.finditer(output)]


def node_number(value: str) -> int:
    """Read a marker's value. Raises ValueError for any other."""
    match = _VALUE.fullmatch(value)
    if match is None:
        raise ValueError(value)
    return int(match[1])
