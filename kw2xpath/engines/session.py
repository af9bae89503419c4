"""An outside engine with a document loaded: its scratch folder, its process and its errors."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from kw2xpath.engines.protocol import Engine
from kw2xpath.engines.worker import open_in_worker
from kw2xpath.errors import EngineError, Error

_LONGEST_MESSAGE = 400


class Session:
    """Loads `document` at once. Any failure closes the session, and is reported under the engine's name."""

    def __init__(
        self, engine: Engine, version: str, document: Iterable[bytes], timeout: float | None, isolated: bool
    ) -> None:
        self._name = engine.name
        self._resources = ExitStack()
        self.closed = False
        with self._reporting():
            scratch = self._resources.enter_context(
                tempfile.TemporaryDirectory(prefix="kw2xpath-", ignore_cleanup_errors=True)
            )
            file = Path(scratch, "data.xml")
            with file.open("wb") as stream:
                stream.writelines(document)
            self._select = self._resources.enter_context(
                open_in_worker(engine, file, version, timeout) if isolated else engine.open(file, version)
            )

    def select(self, expressions: Sequence[str]) -> list[str]:
        with self._reporting():
            return [str(value) for value in self._select(expressions)]

    def close(self) -> None:
        self.closed = True
        self._resources.close()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            self.close()
            if isinstance(error, EngineError):
                raise EngineError(f"engine {self._name}: {_one_line(error.cause)}", error.remedy) from error
            if isinstance(error, Error) or not isinstance(error, Exception):
                raise
            message = _one_line(str(error) or type(error).__name__)
            raise EngineError(f"engine {self._name} failed: {message}", "try another --engine") from error


def _one_line(message: str) -> str:
    """Engines quote whole expressions and print stack traces. The cause is near one end or the other."""
    line = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", message).strip()
    half = _LONGEST_MESSAGE // 2
    return line if len(line) <= _LONGEST_MESSAGE else f"{line[:half]} ... {line[-half:]}"
