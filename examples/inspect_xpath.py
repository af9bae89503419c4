"""See which XPath a query stands for, what else it may mean, and why."""

from pathlib import Path

import kw2xpath

answer = kw2xpath.search("xml levy", Path(__file__).with_name("bib.xml"))
for group in answer.groups:
    print(f"{group.count} at {group.xpath}")
for row in answer.explain()["set_aside"]:
    print(f"{row['count']} set aside at {row['path']}")
for reading in answer.readings:
    print(f"reading {reading.number}: {reading.description}\n  {reading.xpath}")
