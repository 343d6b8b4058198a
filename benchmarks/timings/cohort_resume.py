"""Kill the command and its workers halfway through a cohort, and run it again.

The resumed table must equal that of an unbroken run, byte for byte. Needs Linux or macOS.
"""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS

FILES = 24


def entries(cache):
    """Each entry and when it was written."""
    return {path.name: path.stat().st_mtime_ns for path in cache.glob("*.json")}


def run(name, paths, cache, kill_at=None):
    """One run of the command: its row of the results, and its table."""
    output, before, start = cache.with_name(f"{name}.csv"), entries(cache), time.perf_counter()
    command = [sys.executable, "-m", "pe_uncertainty", "interval", *paths, "--order", "4"]
    command += ["--method", "markov", "--rng", "0", "--n-jobs", "2", "--cache", cache, "-o", output]
    with subprocess.Popen(command, start_new_session=True, stderr=subprocess.DEVNULL) as job:
        while kill_at and job.poll() is None:
            if len(entries(cache)) >= kill_at:
                os.killpg(job.pid, signal.SIGKILL)
                break
            time.sleep(0.01)
    written = dict(entries(cache).items() - before.items())
    row = {"run": name, "seconds": round(time.perf_counter() - start, 1), "status": job.returncode}
    row |= {"files_computed": len(written), "files_redone": len(written.keys() & before.keys())}
    return row, output.read_bytes() if output.exists() else None


with tempfile.TemporaryDirectory() as name:
    folder, rng = Path(name), np.random.default_rng(0)
    paths = [folder / f"subject{i:02}.npy" for i in range(FILES)]
    for path in paths:
        np.save(path, [pe.simulate.eeg(20_000, rng=rng) for _ in range(8)])
    runs = [
        run("unbroken", paths, folder / "first"),
        run("killed", paths, folder / "second", kill_at=FILES // 2),
        run("resumed", paths, folder / "second"),
        run("all cached", paths, folder / "second"),
    ]

result = pd.DataFrame([row | {"same_table": table and table == runs[0][1]} for row, table in runs])
print(result.to_string(index=False))
result.to_csv(RESULTS / "cohort_resume.csv", index=False)
if result["files_computed"][1:].sum() != FILES or not result["same_table"][2:].eq(True).all():
    sys.exit("The resumed run redid finished files, or gave another table.")
