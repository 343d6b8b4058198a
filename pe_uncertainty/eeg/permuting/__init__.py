"""Permutation tests over the channels of subjects, or of blocks of time."""
