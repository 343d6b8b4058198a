"""How often does each controlled test of classify_dynamics reject at 5%?

Each test runs alone, through the function that classify_dynamics calls, on the processes that try
it. `uncontrolled` counts the same runs before the control has its say.
"""

import argparse
import warnings

import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS, save
from benchmarks.studies._dynamics import PROCESSES
from benchmarks.studies._study import ALPHA, draw, stream
from pe_uncertainty.surrogates.controls import controlled_determinism, controlled_nonlinearity
from pe_uncertainty.surrogates.peaks import controlled_cycles
from pe_uncertainty.surrogates.series import standardise

TESTS = {
    "determinism": lambda z, rng: controlled_determinism(z, 30, 39, rng, 1),
    "nonlinearity": lambda z, rng: controlled_nonlinearity(z, 39, rng, 1),
    "cycles": lambda z, rng: controlled_cycles(z, 39, rng),
}
CELLS = [  # The test, the length, the number of runs, and the processes
    ("determinism", 1000, 200, ["logistic", "EEG", "EEG with bursts", "low-passed GARCH", "Hénon"]),
    ("nonlinearity", 1000, 200, ["random walk", "pink noise", "EEG"]),
    ("cycles", 1000, 200, ["noisy cycle", "cycle with jitter", "fast cycle", "strong alpha"]),
    ("cycles", 1000, 200, ["Rössler", "Rössler, 5% noise", "pink noise", "random walk"]),
    ("determinism", 1000, 30, ["Lorenz", "Rössler", "logistic, 5% noise", "Hénon, 5% noise"]),
    ("nonlinearity", 1000, 20, ["GARCH", "EEG with bursts", "logistic", "Lorenz", "Rössler"]),
    ("determinism", 1000, 30, ["GARCH", "noise-induced order", "EEG at 500 Hz", "AR(1)"]),
    ("determinism", 1000, 30, ["EEG, exponentiated", "noisy cycle"]),
    ("determinism", 15_000, 20, ["EEG", "EEG with bursts"]),
    ("determinism", 15_000, 5, ["logistic"]),
    ("nonlinearity", 4097, 100, ["random walk", "pink noise", "EEG"]),
]


def count(test, process, length, runs):
    z = standardise(draw(PROCESSES[process], runs, length, test, process, length))
    result = TESTS[test](z, stream(test, process, length, "surrogates"))
    row = {"test": test, "process": process, "length": length, "runs": runs}
    row["tested"] = np.sum(~np.isnan(result.pvalue))
    row["uncontrolled"] = np.sum(result.uncontrolled_pvalue <= ALPHA)
    row["rejected"] = np.sum(result.pvalue <= ALPHA)
    print(*row.values(), flush=True)
    return row


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resume", action="store_true", help="keep the cells that are saved")
    path = RESULTS / "surrogates_controls.csv"
    rows = pd.read_csv(path).to_dict("records") if parser.parse_args().resume else []
    done = {(row["test"], row["process"], row["length"], row["runs"]) for row in rows}
    warnings.simplefilter("ignore", pe.surrogates.SimilarSurrogatesWarning)  # Some random walks.
    for test, length, runs, processes in CELLS:
        for process in processes:
            if (test, process, length, runs) not in done:
                rows.append(count(test, process, length, runs))
                save(rows, "surrogates_controls")
