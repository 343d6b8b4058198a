"""How often do irreversibility_test and spectral_excess reject at 5%?

`is_null` marks the processes on which a rejection is an error. Irreversibility is tested at delays
1, 2 and 4 together, and the excess at a delay of 1, with `method="jackknife"`.
`warned` counts the runs that warned.
"""

import warnings
from functools import partial

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._dynamics import PROCESSES
from benchmarks.studies._study import ALPHA, draw

LENGTH = 4097
GAUSSIAN = ["white noise", "AR(1)", "pink noise", "random walk", "EEG", "EEG at 500 Hz"]
CHAOS = ["logistic, 30% noise", "Lorenz", "Rössler"]
STUDIES = {  # The call, its true nulls, and other processes
    "irreversibility": (
        partial(pe.irreversibility_test, delay=[1, 2, 4]),
        [*GAUSSIAN, "EEG with bursts", "EEG, rounded", "AR(1), squared"],
        ["low-passed GARCH", *CHAOS],
    ),
    "spectral excess": (
        partial(pe.spectral_excess, method="jackknife"),
        GAUSSIAN,
        ["EEG with bursts", "EEG, rounded", *CHAOS],
    ),
}


def count(test, process, order):
    call, nulls, _ = STUDIES[test]
    runs = 100 if process not in nulls else 1000 if order < 5 else 400
    rejected = warned = 0
    for x in draw(PROCESSES[process], runs, LENGTH, test, process, order):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            rejected += call(x, order, n_jobs=1).pvalue <= ALPHA
        warned += bool(caught)
    row = {"test": test, "process": process, "is_null": process in nulls, "order": order}
    return row | {"length": LENGTH, "runs": runs, "rejected": rejected, "warned": warned}


if __name__ == "__main__":
    rows = [
        count(test, process, order)
        for test, (_, nulls, others) in STUDIES.items()
        for process in nulls + others
        for order in (3, 4, 5)
    ]
    print(save(rows, "surrogates_patterns").to_string(index=False))
