"""Precision and recall of our readings, of structural consistency and of the paper's rivals.

python -m benchmarks.quality [shared] [tuning] [held-out]
"""

import gc
import sys
from statistics import mean

import kw2xpath
from benchmarks.concise import parse
from benchmarks.quality.intents import SETS, by_source
from benchmarks.quality.scores import BEST, our_scores, rival_scores
from benchmarks.quality.tree import Tree


def report(name):
    rows, misses, absent = [], [], 0
    for files, intents in by_source(name):
        if not files:
            absent += len(intents)
            continue
        tree, index = Tree([parse(file).getroot() for file in files]), kw2xpath.Index.build(files)
        for intent in intents:
            rows.append(our_scores(tree, index, intent) | rival_scores(tree, intent))
            if not rows[-1][BEST].exact:
                misses.append(f"{intent['query']} (F1 {rows[-1][BEST].f1:.2f})")
    print(f"{name}: {len(rows)} intents; {absent} more were left out, since their files are not on this machine\n")
    print("| method | precision | recall | F1 | exact |\n|---|---|---|---|---|")
    for method in rows[0]:
        precision, recall, f1, exact = map(mean, zip(*(row[method] for row in rows), strict=True))
        print(f"| {method} | {precision:.2f} | {recall:.2f} | {f1:.2f} | {exact:.0%} |")
    print(f"\nThe best reading is not the one meant for: {'; '.join(misses) or 'none'}\n", flush=True)


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - SETS.keys():
        sys.exit(f"there is no set '{min(unknown)}'; the sets are {', '.join(SETS)}")
    gc.set_threshold(1_000_000)  # the trees are millions of small lists
    for name in sys.argv[1:] or SETS:
        report(name)
