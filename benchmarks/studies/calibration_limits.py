"""The default interval off the grid, the other measures, and the test of stationarity."""

from functools import partial

import numpy as np
from scipy.signal import lfilter

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._study import (
    ALPHA,
    GRID,
    LEVEL,
    SETTINGS,
    draw,
    long_run,
    read_options,
    score,
    true_entropy,
)
from pe_uncertainty.ordinal.catalogue import MEASURES

sim = pe.simulate
SHORT = [(3, 1, 100), (3, 1, 200), (3, 1, 300), (4, 1, 300), (3, 1, 500), (3, 1, 752)]
SPARSE = [(5, 1, 100), (6, 1, 300), (6, 1, 1000), (7, 1, 4097)]
# What independent samples give, where a long run would only come near it.
ON_WHITE = {"complexity": 0, "fisher": 0} | dict.fromkeys(["weighted", "renyi", "tsallis"], 1)
REFINED_SCALE, N_POOLED = 4, 4


def filtered(b, a, noise):
    return lambda n, *, rng: lfilter(b, a, noise(rng, n + 1000))[1000:]


# Processes outside the grid, to show whether the default fits only the grid.
OUTSIDE = {
    "Rössler": sim.rossler,
    "noise-induced order": sim.noise_induced_order,
    "noisy logistic": lambda n, *, rng: sim.logistic(n, rng=rng) + 0.03 * rng.normal(size=n),
    "1/f^1.5": partial(sim.power_law_noise, alpha=1.5, oversample=4),
    "blue noise": partial(sim.power_law_noise, alpha=-1, oversample=2),
    "heavy-tailed ARMA": filtered([1, 0.5], [1, -0.6], lambda rng, n: rng.standard_t(2, n)),
    "integer counts": filtered([1.0, 1, 1], [1], lambda rng, n: rng.poisson(3, n)),
    "beta bursts": partial(sim.eeg, bursts=True, frequency=20, sfreq=250),
    "strong bursts": partial(sim.eeg, bursts=True, amplitude=2.5),
}


def default_cells(group, processes, settings, runs):
    for name, process in processes.items():
        long = long_run(name, process)
        for order, delay, n in settings:
            x = draw(process, runs, n, group, name, order, delay, n)
            found = pe.entropy_interval(x, order, delay, confidence_level=LEVEL)
            truth = true_entropy(name, long, order, delay)
            row = {"group": group, "process": name, "order": order, "delay": delay, "length": n}
            row |= score(*found.confidence_interval, truth, found.entropy.std())
            for label, part in (("size", n), ("size_quarter", n // 4)):
                other = np.roll(x, 1, axis=0)[:, :part]
                row[label] = np.mean(pe.compare_entropy(x, other, order, delay).pvalue <= ALPHA)
            yield row


def variants(order, delay):
    """Each way to estimate something from channels, of shape (runs, channels, samples)."""
    level = {"confidence_level": LEVEL}

    def named(x, measure):
        return pe.measure_interval(x[:, 0], measure, order, delay, **level)

    def tie_aware(x):
        return pe.entropy_interval(rounded(x[:, 0]), order, delay, ties="equal", **level)

    def refined(x):
        return pe.entropy_scan(x[:, 0], order, scales=[REFINED_SCALE], refined=True, **level)

    def pooled(x):
        return pe.pooled_entropy(x[:, 1:] + 2 * x[:, :1], order, delay, **level)

    for name, measure in MEASURES.items():
        if name != "shannon" and measure.order in (None, order):
            yield name, partial(named, measure=name)
    yield from {"tie_aware": tie_aware, "refined_multiscale": refined, "pooled": pooled}.items()


def rounded(x):
    """In steps as large as a third of the typical step of the process."""
    return np.round(3 * x / np.diff(x).std())


def measure_cells(runs):
    reference = long_run("ar1", GRID["ar1"])
    for name, process in GRID.items():
        long = long_run(name, process)
        others = draw(process, N_POOLED, len(long) // N_POOLED, name, "pooled truth")
        long_channels = np.vstack([long[: others.shape[1]], others])[None]
        for order, delay, n in SETTINGS[:2]:
            x, y = (
                draw(p, runs, n, "measures", name, order, i)
                for i, p in enumerate((process, GRID["ar1"]))
            )
            others = draw(process, runs * N_POOLED, n, "pooled", name, order)
            channels = np.hstack([x[:, None], others.reshape(runs, N_POOLED, n)])
            cell = {"process": name, "order": order, "length": n}
            for label, run in variants(order, delay):
                truth = run(
                    long_channels if label == "pooled" else long[None, None]
                ).estimate.item()
                if name == "white":
                    truth = (ON_WHITE | {"pooled": 1}).get(label, truth)
                found = run(channels)
                scores = score(*found.confidence_interval, truth, found.estimate.std())
                yield {"measure": label} | cell | scores
            distance = partial(pe.measure_interval, measure="jensen_shannon", order=order)
            found, truth = distance(x, y=y, confidence_level=LEVEL), distance(long, y=reference)
            scores = score(*found.confidence_interval, truth.estimate, found.estimate.std())
            yield {"measure": "jensen_shannon"} | cell | scores


def stationarity_cells(runs):
    for name, process in GRID.items():
        for order, delay, n in SETTINGS:
            x = draw(process, runs, n, "stationarity", name, order, delay)
            for window in (n // 10, n // 4):
                found = pe.stationarity_test(x, order, delay, window=window, n_resamples=39, rng=0)
                row = {"process": name, "order": order, "delay": delay, "length": n}
                yield row | {"window": window, "size": np.mean(found.pvalue <= ALPHA)}


def default_groups(runs):
    yield from default_cells("grid", GRID, SETTINGS, runs)
    yield from default_cells("outside", OUTSIDE, SETTINGS, runs)
    yield from default_cells("short", GRID, SHORT, runs)
    yield from default_cells("sparse", GRID, SPARSE, runs)


def main():
    studies = {
        "default": default_groups,
        "measures": measure_cells,
        "stationarity": stationarity_cells,
    }
    options = read_options(__doc__, list(studies))
    for name in options.only:
        table = save(list(studies[name](options.runs)), f"calibration_{name}")
        summary = table.groupby(table.columns[0])[table.columns.intersection(["coverage", "size"])]
        print(summary.agg(["min", "median", "max"]))


if __name__ == "__main__":
    main()
