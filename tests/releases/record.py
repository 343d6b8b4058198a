"""Record what the installed version returns: pickled results, their tables, and a cohort cache.

`python -m tests.releases.record 0.2.0` runs the calls of `calls_0_2_0.py` into the folder `0.2.0`.
Run it on the release's own commit, with `NUMBA_CACHE_DIR` set to an empty folder. Where a later
release may let a default improve, a call names the method that the default stood for.
"""

import contextlib
import gzip
import importlib
import pickle
import sys
import tempfile
import warnings
from pathlib import Path

import pe_uncertainty as pe
from tests.releases.calls_0_1_0 import write_files


def calls_of(release):
    return importlib.import_module(f"tests.releases.calls_{release.replace('.', '_')}")


def record(release):
    folder, calls = Path(__file__).absolute().with_name(release), calls_of(release)
    results = {name: call() for name, call in calls.all_calls().items()}
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for name, options in calls.COHORTS.items():
            found = pe.eeg.cohort(write_files("."), cache=folder / "cache", **options)
            results[f"cohort-{name}"] = found
    tables = {
        name: result.to_data_frame().to_csv(index=False)
        for name, result in results.items()
        if hasattr(result, "to_data_frame")
    }
    stored = pickle.dumps({"results": results, "tables": tables})
    (folder / "results.pickle.gz").write_bytes(gzip.compress(stored, mtime=0))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    record(sys.argv[1])
