"""`kw2xpath schema`"""

from typing import Any

import click

from kw2xpath.answer.notices import Warnings
from kw2xpath.answer.options import Options
from kw2xpath.cli import console, options
from kw2xpath.output.terminal import to_json
from kw2xpath.output.tree import draw_guide, guide_to_dict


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
    if not sources:
        raise click.UsageError("give a SOURCE or --schema FILE")
    index, searching = options.open_index(sources, flags)
    guide = index._guide(Options(**searching), Warnings().add)
    if as_json:
        console.emit([to_json(guide_to_dict(guide)), "\n"])
    else:
        console.show(draw_guide(guide, console.painter()))
    return console.FOUND
