"""Our own evaluator, the paper's Algorithm 4: it answers a round of selections in one pass over the postings."""

from kw2xpath.engines.native.evaluator import NativeEvaluator
from kw2xpath.engines.native.values import UnsureError

__all__ = ["NativeEvaluator", "UnsureError"]
