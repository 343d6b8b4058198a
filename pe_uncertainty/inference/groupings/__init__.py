"""The groupings: which windows belong to one estimate, and what its blocks are."""
