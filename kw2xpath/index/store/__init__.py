"""The saved index: a folder of immutable files under one manifest. docs/index.md gives the format.

Reading: folder -> catalog -> segments, sieve -> pack.
Writing: building -> plan -> workers -> task -> shelf, and then writer publishes.
"""
