"""The index: immutable segments of flat arrays, and the corpus that they make up."""
