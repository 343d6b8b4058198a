"""The coverage of 95% stable intervals on small samples, and how often the call warns."""

import itertools
import warnings

import numpy as np

import pe_uncertainty as pe
from benchmarks.saving import save

RUNS = 500
LAWS = {
    "Pareto(1.5)": (lambda rng, n: 1 + rng.pareto(1.5, n), 3),
    "Student(1.5)": (lambda rng, n: rng.standard_t(1.5, n), 0),
    "exponential": (lambda rng, n: rng.exponential(size=n), 1),
    "normal": (lambda rng, n: rng.normal(size=n), 0),
}


def one_run(law, n, rng):
    draw, mean = LAWS[law]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        low, high = pe.stable_interval(draw(rng, n), rng=rng).confidence_interval
    return low <= mean <= high, bool(caught)


def main():
    rows, rng = [], np.random.default_rng(2020)
    for law, n in itertools.product(LAWS, (20, 50, 100, 150, 300)):
        coverage, warned = np.mean([one_run(law, n, rng) for _ in range(RUNS)], axis=0)
        rows.append({"law": law, "length": n, "runs": RUNS, "coverage": coverage, "warned": warned})
    print(save(rows, "stable_small").to_string(index=False))


if __name__ == "__main__":
    main()
