"""An answer as HTML, for Jupyter."""

from html import escape

from kw2xpath.answer.answer import Answer
from kw2xpath.answer.results import Result, excerpt
from kw2xpath.output.pretty import Layout
from kw2xpath.output.terminal import counted
from kw2xpath.output.text import nothing_found, place
from kw2xpath.query import keywords

_SHOWN = 5
_WRAPPERS = {"match": "<mark>{}</mark>", "markup": '<span style="opacity:.65">{}</span>'}


def as_html(answer: Answer) -> str:
    if not answer.count:
        return f"<p>{escape(nothing_found(answer))}</p>"
    layout = Layout(list(keywords(answer._inquiry.query.required)))
    groups = (
        f"<details{' open' * (group is answer.groups[0])}>"
        f"<summary><b>{counted(group.count, 'result')}</b> <code>{escape(group.xpath)}</code></summary>"
        f"{''.join(_result(result, layout) for result in group.results(limit=_SHOWN))}"
        f"{f'<p>and {group.count - _SHOWN:,} more</p>' * (group.count > _SHOWN)}</details>"
        for group in answer.groups
    )
    return f"<div>{''.join(groups)}<p><small>The XPath is {escape(answer.xpath_note)}.</small></p></div>"


def _result(result: Result, layout: Layout) -> str:
    lines = (
        "".join(_WRAPPERS.get(role, "{}").format(escape(text)) for text, role in line)
        for line in layout.lines(excerpt(result))
    )
    return f'<p><small>{escape(place(result))}</small></p><pre style="white-space:pre-wrap">{"<br>".join(lines)}</pre>'
