"""Time from a change of channel or span to a finished image, on an hour of 64 channels."""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS
from benchmarks.timings._recordings import write_edf

TARGET, REPEATS = 0.5, 5


def measure(bench, control, values):
    seconds, cpu = [], []
    for value in values:
        start = time.perf_counter(), time.process_time()
        bench.controls[control].value = value
        seconds.append(time.perf_counter() - start[0])
        cpu.append(time.process_time() - start[1])
        assert bench.result is not None, bench.message
    return np.median(seconds), max(seconds), np.median(cpu), TARGET


def changes(bench):
    """Each value is new to the workbench, so that none is remembered."""
    channels = iter(bench.controls["channel"].options[1:])
    for length in (60, 600, 3500):
        spans = [(10 * i, 10 * i + length) for i in range(1, REPEATS + 1)]
        yield f"span of {length} s", *measure(bench, "span", spans)
        others = [next(channels) for _ in range(REPEATS)]
        yield f"channel, span of {length} s", *measure(bench, "channel", others)
    for tab in ("orders and delays", "surrogates"):
        bench.set(span=(0, 60), tab=tab)
        others = [next(channels) for _ in range(REPEATS)]
        yield f"channel, with the tab of {tab}", *measure(bench, "channel", others)


with tempfile.TemporaryDirectory() as folder:
    raw, rows = pe.read_recording(write_edf(Path(folder, "hour.edf"), 64, 1)), []
    rows += [("on disk", *row) for row in changes(pe.widgets.eeg(raw))]
    raw.load_data(verbose="error")
    rows += [("in memory", *row) for row in changes(pe.widgets.eeg(raw))]

times = ["median_seconds", "worst_seconds", "cpu_seconds", "target_seconds"]
table = pd.DataFrame(rows, columns=["recording", "change", *times]).round(3)
print(table.to_string(index=False))
table.to_csv(RESULTS / "workbench.csv", index=False)
