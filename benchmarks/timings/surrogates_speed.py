"""Surrogates beside a plain NumPy version and NeuroKit2, in CPU time on one thread."""

import time
from functools import partial

import neurokit2
import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS

SCHEDULE = 490_000
chain = partial(pe.make_surrogates, method="entropy_preserving", scheme="chain", rng=0, n_jobs=1)


def cpu_seconds(function, repeats=5):
    function()
    times = []
    for _ in range(repeats):
        start = time.process_time()
        function()
        times.append(time.process_time() - start)
    return min(times)


def encode(x):
    means = x[: x.size // 30 * 30].reshape(-1, 30).mean(axis=1)
    windows = [np.lib.stride_tricks.sliding_window_view(s, 30) for s in (x, means)]
    return np.argsort(np.concatenate(windows), kind="stable")


def plain_steps(x, n_steps):
    rng, wanted = np.random.default_rng(0), encode(x)
    for i, j in rng.integers(x.size, size=(n_steps, 2)):
        attempt = x.copy()
        attempt[i], attempt[j] = x[j], x[i]
        if np.array_equal(encode(attempt), wanted):
            x = attempt


def row(work, ours, baseline, theirs, **more):
    times = {"ours_seconds": ours, "baseline": baseline, "baseline_seconds": theirs}
    return {"work": work, **times, "speedup": theirs / ours, **more}


def schedule_rows():
    x = pe.simulate.ar1(1000, rng=0)
    plain = cpu_seconds(lambda: plain_steps(x, 300)) / 300 * SCHEDULE
    for name, beta in (("exact", None), ("beta = 1", 1.0)):
        assert np.array_equal(encode(chain(x, beta=beta)[-1]), encode(x))
        ours = cpu_seconds(partial(chain, x, beta=beta))
        yield row(f"490,000 steps, {name}", ours, "re-encoding in NumPy", plain)


def step_rows():
    "The difference between a long and a short chain leaves out the cost of setting up."
    times = {}
    for n in (1000, 10_000, 100_000):
        run = partial(chain, pe.simulate.ar1(n, rng=0), n_surrogates=1)
        long, short = (cpu_seconds(partial(run, n_steps=s), 3) for s in (1_100_000, 100_000))
        times[n] = (long - short) / 11_000_000
        yield row(f"one step, T = {n:,}", times[n], "one step, T = 1,000", times[1000])


def iaaft_row(name):
    x = pe.simulate.CALIBRATION_PROCESSES[name](1000, rng=0)
    amplitudes = np.abs(np.fft.rfft(x))[1:]

    def error(ys):
        return np.sqrt(
            np.mean((np.abs(np.fft.rfft(ys))[:, 1:] - amplitudes) ** 2) / np.mean(amplitudes**2)
        )

    def theirs():
        return [neurokit2.signal_surrogate(x, "IAAFT", random_state=seed) for seed in range(39)]

    ours = partial(pe.make_surrogates, x, "iaaft", rng=0, n_jobs=1)
    errors = {"ours_error": error(ours()), "baseline_error": error(theirs())}
    return row(f"39 IAAFT, {name}", cpu_seconds(ours), "NeuroKit2", cpu_seconds(theirs), **errors)


if __name__ == "__main__":
    table = pd.DataFrame(
        [*schedule_rows(), *step_rows(), *map(iaaft_row, ("ar1", "logistic", "alpha"))]
    )
    print(table.to_string(index=False, float_format="{:.4g}".format, na_rep=""))
    table.to_csv(RESULTS / "surrogates_speed.csv", index=False, float_format="%.4g")
