"""Seeded auction sites of any size: items for sale, people, and auctions with their bids."""

import random
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, count
from pathlib import Path

_REGIONS = ("north", "east", "south", "west")
_SYLLABLES = [onset + vowel for onset in "b d f g k l m n p r s t v z br st tr".split() for vowel in "aeiou"]
_BYTES_PER_LOT = 2000  # an item, its seller and its auction
_LOTS_PER_SITE = 1_000_001  # ids are the site's number times this, plus the lot's


@cache
def _language() -> tuple[list[str], list[str]]:
    """Return 30,000 made-up words, and sentences in which they follow Zipf's law."""
    rng = random.Random(0)
    words = list(dict.fromkeys("".join(rng.choices(_SYLLABLES, k=rng.randint(2, 4))) for _ in range(40_000)))[:30_000]
    weights = list(accumulate(1 / rank for rank in range(1, len(words) + 1)))
    return words, [" ".join(rng.choices(words, cum_weights=weights, k=rng.randint(6, 30))) for _ in range(100_000)]


def lots_in(size: int) -> int:
    return max(size // _BYTES_PER_LOT, 1)


def bids_on(lot: int) -> int:
    return lot % 5


def site(number: int, size: int) -> Iterator[str]:
    """Yield the text of one site of about `size` bytes."""
    rng = random.Random(number)
    first = number * _LOTS_PER_SITE
    lots = range(first, first + lots_in(size))
    yield "<site>\n<regions>\n"
    for place, region in enumerate(_REGIONS):
        yield f"<{region}>\n"
        yield from (_item(rng, lot) for lot in lots[place :: len(_REGIONS)])
        yield f"</{region}>\n"
    yield "</regions>\n<people>\n"
    yield from (_person(rng, lot) for lot in lots)
    yield "</people>\n<auctions>\n"
    yield from (_auction(rng, lot, lots) for lot in lots)
    yield "</auctions>\n</site>\n"


def write_sites(folder: Path, sites: int, size: int) -> list[Path]:
    """Write one file for each site, unless it is there, and return the paths."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"site{number:06}.xml" for number in range(sites)]
    for number, path in enumerate(paths):
        if not path.exists():
            with open(draft := path.with_suffix(".part"), "w", encoding="utf-8", newline="\n") as file:
                file.writelines(site(number, size))
            draft.replace(path)
    return paths


def _item(rng: random.Random, lot: int) -> str:
    words, sentences = _language()
    kind, maker, stress = rng.choices(words, k=3)
    lead, more, first, second, terms = rng.choices(sentences, k=5)
    return (
        f'<item id="item{lot}">\n<title>{maker.title()} {kind}</title>\n<quantity>{lot % 7 + 1}</quantity>\n'
        f"<description>\n<text>{lead} <keyword>{stress}</keyword> {more}.</text>\n"
        f"<list>\n<entry>{first}.</entry>\n<entry>{second}.</entry>\n</list>\n</description>\n"
        f'<shipping>{terms}.</shipping>\n<category ref="category{rng.getrandbits(9)}"/>\n</item>\n'
    )


def _person(rng: random.Random, lot: int) -> str:
    words, sentences = _language()
    given, family, street, city = rng.choices(words, k=4)
    return (
        f'<person id="person{lot}">\n<name>{given.title()} {family.title()}</name>\n'
        f"<email>{given}@{family}.example</email>\n"
        f"<address>\n<street>{rng.getrandbits(7)} {street.title()} Road</street>\n<city>{city.title()}</city>\n"
        f"</address>\n<profile>{rng.choice(sentences)}.</profile>\n</person>\n"
    )


def _auction(rng: random.Random, lot: int, lots: range) -> str:
    note, more, terms = rng.choices(_language()[1], k=3)
    bids = "".join(
        f'<bid by="person{bidder}"><date>20{bidder % 25:02}-{bidder % 12 + 1:02}</date>'
        f"<amount>{amount}.50</amount></bid>\n"
        for bidder, amount in zip(rng.choices(lots, k=bids_on(lot)), count(rng.getrandbits(8), 5))
    )
    return (
        f'<auction item="item{lot}" seller="person{lot}">\n{bids}'
        f"<note>{note}. {more}.</note>\n<terms>{terms}.</terms>\n</auction>\n"
    )
