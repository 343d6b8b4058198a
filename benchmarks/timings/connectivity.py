"""wSMI beside mne-connectivity's, on one thread, and its memory as a file grows."""

import tempfile
import time
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

import mne
import numba
import numpy as np
from mne_connectivity import wsmi

import pe_uncertainty as pe
from benchmarks.saving import save

CHANNELS, EPOCHS, SAMPLES, ROUNDS = 64, 30, 320, 5


def simulated(n_channels, n):
    rng = np.random.default_rng(0)
    return np.array([pe.simulate.eeg(n, sfreq=160, rng=rng) for _ in range(n_channels)])


def processor_time(call):
    start = time.process_time()
    call()
    return time.process_time() - start


def speed():
    """The calls take turns, so that a busy machine slows them alike. Neither side filters."""
    data = simulated(CHANNELS, EPOCHS * SAMPLES).reshape(CHANNELS, EPOCHS, SAMPLES).swapaxes(0, 1)
    epochs = mne.EpochsArray(data.copy(), mne.create_info(CHANNELS, 160.0, "eeg"))
    ours = partial(pe.eeg.connectivity, epochs, low_pass=False, n_surrogates=0, n_jobs=1)
    calls = {
        "mne-connectivity, each epoch": partial(wsmi, epochs, 3, 1, anti_aliasing=False),
        "each epoch": partial(ours, per_epoch=True, confidence_level=None),
        "pooled, with intervals": ours,
        "each epoch, with intervals": partial(ours, per_epoch=True),
        "pooled, with intervals and 199 surrogates": partial(ours, n_surrogates=199),
    }
    theirs, same, *_ = (call() for call in calls.values())
    assert np.abs(theirs.get_data("dense") - np.tril(same.estimate, -1)).max() < 1e-10
    rounds = [[processor_time(call) for call in calls.values()] for _ in range(ROUNDS)]
    seconds = np.median(rounds, axis=0)
    for name, taken in zip(calls, seconds, strict=True):
        yield {"call": name, "seconds": taken, "times_as_fast": seconds[0] / taken}


def memory():
    """Sixteen channels from a file, with the filter and 19 surrogates."""
    with tempfile.TemporaryDirectory() as folder:
        for minutes in (60, 120, 240):
            data, path = simulated(16, minutes * 60 * 160), Path(folder, f"{minutes}_raw.fif")
            mne.io.RawArray(data, mne.create_info(16, 160.0, "eeg")).save(path)
            pe.eeg.connectivity(path, tmax=10, n_surrogates=19)  # Loads the kernels.
            tracemalloc.start()
            pe.eeg.connectivity(path, n_surrogates=19, n_jobs=1)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            yield {"minutes": minutes, "samples_mb": data.nbytes / 1e6, "peak_mb": peak / 1e6}


if __name__ == "__main__":
    numba.set_num_threads(1)
    mne.set_log_level("error")
    warnings.simplefilter("ignore", UserWarning)
    for part in (speed, memory):
        print(save(list(part()), f"connectivity_{part.__name__}").to_string(index=False))
