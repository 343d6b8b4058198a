"""Seeded calls of 0.1.0, whose results every later release must reproduce."""

import itertools
from functools import partial
from pathlib import Path

import mne
import numpy as np

import pe_uncertainty as pe

METHODS = ("calibrated", "jackknife", "markov", "block", "asymptotic", "bayes")
MEASURES = ("shannon", "weighted", "renyi", "tsallis", "conditional", "complexity")
SURROGATES = [
    "shuffle",
    "fourier",
    "aaft",
    "iaaft",
    "truncated_fourier",
    "pseudo_periodic",
    "entropy_preserving",
    "ordinal_markov",
]
RULES = {
    "plain": {},
    "random": {"ties": "random"},
    "omit": {"ties": "omit"},
    "gaps": {"nan_policy": "omit"},
}
COHORTS = {
    "calibrated": {"order": 4, "method": "calibrated"},
    "jackknife": {"order": 3, "delay": 2, "method": "jackknife"},
    "markov": {"method": "markov", "n_resamples": 50, "rng": 3},
}


def series(seed, shape=(2, 1500), gaps=False):
    """Smoothed noise, rounded so that it has some ties."""
    noise = np.random.default_rng(seed).normal(size=shape)
    x = np.round(8 * (noise + np.roll(noise, 1, axis=-1)))
    if gaps:
        x[..., 200:230] = x[..., 777] = np.nan
    return x


def recording(seed, gaps=False):
    """Thirty seconds with a bad stretch, a join, two conditions, a dropout and clipping."""
    data = series(seed, (4, 3000), gaps)
    data[1, 1000:1100] = 0
    data[2] = data[2].clip(-12, 12)
    info = mne.create_info(["Fz", "Cz", "Pz", "Oz"], 100.0, "eeg")
    raw = mne.io.RawArray(data * 1e-6, info, verbose="error")
    names = ["rest", "BAD_blink", "task", "EDGE"]
    return raw.set_annotations(mne.Annotations([0, 4.5, 14, 20.03], [14, 3.2, 16, 0], names))


def epochs(seed):
    """Without annotations: 0.1.0 let windows cross a join inside an epoch, and no longer does."""
    made = mne.make_fixed_length_epochs(recording(seed), 2.0, preload=True, verbose="error")
    return made.set_annotations(None)


def write_files(folder):
    paths = [Path(folder, f"subject{i}.npy") for i in range(2)]
    for i, path in enumerate(paths):
        np.save(path, series(20 + i, (3, 2000)))
    return paths


def interval_calls():
    for method, (rule, rules) in itertools.product(METHODS, RULES.items()):
        options = {"method": method, "n_resamples": 60, "rng": 1, **rules}
        x, y = series(0, gaps=rule == "gaps"), series(1, (2, 1200))
        a, b = recording(2, rule == "gaps"), recording(3)
        calls = {
            "entropy_interval": partial(pe.entropy_interval, x, 4, 2),
            "compare_entropy": partial(pe.compare_entropy, x, y),
            "compare_pairs": partial(pe.compare_pairs, x, y),
            "rolling_entropy": partial(pe.rolling_entropy, x, window=600, step=299),
            "delays": partial(pe.entropy_scan, x, delays=[1, 3]),
            "scales": partial(pe.entropy_scan, x, scales=[1, 3]),
            "eeg.entropy": partial(pe.eeg.entropy, a, 4, 2),
            "eeg.compare": partial(pe.eeg.compare, a, b),
            "eeg.conditions": partial(pe.eeg.compare, a, conditions=("rest", "task")),
            "eeg.rolling": partial(pe.eeg.rolling, a, 3, 2, window=5, step=2.33),
            "eeg.epochs": partial(pe.eeg.entropy, epochs(4)),
            "eeg.per_epoch": partial(pe.eeg.entropy, epochs(4)[:4], per_epoch=True),
        }
        for name, call in calls.items():
            yield f"{name}-{method}-{rule}", partial(call, **options)
    for method, order in itertools.product(("calibrated", "jackknife"), (7, 9, 12)):
        yield (
            f"order{order}-{method}",
            partial(pe.entropy_interval, series(0), order, method=method),
        )
        rolling = partial(pe.rolling_entropy, series(0), order, window=700, method=method)
        yield f"rolling-order{order}-{method}", rolling
    groups = [[recording(10 * g + i) for i in range(6)] for g in (1, 2)]
    for paired in (False, True):
        options = {"paired": paired, "method": "calibrated", "n_permutations": 99, "rng": 0}
        yield f"eeg.compare_groups-{paired}", partial(pe.eeg.compare_groups, *groups, **options)


def measure_calls():
    plain = (
        "permutation_entropy pattern_counts weighted_entropy renyi_entropy tsallis_entropy "
        "conditional_entropy statistical_complexity missing_patterns transition_matrix "
        "entropy_posterior independence_test"
    )
    for rule, rules in RULES.items():
        x, y, rules = series(5, gaps=rule == "gaps"), series(6), {"rng": 2, **rules}
        for name in plain.split():
            yield f"{name}-{rule}", partial(getattr(pe, name), x, 3, 2, **rules)
        plane = partial(pe.complexity_entropy, x, 3, 2, method="calibrated", **rules)
        yield f"complexity_entropy-{rule}", plane
        interval = partial(pe.measure_interval, x, order=4, method="calibrated", **rules)
        for measure in MEASURES:
            yield f"measure_interval-{measure}-{rule}", partial(interval, measure)
        yield f"measure_interval-function-{rule}", partial(interval, lambda p: p[0] - p[-1])
        yield f"measure_interval-distance-{rule}", partial(interval, "jensen_shannon", y=y)
        yield f"distance-{rule}", partial(pe.jensen_shannon_distance, x, y, **rules)
        test = partial(pe.stationarity_test, x, window=400, n_resamples=39, **rules)
        yield f"stationarity_test-{rule}", test
    yield "nsb", partial(pe.entropy_posterior, series(5)[0], prior="nsb")


def resampling_calls():
    x, y = np.random.default_rng(7).normal(size=(2, 300)).cumsum(axis=1)
    sizes = np.ceil(np.random.default_rng(8).pareto(1.5, 300) + 0.1)
    for method in SURROGATES:
        draw = partial(pe.surrogates.draw_surrogates, x, method, n_surrogates=2, rng=0)
        yield f"surrogates-{method}", draw
    yield "surrogate_test", partial(pe.surrogate_test, x, "nonlinearity", method="iaaft", rng=0)
    yield "classify_dynamics", partial(pe.classify_dynamics, x, controls=False, length=5, rng=0)
    options = {"n_resamples": 199, "rng": 0}
    yield "bootstrap", partial(pe.resampling.bootstrap, x, np.mean, **options)
    yield "jackknife", partial(pe.resampling.jackknife, x[:30], np.mean)
    yield "stable_interval", partial(pe.stable_interval, sizes, p=1.2, **options)
    yield "tail_index", partial(pe.resampling.tail_index, sizes)
    yield "normal_interval", partial(pe.resampling.normal_interval, y)


def all_calls():
    return dict(itertools.chain(interval_calls(), measure_calls(), resampling_calls()))
