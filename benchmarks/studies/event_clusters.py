"""How often does the cluster test on Epochs find an effect where there is none?"""

import warnings
from functools import partial

import mne
import numpy as np

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._study import read_options, stream

sim = pe.simulate
NAMES, SFREQ, N_TIMES = ["F3", "F4", "C3", "C4", "P3", "P4", "O1", "O2"], 160, 192
PROCESSES = {
    "white": sim.white_noise,
    "alpha": partial(sim.eeg, sfreq=SFREQ),
    "bursts": partial(sim.eeg, sfreq=SFREQ, bursts=True),
    "lasting alpha": sim.lasting_alpha,
}
CELLS = [  # With two numbers of trials it is a test of conditions, and with one, of the baseline.
    ("alpha", (30, 30), 3, "shannon"),
    ("lasting alpha", (10, 50), 4, "shannon"),
    ("bursts", (30, 30), 3, "weighted"),
    ("white", (20,), 3, "shannon"),
    ("alpha", (40,), 4, "shannon"),
    ("lasting alpha", (40,), 3, "shannon"),
    ("bursts", (40,), 3, "weighted"),
    ("bursts", (12,), 3, "shannon"),
]


def make_epochs(process, sizes, rng):
    """Successive trials of a steady recording whose channels share a source, labelled at random."""
    n = sum(sizes)
    shared, *own = (process(n * N_TIMES, rng=rng) for _ in range(1 + len(NAMES)))
    data = (shared + np.array(own)).reshape(len(NAMES), n, N_TIMES).transpose(1, 0, 2)
    labels = rng.permutation(np.repeat(np.arange(len(sizes)) + 1, sizes))
    events = np.column_stack([N_TIMES * np.arange(n), np.zeros(n, int), labels])
    return mne.EpochsArray(
        data, mne.create_info(NAMES, SFREQ, "eeg"), events, -0.4, verbose="error"
    )


def family_wise_error(name, sizes, order, measure, runs):
    rng = stream("clusters", name, sizes, order, measure)
    test = {"conditions": ("1", "2")} if len(sizes) == 2 else {"baseline": (None, 0)}
    options = {"window": 0.2, "step": 0.1, "measure": measure, "n_resamples": 99, "n_jobs": 1}
    options["method"] = "adaptive"  # It decides the flags, and not the test.
    found, warned = np.zeros((2, runs), bool)
    for run in range(runs):
        epochs = make_epochs(PROCESSES[name], sizes, rng)
        with warnings.catch_warnings(record=True, action="always") as caught:
            found[run] = pe.eeg.rolling(epochs, order, rng=rng, **options, **test).significant.any()
        warned[run] = any(issubclass(warning.category, pe.CalibrationWarning) for warning in caught)
    rates = {"error": found.mean(), "warned": warned.mean(), "silent": np.mean(found & ~warned)}
    cell = {"test": next(iter(test)), "process": name, "trials": " and ".join(map(str, sizes))}
    return cell | {"order": order, "measure": measure, "runs": runs} | rates


if __name__ == "__main__":
    asked = read_options(__doc__, ["error"], runs=500)
    rows = [family_wise_error(*cell, asked.runs) for cell in CELLS]
    print(save(rows, "event_clusters").round(3).to_string())
