"""This package beside antropy, ordpy, NeuroKit2 and arch, with the answers checked."""

import warnings
from functools import partial

import antropy
import neurokit2
import numpy as np
import ordpy
from arch.bootstrap import StationaryBootstrap

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.timings._timing import best_in_turns, best_time, machine

RNG = np.random.default_rng(0)
MILLION, SHORT = RNG.standard_normal(10**6), RNG.standard_normal(4097)


def row(work, ours, peer, theirs, target):
    """`target` is the least ratio of the peer's time to ours that we aim for."""
    one_thread, all_threads = (partial(ours, n_jobs=n_jobs) for n_jobs in (1, None))
    peer_seconds, one, every = best_in_turns(theirs, one_thread, all_threads, budget=2)
    times = {"peer_ms": 1e3 * peer_seconds, "one_ms": 1e3 * one, "all_ms": 1e3 * every}
    ratios = {"one_thread": peer_seconds / one, "all_threads": peer_seconds / every}
    return {"work": work, "peer": peer, "target": target, **ratios, **times}


def against(peer, theirs, work, x, order, target=np.nan):
    ours = partial(pe.permutation_entropy, x, order)
    np.testing.assert_allclose(ours(), theirs(x, order), rtol=0, atol=1e-11)
    return row(f"{work}, order {order}", ours, peer, partial(theirs, x, order), target)


def by_antropy(x, order):
    return antropy.perm_entropy(x, order, normalize=True)


def entropy_rows():
    antropy_row = partial(against, "antropy", by_antropy)
    for order in range(3, 13):
        yield antropy_row(
            "A million samples", MILLION, order, 16 if order < 5 else 25 if order < 8 else 18
        )
    smooth = pe.simulate.eeg(10**6, rng=0)
    for order in (3, 4, 6):
        yield antropy_row("A million of simulated EEG", smooth, order)
    for order in range(3, 7):
        yield antropy_row("4,097 samples", SHORT, order, 4)
    yield antropy_row("10,000 epochs of 256", RNG.standard_normal((10_000, 256)), 4, 8)
    others = {
        "ordpy": lambda x, order: ordpy.permutation_entropy(x, dx=order),
        "NeuroKit2": lambda x, order: neurokit2.entropy_permutation(x, dimension=order)[0],
    }
    for peer, theirs in others.items():
        yield against(peer, theirs, "4,097 samples", SHORT, 4)
        yield against(peer, theirs, "A million samples", MILLION, 4)
    ours = partial(pe.permutation_entropy, MILLION, 3)
    yield row("A million samples, order 3", ours, "x.sum()", MILLION.sum, 1 / 4)


def interval_rows():
    x = pe.simulate.ar1(4097, rng=0)
    sampler = StationaryBootstrap(50, x, seed=0)
    theirs = partial(
        sampler.conf_int, lambda s: np.array([by_antropy(s, 4)]), 1000, method="percentile"
    )
    low, high = theirs().ravel()
    for method, label, target in (
        ("markov", "Markov interval", 25),
        ("auto", "Default interval", 500),
    ):
        ours = partial(
            pe.entropy_interval, x, 4, method=method, **({"rng": 0} if target == 25 else {})
        )
        assert low < ours().corrected < high
        yield row(f"{label}, 4,097 samples, order 4", ours, "arch over antropy", theirs, target)

    channels = RNG.standard_normal((64, 10**6))
    entropy, interval = (
        partial(f, channels, 4) for f in (pe.permutation_entropy, pe.entropy_interval)
    )
    np.testing.assert_allclose(entropy(), interval().entropy, rtol=0, atol=1e-14)
    work = "64 channels of a million, order 4"
    one_thread = partial(entropy, n_jobs=1)
    yield row(f"Entropy, {work}", entropy, "our one thread", one_thread, 1.7)
    both = row(f"Default interval, {work}", interval, "our entropy alone", one_thread, 1 / 1.5)
    alone, with_interval = best_in_turns(entropy, interval, budget=2)
    yield both | {"all_threads": alone / with_interval}


def moment_rows():
    alpha = 1 + 100 * RNG.random(40_320)
    seconds = best_time(lambda: pe.EntropyPosterior(alpha).kurtosis)
    yield {"work": "Posterior moments, order 8, all parameters distinct", "one_ms": 1e3 * seconds}


def main():
    warnings.simplefilter("ignore", pe.UncertaintyWarning)
    table = save([*entropy_rows(), *interval_rows(), *moment_rows()], "speed")
    save([machine()], "machine")
    print(table.to_string(index=False, float_format="{:.3g}".format))


if __name__ == "__main__":
    main()
