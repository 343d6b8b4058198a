"""The parts of a run over many files."""
