"""From terms to the label paths that answer them: the paper's Algorithm 2, feedback and return strategies."""
