"""How often does `pe.design_test` find anything at 5% where there is no effect?

The real subjects are those of the mental arithmetic set in PE_UNCERTAINTY_DATA, at 19 channels and
four orders and delays, with their labels shuffled. The simulated ones have 32 correlated variables.
The table is read once, and each run then makes the calls that `design_test` makes for one effect.
"""

import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._arithmetic import SCALP, arithmetic_files
from benchmarks.studies._study import ALPHA, read_options, stream
from pe_uncertainty.inference.designs.effects import Effect, model_of
from pe_uncertainty.inference.designs.study import checked_roles, read_study
from pe_uncertainty.inference.designs.testing import step_down
from pe_uncertainty.resampling.anova import AnovaModel
from pe_uncertainty.resampling.families import Family, PermutationOptions, permutation_test

N_PERMUTATIONS, N_VARIABLES, SHARED = 99, 32, 0.5
GROUP, TIME, SCORE = Effect("group", None), Effect(None, "time"), Effect("score", None)
INTERACTION = Effect("group", "time")
SIMULATED = {  # The effect, the groups' sizes and SDs, the number of times, and whether skewed
    "groups of 6, 12, 24 with SD 3, 1, 1": (GROUP, (6, 12, 24), (3, 1, 1), 1, False),
    "groups of 6, 12, 24 with SD 1, 1, 3": (GROUP, (6, 12, 24), (1, 1, 3), 1, False),
    "groups of 10, 10, 10 with SD 2, 1, 1": (GROUP, (10, 10, 10), (2, 1, 1), 1, False),
    "groups of 10, 10, 10 with SD 1.4, 1, 1": (GROUP, (10, 10, 10), (1.4, 1, 1), 1, False),
    "groups of 8, 24 with SD 3, 1": (GROUP, (8, 24), (3, 1), 1, False),
    "group by 3 times, 8, 20 with SD 3, 1": (INTERACTION, (8, 20), (3, 1), 3, False),
    "4 times of a random walk, 12 subjects": (TIME, (12,), (1,), 4, False),
    "skewed groups of 8, 12, 20 with SD 2, 1, 1": (GROUP, (8, 12, 20), (2, 1, 1), 1, True),
}


def empty_study(effect, sizes, n_times, n_variables, covariates=None):
    n, rng = sum(sizes), stream("covariates")
    each = {"id": range(n), "group": np.repeat(range(len(sizes)), sizes)}
    frame = pd.DataFrame(each | {"score": rng.normal(size=n), "age": rng.normal(size=n)})
    frame = frame.merge(pd.DataFrame({"time": range(n_times)}), how="cross")
    frame[list(range(n_variables))] = 0.0
    named = [name if name in effect else None for name in ("group", "time", "score")]
    return read_study(frame, checked_roles("id", *named, covariates), range(n_variables))


def adjusted(study, effect, rng):
    model = model_of(study, effect)
    alternative = "greater" if isinstance(model, AnovaModel) else "two-sided"
    family = Family(model, PermutationOptions(N_PERMUTATIONS, "max_t", alternative))
    return permutation_test(family, rng).adjusted


def row(data, case, found):
    rate, runs = np.mean(found), len(found)
    print(case, rate, flush=True)
    error = np.sqrt(rate * (1 - rate) / runs)
    return {"data": data, "case": case, "runs": runs, "rate": rate, "error": error}


def simulated(runs):
    for case, (effect, sizes, spreads, n_times, is_skewed) in SIMULATED.items():
        study, rng, found = empty_study(effect, sizes, n_times, N_VARIABLES), stream(case), []
        for _ in range(runs):
            common = rng.normal(size=(sum(sizes), n_times, 1))
            values = SHARED**0.5 * common + (1 - SHARED) ** 0.5 * rng.normal(
                size=study.values.shape
            )
            values = np.exp(values / 3) - np.exp(1 / 18) if is_skewed else values
            values = values.cumsum(axis=1) * np.repeat(spreads, sizes)[:, None, None]
            found.append(adjusted(study._replace(values=values), effect, rng).min() <= ALPHA)
        yield row("simulated", case, found)


def real(runs):
    table = pe.eeg.table(
        arithmetic_files(), orders=(3, 4), delays=(1, 10), picks=SCALP, reject_flat=True
    )
    roles = checked_roles("subject", None, "condition", None, None)
    both = read_study(table.to_data_frame(), roles).values
    n, _, n_variables = both.shape
    thirds, uneven = (n // 3, n // 3, n - 2 * (n // 3)), (n // 4, n // 3, n - n // 4 - n // 3)
    cases = {
        "three equal groups": (GROUP, thirds, None),
        "three unequal groups, with a covariate": (GROUP, uneven, "age"),
        "a score, with a covariate": (SCORE, (n,), "age"),
        "rest and task swapped at random": (TIME, (n,), None),
        "unequal groups by rest and task": (INTERACTION, (n // 3, n - n // 3), None),
        "the pairs of three groups": (GROUP, thirds, None),
    }
    for case, (effect, sizes, covariates) in cases.items():
        n_times = 1 if effect.within is None else 2
        study = empty_study(effect, sizes, n_times, n_variables, covariates)
        rng, found = stream(case), []
        for _ in range(runs):
            values = both[rng.permutation(n), :n_times]
            if effect == TIME:
                values = np.where(rng.random((n, 1, 1)) < 0.5, values, values[:, ::-1])
            study = study._replace(values=values)
            if "pairs" in case:
                parts = [study.only("group", pair) for pair in ((0, 1), (0, 2), (1, 2))]
                pvalues = step_down(np.array([adjusted(part, effect, rng) for part in parts]))
            else:
                pvalues = adjusted(study, effect, rng)
            found.append(pvalues.min() <= ALPHA)
        yield row("real", case, found)


if __name__ == "__main__":
    runs = read_options(__doc__, ["all"], runs=1000).runs
    save([*simulated(runs), *real(runs)], "design_level")
