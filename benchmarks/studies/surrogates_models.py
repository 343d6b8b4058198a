"""How often do the three tests reject without their controls, on processes of known nature?"""

import warnings

import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS
from pe_uncertainty import simulate

RUNS = 30


def noisy_cycle(n, *, rng):
    return simulate.add_noise(np.sin(np.arange(n) / 5.1 + rng.uniform(0, 7)) ** 3, 0.2, rng=rng)


def noisy_logistic(n, *, rng):
    return simulate.add_noise(simulate.logistic(n, rng=rng), 0.05, rng=rng)


PROCESSES = (
    ("AR(1)", "linear noise", simulate.ar1),
    ("pink noise", "linear noise", simulate.CALIBRATION_PROCESSES["pink"]),
    ("random walk", "linear noise", simulate.random_walk),
    ("simulated EEG", "linear noise", simulate.eeg),
    ("GARCH", "nonlinear noise", simulate.garch),
    ("noise-induced order", "nonlinear noise", simulate.noise_induced_order),
    ("cycle, 20% noise", "periodic", noisy_cycle),
    ("logistic, 5% noise", "chaos", noisy_logistic),
    ("Hénon", "chaos", simulate.henon),
    ("Lorenz", "chaos", simulate.lorenz),
    ("Rössler", "chaos", simulate.rossler),
)


def count(name, nature, model):
    rng = np.random.default_rng(21)
    result = pe.classify_dynamics(
        [model(1000, rng=rng) for _ in range(RUNS)], controls=False, rng=rng
    )
    rejected = result.to_data_frame().groupby("test", sort=False).rejected.sum()
    return {"process": name, "nature": nature, "runs": RUNS, **rejected}


if __name__ == "__main__":
    warnings.simplefilter("ignore", pe.surrogates.SimilarSurrogatesWarning)  # Some random walks.
    table = pd.DataFrame([count(*process) for process in PROCESSES])
    print(table.to_string(index=False))
    table.to_csv(RESULTS / "surrogates_models.csv", index=False)
