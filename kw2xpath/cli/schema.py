"""`kw2xpath schema`"""

from functools import partial
from typing import Any

import click

from kw2xpath.answer.notices import Warnings
from kw2xpath.answer.options import Options
from kw2xpath.cli import console, options
from kw2xpath.output.terminal import to_json
from kw2xpath.output.tree import draw_grammar, draw_guide, grammar_to_dict, guide_to_dict


@click.command()
@click.argument("sources", metavar="[SOURCE]...", nargs=-1, type=click.Path(readable=False))
@options.json_option
@options.schema_options
@options.reading_options
def schema(sources: tuple[str, ...], as_json: bool, **flags: Any) -> int:
    """Draw the structure of the data, with counts and entities.

    With --schema and no SOURCE, draw what the DTD or the XSD allows.

    \b
    Examples:
      kw2xpath schema bib.xml
      kw2xpath schema --schema bib.dtd
    """
    if sources:
        index, searching = options.open_index(sources, flags)
        guide = index._guide(Options(**searching), Warnings().add)
        lines, to_dict = draw_guide(guide, console.painter()), partial(guide_to_dict, guide)
    else:
        from kw2xpath.answer.unseen import schema_alone

        grammar = schema_alone(flags, Warnings().add)
        lines, to_dict = draw_grammar(grammar, console.painter()), partial(grammar_to_dict, grammar)
    if as_json:
        console.emit([to_json(to_dict()), "\n"])
    else:
        console.show(lines)
    return console.FOUND
