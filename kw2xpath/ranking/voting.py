"""Every place where the keywords meet votes for the records around it. Records of one kind pool their votes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from kw2xpath.names import Name
from kw2xpath.ranking.evidence import Evidence
from kw2xpath.ranking.records import Records
from kw2xpath.schema.structure import ancestors, label_path

_MOST_VOTERS = 200  # label paths
_MOST_KINDS = 10
_ALIKE = 0.55  # from this likeness on, sibling elements are one kind of record
_KIN = 0.1  # a record joins its kind if each of its matches gives it this much of what the leader's give


@dataclass
class Kind:
    """Label paths that hold one kind of record, the leading one first."""

    paths: list[int] = field(default_factory=list)
    votes: float = 0


class Vote:
    def __init__(self, evidence: Evidence, matches: Mapping[int, int]) -> None:
        """`matches` has the number of SLCAs on each path."""
        self._evidence, self._guide = evidence, evidence.guide
        self.matches = matches
        self._votes: dict[int, dict[int, float]] = {}  # for each record's path, by the path of the matches
        weights, records = evidence.weights(matches), Records(evidence)
        for match in self._heaviest_first(weights)[:_MOST_VOTERS]:
            for record, share in records.meant(match).items():
                self._votes.setdefault(record, {})[match] = weights[match] * share
        self.beneath: dict[int, set[int]] = {}  # the paths of the matches on or beneath each path
        for match in matches:
            for path in (match, *ancestors(self._guide, match)):
                self.beneath.setdefault(path, set()).add(match)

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
        """Records are of one kind if they have one name, or stand side by side, look alike and match alike."""
        guide, evidence = self._guide, self._evidence
        alike = guide.name(path) == guide.name(leader) or (
            guide.parent(path) == guide.parent(leader)
            and evidence.asks_for(path) == evidence.asks_for(leader)
            and evidence.shapes.likeness(path, leader) >= _ALIKE
            and not self._matched_in(path).isdisjoint(self._matched_in(leader))
        )
        return alike and self._strength(path) >= _KIN * self._strength(leader)

    def _matched_in(self, record: int) -> set[Name | None]:
        """Return the names of the record's matches, with None for the record itself."""
        return {None if match == record else self._guide.name(match) for match in self._votes[record]}

    def _strength(self, record: int) -> float:
        votes = self._votes[record]
        return sum(votes.values()) / sum(self.matches[match] for match in votes)

    def _heaviest_first(self, weights: Mapping[int, float]) -> list[int]:
        """Ties go by the paths' names, since their numbers depend on how the data was cut."""
        return sorted(weights, key=lambda path: (-weights[path], label_path(self._guide, path)))
