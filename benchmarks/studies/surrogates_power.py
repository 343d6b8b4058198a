"""What the defaults of the test of determinism rest on: each is changed in turn.

Power is the share of 40 series rejected at 5%. A change of level would take thousands of tests to
see, so for AR(1) we measure its cause: the mean shift of the data's statistic from that of its
surrogates, in standard deviations of the surrogates. An exact test has a shift of 0.
"""

import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS

SETTINGS = {  # The options of the statistic, and the steps of each walk (by default 2,500)
    "default": ({}, None),
    "decay 0.5": ({"decay": 0.5}, None),
    "decay 0.85": ({"decay": 0.85}, None),
    "neighbours from the past": ({"causal": True}, None),
    "10 neighbours": ({"n_neighbors": 10}, None),
    "40 neighbours": ({"n_neighbors": 40}, None),
    "1,000 steps": ({}, 1000),
    "4,000 steps": ({}, 4000),
    "16,000 steps": ({}, 16_000),
    "decay 0.5, from the past": ({"decay": 0.5, "causal": True}, None),
}


def runs(model, n_runs, length=1000):
    rng = np.random.default_rng(713)
    return np.array([model(length, rng=rng) for _ in range(n_runs)])


def power(x, options, n_steps):
    options = {"method": "entropy_preserving", "n_steps": n_steps, **options}
    return np.mean(pe.surrogate_test(x, "lyapunov", rng=1, **options).pvalue <= 0.05)


def shift(x, options, n_steps):
    ys = pe.make_surrogates(x, "entropy_preserving", n_surrogates=3, n_steps=n_steps, rng=1)
    values = np.apply_along_axis(pe.surrogates.lyapunov_proxy, -1, [x, *ys], **options)
    scores = (values[0] - values[1:].mean(axis=0)) / np.sqrt(values[1:].var(axis=0, ddof=1).mean())
    return {"ar1_shift": scores.mean(), "shift_error": scores.std(ddof=1) / np.sqrt(len(x))}


if __name__ == "__main__":
    clean, ar1 = runs(pe.simulate.logistic, 40), runs(pe.simulate.ar1, 300)
    noisy = pe.simulate.add_noise(clean, 0.05, rng=2)
    rows = [
        {"setting": name, "logistic": power(clean, *s), "noisy_logistic": power(noisy, *s)}
        | shift(ar1, *s)
        for name, s in SETTINGS.items()
    ]
    longer = shift(runs(pe.simulate.ar1, 100, 4000), {}, None)
    table = pd.DataFrame([*rows, {"setting": "default, 4,000 samples"} | longer]).round(3)
    print(table.to_string(index=False))
    table.to_csv(RESULTS / "surrogates_power.csv", index=False)
