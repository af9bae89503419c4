"""From plain XML to segments, with NumPy doing the work of each byte, tag and word."""
