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

sim = pe.simulate
SHORT = [(3, 1, 100), (3, 1, 200), (3, 1, 300), (4, 1, 300), (3, 1, 500), (3, 1, 752)]
SPARSE = [(5, 1, 100), (6, 1, 300), (6, 1, 1000), (7, 1, 4097)]
MEASURES = ["weighted", "renyi", "tsallis", "conditional", "complexity", "jensen_shannon"]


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


def measure_cells(runs):
    reference = long_run("ar1", GRID["ar1"])
    for name, process in GRID.items():
        long = long_run(name, process)
        for order, delay, n in SETTINGS[:2]:
            x, y = (
                draw(p, runs, n, "measures", name, order, i)
                for i, p in enumerate((process, GRID["ar1"]))
            )
            for measure in MEASURES:
                paired = measure == "jensen_shannon"
                run = partial(pe.measure_interval, measure=measure, order=order, delay=delay)
                truth = run(long, y=reference if paired else None).estimate
                if name == "white" and measure in ("weighted", "renyi", "tsallis", "complexity"):
                    truth = float(measure != "complexity")
                found = run(x, y=y if paired else None, confidence_level=LEVEL)
                row = {"measure": measure, "process": name, "order": order, "length": n}
                yield row | score(*found.confidence_interval, truth, found.estimate.std())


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
