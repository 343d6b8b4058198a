"""Calls that compile the encoder in different ways, each checked against plain NumPy.

`python -m tests.core.first_calls NAME ...` makes them in that order.
"""

import math
import sys
import warnings

import mne
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

import pe_uncertainty as pe

NOISE = np.random.default_rng(0).normal(size=(2, 2000))
GAPPY = np.where(np.arange(2000) == 5, np.nan, NOISE)
ROUNDED = np.round(3 * NOISE)


def plain_entropy(x, order=3, omit_ties=False):
    entropies = []
    for windows in sliding_window_view(x, order, axis=-1):
        kept = ~np.isnan(windows).any(axis=1)
        if omit_ties:
            kept &= np.all(np.diff(np.sort(windows)) != 0, axis=1)
        _, counts = np.unique(np.argsort(windows[kept], kind="stable"), axis=0, return_counts=True)
        p = counts / counts.sum()
        entropies.append(-np.sum(p * np.log(p)) / math.log(math.factorial(order)))
    return entropies


def raw(x):
    return mne.io.RawArray(x, mne.create_info(2, 100.0, "eeg"), verbose="error")


def after_mnes_own_kernel():
    """MNE compiles a kernel to make `times`, which shifts numba's count of functions."""
    recording = raw(NOISE)
    assert len(recording.times) == NOISE.shape[1]
    return pe.eeg.entropy(recording, n_jobs=1).estimate


# For each name, a call and the arguments of `plain_entropy` that must give the same.
CALLS = {
    "entropy": (lambda: pe.eeg.entropy(raw(NOISE), n_jobs=1).estimate, NOISE),
    "times": (after_mnes_own_kernel, NOISE),
    "table": (lambda: pe.eeg.table(raw(NOISE), n_jobs=1).estimate, NOISE),
    "gaps": (lambda: pe.eeg.entropy(raw(GAPPY), nan_policy="omit", n_jobs=1).estimate, GAPPY),
    "change_points": (lambda: pe.eeg.change_points(raw(NOISE), rng=0, n_jobs=1).estimate, NOISE),
    "array": (lambda: pe.permutation_entropy(NOISE, 4), NOISE, 4),
    "random_ties": (lambda: pe.permutation_entropy(NOISE, ties="random", rng=0), NOISE),
    "omitted_ties": (lambda: pe.permutation_entropy(ROUNDED, ties="omit"), ROUNDED, 3, True),
}


def check(name):
    call, *arguments = CALLS[name]
    found, expected = np.ravel(call()), plain_entropy(*arguments)
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-12, err_msg=name)


if __name__ == "__main__":
    warnings.simplefilter("ignore", pe.UncertaintyWarning)
    for name in sys.argv[1:]:
        check(name)
