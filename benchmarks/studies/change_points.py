"""How often does change_points report a change that is not there, and do its intervals cover?"""

from functools import partial

import numpy as np

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._study import GRID, SETTINGS, read_options, stream

sim = pe.simulate
N_RESAMPLES = 199  # The level does not depend on it.


def channels(process, n, rng):
    """Eight channels that share a source."""
    shared = process(n, rng=rng)
    return np.array([shared + 0.5 * process(n, rng=rng) for _ in range(8)])


STEADY = {**GRID, "lasting alpha": sim.lasting_alpha, "8 channels": partial(channels, sim.eeg)}
LEVEL_CELLS = [
    *((name, *setting, None) for name in GRID for setting in SETTINGS),
    *((name, 4, 1, 4097, "shannon") for name in ("white", "alpha", "bursts")),
    *((name, 4, 1, 4097, "weighted") for name in ("white", "alpha", "bursts")),
    ("white", 3, 1, 250, None),
    ("alpha", 3, 1, 250, None),
    ("bursts", 3, 1, 250, None),
    ("8 channels", 3, 1, 4097, None),
    ("bursts", 4, 1, 19200, None),
    ("lasting alpha", 4, 1, 9600, None),
    ("lasting alpha", 4, 1, 48000, None),
]

WEAK, STRONG = partial(sim.ar1, phi=0.3), partial(sim.ar1, phi=0.7)
CHANGES = {  # The process and the length of each state
    "AR(1), 0.3 to 0.7": [(WEAK, 4000), (STRONG, 6000)],
    "white to logistic": [(sim.white_noise, 2000), (sim.logistic, 2000)],
    "alpha doubles": [(sim.eeg, 4000), (partial(sim.eeg, amplitude=2), 6000)],
    "alpha grows fourfold": [(sim.eeg, 4000), (partial(sim.eeg, amplitude=4), 6000)],
    "bursts grow fourfold": [(GRID["bursts"], 4000), (partial(GRID["bursts"], amplitude=4), 6000)],
    "lasting alpha triples": [
        (sim.lasting_alpha, 9600),
        (partial(sim.lasting_alpha, amplitude=3), 9600),
    ],
    "an episode of AR(1)": [(sim.white_noise, 5000), (STRONG, 1500), (sim.white_noise, 3500)],
    "ten alternating states": [(sim.white_noise, 2000), (STRONG, 2000)] * 5,
    "8 channels, alpha triples": [
        (partial(channels, sim.eeg), 3000),
        (partial(channels, partial(sim.eeg, amplitude=3)), 3000),
    ],
}


def level(name, order, delay, n, measure, runs):
    rng = stream("level", name, order, delay, n, measure)
    options = {"measure": measure, "n_resamples": N_RESAMPLES, "rng": rng, "n_jobs": 1}
    runs = runs // 2 if n > 5000 else runs
    found = [
        pe.change_points(STEADY[name](n, rng=rng), order, delay, **options) for _ in range(runs)
    ]
    cell = {"process": name, "order": order, "delay": delay, "length": n}
    return cell | {
        "measure": measure or "any",
        "runs": runs,
        "reported": np.mean([len(one.locations) > 0 for one in found]),
        "warned": np.mean([one.in_doubt.any() for one in found]),
        "unwarned": np.mean([len(one.locations) and not one.in_doubt.any() for one in found]),
    }


def coverage(name, order, runs):
    """Each reported change goes to the nearest true one, which counts the nearest it gets."""
    rng, states = stream("coverage", name, order), CHANGES[name]
    truths, rows, extra, warned = np.cumsum([n for _, n in states])[:-1], [], [], []
    for _ in range(runs):
        x = np.concatenate([process(n, rng=rng) for process, n in states], axis=-1)
        found = pe.change_points(x, order, n_resamples=N_RESAMPLES, rng=rng, n_jobs=1)
        errors = np.abs(found.locations[:, None] - truths)
        low, high = found.confidence_interval
        for j in np.unique(errors.argmin(axis=1)):
            i = errors[:, j].argmin()
            rows.append((errors[i, j], low[i] <= truths[j] <= high[i], high[i] - low[i]))
        extra.append(len(found.locations) > len(truths))
        warned.append(found.in_doubt.any())
    error, covered, width = np.transpose(rows)
    return {"change": name, "order": order, "runs": runs} | {
        "found": len(rows) / (runs * len(truths)),
        "coverage": covered.mean(),
        "median_error": np.median(error),
        "median_width": np.median(width),
        "too_many": np.mean(extra),
        "warned": np.mean(warned),
    }


if __name__ == "__main__":
    asked = read_options(__doc__, ["level", "coverage"])
    if "level" in asked.only:
        rows = [level(*cell, asked.runs) for cell in LEVEL_CELLS]
        print(save(rows, "change_points_level").round(3).to_string())
    if "coverage" in asked.only:
        cells = [
            *((name, 3) for name in CHANGES),
            ("AR(1), 0.3 to 0.7", 4),
            ("alpha doubles", 4),
            ("alpha grows fourfold", 6),
        ]
        rows = [coverage(*cell, asked.runs // 4) for cell in cells]
        print(save(rows, "change_points_coverage").round(3).to_string())
