"""Where timings and studies keep their tables."""

from pathlib import Path

import pandas as pd

RESULTS = Path(__file__).parent / "results"


def save(rows: list[dict], name: str) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    table.to_csv(RESULTS / f"{name}.csv", index=False, float_format="%.5g")
    return table
