"""Intervals, posteriors and tests for the measures of ordinal patterns."""
