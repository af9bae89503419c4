"""Load the HTTP API with 20 clients at once on loopback, on the NASA data, beside a route that does nothing.

Needs the 'web' extra and ../shared. Run: python -m benchmarks.web [REQUESTS]
"""

import json
import multiprocessing
import socket
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from itertools import cycle, islice
from pathlib import Path
from urllib.parse import urlencode

SHARED = Path(__file__).resolve().parents[2] / "shared"
SOURCE = "nasa/nasa.xml.gz"
CLIENTS = 20
REQUESTS = 330  # for each route
PATIENCE = 60  # seconds


def serve(listener):
    import uvicorn

    from kw2xpath import create_app

    app = create_app(SHARED / "data" / SOURCE)

    @app.get("/empty")
    async def empty():
        return {}

    uvicorn.Server(uvicorn.Config(app, log_level="error")).run([listener])


def routes():
    """Return the addresses that each row of the table asks for in turn."""
    cases = map(json.loads, (SHARED / "cases/answers.jsonl").read_text("utf-8").splitlines())
    queries = [case["query"] for case in cases if case["source"] == SOURCE]

    def search(**options):
        return [f"/api/search?{urlencode({'q': query, **options})}" for query in queries]

    return {
        "an empty route": ["/empty"],
        "`complete`, three letters": [f"/api/complete?{urlencode({'q': query[:3]})}" for query in queries],
        "`search`": search(),
        "`search`, portable style": search(style="portable"),
        "`search`, as the page gets results": search(best=1, readings=1, explain=1, layout="excerpt", style="paper"),
    }


def client(port, addresses):
    """Ask for one address after another on one connection. Return the seconds and the status of each."""
    outcomes = []
    with closing(HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as connection:
        for address in addresses:
            start = time.perf_counter()
            connection.request("GET", address)
            response = connection.getresponse()
            response.read()
            outcomes.append((time.perf_counter() - start, response.status))
    return outcomes


def measure(port, addresses, requests):
    """Return the cells of a row, and the number of errors."""
    client(port, addresses)  # warms the caches
    alone = statistics.median(seconds for seconds, _ in client(port, islice(cycle(addresses), 33)))
    work = list(islice(cycle(addresses), requests))
    start = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as pool:
        shares = pool.map(lambda number: client(port, work[number::CLIENTS]), range(CLIENTS))
        outcomes = [outcome for share in shares for outcome in share]
    rate = len(outcomes) / (time.perf_counter() - start)
    centiles = statistics.quantiles((seconds for seconds, _ in outcomes), n=100, method="inclusive")
    errors = sum(status != 200 for _, status in outcomes)
    times = (f"{seconds * 1000:,.1f} ms" for seconds in (centiles[49], centiles[98], alone))
    return [f"{rate:,.0f}", *times, str(errors)], errors


def main(requests=REQUESTS):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port = listener.getsockname()[1]
        server = multiprocessing.Process(target=serve, args=(listener,))
        server.start()
    failed = 0
    try:
        print("| route | requests/s | p50 | p99 | p50, one client | errors |")
        print("|---" + "|--:" * 5 + "|")
        for title, addresses in routes().items():
            cells, errors = measure(port, addresses, requests)
            failed += errors
            print(f"| {title} | {' | '.join(cells)} |", flush=True)
    finally:
        server.terminate()
        server.join()
    sys.exit(f"{failed} requests failed" if failed else 0)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
