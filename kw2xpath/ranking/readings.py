"""Ranks the readings of a query: every place where the keywords meet votes for the records around it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from kw2xpath.query.terms import Term
from kw2xpath.ranking.describing import describe
from kw2xpath.ranking.evidence import Evidence
from kw2xpath.ranking.records import Records
from kw2xpath.resolve.returning import Groups, Results, Returning
from kw2xpath.schema.structure import ancestors
from kw2xpath.selection import Below, Selection, all_of, containing, some_of

_MOST_READINGS = 5
_MOST_MATCH_PATHS = 200  # that vote
_NEGLIGIBLE = 1e-4  # of the best reading's votes
_ALIKE = 0.6  # from this likeness on, sibling elements are one kind of record
_KIN = 0.1  # a record joins its kind if its matches weigh this much of the leader's
_VARIANT = 0.1  # of a reading's votes go to its narrower or wider form


class Ranked(NamedTuple):
    """One reading. `results` is what was asked for, and `groups` what NOT leaves of it."""

    results: Results
    groups: Groups
    description: str
    loose: bool


@dataclass
class _Kind:
    """Label paths that hold one kind of record, the leading one first."""

    paths: list[int] = field(default_factory=list)
    votes: float = 0


def rank(evidence: Evidence, returning: Returning, matches: Mapping[int, int], paper: Results) -> list[Ranked]:
    """Return a few readings, best first. `matches` counts the SLCAs on each path; `paper` is the default answer."""
    return _Ranking(evidence, returning, matches).readings(paper) if matches else []


def same_nodes(one: Groups, other: Groups, returning: Returning) -> bool:
    """Tell whether two answers to the query have the same nodes."""
    if {each.path: size for each, size in one.items()} != {each.path: size for each, size in other.items()}:
        return False
    conditions = {selection.path: selection.condition for selection in other}
    # Nodes that are as many as all that contain the keywords are those.
    both = {
        Selection(path, all_of([condition, conditions[path]])): size
        for (path, condition), size in one.items()
        if len({condition, conditions[path], returning.keywords}) == 3
    }
    return returning.count(list(both)) == list(both.values())


class _Ranking:
    def __init__(self, evidence: Evidence, returning: Returning, matches: Mapping[int, int]) -> None:
        self._evidence, self._returning, self._matches = evidence, returning, matches
        self._guide, self._shapes = evidence.guide, evidence.shapes
        self._votes: dict[int, dict[int, float]] = defaultdict(dict)  # for each record's path, by the match's path
        weights = {path: evidence.weight(path, count) for path, count in matches.items()}
        records = Records(evidence)
        for match in self._heaviest_first(weights)[:_MOST_MATCH_PATHS]:
            for record, chance in records.meant(match).items():
                self._votes[record][match] = weights[match] * chance

    def readings(self, paper: Results) -> list[Ranked]:
        candidates = sorted(self._candidates(), key=lambda candidate: -candidate[0])
        wanted = [results for votes, results in candidates if votes >= _NEGLIGIBLE * candidates[0][0]]
        # One round serves all the readings that ask only for the keywords.
        plain = {path for results in wanted for path in results if results[path] == self._returning.keywords}
        self._groups(dict.fromkeys(sorted(plain), self._returning.keywords))
        readings: list[Ranked] = []
        for results in wanted:
            if len(readings) < _MOST_READINGS:
                readings += self._new(results, readings)
        return [*readings[: _MOST_READINGS - len(last)], *last] if (last := self._new(paper, readings)) else readings

    def _new(self, results: Results, known: list[Ranked]) -> list[Ranked]:
        """Return the reading, unless it is empty or known."""
        groups = self._groups(results)
        if not groups or any(same_nodes(groups, other.groups, self._returning) for other in known):
            return []
        groups = {selection: groups[selection] for selection in self._evidence.best_first(groups)}
        description = describe(self._guide, self._returning.query, groups)
        return [Ranked(results, groups, description, self._is_loose(groups))]

    def _groups(self, results: Results) -> Groups:
        return self._returning.filtered(Selection(*result) for result in results.items())

    def _candidates(self) -> Iterator[tuple[float, Results]]:
        best, *others = kinds = self._kinds()[: 2 * _MOST_READINGS]
        yield from self._members(kinds)
        yield from self._forms(best)
        yield from ((kind.votes, dict.fromkeys(kind.paths, self._returning.keywords)) for kind in others)

    def _kinds(self) -> list[_Kind]:
        totals = {path: sum(votes.values()) for path, votes in self._votes.items()}
        kinds: list[_Kind] = []
        for path in self._heaviest_first(totals):
            kind = next((kind for kind in kinds[: 2 * _MOST_READINGS] if self._is_kin(path, kind.paths[0])), None)
            if kind is None:
                kinds.append(kind := _Kind())
            kind.paths.append(path)
            kind.votes += totals[path]
        return sorted(kinds, key=lambda kind: -kind.votes)

    def _is_kin(self, path: int, leader: int) -> bool:
        guide = self._guide
        alike = guide.name(path) == guide.name(leader) or (
            guide.parent(path) == guide.parent(leader)
            and self._evidence.asks_for(path) == self._evidence.asks_for(leader)
            and self._shapes.likeness(path, leader) >= _ALIKE
        )
        return alike and self._strength(path) >= _KIN * self._strength(leader)

    def _strength(self, record: int) -> float:
        """Return the votes that one match gives the record, on average."""
        votes = self._votes[record]
        return sum(votes.values()) / sum(self._matches[match] for match in votes)

    def _forms(self, kind: _Kind) -> Iterator[tuple[float, Results]]:
        """Yield the records that have the keywords anywhere, and those that have them in their leading field."""
        keywords, name = self._returning.keywords, self._guide.name
        wide: Results = dict.fromkeys(kind.paths, keywords)
        fields = {
            record: [match for match in self._heaviest_first(self._votes[record]) if self._is_field(match, record)]
            for record in kind.paths
        }
        if not (leading := fields[kind.paths[0]]):
            yield kind.votes, wide
            return
        narrow: Results = {
            record: some_of(Below(match, keywords) for match in sorted(same))
            for record, matches in fields.items()
            if (same := [match for match in matches if name(match) == name(leading[0])])
        }
        # Words that fill a short value are one name: not John Doe with Mary Smith, but John Smith.
        one_name = not self._shapes.is_prose(leading[0]) and all(
            self._votes[record].keys() >= set(matches) and all(name(match) == name(leading[0]) for match in matches)
            for record, matches in fields.items()
        )
        one_name = one_name and len(self._evidence.terms) > 1 and narrow.keys() == wide.keys()
        if one_name or same_nodes(self._groups(narrow), self._groups(wide), self._returning):
            wide, narrow = narrow, wide
        yield kind.votes, wide
        yield kind.votes * _VARIANT, narrow

    def _is_field(self, match: int, record: int) -> bool:
        return match != record and self._shapes.is_text(match) and not self._shapes.is_text(record)

    def _members(self, kinds: list[_Kind]) -> Iterator[tuple[float, Results]]:
        """A keyword that names a list asks for its members, which do not contain that keyword themselves."""
        results: Results = {}
        for match in sorted(self._matches):
            naming, member = self._evidence.naming(match), self._shapes.member(match)
            rest: list[Term] = [term for term in self._evidence.terms if term not in naming]
            if naming and rest and member is not None and self._is_plain_list(match, member):
                results[member] = containing(rest)
        if results:
            named = max(self._evidence.asks_for(path) for path in kinds[0].paths)
            yield kinds[0].votes * (_VARIANT if named == 1 else 2), results

    def _is_plain_list(self, path: int, member: int) -> bool:
        shapes = self._shapes
        return shapes.elements(path) == [member] and not shapes.repeats(path) and not shapes.is_text(member)

    def _is_loose(self, groups: Groups) -> bool:
        """Tell whether most of the nodes are there for keywords that merely share a container."""
        paths = {selection.path for selection in groups if Below not in map(type, _reasons(selection))}
        loose = sum(
            count
            for match, count in self._matches.items()
            if not paths.isdisjoint([match, *ancestors(self._guide, match)]) and self._evidence.is_loose(match)
        )
        return 2 * loose > sum(groups.values())

    def _heaviest_first(self, weights: Mapping[int, float]) -> list[int]:
        """Equal weights are ordered by the paths' text, since their numbers depend on the order of the data."""
        return sorted(weights, key=lambda path: (-weights[path], self._guide.text(path)))


def _reasons(selection: Selection) -> Iterable[object]:
    from kw2xpath.selection import walk

    return walk(selection.condition)
