"""Does stable_interval grow faster than n log n? Times it from a thousand to a million values."""

import time
import tracemalloc

import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS

SIZES = (1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000)


def measure(n):
    x = 1 + np.random.default_rng(0).pareto(2.5, n)
    seconds = []
    for seed in range(15):  # The multipliers are redrawn a random number of times.
        start = time.process_time()
        pe.stable_interval(x, rng=seed)
        seconds.append(time.process_time() - start)
    tracemalloc.start()
    pe.stable_interval(x, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    median = np.median(seconds)
    return {
        "n": n,
        "cpu_seconds": median,
        "ns_per_n_log2_n": 1e9 * median / (n * np.log2(n)),
        "peak_mb": peak / 1e6,
    }


def main():
    table = pd.DataFrame(map(measure, SIZES))
    print(table.to_string(index=False, float_format="{:.4g}".format))
    slope = np.polyfit(np.log(table.n * np.log(table.n)), np.log(table.cpu_seconds), 1)[0]
    print(f"Time grows as (n log n)^{slope:.2f}")
    path = RESULTS / "stable_scaling.csv"
    table.to_csv(path, index=False, float_format="%.4g")


if __name__ == "__main__":
    main()
