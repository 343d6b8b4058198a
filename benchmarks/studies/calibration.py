"""Coverage, width, size and power of every interval method on the 32 cells of the grid."""

import numpy as np
import pandas as pd
from arch.bootstrap import StationaryBootstrap, optimal_block_length

import pe_uncertainty as pe
from benchmarks.saving import RESULTS, save
from benchmarks.studies._study import (
    ALPHA,
    GRID,
    LEVEL,
    SETTINGS,
    draw,
    long_run,
    read_options,
    score,
    stream,
    true_entropy,
)
from pe_uncertainty.inference.groupings.estimator import make_estimator
from pe_uncertainty.inference.groupings.whole import whole
from pe_uncertainty.inference.methods.estimates import (
    join,
    replicate_difference,
    replicate_estimate,
)
from pe_uncertainty.inference.methods.registry import METHODS

RESAMPLES, ARCH_RESAMPLES = 400, 100


def smoothed(x, weight, delay):
    return x[..., delay:] + weight * x[..., :-delay]


def weight_for(gap, long, order, delay):
    """The smallest smoothing that moves the true entropy by `gap`."""
    long = long[:2_000_000]
    base = pe.permutation_entropy(long, order, delay)

    def enough(weight):
        moved = pe.permutation_entropy(smoothed(long, weight, delay), order, delay)
        return abs(moved - base) >= gap

    high = next((w for w in np.geomspace(0.005, 1, 24) if enough(w)), 1.0)
    low = high / 1.26
    for _ in range(6):
        middle = (low + high) / 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high


def fit(method, x, order, delay, rng):
    """The estimates behind `entropy_interval` and `compare_entropy`, so that each is made once."""
    estimator = make_estimator(method=method, confidence_level=LEVEL, n_resamples=RESAMPLES)
    return whole(estimator.windows(x, order, delay, rng=rng), estimator).estimate


def fit_arch(x, order, delay, rng):
    """arch's stationary bootstrap of the raw series, with its percentile interval."""
    length = max(1, round(optimal_block_length(x[:20].T)["stationary"].median()))
    sampler, parts = StationaryBootstrap(length, x[0], seed=rng), []
    for run, series in enumerate(x):
        if run % 20 == 0:  # Drawing the indices is most of the cost, so twenty runs share them.
            drawn = [sampler.update_indices().copy() for _ in range(ARCH_RESAMPLES)]
            indices = np.array([np.arange(len(series)), *drawn])
        values = pe.permutation_entropy(series[indices], order, delay, n_jobs=1)
        found = replicate_estimate(values[0], values[1:], LEVEL)
        low, high = np.quantile(values[1:, None], [0.5 - LEVEL / 2, 0.5 + LEVEL / 2], axis=0)
        parts.append(found._replace(corrected=values[None, 1:].mean(axis=1), low=low, high=high))
    return join(parts)


def study_cell(name, long, order, delay, n, runs, methods):
    truth = true_entropy(name, long, order, delay)
    padded = draw(GRID[name], runs, n + delay, name, order, delay)
    x = padded[:, :n]
    spread = pe.permutation_entropy(x, order, delay).std()
    other = smoothed(padded, weight_for(3 * np.sqrt(2) * spread, long, order, delay), delay)
    for method in methods:
        rng = stream(name, order, delay, method)
        same, half, changed = (
            fit_arch(s, order, delay, rng)
            if method == "arch"
            else fit(method, s, order, delay, rng)
            for s in (x, x[:, : n // 2], other)
        )
        compare = replicate_difference if method == "arch" else METHODS[method].difference
        # Each run is compared with the next one, which is independent of it.
        partner = np.roll(np.arange(runs), 1)
        rates = {
            label: np.mean(compare(same, side.rows(partner), LEVEL, "two-sided").pvalue <= ALPHA)
            for label, side in (("size", same), ("size_unequal", half), ("power", changed))
        }
        cell = {"process": name, "order": order, "delay": delay, "length": n, "method": method}
        yield cell | score(same.low.clip(0, 1), same.high.clip(0, 1), truth, spread) | rates


def main():
    options, rows = read_options(__doc__, [*METHODS, "arch"]), []
    if (saved := RESULTS / "calibration.csv").exists():
        rows = [r for r in pd.read_csv(saved).to_dict("records") if r["method"] not in options.only]
    for name, process in GRID.items():
        long = long_run(name, process)
        for setting in SETTINGS:
            rows += study_cell(name, long, *setting, options.runs, options.only)
            print(name, setting, flush=True)
    table = save(rows, "calibration")
    print(table.groupby("method")[["coverage", "size", "power"]].agg(["min", "median", "max"]))


if __name__ == "__main__":
    main()
