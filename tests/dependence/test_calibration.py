"""Small versions of the studies. Each bound lies three standard errors beyond its target."""

import numpy as np
import pytest

import pe_uncertainty as pe
from benchmarks.studies.connectivity import COUPLED, GRID, RHYTHMS
from pe_uncertainty.dependence.measures import COUPLINGS

RUNS = 400
SLACK = 3 * np.sqrt(0.05 * 0.95 / RUNS)


def rejected(x, y, measure, rng, **options):
    """Pairs of one call share their shifts, so there are many calls."""
    parts = zip(np.split(x, 20), np.split(y, 20), strict=True)
    options |= {"n_surrogates": 19, "confidence_level": None, "rng": rng}
    return np.mean([pe.connectivity(*part, measure, **options).pvalue <= 0.05 for part in parts])


@pytest.mark.parametrize("name", ["walk", "bursts", "narrow, 0.999", "sine, noise 0.05"])
def test_independent_pairs_keep_the_level(name):
    process, rng = (GRID | RHYTHMS)[name], np.random.default_rng(0)
    x, y = np.array([[process(1000, rng=rng) for _ in range(RUNS)] for _ in "xy"])
    assert all(rejected(x, y, measure, rng) <= 0.05 + SLACK for measure in COUPLINGS)


def test_gaps_that_avoid_each_other_keep_the_level():
    rng = np.random.default_rng(0)
    x, y = rng.standard_normal((2, RUNS, 2000))
    x[:, np.arange(2000) % 60 < 20] = y[:, np.arange(2000) % 60 >= 40] = np.nan
    assert rejected(x, y, "smi", rng, nan_policy="omit") <= 0.05 + SLACK


@pytest.mark.parametrize("name", ["AR 0.5", "Hénon 0.3", "bursts 1.0"])
def test_intervals_cover(name):
    rng = np.random.default_rng(0)
    long = COUPLED[name](10**6, rng=rng)
    x, y = np.stack([COUPLED[name](1000, rng=rng) for _ in range(RUNS)], axis=1)
    for measure in COUPLINGS:
        truth, found = (pe.connectivity(*p, measure, n_surrogates=0) for p in (long, (x, y)))
        checks = [(truth.corrected, found.confidence_interval, found.corrected)]
        checks += [(truth.net, found.net_interval, found.net)] if found.net is not None else []
        for true, (low, high), centre in checks:
            assert np.mean((low <= true) & (true <= high)) >= 0.91 - SLACK
            assert np.mean(high - low) < 2.5 * 3.92 * centre.std()


@pytest.mark.parametrize("model", [pe.simulate.coupled_ar, pe.simulate.coupled_henon])
def test_the_direction_is_found(model):
    rng = np.random.default_rng(0)
    x, y = np.stack([model(4097, 0.4, rng=rng) for _ in range(100)], axis=1)
    found = pe.connectivity(x, y, "transfer_entropy", n_surrogates=39, rng=rng)
    assert np.mean(found.net_interval.low > 0) >= 0.95
    assert np.mean(found.pvalue <= 0.05) >= 0.95
    assert np.allclose(pe.connectivity(y, x, "transfer_entropy", n_surrogates=0).net, -found.net)
