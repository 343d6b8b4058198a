"""How often does `compare_groups` find anything at 5%, when no mean differs and when one does?

Each subject is 64 values at the places of a BioSemi cap, drawn directly rather than estimated from
signals. "correlated" channels share a part of their variance that falls with their distance.
"""

import argparse
import warnings
from typing import NamedTuple

import mne
import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import RESULTS
from benchmarks.studies._study import stream
from pe_uncertainty.eeg.stats.adjacency import channel_adjacency
from pe_uncertainty.resampling.families import Family, PermutationOptions, permutation_test
from pe_uncertainty.resampling.linear_model import Model

PLACES = mne.channels.make_standard_montage("biosemi64").get_positions()["ch_pos"]
NAMES, POSITIONS = list(PLACES), np.array(list(PLACES.values()))
ADJACENCY = channel_adjacency(NAMES, POSITIONS)
DISTANCES = np.linalg.norm(POSITIONS[:, None] - POSITIONS, axis=-1)
MIXING = np.linalg.cholesky(0.2 * np.eye(64) + 0.8 * np.exp(-DISTANCES / 0.15)).T
BACK = np.array([name.startswith(("O", "PO", "I")) for name in NAMES])
# The false discovery rate needs p-values as small as 0.05 / 64.
PERMUTATIONS = {"max_t": 199, "cluster": 199, "fdr": 1999}


class Case(NamedTuple):
    name: str
    n_a: int
    n_b: int
    spread: float = 1.0  # Of a, where that of b is 1
    age_gap: float | None = None  # In standard deviations; None for no covariate
    paired: bool = False
    correlated: bool = True
    skewed: bool = False
    effect: float = 0.0  # At the back of the head


MAIN_CASES = [
    Case("16 against 16", 16, 16),
    Case("8 at twice the SD of 24", 8, 24, 2),
    Case("16 against 16, 1.5 SD older", 16, 16, age_gap=1.5),
    Case("8 at twice the SD of 24, 1.5 SD older", 8, 24, 2, age_gap=1.5),
    Case("12 pairs", 12, 12, paired=True),
    Case("16 against 16, 1 SD apart at the back", 16, 16, effect=1.0),
]
CASES = [
    *MAIN_CASES,
    Case("8 at twice the SD of 24, independent channels", 8, 24, 2, correlated=False),
    Case("8 against 24", 8, 24),
    Case("8 at half the SD of 24", 8, 24, 0.5),
    Case("12 at three times the SD of 16", 12, 16, 3),
    Case("8 against 24, skewed", 8, 24, skewed=True),
    Case("6 against 6, 1.5 SD older", 6, 6, age_gap=1.5),
    Case("16 against 16, 1.5 SD older, skewed", 16, 16, age_gap=1.5, skewed=True),
    Case("12 pairs, covariate 1.5 SD higher in a", 12, 12, age_gap=1.5, paired=True),
]
SAME_SIZE = Case("16 at three times the SD of 16", 16, 16, 3)
SKEWED = Case("8 at twice the SD of 24, skewed", 8, 24, 2, skewed=True)


def draw(case, rng):
    """The values of both sides, and the covariate."""
    in_a = (np.arange(case.n_a + case.n_b) < case.n_a)[:, None]
    values = rng.standard_normal((len(in_a), 64))
    values = values @ MIXING if case.correlated else values
    if case.skewed:  # Log-normal with mean 0, SD 1 and skewness -1, as under a ceiling
        values = (1 - np.exp(0.314 * values - 0.314**2 / 2)) / np.sqrt(np.expm1(0.314**2))
    values = values * np.where(in_a, case.spread, 1) + case.effect * in_a * BACK
    age = None
    if case.age_gap is not None:
        age = rng.standard_normal(in_a.shape) + case.age_gap * in_a
        values += age
    return *np.split(values, [case.n_a]), age


def row(case, correction, found, warned):
    fields = {"case": case.name, "correction": correction, "differs": case.effect > 0}
    rates = {"rate": np.mean(found), "warned": np.mean(warned)}
    return fields | {"runs": len(found)} | rates | {"silent": np.mean(found & ~warned)}


def bare(case, correction, runs):
    """The test without its tables. No warning is looked for, so every finding counts."""
    rng, found = stream(case.name, correction), np.zeros(runs, bool)
    for run in range(runs):
        a, b, age = draw(case, rng)
        options = PermutationOptions(PERMUTATIONS[correction], correction)
        family = Family(Model(a, b, case.paired, age), options, ADJACENCY)
        found[run] = permutation_test(family, rng).adjusted.min() <= 0.05 + 1e-12
    return row(case, correction, found, np.zeros(runs, bool))


def with_warnings(case, runs):
    """The public function, for the designs in which it must warn instead."""
    rng, (found, warned) = stream(case.name), np.zeros((2, runs), bool)
    for run in range(runs):
        a, b = map(pd.DataFrame, draw(case, rng)[:2])
        with warnings.catch_warnings(record=True, action="always") as caught:
            result = pe.eeg.compare_groups(a, b, n_permutations=199, rng=rng)
        found[run], warned[run] = result.significant.any(), bool(caught)
    return row(case, "max_t", found, warned)


def study(runs):
    for case in CASES:
        yield bare(case, "max_t", runs // 4 if case.effect else runs)
    for case in (SAME_SIZE, SKEWED):
        yield with_warnings(case, runs // 4)
    for case in (*MAIN_CASES, SAME_SIZE):
        yield bare(case, "cluster", runs // 8 if case.effect else runs // 4)
    for case in MAIN_CASES[:3]:
        yield bare(case, "fdr", runs // 8)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=2000, help="for max_t; the others take fewer")
    rows = []
    for result in study(parser.parse_args().runs):
        print(*result.values(), sep="\t", flush=True)
        rows.append(result)
    pd.DataFrame(rows).round(4).to_csv(RESULTS / "groups_level.csv", index=False)
