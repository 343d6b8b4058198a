"""The recordings of the mental arithmetic set that lie in PE_UNCERTAINTY_DATA."""

import os
import sys
from pathlib import Path

import pandas as pd

SCALP = ["Fp1", "Fp2", "F3", "F4", "F7", "F8", "T3", "T4", "C3", "C4"]
SCALP += ["T5", "T6", "P3", "P4", "O1", "O2", "Fz", "Cz", "Pz"]


def arithmetic_files() -> pd.DataFrame:
    files = sorted(Path(os.environ.get("PE_UNCERTAINTY_DATA", ""), "eegmat").glob("Subject*.edf"))
    if not files:
        print("This study needs the folder eegmat in PE_UNCERTAINTY_DATA. Its results are kept.")
        sys.exit(0)
    conditions = {"1": "rest", "2": "task"}
    rows = [(file.stem[:-2], conditions[file.stem[-1]], file) for file in files]
    return pd.DataFrame(rows, columns=["subject", "condition", "file"])
