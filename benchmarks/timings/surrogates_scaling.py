"""CPU time and peak memory of each surrogate and statistic at 1, 10 and 100 times the usual length.

A method makes 10 surrogates, and a statistic is computed once. The Lyapunov proxy is quadratic and
stops at 50,000 values, so that is its last row.
"""

import time
import tracemalloc
from functools import partial

import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS
from pe_uncertainty.surrogates.methods import METHODS
from pe_uncertainty.surrogates.statistics import STATISTICS

make = partial(pe.make_surrogates, n_surrogates=10, rng=0, n_jobs=1)
WORK = {name: partial(make, method=name) for name in METHODS}
WORK |= STATISTICS


def measure(name, n):
    x = pe.simulate.ar1(min(n, 50_000) if name == "lyapunov" else n, rng=0)
    WORK[name](x[:1000])
    start = time.process_time()
    WORK[name](x)
    seconds = time.process_time() - start
    tracemalloc.start()
    WORK[name](x)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return {"work": name, "n": x.size, "cpu_seconds": seconds, "peak_mb": peak / 1e6}


if __name__ == "__main__":
    table = pd.DataFrame([measure(name, n) for name in WORK for n in (1000, 10_000, 100_000)])
    print(table.to_string(index=False, float_format="{:.3g}".format))
    table.to_csv(
        RESULTS / "surrogates_scaling.csv",
        index=False,
        float_format="%.3g",
    )
