"""Does another embedding of the correlation dimension recover Hirata, Shiro and Amigó's Table 1?

The pseudo-periodic surrogates keep the paper's embedding. Only that of the statistic varies.
"""

import numpy as np

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._dynamics import PROCESSES
from benchmarks.studies._study import ALPHA, draw, stream
from pe_uncertainty.resampling.max_statistic import monte_carlo_pvalue

MODELS = ["AR(1)", "GARCH", "noise-induced order", "logistic", "Lorenz", "Rössler"]
RUNS, DIMENSIONS, DELAYS = 20, (2, 3, 5, 8), (1, 8)


def rejections(series, dimension, delay):
    """For each run, whether the data stand out among their surrogates."""
    statistic = pe.surrogates.correlation_dimension
    values = np.apply_along_axis(statistic, -1, series, dimension=dimension, delay=delay)
    return monte_carlo_pvalue(values[0], values[1:].T, "two-sided") <= ALPHA


def rows_of(model):
    x = draw(PROCESSES[model], RUNS, 1000, model, "embedding")
    series = np.array([x, *pe.make_surrogates(x, "pseudo_periodic", rng=stream(model), n_jobs=1)])
    for delay in DELAYS:
        found = {dimension: rejections(series, dimension, delay) for dimension in DIMENSIONS}
        each = list(found.values())
        found |= {"any": np.any(each, axis=0), "all": np.all(each, axis=0)}
        for dimension, rejected in found.items():
            row = {"model": model, "delay": delay, "dimension": dimension}
            yield row | {"runs": RUNS, "rejected": rejected.sum()}


if __name__ == "__main__":
    table = save([row for model in MODELS for row in rows_of(model)], "surrogates_embedding")
    print(table.to_string(index=False))
