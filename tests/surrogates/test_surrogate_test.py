"""The rank test: its p-value, its options and what it refuses."""

import pickle
import threading
from functools import partial

import numpy as np
import pytest

import pe_uncertainty as pe

X = pe.simulate.ar1(300, rng=0)


def lag_one(x):
    return np.corrcoef(x[1:], x[:-1])[0, 1]


@pytest.mark.parametrize(
    ("alternative", "p"), [("greater", 0.01), ("two-sided", 0.02), ("less", 1)]
)
def test_the_pvalue_is_the_rank_among_the_same_surrogates(alternative, p):
    shared = {"method": "shuffle", "n_surrogates": 99, "rng": 3}
    result = pe.surrogate_test(X, lag_one, alternative=alternative, **shared)
    assert result.pvalue == p and result.statistic == lag_one(X)
    assert result.null_distribution.tolist() == list(map(lag_one, pe.make_surrogates(X, **shared)))


def test_truncated_surrogates_are_tested_on_the_matched_segment():
    result = pe.surrogate_test(X, "nonlinearity", method="truncated_fourier", rng=0)
    s = X[pe.surrogates.matched_segment(X)]
    assert s.size < X.size and result.statistic == pytest.approx(np.mean(s[1:] ** 2 * s[:-1] ** 2))


def test_options_reach_the_statistic_and_the_method():
    result = pe.surrogate_test(X, "entropy", method="iaaft", order=4, max_iterations=1, rng=0)
    ys = pe.make_surrogates(X, "iaaft", max_iterations=1, rng=0)
    assert result.statistic == pe.permutation_entropy(X, 4)
    assert np.array_equal(result.null_distribution, pe.permutation_entropy(ys, 4))
    with pytest.raises(TypeError, match="ordre is not an option.*order"):
        pe.surrogate_test(X, "entropy", method="iaaft", ordre=4)


def test_a_batch_gives_one_result_for_any_number_of_threads():
    x = pe.simulate.ar1(600, rng=1).reshape(100, 2, 3)
    test = partial(pe.surrogate_test, x, "lyapunov", method="entropy_preserving", length=5, axis=0)
    one, two = test(rng=0, n_jobs=1), test(rng=0, n_jobs=2)
    assert one.pvalue.shape == (2, 3) and one.null_distribution.shape == (2, 3, 39)
    assert np.array_equal(one.null_distribution, two.null_distribution)
    assert one.statistic[1, 2] == pe.surrogates.lyapunov_proxy(x[:, 1, 2])


def test_a_callable_runs_on_the_calling_thread_and_cannot_change_the_data():
    x, threads = np.array([X, X]), set()

    def careless(series):
        threads.add(threading.get_ident())
        series[0] = 0
        return lag_one(series)

    pe.surrogate_test(x, careless, method="shuffle", rng=0)
    assert threads == {threading.get_ident()} and (x == X).all()


def test_the_result_prints_plots_and_pickles():
    result = pe.surrogate_test(X, "time_reversal", method="entropy_preserving", rng=0)
    copy = pickle.loads(pickle.dumps(result))
    assert "acceptance_rate" in repr(copy) and copy.to_data_frame().pvalue[0] == result.pvalue
    ax = result.plot()
    assert sum(bar.get_height() for bar in ax.patches) == 39
    assert ax.lines[0].get_xdata()[0] == result.statistic


@pytest.mark.parametrize(
    ("statistic", "method"),
    [
        ("entropy", "entropy_preserving"),
        ("entropy", "ordinal_markov"),
        (pe.permutation_entropy, "entropy_preserving"),
        (partial(pe.permutation_entropy, order=2), "ordinal_markov"),
        (lambda x: pe.permutation_entropy(x, 4), "entropy_preserving"),
        (np.mean, "shuffle"),
        (np.median, "iaaft"),
        (np.var, "fourier"),
        (lambda x: x @ np.roll(x, 1), "fourier"),
    ],
)
@pytest.mark.parametrize("x", [X + 5, X - X.mean(), np.float32(1e-6 * X)])
def test_a_preserved_statistic_is_refused(statistic, method, x):
    with pytest.raises(ValueError, match="by construction"):
        pe.surrogate_test(x, statistic, method=method, rng=0)


@pytest.mark.parametrize(
    ("x", "statistic", "options"),
    [
        (X, "entropy", {"method": "entropy_preserving", "length": 4, "delay": 2}),
        (X, partial(pe.permutation_entropy, order=4), {"method": "ordinal_markov", "order": 2}),
        (1e-13 * X, "nonlinearity", {"method": "shuffle"}),
    ],
)
def test_a_statistic_that_is_free_to_vary_is_not_refused(x, statistic, options):
    assert len(set(pe.surrogate_test(x, statistic, rng=0, **options).null_distribution)) > 10


def test_copies_of_the_data_warn_and_do_not_reject():
    with pytest.warns(pe.surrogates.SimilarSurrogatesWarning):
        result = pe.surrogate_test(np.arange(99), "nonlinearity", method="entropy_preserving")
    assert result.pvalue == 1


def test_too_few_surrogates():
    test = partial(pe.surrogate_test, X, lag_one, method="shuffle", rng=0)
    with pytest.raises(ValueError, match="too few to reach the level 0.01.*at least 199"):
        test(alpha=0.01)
    with pytest.warns(pe.CalibrationWarning, match="smallest possible p-value is 0.1"):
        test(n_surrogates=19)
    assert test(n_surrogates=19, alternative="greater", alpha=0.05).pvalue == 0.05


def test_the_entropy_warns_once_for_a_batch():
    with pytest.warns(pe.FewWindowsWarning) as caught:
        pe.surrogate_test([X, X], "entropy", method="shuffle", order=6, rng=0)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("statistic", "message"),
    [
        ("lyapunow", "must be one of"),
        (np.diff, "one real number"),
        (lambda x: None, "one real number"),
        (lambda x: np.nan, "is NaN"),
    ],
)
def test_bad_statistics_are_named(statistic, message):
    with pytest.raises((TypeError, ValueError), match=message):
        pe.surrogate_test(X, statistic, method="shuffle")
