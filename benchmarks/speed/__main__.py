"""Prints a Markdown table of the ratios, and with --chart draws the main ones."""

import argparse
import compileall
import logging
import tempfile
from pathlib import Path

import kw2xpath
from benchmarks.speed.data import SOURCES, prepare
from benchmarks.speed.measure import measure
from benchmarks.tables import print_table

CHARTED = {
    "BaseX / ours, warm": "BaseX, warm query",
    "lxml / ours, warm": "lxml, warm query",
    "Indexed Lookup Eager / ours": "Indexed Lookup Eager",
    "vectorised SLCA / ours": "vectorised SLCA",
    "one at a time / simultaneous": "one XPath at a time",
    "BaseX / ours, command": "BaseX, whole command",
}


def draw(results, file):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 3.4), layout="constrained")
    axes = figure.subplots()
    for (name, figures), marker in zip(results.items(), "osD^", strict=False):
        axes.scatter([figures[row] for row in CHARTED], list(CHARTED.values()), label=name, marker=marker)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set(xscale="log", xlabel="the peer's time / kw2xpath's time (right of the line, kw2xpath is faster)")
    axes.xaxis.set_major_formatter("{x:g}×")
    axes.invert_yaxis()
    axes.grid(axis="y", alpha=0.3)
    axes.legend(frameon=False, loc="lower right")
    figure.savefig(file, dpi=110)


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("data", nargs="*", help=f"any of {', '.join(SOURCES)}; by default all")
    parser.add_argument("--chart", metavar="FILE")
    arguments = parser.parse_args()
    logging.getLogger("kw2xpath").setLevel(logging.ERROR)
    compileall.compile_dir(Path(kw2xpath.__file__).parent, quiet=1)  # as an install does
    results = {}
    for name in arguments.data or SOURCES:
        with tempfile.TemporaryDirectory() as folder:
            results[name] = measure(prepare(name, Path(folder)), Path(folder))
    print_table(results)
    if arguments.chart:
        draw(results, arguments.chart)


if __name__ == "__main__":
    main()
