"""Ordinal patterns and their measures, from samples to sums in blocks."""
