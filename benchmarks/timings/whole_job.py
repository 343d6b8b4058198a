"""From EDF files to a table, at order 4: one night, and a cohort. Needs 1 GB of temporary space."""

import tempfile
import warnings
from functools import partial
from pathlib import Path

import joblib
import mne
import neurokit2
import numpy as np
import ordpy

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.timings._recordings import SFREQ, by_peers, read_bytes, write_edf
from benchmarks.timings._timing import best_time
from pe_uncertainty.core.parallel import quiet

ORDER, CHANNELS, NIGHT_HOURS, N_FILES = 4, 32, 8, 8
SLOW_PEERS = {
    "ordpy": partial(ordpy.permutation_entropy, dx=ORDER),
    "NeuroKit2": partial(neurokit2.entropy_permutation, dimension=ORDER),
}


def night(folder):
    path = write_edf(folder / "night.edf", CHANNELS, NIGHT_HOURS)
    ours = partial(pe.eeg.entropy, path, ORDER)
    np.testing.assert_allclose(ours().entropy, by_peers(path, ORDER), rtol=0, atol=1e-11)
    scored = partial(pe.eeg.table, path, orders=[ORDER], by="epoch", epoch_length=30)
    yield "Reading the bytes", 1, best_time(partial(read_bytes, path))
    for n_jobs in (1, 2):
        yield "eeg.entropy", n_jobs, best_time(lambda n=n_jobs: ours(n_jobs=n).to_data_frame())
        yield "eeg.table, each 30 s", n_jobs, best_time(partial(scored, n_jobs=n_jobs), warm=False)
    yield "MNE and antropy", 1, best_time(partial(by_peers, path, ORDER), warm=False)

    part = mne.io.read_raw_edf(path, verbose="error").get_data([0], stop=10**5)[0]
    for name, peer in SLOW_PEERS.items():
        scale = CHANNELS * NIGHT_HOURS * 3600 * SFREQ / len(part)
        yield (
            f"{name}, scaled up from {len(part):,} samples",
            1,
            scale * best_time(partial(peer, part)),
        )
    path.unlink()


def cohort(folder):
    paths = [write_edf(folder / f"{seed}.edf", CHANNELS, 1, seed) for seed in range(N_FILES)]

    def ours(n_jobs):
        return pe.eeg.cohort(paths, ORDER, n_jobs=n_jobs).to_data_frame()

    def theirs(n_jobs):
        return joblib.Parallel(n_jobs)(joblib.delayed(by_peers)(path, ORDER) for path in paths)

    np.testing.assert_allclose(ours(1).entropy, np.ravel(theirs(1)), rtol=0, atol=1e-11)
    yield "Reading the bytes", 1, best_time(partial(read_bytes, *paths))
    for n_jobs in (1, 2):
        yield "eeg.cohort", n_jobs, best_time(partial(ours, n_jobs))
        yield "MNE and antropy", n_jobs, best_time(partial(theirs, n_jobs))


if __name__ == "__main__":
    warnings.simplefilter("ignore", pe.UncertaintyWarning)
    with quiet(), tempfile.TemporaryDirectory() as name:
        rows = [
            {"job": job.__name__, "call": call, "workers": workers, "seconds": seconds}
            for job in (night, cohort)
            for call, workers, seconds in job(Path(name))
        ]
    print(save(rows, "whole_job").to_string(index=False))
