"""Run the same queries on several XPath engines, and see whether they agree and how fast they are."""

from pathlib import Path

import kw2xpath

comparison = kw2xpath.compare(
    ["xml levy", "levy lu"],
    Path(__file__).with_name("bib.xml"),
    engines=["native", "lxml", "elementpath"],  # without this, every engine that is installed
)
for engine in comparison.engines:
    print(f"{engine.name:12}", engine.error or f"{engine.count} results in {engine.seconds * 1000:.1f} ms")
    for difference in engine.differences:
        print(f"  {difference.query}: lacks {difference.missing}, adds {difference.extra}")
print("agree:", comparison.agree)
