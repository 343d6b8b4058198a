"""The controls spare innocent signals and leave chaos rejected."""

import numpy as np
import pytest
from scipy import signal, stats

import pe_uncertainty as pe
from pe_uncertainty import simulate
from pe_uncertainty.surrogates.controls import controlled_determinism, controlled_nonlinearity
from pe_uncertainty.surrogates.peaks import _serial_xi, controlled_cycles
from pe_uncertainty.surrogates.series import standardise

pytestmark = pytest.mark.filterwarnings(
    "ignore::pe_uncertainty.surrogates.SimilarSurrogatesWarning"
)


def runs(model, n_runs, length=1000):
    rng = np.random.default_rng(14)
    return standardise(np.array([model(length, rng=rng) for _ in range(n_runs)]))


def most_false_alarms(n_runs):
    """A 5% test passes this with a chance of 0.999."""
    return stats.binom.ppf(0.999, n_runs, 0.05)


def cycle(period, shape, noise, jitter=0.0):
    def model(n, *, rng):
        drift = rng.uniform(0, 7) + np.cumsum(jitter * rng.standard_normal(n))
        return simulate.add_noise(shape(2 * np.pi * np.arange(n) / period + drift), noise, rng=rng)

    return model


def test_smooth_noise_stands_out_among_its_surrogates_but_not_among_its_controls():
    test = controlled_determinism(runs(simulate.eeg, 6, 500), 30, 39, 0, 1)
    assert np.sum(test.uncontrolled_pvalue <= 0.05) > most_false_alarms(6)
    assert np.sum(test.pvalue <= 0.05) <= most_false_alarms(6)


def test_the_henon_map_stands_out_among_its_controls_too():
    assert (controlled_determinism(runs(simulate.henon, 2), 30, 39, 0, 1).pvalue <= 0.05).all()


def test_a_random_walk_is_not_called_nonlinear():
    test = controlled_nonlinearity(runs(simulate.random_walk, 30, 300), 39, 0, 1)
    assert np.sum(test.pvalue <= 0.05) <= most_false_alarms(30)
    assert np.sum(test.control.pvalue <= 0.05) <= most_false_alarms(30)


@pytest.mark.parametrize(
    ("period", "shape", "noise", "jitter"),
    [
        (32.04, lambda phase: np.sin(phase) ** 3, 0.2, 0),
        (32.04, np.sin, 0.2, 0.1),
        (6.3, np.sin, 0.02, 0),
        (12.7, signal.sawtooth, 0.02, 0),
        (25.3, lambda phase: np.exp(8 * np.cos(phase)), 0.2, 0),
    ],
)
def test_a_noisy_cycle_is_found_and_spared(period, shape, noise, jitter):
    test = controlled_cycles(runs(cycle(period, shape, noise, jitter), 40), 39, 0)
    assert np.nanmedian(test.diagnostics["period"]) == pytest.approx(period, rel=0.03)
    assert np.sum(test.pvalue <= 0.05) <= most_false_alarms(40)


def test_the_rossler_system_is_more_than_a_cycle_and_a_walk_has_none():
    assert np.mean(controlled_cycles(runs(simulate.rossler, 20), 39, 0).pvalue <= 0.05) >= 0.9
    assert np.isnan(controlled_cycles(runs(simulate.random_walk, 20), 39, 0).pvalue).all()


@pytest.mark.skipif(not hasattr(stats, "chatterjeexi"), reason="needs SciPy's chatterjeexi")
def test_xi_is_scipys():
    x = simulate.ar1(200, rng=0)
    assert _serial_xi(x) == pytest.approx(stats.chatterjeexi(x[:-1], x[1:]).statistic)


def test_wild_surrogates_are_one_filter_of_shocks_that_differ_only_in_sign():
    x = 5 + 3 * simulate.ar1(2000, rng=0)
    ys = pe.make_surrogates(x, "wild_ar", ar_order=1, n_surrogates=3, rng=0) - x.mean()
    z = x - x.mean()
    phi = 2 * (z[1:] @ z[:-1]) / (z[1:] @ z[1:] + z[:-1] @ z[:-1])
    shocks, own = ys[:, 1:] - phi * ys[:, :-1], z[1:] - phi * z[:-1]
    assert np.allclose(np.abs(shocks), np.abs(own))
    assert abs(np.mean(shocks * own > 0) - 0.5) < 4 * 0.5 / np.sqrt(shocks.size)


def test_cycle_surrogates_move_whole_cycles_and_keep_the_ends():
    x = cycle(40, np.sin, 0.05)(1000, rng=np.random.default_rng(0))
    drawn = pe.surrogates.draw_surrogates(x, "cycle", n_surrogates=5, rng=0)
    origins = np.argsort(x)[np.searchsorted(np.sort(x), drawn.surrogates)]
    joins = np.diff(origins) != 1
    assert (origins[:, 0] == 0).all() and (origins[:, -1] == 999).all()
    assert (joins.sum(axis=1) <= 25).all() and joins.any(axis=1).all()
    assert drawn.surrogates[:, 1:][joins].min() > 0.8  # The cuts are at the peaks.


def test_shifts_are_distinct_rotations_no_shorter_than_asked():
    ys = pe.make_surrogates(np.arange(50), "shift", min_shift=10, n_surrogates=31, rng=0)
    assert sorted(ys.argmin(axis=1)) == list(range(10, 41))
    assert (np.diff(ys) % 50 == 1).all()


def test_the_proxy_in_segments_is_the_mean_over_them():
    x, proxy = simulate.henon(300, rng=0), pe.surrogates.lyapunov_proxy
    halves = np.array([half - half.mean() for half in (x[:150], x[150:])])
    assert proxy(halves.ravel(), segment=150) == pytest.approx(np.mean(list(map(proxy, halves))))
    assert proxy(x, segment=300) == proxy(x)
    assert np.isfinite(proxy(simulate.henon(60_000, rng=0), segment=200))
