"""A real study of many short files, at order 4, beside a loop over MNE and antropy.

Needs the folder eegmat in PE_UNCERTAINTY_DATA.
"""

import warnings
from functools import partial

import antropy
import mne
import numpy as np

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._arithmetic import arithmetic_files
from benchmarks.timings._recordings import read_bytes
from benchmarks.timings._timing import best_in_turns
from pe_uncertainty.core.parallel import quiet

ORDER = 4
BANDS = {"theta": (4, 8), "alpha": (8, 13), "beta": (13, 30)}
NOT_EEG = "ECG ECG"


def by_peers(files, bands):
    """The bare entropy of each EEG channel in each band."""
    found = []
    for file in files:
        raw = mne.io.read_raw_edf(file, exclude=[NOT_EEG], preload=True, verbose="error")
        data = raw.get_data()
        versions = [data] if bands is None else filtered(data, raw.info["sfreq"], bands)
        found.append(
            [[antropy.perm_entropy(x, ORDER, normalize=True) for x in v] for v in versions]
        )
    return np.swapaxes(found, 1, 2).ravel()


def filtered(data, sfreq, bands):
    return (mne.filter.filter_data(data, sfreq, *band, verbose="error") for band in bands.values())


def ours(files, bands, **options):
    return pe.eeg.table(files, orders=[ORDER], bands=bands, **options).to_data_frame()


def rows(files, work, bands, budget):
    # The peers keep the padding at the end of each file. After a filter it is rounding noise.
    gaps = np.abs(ours(files, bands, reject_flat=False).estimate - by_peers(files, bands))
    assert gaps.max() < (1e-11 if bands is None else 5e-3), gaps.max()
    calls = {
        "MNE and antropy": partial(by_peers, files, bands),
        "eeg.table": partial(ours, files, bands),
        "eeg.table, n_jobs=1": partial(ours, files, bands, n_jobs=1),
        "eeg.table, n_jobs=2": partial(ours, files, bands, n_jobs=2),
        "Reading the bytes": partial(read_bytes, *files),
    }
    times = best_in_turns(*calls.values(), budget=budget)
    for call, seconds in zip(calls, times, strict=True):
        yield {"work": work, "call": call, "seconds": seconds, "times_as_fast": times[0] / seconds}


if __name__ == "__main__":
    warnings.simplefilter("ignore", pe.UncertaintyWarning)
    paths = list(arithmetic_files().file)
    with quiet():
        table = [*rows(paths, "Unfiltered", None, 15), *rows(paths, "Three bands", BANDS, 25)]
    print(save(table, "real_study").to_string(index=False))
