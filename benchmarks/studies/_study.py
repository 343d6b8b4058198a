"""What the calibration studies share: seeded runs, true values, and saving a table."""

import argparse
import warnings
from collections.abc import Callable

import numpy as np

import pe_uncertainty as pe

Process = Callable[..., np.ndarray]
GRID = pe.simulate.CALIBRATION_PROCESSES
SETTINGS = [(3, 1, 1000), (4, 1, 4097), (4, 4, 4097), (6, 1, 4097)]  # order, delay, length
LEVEL, ALPHA = 0.9, 0.05
IDEAL = 3.29  # True standard deviations in an ideal 90% interval.


def read_options(description: str, parts: list[str], runs: int = 2000) -> argparse.Namespace:
    """The number of runs, and which of a study's `parts` to repeat."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--runs", type=int, default=runs, help=f"runs per cell (default {runs})")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts, help="keep the others")
    warnings.simplefilter("ignore", pe.UncertaintyWarning)
    return parser.parse_args()


def stream(*key: object) -> np.random.Generator:
    """A generator that depends on `key` alone."""
    return np.random.default_rng(list(repr(key).encode()))


def draw(process: Process, runs: int, n: int, *key: object) -> np.ndarray:
    rng = stream(*key)
    return np.array([process(n, rng=rng) for _ in range(runs)])


def long_run(name: str, process: Process) -> np.ndarray:
    """The run whose plug-in values stand for the truth."""
    return process(8_000_000, rng=stream(name, "truth"))


def true_entropy(name: str, long: np.ndarray, order: int, delay: int) -> float:
    return 1.0 if name == "white" else pe.permutation_entropy(long, order, delay)


def score(low: np.ndarray, high: np.ndarray, truth: float, spread: float) -> dict[str, float]:
    """Coverage, and mean width as a multiple of the ideal."""
    coverage = np.mean((low <= truth) & (truth <= high))
    return {"truth": truth, "coverage": coverage, "width": np.mean(high - low) / (IDEAL * spread)}
