"""Seeded calls that were new in 0.2.0, whose results every later release must reproduce."""

import itertools
from functools import partial

import mne
import numpy as np

import pe_uncertainty as pe
from tests.releases.calls_0_1_0 import RULES, epochs, recording, series

MEASURES = [
    "weighted",
    "amplitude_aware",
    "renyi",
    "tsallis",
    "complexity",
    "conditional",
    "fisher",
    "turning_rate",
    "persistence",
    "up_down_balance",
    "rotational_asymmetry",
    "up_down_scaling",
]
COUPLINGS = ("wsmi", "smi", "pattern_dependence", "transfer_entropy")
SOURCES = {
    "band": {"band": "alpha"},
    "notch": {"notch": 20},
    "flat": {"reject_flat": True},
    "conditions": {"condition": ["rest", "task"], "tmin": 1, "tmax": 28},
    "pooled": {"pool_channels": True},
    "added": {"annotations": mne.Annotations([9], [2], ["BAD"], ch_names=[["Oz"]])},
    "equal": {"ties": "equal"},
}
COHORTS = {
    "adaptive": {"order": 4, "method": "adaptive"},
    "weighted": {"measure": "weighted", "method": "long_memory"},
    "markov": {"method": "markov", "n_resamples": 50, "rng": 3},
}
ADAPTIVE = {"method": "adaptive"}


def trials(seed):
    """Forty trials of two kinds in random order, of which one kind is smoother after the event."""
    data, rng = series(seed, (40, 4, 120)), np.random.default_rng(seed)
    kinds = rng.permutation(np.arange(40) % 2)
    data[kinds == 1, 2:, 60:] = data[kinds == 1, 2:, 60:].cumsum(axis=-1)
    info = mne.create_info(["Fz", "Cz", "Pz", "Oz"], 100.0, "eeg")
    events = np.c_[200 * np.arange(1, 41), np.zeros(40, int), kinds + 1]
    made = mne.EpochsArray(data * 1e-6, info, events, -0.4, {"a": 1, "b": 2}, verbose="error")
    return made.set_montage("biosemi32", verbose="error")


def stepped(seed):
    """White noise that turns into a random walk."""
    x = np.random.default_rng(seed).normal(size=(2, 4000))
    x[:, 2500:] = x[:, 2500:].cumsum(axis=1)
    return x


def interval_calls():
    for method, (rule, rules) in itertools.product(("adaptive", "long_memory"), RULES.items()):
        options = {"method": method, "rng": 1, **rules}
        x, y = series(0, gaps=rule == "gaps"), series(1)
        a, b = recording(2, rule == "gaps"), recording(3)
        calls = {
            "entropy_interval": partial(pe.entropy_interval, x, 4, 2),
            "compare_entropy": partial(pe.compare_entropy, x, y),
            "compare_pairs": partial(pe.compare_pairs, x, y),
            "pooled_entropy": partial(pe.pooled_entropy, x),
            "rolling_entropy": partial(pe.rolling_entropy, x, window=600, simultaneous=True),
            "eeg.entropy": partial(pe.eeg.entropy, a, 4, 2),
            "eeg.compare": partial(pe.eeg.compare, a, b),
            "eeg.rolling": partial(pe.eeg.rolling, a, window=5, step=2.33, simultaneous=True),
            "eeg.per_epoch": partial(pe.eeg.entropy, epochs(4)[:4], per_epoch=True),
        }
        for name, call in calls.items():
            yield f"{name}-{method}-{rule}", partial(call, **options)
    x, y = series(0), series(1)
    for measure in MEASURES:
        options = {"measure": measure, **ADAPTIVE}
        yield f"interval-{measure}", partial(pe.entropy_interval, x, **options)
        yield f"paired-{measure}", partial(pe.compare_entropy, x, y, paired=True, **options)
        yield f"eeg.entropy-{measure}", partial(pe.eeg.entropy, recording(2), **options)
    yield "long", partial(pe.entropy_interval, series(0, (40_000,)), **ADAPTIVE)
    yield "refined", partial(pe.entropy_scan, x, scales=[1, 3], refined=True, **ADAPTIVE)
    yield "fisher_shannon", partial(pe.fisher_shannon, x, **ADAPTIVE)


