"""The library: a search from start to end, and the objects that it gives back."""
