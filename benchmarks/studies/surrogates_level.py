"""How often does the test of determinism reject at 5%? The default beside the paper's schedule."""

import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS

PAPER = {"scheme": "chain", "decay": 0.5, "causal": True}
CELLS = (
    ("default", {}, "white", 400),
    ("default", {}, "ar1", 400),
    ("default", {}, "garch", 200),
    ("default", {}, "logistic", 100),
    ("paper", PAPER, "white", 400),
    ("paper", PAPER, "ar1", 400),
)


def count(setting, options, process, runs):
    rng = np.random.default_rng(2019)
    x = [pe.simulate.CALIBRATION_PROCESSES[process](1000, rng=rng) for _ in range(runs)]
    test = pe.surrogate_test(x, "lyapunov", method="entropy_preserving", rng=rng, **options)
    rejected = int(np.sum(test.pvalue <= 0.05))
    return {"setting": setting, "process": process, "runs": runs, "rejected": rejected}


if __name__ == "__main__":
    table = pd.DataFrame([count(*cell) for cell in CELLS])
    table["rate"] = table.rejected / table.runs
    print(table.to_string(index=False))
    table.to_csv(RESULTS / "surrogates_level.csv", index=False)