def array_calls():
    x, y = series(5), series(6)
    for name in ("amplitude_aware_entropy", "fisher_information", "turning_rate"):
        yield name, partial(getattr(pe, name), x)
    yield "ordinal_network", partial(pe.ordinal_network, x[0])
    yield "irreversibility_test", partial(pe.irreversibility_test, x)
    yield "change_points", partial(pe.change_points, stepped(0)[0], n_resamples=99, rng=0)
    smooth = np.random.default_rng(9).normal(size=(2, 3000)).cumsum(axis=1)
    excess = partial(pe.spectral_excess, smooth[0], method="jackknife", rng=0)
    yield "spectral_excess", excess
    yield "spectral_excess-two", partial(excess, y=smooth[1])
    for measure in COUPLINGS:
        coupled = partial(pe.connectivity, x[0], y[0] + np.roll(x[0], 1), measure)
        yield f"connectivity-{measure}", partial(coupled, n_surrogates=39, rng=0)
    yield "classify_dynamics", partial(pe.classify_dynamics, smooth[0, :400], length=5, rng=0)


def recording_calls():
    a, b, options = recording(2), recording(3), {"rng": 0, **ADAPTIVE}
    for name, source in SOURCES.items():
        yield f"eeg.entropy-{name}", partial(pe.eeg.entropy, a, **source, **options)
        yield f"eeg.compare-{name}", partial(pe.eeg.compare, a, b, **source, **options)
    for correction in ("max_t", "fdr"):
        compare = partial(pe.eeg.compare, a, b, correction=correction)
        yield f"eeg.compare-{correction}", partial(compare, **options)
    table = partial(pe.eeg.table, a, **options)
    yield "table", partial(table, measures=["shannon", "weighted"], orders=[3, 4], delays=[1, 2])
    yield "table-bands", partial(table, bands=["alpha", (20, 30)], by="annotation")
    yield "table-epochs", partial(table, by="epoch", epoch_length=5)
    yield "apply", partial(pe.eeg.apply, a, pe.irreversibility_test)
    yield "apply-plain", partial(pe.eeg.apply, a, pe.turning_rate)
    raw = mne.io.RawArray(stepped(1), mne.create_info(2, 100.0, "eeg"), verbose="error")
    yield "eeg.change_points", partial(pe.eeg.change_points, raw, n_resamples=99, **options)
    for measure in COUPLINGS:
        links = partial(
            pe.eeg.connectivity, a, measure, n_surrogates=39, method="calibrated", rng=0
        )
        yield f"eeg.connectivity-{measure}", links
    yield (
        "eeg.connectivity-epochs",
        partial(pe.eeg.connectivity, trials(0), method="calibrated", rng=0),
    )
    frames = partial(pe.eeg.rolling, trials(0), window=0.2, step=0.1, **options)
    yield "latencies", frames
    yield "latencies-conditions", partial(frames, conditions=("a", "b"))
    yield "latencies-baseline", partial(frames, baseline=(None, -0.01))


def group_calls():
    a, b = ([recording(10 * g + i) for i in range(n)] for g, n in ((1, 6), (2, 8)))
    compare = partial(pe.eeg.compare_groups, n_permutations=199, rng=0, **ADAPTIVE)
    chain = np.eye(4, k=1) + np.eye(4, k=-1)
    ages = np.random.default_rng(0).normal(40, 10, 14)
    yield "groups-unequal", partial(compare, a, b)
    yield "groups-fdr", partial(compare, a, b, correction="fdr", alternative="less")
    clusters = {"correction": "cluster", "adjacency": chain, "cluster_alpha": 0.3}
    yield "groups-cluster", partial(compare, a, b, **clusters)
    yield (
        "groups-covariates",
        partial(compare, a, b, covariates=[{"age": ages[:6]}, {"age": ages[6:]}]),
    )
    yield "groups-conditions", partial(compare, a, conditions=("rest", "task"))


def all_calls():
    return dict(itertools.chain(interval_calls(), array_calls(), recording_calls(), group_calls()))
