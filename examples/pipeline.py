"""Find the XPath once, on a sample. From then on lxml alone runs it, on documents that arrive later."""

from pathlib import Path

from lxml import etree

import kw2xpath

found = kw2xpath.translate("xml levy", Path(__file__).with_name("bib.xml"), style="portable", prefixes=True)
select = etree.XPath(found.xpath, namespaces=found.namespaces)

tomorrow = etree.fromstring("""
<bib><conf>
  <paper><title>Compressing xml</title><author>N. LÉVY</author></paper>
  <paper><title>Compressing XML Again</title><author>Levyson</author></paper>
</conf></bib>""")
for paper in select(tomorrow):
    print(paper.findtext("title"))
