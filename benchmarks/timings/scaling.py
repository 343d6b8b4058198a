"""Time and memory of the ordinal methods at the usual length, and at 10 and 100 times that."""

import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.timings._timing import time_and_peak
from pe_uncertainty.core.parallel import quiet
from pe_uncertainty.inference.methods.registry import METHODS
from pe_uncertainty.ordinal.catalogue import MEASURES

USUAL = 4097
PLAIN = [
    pe.ordinal_patterns,
    pe.pattern_counts,
    pe.permutation_entropy,
    pe.transition_matrix,
    pe.entropy_posterior,
    pe.weighted_entropy,
    pe.renyi_entropy,
    pe.tsallis_entropy,
    pe.conditional_entropy,
    pe.statistical_complexity,
    pe.missing_patterns,
    pe.complexity_entropy,
    pe.independence_test,
]
CALLS = {
    **{function.__name__: partial(function, order=4) for function in PLAIN},
    **{f"entropy_interval, {m}": partial(pe.entropy_interval, order=4, method=m) for m in METHODS},
    "permutation_entropy, order 12": partial(pe.permutation_entropy, order=12),
    "entropy_posterior, nsb": lambda x: pe.entropy_posterior(x, 4, prior="nsb").mean,
    "compare_entropy": lambda x: pe.compare_entropy(x, x[::-1], 4),
    "compare_pairs": lambda x: pe.compare_pairs([x] * 10, order=4),
    "jensen_shannon_distance": lambda x: pe.jensen_shannon_distance(x, x[::-1], 4),
    "measure_interval": partial(pe.measure_interval, measure="renyi", order=4),
    "entropy_scan": partial(pe.entropy_scan, order=4, delays=range(1, 11)),
    "rolling_entropy": partial(pe.rolling_entropy, order=4, window=1000, step=250),
    "stationarity_test": partial(pe.stationarity_test, order=4, window=1000),
}


def measured(call, **labels):
    seconds, peak = time_and_peak(call)
    return labels | {"ms": 1e3 * seconds, "peak_mb": peak}


def by_length():
    x = pe.simulate.eeg(100 * USUAL, rng=0)
    for name, call in CALLS.items():
        call(x[:USUAL])
        for times in (1, 10, 100):
            yield measured(partial(call, x[: times * USUAL]), method=name, times=times)


def by_storage(folder):
    """Memory beyond the input, up to a hundred million samples."""
    for dtype in ("float32", "int16", ">i2"):
        path = Path(folder) / "series.npy"
        np.save(path, np.random.default_rng(0).integers(0, 30_000, 10**8, "i2").astype(dtype))
        mapped = np.load(path, mmap_mode="r")
        for function in (pe.permutation_entropy, pe.entropy_interval):
            function(mapped[: 10**6], 4)
            for n in (10**6, 10**7, 10**8):
                call = partial(function, mapped[:n], 4)
                yield measured(call, method=function.__name__, dtype=dtype, length=n)


def by_measure():
    """Memory beyond the input of the default interval, for every measure."""
    x = np.random.default_rng(0).standard_normal(4 * 10**7)
    for name, measure in MEASURES.items():
        call = partial(pe.entropy_interval, order=measure.order or 4, measure=name)
        call(x[:USUAL])
        for n in (4 * 10**6, len(x)):
            yield measured(partial(call, x[:n]), measure=name, length=n)


def by_overlap():
    """The same 2,000 estimates from the same series, with windows that overlap ever more."""
    x = pe.simulate.eeg(2_000_000, rng=0)
    for window in (500, 5_000, 50_000, 500_000):
        step = (len(x) - window) // 1999
        call = partial(pe.rolling_entropy, x, 4, window=window, step=step)
        yield measured(call, window=window, step=step)


def main():
    warnings.simplefilter("ignore", pe.UncertaintyWarning)
    with quiet(), tempfile.TemporaryDirectory() as folder:
        studies = {"length": by_length(), "storage": by_storage(folder), "overlap": by_overlap()}
        studies["measure"] = by_measure()
        for name, rows in studies.items():
            print(
                save(list(rows), f"scaling_{name}").to_string(
                    index=False, float_format="{:.3g}".format
                )
            )


if __name__ == "__main__":
    main()
