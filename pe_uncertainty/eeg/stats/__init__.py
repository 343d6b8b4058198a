"""Estimates and tests over the channels, frames and trials of a recording."""
