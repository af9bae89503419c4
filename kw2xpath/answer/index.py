"""The index as the library offers it."""

import os
from collections.abc import Callable, Iterable
from dataclasses import fields
from typing import IO, Any, Self

from kw2xpath.answer.answer import Answer
from kw2xpath.answer.inquiry import Inquiry
from kw2xpath.answer.notices import Warnings, folded, log
from kw2xpath.answer.options import Options
from kw2xpath.engines import close_engines
from kw2xpath.engines.native import NativeEvaluator
from kw2xpath.errors import SourceError, Warn
from kw2xpath.index.corpus import Corpus
from kw2xpath.reading import ReadOptions, Source, find_sources
from kw2xpath.schema.dataguide import DataGuide

FilePath = str | os.PathLike[str]
Sources = FilePath | IO[bytes] | Iterable[FilePath | IO[bytes]] | Any
"""A file, a folder, a binary file object, an lxml or ElementTree tree, or several of those."""


class Index:
    """Some XML, ready for any number of searches. Make one with `build` or `open`."""

    def __init__(
        self,
        corpus: Corpus,
        sources: list[Source],
        reading: ReadOptions,
        warnings: list[str],
        errors: list[SourceError],
    ) -> None:
        self._corpus = corpus
        self._sources = sources
        self._reading = reading
        self._trees = {source.name: source.tree for source in sources if source.tree is not None}
        self._guides: dict[object, tuple[DataGuide, list[str]]] = {}
        self.warnings = warnings
        self.errors = errors

    @classmethod
    def build(
        cls,
        sources: Sources,
        *,
        encoding: str | None = None,
        recover: bool = False,
        xinclude: bool = False,
        glob: str | Iterable[str] = (),
        allow: FilePath | Iterable[FilePath] = (),
        inline: str | Iterable[str] = (),
        progress: Callable[[int, int], None] | None = None,
    ) -> Self:
        """Read and index the sources. `progress` is told the bytes done and the bytes in all."""
        from kw2xpath.index.build.batch import Settings, in_memory, index_sources

        reading = ReadOptions(encoding, recover, xinclude, _strings(glob), _strings(allow))
        names = {name.strip().rpartition(":")[2] for listed in _strings(inline) for name in listed.split(",")}
        found, errors = find_sources(sources, reading)
        done, total = 0, sum(source.size for source in found)

        def advance(count: int) -> None:
            nonlocal done
            done += count
            if progress:
                progress(done, total)

        batch = index_sources(found, Settings(reading, tuple(sorted(names))), lambda segment: segment, advance)
        errors += batch.errors
        if not batch.segments:
            for error in errors[:-1]:
                log.error("%s", error)
            raise (errors[-1] if errors else SourceError("there is nothing to search", "give a file or a folder"))
        warnings = folded(batch.warnings)
        for warning in warnings:
            log.warning("%s", warning)
        for error in errors:
            log.error("%s", error)
        return cls(in_memory(batch), found, reading, warnings, errors)

    def search(self, query: str, **options: Any) -> Answer:
        """Answer a query. The options are those of `kw2xpath.search` that do not concern reading."""
        chosen = Options(**options)
        warnings = Warnings(self.warnings)
        inquiry = Inquiry(query, chosen, NativeEvaluator(self._corpus), self._guide(chosen, warnings.add), warnings.add)
        return Answer(inquiry, self._trees, warnings, self.errors)

    def close(self) -> None:
        """End the outside engines that were started for this index. Answers stay usable."""
        close_engines(self._corpus)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _files(self) -> list[str]:
        """Return the names of the files that were indexed."""
        return [source.name for source in self._sources if source.path]

    def _guide(self, options: Options, warn: Warn) -> DataGuide:
        """Return the DataGuide+, with the entities of the schema if there is one."""
        guide = self._corpus.guide
        if options.schema is None:
            return guide
        key = options.schema, options.root, options.catalog
        if key not in self._guides:
            from kw2xpath.schema.find import find_schema
            from kw2xpath.schema.fit import fit
            from kw2xpath.schema.load import load_schema

            warnings: list[str] = []
            file, catalog = os.fspath(options.schema), os.fspath(options.catalog) if options.catalog else None
            if file == "auto":
                grammar = find_schema(self._sources[0], self._reading, catalog=catalog, warn=warnings.append)
            else:
                allow = self._reading.allow
                grammar = load_schema(file, root=options.root, catalog=catalog, allow=allow, warn=warnings.append)
            self._guides[key] = guide.with_entities(fit(grammar, guide, warnings.append, guide.prefixes)), warnings
        guide, warnings = self._guides[key]
        for warning in warnings:
            warn(warning)
        return guide


def as_index(sources: Sources, **reading: Any) -> Index:
    """Return the index that the sources are, or else build one of them."""
    return sources if isinstance(sources, Index) else Index.build(sources, **reading)


def search(query: str, sources: Sources, **options: Any) -> Answer:
    """Search XML by keywords.

    `sources` is a file, a folder, a saved index, a binary file object, an lxml or ElementTree tree, or several
    of those. The options are the command's flags, with `returns` for `--return`.
    """
    searching, reading = split_options(options)
    if isinstance(sources, Index):
        return sources.search(query, **searching)
    with as_index(sources, **reading) as index:
        return index.search(query, **searching)


def split_options(options: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Part the options of a search from those of reading, and check the former before any file is read."""
    names = {field.name for field in fields(Options)}
    searching = {name: value for name, value in options.items() if name in names}
    Options(**searching)
    return searching, {name: value for name, value in options.items() if name not in names}


def _strings(one_or_more: FilePath | Iterable[FilePath]) -> tuple[str, ...]:
    many = [one_or_more] if isinstance(one_or_more, str | os.PathLike) else one_or_more
    return tuple(os.fspath(each) for each in many)
