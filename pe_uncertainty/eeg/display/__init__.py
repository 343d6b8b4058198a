"""Scalp maps and curves of results."""
