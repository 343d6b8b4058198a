"""Time from moving a control to a finished image, for each explorer at its default sizes."""

import time

import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS

TARGET = 0.3
MOVES = {
    "patterns": ("windows", range(41, 50)),
    "intervals": ("delay", range(2, 11)),
    "coverage": ("delay", range(2, 11)),
    "posterior": ("delay", range(2, 11)),
    "surrogates": ("length", range(5, 14)),
    "heavy_tails": ("seed", range(1, 10)),
    "bootstrap": ("count", range(101, 1001, 100)),
    "eeg": ("delay", range(2, 11)),
}

rows = []
for name, (control, values) in MOVES.items():
    explorer, seconds = getattr(pe.widgets, name)(), []
    cpu = time.process_time()
    for value in values:
        start = time.perf_counter()
        explorer.controls[control].value = value
        seconds.append(time.perf_counter() - start)
        assert explorer.result is not None, explorer.message
    cpu = (time.process_time() - cpu) / len(values)
    rows.append((name, control, np.median(seconds), max(seconds), cpu, TARGET))

columns = [
    "explorer",
    "control",
    "median_seconds",
    "worst_seconds",
    "cpu_seconds",
    "target_seconds",
]
table = pd.DataFrame(rows, columns=columns).round(3)
print(table.to_string(index=False))
table.to_csv(RESULTS / "explorers.csv", index=False)
