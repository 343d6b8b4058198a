"""Do the intervals and tests of `pe.marker` hold on real EEG?

The 19 scalp channels of the mental arithmetic set, without the last 2 s, in pieces of 1 s. The
value of each piece is computed once, and goes through the steps that `pe.marker` takes.

coverage: how often the 95% interval of 10 s of rest holds the value of the whole run.
halves: the share of channels at which the halves of a resting run differ at 5%.
any: the share of runs with such a channel after Holm's correction.
power: the share of channels at which rest and arithmetic differ.
"""

import antropy
import mne
import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._arithmetic import SCALP, arithmetic_files
from benchmarks.studies._study import ALPHA
from pe_uncertainty.core.significance import adjust_pvalues
from pe_uncertainty.inference.groupings.averages import average_of
from pe_uncertainty.inference.groupings.estimator import make_estimator

LENGTH, SHORT = 500, 10  # Samples in a piece, and pieces in a short recording
FUNCTIONS = {
    "sample entropy": antropy.sample_entropy,
    "Lempel-Ziv": lambda x: antropy.lziv_complexity(x > np.median(x), normalize=True),
    "spectral entropy": lambda x: antropy.spectral_entropy(x, 500, method="fft", normalize=True),
}
METHODS = ("scale_free", "adaptive")


def piece_values(file, marker):
    raw = mne.io.read_raw_edf(file, verbose="error")
    data = raw.get_data([f"EEG {name}" for name in SCALP])[:, : -2 * LENGTH]
    return np.apply_along_axis(marker, -1, data.reshape(len(data), -1, LENGTH))


def rates(rest, task, estimator):
    def fit(values):
        return average_of(list(values), estimator, LENGTH)

    def pvalues(a, b):
        return estimator.method.difference(fit(a), fit(b), 1 - ALPHA, "two-sided").pvalue

    n_short, truth = rest.shape[1] // SHORT, np.nanmean(rest, axis=1)
    short, truth = fit(rest[:, : n_short * SHORT].reshape(-1, SHORT)), truth.repeat(n_short)
    halves = pvalues(*np.array_split(rest, 2, axis=1))
    return {
        "coverage": np.mean((short.low <= truth) & (truth <= short.high)),
        "halves": np.mean(halves <= ALPHA),
        "any": float(adjust_pvalues(halves, "holm").min() <= ALPHA),
        "power": np.mean(pvalues(rest, task) <= ALPHA),
    }


def rows(name, function):
    marker, files = pe.marker(function, LENGTH), arithmetic_files()
    runs = [[piece_values(f, marker) for f in own] for _, own in files.groupby("subject")["file"]]
    for method in METHODS:
        found = pd.DataFrame([rates(*own, make_estimator(marker, method=method)) for own in runs])
        for design, own in found.items():
            case = {"marker": name, "method": method, "design": design, "subjects": len(own)}
            print(*case.values(), own.mean(), flush=True)
            yield case | {"rate": own.mean(), "error": own.sem()}


if __name__ == "__main__":
    save([row for case in FUNCTIONS.items() for row in rows(*case)], "markers")
