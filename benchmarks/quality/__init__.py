"""How well each method finds the records that were meant."""
