"""The jobs that users run, each as a ratio of two times from one process, at order 4."""

import tempfile
import warnings
from functools import partial
from pathlib import Path

import mne
import numpy as np

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.timings._recordings import SFREQ, by_peers, write_edf
from benchmarks.timings._timing import best_in_turns

ORDER, RNG = 4, np.random.default_rng(0)
MILLION = RNG.standard_normal(10**6)


def ratio(work, first, second, budget=2.0, fewest=5):
    """The best time of `first` over that of `second`."""
    first_ms, second_ms = 1e3 * np.array(best_in_turns(first, second, budget=budget, fewest=fewest))
    print(f"{work}: {first_ms:.4g} / {second_ms:.4g} ms = {first_ms / second_ms:.3g}", flush=True)
    return {"work": work, "ratio": first_ms / second_ms, "ms": first_ms, "against_ms": second_ms}


def recording_rows():
    with tempfile.TemporaryDirectory() as folder:
        path = write_edf(Path(folder, "hour.edf"), 32, hours=1)
        ours = partial(pe.eeg.entropy, path, ORDER)
        np.testing.assert_allclose(ours().entropy, by_peers(path, ORDER), rtol=0, atol=1e-11)
        yield ratio(
            "An hour of EDF: MNE and antropy / our intervals", partial(by_peers, path, ORDER), ours
        )
        yield from loaded_rows(mne.io.read_raw_edf(path, preload=True, verbose="error"))


def loaded_rows(raw):
    on_array = partial(pe.entropy_interval, raw.get_data(), ORDER)
    yield ratio(
        "The same hour: a loaded Raw / the array", partial(pe.eeg.entropy, raw, ORDER), on_array
    )

    raw.crop(0, 600, include_tmax=False)
    epochs = mne.make_fixed_length_epochs(raw, 2, preload=True, verbose="error")
    yield ratio(
        "Intervals for 300 epochs of 2 s: Epochs / the array",
        partial(pe.eeg.entropy, epochs, ORDER, per_epoch=True),
        partial(pe.entropy_interval, epochs.get_data(), ORDER),
    )
    long, short = (partial(pe.eeg.rolling, raw, ORDER, window=w, step=1) for w in (50, 1))
    assert long().n_patterns.max() == 50 * SFREQ - ORDER + 1
    yield ratio("eeg.rolling, segments 1 s apart: 50 s long / 1 s long", long, short)


def rule_rows():
    plain = partial(pe.permutation_entropy, MILLION, ORDER)
    gappy = np.where(RNG.random(MILLION.size) < 0.001, np.nan, MILLION)
    for work, call in {
        "weighted": partial(pe.weighted_entropy, MILLION, ORDER),
        "0.1% NaN omitted": partial(pe.permutation_entropy, gappy, ORDER, nan_policy="omit"),
        "many ties broken at random": partial(
            pe.permutation_entropy, np.round(2 * MILLION), ORDER, ties="random", rng=0
        ),
    }.items():
        yield ratio(f"A million samples: {work} / plain", call, plain, budget=1)


def short_rows():
    x = pe.simulate.ar1(4097, rng=0)
    interval, entropy = (
        partial(f, x, ORDER) for f in (pe.entropy_interval, pe.permutation_entropy)
    )
    yield ratio("4,097 samples: the default interval / the entropy", interval, entropy, budget=1)


def classification_rows():
    x = pe.simulate.eeg(50_000, rng=0)
    for n in (2000, 5000):
        long, short = (partial(pe.classify_dynamics, x[:size], rng=0) for size in (10 * n, n))
        work = f"classify_dynamics: {10 * n:,} samples / {n:,}"
        yield ratio(work, long, short, budget=0, fewest=2)


if __name__ == "__main__":
    warnings.simplefilter("ignore", pe.UncertaintyWarning)
    save([*recording_rows(), *rule_rows(), *short_rows(), *classification_rows()], "jobs")
