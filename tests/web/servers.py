"""Real servers on loopback."""

import socket
import threading
from contextlib import contextmanager

import pytest

from tests.support import EXAMPLES

BIB = EXAMPLES / "bib.xml"
PATIENCE = 60  # seconds; only a failing test waits so long


@contextmanager
def running(app):
    """Serve an ASGI app on a free port, and yield its address."""
    uvicorn = pytest.importorskip("uvicorn")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none", timeout_graceful_shutdown=5))
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield address
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def client_of(app):
    with (
        running(app) as address,
        pytest.importorskip("httpx").Client(base_url=address, trust_env=False, timeout=PATIENCE) as client,
    ):
        yield client
