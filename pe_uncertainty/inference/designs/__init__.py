"""From a table with named roles to the model and the test of each effect."""
