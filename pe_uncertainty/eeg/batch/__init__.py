"""Many files: their names, their features, and the cache of their results."""
