"""Turns away requests that are addressed to another host, and tells browsers to trust nothing but our own files."""

from collections.abc import Iterable

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from kw2xpath.web.replies import problem

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_POLICY = (
    "default-src 'none'",
    *(f"{kind}-src 'self'" for kind in ("script", "style", "img", "connect")),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


class Guard:
    """Without the check of the Host header, any web site could point its own name at this server and read the data."""

    def __init__(self, app: ASGIApp, allow_hosts: Iterable[str]) -> None:
        self._app = app
        self._hosts = {*_LOOPBACK, *map(_without_port, allow_hosts)}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._app
        if scope["type"] == "http":
            host = _without_port(Headers(scope=scope).get("host", ""))
            own_address, _ = scope.get("server") or (None, None)
            if host != own_address and self._hosts.isdisjoint((host, "*")):
                app = problem(400, f"this server does not answer for the host {host!r}", "name it with --allow-host")
        await app(scope, receive, send_with_headers)


def _without_port(host: str) -> str:
    if host.startswith("["):
        return host[1:].partition("]")[0].lower()
    return (host.partition(":")[0] if host.count(":") == 1 else host).lower()
