"""Peak memory of the command on 64 channels of 8 hours at 256 Hz, read from an EDF file.

The result is checked against `entropy_interval` on the same samples held in memory.
Needs 1 GB of temporary disk space, and Linux or macOS.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS

CHANNELS, SECONDS, RATE = 64, 8 * 3600, 256
HEADER_BYTES = 256 * (CHANNELS + 1)


def write_edf(path):
    """Random walks in records of one second, written a few minutes at a time."""
    fixed = [(0, 8), ("", 160), ("01.01.20", 8), ("00.00.00", 8), (HEADER_BYTES, 8), ("", 44)]
    fixed += [(SECONDS, 8), (1, 8), (CHANNELS, 4)]
    each = [("", 80), ("uV", 8), (-3276.8, 8), (3276.7, 8), (-32768, 8), (32767, 8), ("", 80)]
    each += [(RATE, 8), ("", 32)]
    labels = [(f"E{j}", 16) for j in range(CHANNELS)]
    fields = fixed + labels + [field for field in each for _ in range(CHANNELS)]
    rng = np.random.default_rng(0)
    with path.open("wb") as file:
        file.write("".join(f"{value:<{width}}" for value, width in fields).encode())
        for _ in range(SECONDS // 60):
            steps = rng.integers(-99, 100, (60, CHANNELS, RATE), dtype=np.int16)
            file.write(steps.cumsum(axis=-1, dtype="<i2").tobytes())


def run(*args):
    """Run Python, and return its seconds and its peak resident memory in MB."""
    start, job = time.perf_counter(), subprocess.Popen([sys.executable, *map(str, args)])
    _, status, usage = os.wait4(job.pid, 0)
    job.returncode = os.waitstatus_to_exitcode(status)
    if job.returncode:
        sys.exit(f"{args} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (
        1e6 if sys.platform == "darwin" else 976.5625
    )


def largest_gap(path, table, order):
    """How far the command's table is from the result on whole channels in memory."""
    records = np.memmap(path, "<i2", "r", HEADER_BYTES, (SECONDS, CHANNELS, RATE))
    gaps = []
    for j, row in pd.read_csv(table).iterrows():
        held = pe.entropy_interval(records[:, j].ravel(), order, method="scale_free")
        expected = [held.entropy, *held.confidence_interval, held.n_patterns]
        gaps.append(np.abs(row[["entropy", "low", "high", "n_patterns"]] - expected).max())
    return max(gaps)


with tempfile.TemporaryDirectory() as folder:
    write_edf(edf := Path(folder, "night.edf"))
    tables = {order: Path(folder, f"order{order}.csv") for order in (4, 6)}
    command = ["-m", "pe_uncertainty", "interval", edf]
    script = "import sys, pe_uncertainty as pe; pe.eeg.rolling(sys.argv[1], 4, window=30, tmax={})"
    run("-c", script.format(600), edf)  # Compiles the kernels, as does the next.
    run(*command, "--tmax", 600, "-o", Path(folder, "first.csv"))
    rows = [
        [f"interval, order {m}", *run(*command, "--order", m, "-o", t)] for m, t in tables.items()
    ]
    rows.append(["rolling, segments of 30 s", *run("-c", script.format(None), edf), np.nan])
    for by in ("None", "'epoch', epoch_length=30"):
        table = f"import sys, pe_uncertainty as pe; pe.eeg.table(sys.argv[1], orders=[4], by={by}"
        run("-c", f"{table}, tmax=600)", edf)
        for hours in (1, 8):
            task = f"table, {'whole' if by == 'None' else 'each 30 s'}, {hours} h"
            rows.append([task, *run("-c", f"{table}, tmax={3600 * hours - 1})", edf), np.nan])
    # Only now, since a child's peak starts from its parent's.
    for row, (order, table) in zip(rows, tables.items(), strict=False):
        row.append(largest_gap(edf, table, order))

result = pd.DataFrame(rows, columns=["task", "seconds", "peak_mb", "largest_gap_from_in_memory"])
result = result.round({"seconds": 1, "peak_mb": 0})
print(result.to_string(index=False))
result.to_csv(RESULTS / "eeg_memory.csv", index=False)
if result["peak_mb"].max() >= 1000 or result["largest_gap_from_in_memory"].max() > 1e-12:
    sys.exit("The bound of 1 GB, or the agreement with the result in memory, does not hold.")
