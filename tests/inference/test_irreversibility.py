"""The test of time reversibility."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pe_uncertainty as pe
from pe_uncertainty import simulate

X = simulate.add_noise(simulate.logistic(2000, rng=0), 0.3, rng=1)
REVERSIBLE = {
    "walk": simulate.random_walk,
    "bursts": simulate.CALIBRATION_PROCESSES["bursts"],
    "squared": lambda n, rng: simulate.ar1(n, rng=rng) ** 2,
    "rounded": lambda n, rng: np.round(simulate.ar1(n, rng=rng)),
}


def test_the_distance_is_ordpys(data_dir):
    z = pe.datasets.bonn("Z")[0]
    assert pe.irreversibility_test(z).distance == pytest.approx(0.0279037133, abs=1e-10)


@pytest.mark.filterwarnings("ignore::pe_uncertainty.TiesWarning")
@pytest.mark.parametrize("ties", ["first", "omit", "equal"])
def test_both_directions_are_counted_under_one_rule(ties):
    x = np.round(8 * X)
    ahead, behind = (pe.irreversibility_test(y, 4, [1, 3], ties=ties) for y in (x, x[::-1]))
    counts = pe.pattern_counts(np.array([x, x[::-1]]), 4, 3, ties=ties)
    assert np.allclose([ahead.forward[1], ahead.backward[1]], counts / counts[0].sum())
    assert np.allclose(ahead.scores, -behind.scores) and ahead.pvalue == behind.pvalue


@pytest.mark.parametrize("name", REVERSIBLE)
@pytest.mark.parametrize("order", [3, 4, 5])
def test_it_keeps_its_level(name, order):
    rng = np.random.default_rng(order)
    x = [REVERSIBLE[name](2000, rng=rng) for _ in range(100)]
    rejected = np.sum(pe.irreversibility_test(x, order, [1, 2]).pvalue <= 0.05)
    assert rejected <= stats.binom.ppf(0.999, 100, 0.05)


def test_it_names_the_pattern_and_the_delay():
    # Two interleaved sawteeth, so that only an even delay follows one of them.
    teeth = np.repeat(np.arange(2000) % 10, 2) + np.tile([0, 100], 2000)
    result = pe.irreversibility_test(teeth + simulate.white_noise(4000, rng=0) / 9, delay=[2])
    first = result.patterns().query("score > 0").iloc[0]
    assert (first.pattern, first.delay, first.pvalue) == ("123", 2, 2.0**-15)
    assert first.forward == pytest.approx(0.8, abs=0.01) and first.backward == 0
    assert result.to_data_frame().pattern[0] == "123" and result.plot().has_data()
    assert "123" in repr(pickle.loads(pickle.dumps(result)))


def test_batches_gaps_and_frames():
    x = np.array([X, X[::-1], simulate.ar1(2000, rng=0)])
    alone = [pe.irreversibility_test(row, delay=[1, 2]).pvalue for row in x]
    batch = pe.irreversibility_test(pd.DataFrame(x.T), delay=np.array([1, 2]), axis=0)
    assert batch.pvalue.tolist() == alone and batch.scores.shape == (3, 2, 6)
    assert batch.patterns().series.tolist() == sorted([0, 1, 2] * 12) and batch.plot().has_data()

    x[1, 100:900] = np.nan
    with pytest.raises(ValueError, match=r"x\[1, 100\] is NaN"):
        pe.irreversibility_test(x)
    spoiled = pe.irreversibility_test(x, nan_policy="propagate")
    assert np.isnan(spoiled.to_data_frame().pvalue).tolist() == [False, True, False]
    omitted = pe.irreversibility_test(x, nan_policy="omit")
    masked = np.ma.array(np.where(np.isnan(x), X, x), mask=np.isnan(x))
    assert np.array_equal(pe.irreversibility_test(masked, nan_policy="omit").scores, omitted.scores)
    assert omitted.pvalue[1] < 0.01


def test_what_cannot_be_tested_is_said():
    with pytest.warns(pe.CalibrationWarning, match="at least 96"):
        pe.irreversibility_test(X[:40])
    with pytest.warns(pe.FlatStretchWarning):
        assert pe.irreversibility_test(np.ones(500)).pvalue == 1
    for options in ({"delay": []}, {"delay": [1, 0]}, {"delay": 1.5}, {"order": 8}):
        with pytest.raises((TypeError, ValueError), match=next(iter(options))):
            pe.irreversibility_test(X, **options)
