"""How often does `pe.eeg.compare` find any channel at 5% between two runs of one process?

Eight channels each mix four sources, at order 4 and 160 Hz.
"warned" is the share of runs with a CalibrationWarning; "silent", with a finding and no warning.
"""

import argparse
import warnings

import mne
import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS
from benchmarks.studies._study import GRID, stream

N_CHANNELS, N_SOURCES, MINUTE = 8, 4, 9600
INFO = mne.create_info(N_CHANNELS, 160.0, "eeg")
PLACES = np.linspace(0, N_SOURCES - 1, N_CHANNELS)[:, None]
MIXING = np.exp(-((PLACES - np.arange(N_SOURCES)) ** 2))
PROCESSES = GRID | {"lasting alpha": pe.simulate.lasting_alpha}
CASES = [  # The process, and the length of each side
    ("alpha", MINUTE, MINUTE),
    ("bursts", MINUTE, MINUTE),
    ("lasting alpha", MINUTE, MINUTE),
    ("alpha", MINUTE // 3, MINUTE),
]


def record(process, n, rng):
    sources = np.array([process(n, rng=rng) for _ in range(N_SOURCES)])
    return mne.io.RawArray(MIXING @ sources, INFO, verbose="error")


def rows(name, n_a, n_b, runs):
    rng, outcomes = stream(name, n_a, n_b), {"max_t": [], "holm": []}
    for _ in range(runs):
        a, b = (record(PROCESSES[name], n, rng) for n in (n_a, n_b))
        for correction, own in outcomes.items():
            with warnings.catch_warnings(record=True, action="always") as caught:
                result = pe.eeg.compare(a, b, 4, correction=correction, rng=rng, n_jobs=1)
            warned = any(issubclass(w.category, pe.CalibrationWarning) for w in caught)
            own.append((result.significant.any(), warned))
    for correction, own in outcomes.items():
        found, warned = np.transpose(own)
        case = {"process": name, "n_a": n_a, "n_b": n_b, "correction": correction, "runs": runs}
        rates = {"rate": found.mean(), "warned": warned.mean(), "silent": np.mean(found & ~warned)}
        print(*case.values(), *rates.values(), sep="\t", flush=True)
        yield case | rates


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=150)
    runs = parser.parse_args().runs
    table = pd.DataFrame([row for case in CASES for row in rows(*case, runs)])
    table.round(4).to_csv(RESULTS / "groups_recordings.csv", index=False)
