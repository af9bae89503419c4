"""Every place where the keywords meet votes for the records around it. Records of one kind pool their votes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from operator import eq

from kw2xpath.names import Name
from kw2xpath.ranking.evidence import Evidence
from kw2xpath.ranking.records import Records
from kw2xpath.schema.structure import ancestors, label_path

_MOST_VOTERS = 200  # label paths
_MOST_READ = 8  # label paths, for their values
_MOST_KINDS = 10
_WHOLE_VALUE = 4  # what a match weighs that says nothing but the query
_ALIKE = 0.55  # from this likeness on, elements at one depth are one kind of record
_CHANCE = 0.2  # what a match weighs that is surely chance
_KIN = 0.1  # a record joins its kind if its best match gives it this much of what the leader's gives


@dataclass
class Kind:
    """Label paths that hold one kind of record, the leading one first."""

    paths: list[int] = field(default_factory=list)
    votes: float = 0


class Vote:
    def __init__(self, evidence: Evidence, matches: Mapping[int, int], whole: Callable[[int], float]) -> None:
        """`matches` has the number of SLCAs on each path, and `whole` tells what part of them say only the query."""
        self._evidence, self._guide = evidence, evidence.guide
        self._steps = cache(partial(label_path, evidence.guide))
        self.matches = matches
        self._votes: dict[int, dict[int, float]] = {}  # for each record's path, by the path of the matches
        weights, records = evidence.weights(matches), Records(evidence)
        values = [match for match in self._heaviest_first(weights) if evidence.shapes.is_value(match)]
        for match in values[:_MOST_READ] if len(matches) > 1 else ():
            weights[match] *= 1 + (_WHOLE_VALUE - 1) * whole(match)
        shares = {match: records.meant(match) for match in self._heaviest_first(weights)[:_MOST_VOTERS]}
        inner = self._met_within(shares)
        for match in shares:
            weight = weights[match] * _CHANCE ** inner.get(match, 0)
            for record, share in shares[match].items():
                self._votes.setdefault(record, {})[match] = weight * share
        self.beneath: dict[int, set[int]] = {}  # the paths of the matches on or beneath each path
        for match in matches:
            for path in (match, *ancestors(self._guide, match)):
                self.beneath.setdefault(path, set()).add(match)

    def _met_within(self, shares: Mapping[int, Mapping[int, float]]) -> dict[int, float]:
        """Tell, for the paths of matches, how surely the words also meet in one record beneath, from 0 to 1.

        This is structural consistency as evidence: where one paper has them all, a conference has them by chance.
        """
        evidence, inner = self._evidence, dict[int, float]()
        for match, meant in shares.items():
            within, total = 0.0, sum(meant.values())
            for path in (match, *ancestors(self._guide, match)):
                if path in shares and evidence.values(path) > 1:
                    inner[path] = max(inner.get(path, 0), within / total)
                if not evidence.shapes.is_text(path):
                    within += meant.get(path, 0)
        return inner

    def voters(self, record: int) -> list[int]:
        """Return the paths whose matches speak for the record, the loudest first."""
        return self._heaviest_first(self._votes[record])

    def kinds(self) -> list[Kind]:
        """Return the kinds of record with the most votes, best first."""
        totals = {path: sum(votes.values()) for path, votes in self._votes.items()}
        kinds: list[Kind] = []
        for path in self._heaviest_first(totals):
            kind = next((kind for kind in kinds if self._is_kin(path, kind.paths[0])), None)
            if kind is None and len(kinds) < _MOST_KINDS:
                kinds.append(kind := Kind())
            if kind is not None:
                kind.paths.append(path)
                kind.votes += totals[path]
        return sorted(kinds, key=lambda kind: -kind.votes)

    def _is_kin(self, path: int, leader: int) -> bool:
        """Records are of one kind if they have one name, or if they stand at one depth and match alike.

        Those of two names must also look alike, or both be asked for.
        """
        evidence, steps, leading = self._evidence, self._steps(path), self._steps(leader)
        if steps[-1] == leading[-1]:
            is_nested = all(map(eq, steps, leading))
            if not is_nested and (evidence.naming(path) or evidence.shapes.is_prose(leader)):
                return True
        elif (
            len(steps) != len(leading)
            or evidence.asks_for(path) != evidence.asks_for(leader)
            or self._matched_in(path).isdisjoint(self._matched_in(leader))
            or (not evidence.asks_for(path) and evidence.shapes.likeness(path, leader) < _ALIKE)
        ):
            return False
        return self._strength(path) >= _KIN * self._strength(leader)

    def _matched_in(self, record: int) -> set[Name | None]:
        """Return the names of the record's matches, with None for the record itself."""
        return {None if match == record else self._guide.name(match) for match in self._votes[record]}

    def _strength(self, record: int) -> float:
        """Return the most that a single match gives the record."""
        return max(votes / self.matches[match] for match, votes in self._votes[record].items())

    def _heaviest_first(self, weights: Mapping[int, float]) -> list[int]:
        """Ties go by the paths' names, since their numbers depend on how the data was cut."""
        return sorted(weights, key=lambda path: (-weights[path], self._steps(path)))
