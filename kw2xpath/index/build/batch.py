"""Reads some sources and indexes them: the unit of work of one process."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from kw2xpath.errors import SourceError
from kw2xpath.index.build.cutter import SEGMENT_BYTES, Cutter
from kw2xpath.index.corpus import Corpus, summarize
from kw2xpath.index.segment import Origin, Segment
from kw2xpath.reading import ReadOptions, Source, read_documents

T = TypeVar("T")


@dataclass(frozen=True)
class Settings:
    """All that decides what a source's segments hold."""

    reading: ReadOptions = field(default_factory=ReadOptions)
    inline: tuple[str, ...] = ()
    segment_bytes: int = SEGMENT_BYTES


@dataclass
class Batch(Generic[T]):
    segments: list[T]
    several: set[str]  # the files that hold more than one document
    warnings: list[str]
    errors: list[SourceError]


def index_sources(
    sources: Iterable[Source],
    settings: Settings,
    keep: Callable[[Segment], T],
    progress: Callable[[int], None] | None = None,
) -> Batch[T]:
    """Index each document that can be read, and note an error for each that cannot."""
    cutter = Cutter(keep, settings.inline, settings.segment_bytes)
    batch = Batch(cutter.kept, set(), [], cutter.errors)
    for source in sources:
        try:
            for number, document in enumerate(
                read_documents(source, settings.reading, batch.warnings.append, progress), 1
            ):
                if number > 1:
                    batch.several.add(source.name)
                cutter.add(Origin(source.name, document.member, number, document.line), document.chunks)
        except SourceError as error:
            batch.errors.append(error)
    cutter.flush()
    return batch


def in_memory(batch: Batch[Segment]) -> Corpus:
    return Corpus(summarize(lambda: (segment.outline for segment in batch.segments)), batch.segments, batch.several)
