"""The bootstrap of series, of tables and of vectors."""

import warnings
import zlib

import numpy as np
import pandas as pd
import pytest
from arch.bootstrap import CircularBlockBootstrap

import pe_uncertainty as pe

bootstrap = pe.resampling.bootstrap
SERIES = pe.simulate.ar1(1000, 0.8, rng=0)


def turns(x):
    return np.mean(np.diff(x)[1:] * np.diff(x)[:-1] < 0)


def test_the_error_of_a_mean_is_that_of_the_circular_blocks():
    means = np.convolve(np.r_[SERIES, SERIES[:49]], np.ones(50) / 50, "valid")
    exact, n = means.std() / np.sqrt(20), 4000
    ours = bootstrap(SERIES, np.mean, block=50, n_resamples=n, rng=0).standard_error
    peer = CircularBlockBootstrap(50, SERIES, seed=0).apply(np.mean, n).std()
    assert [ours, peer] == pytest.approx([exact, exact], rel=4 / np.sqrt(2 * n))


def test_a_block_of_one_is_the_plain_bootstrap_and_half_is_the_most():
    plain, single = (
        bootstrap(SERIES[:50], np.mean, block=b, n_resamples=99, rng=0) for b in (None, 1)
    )
    assert plain.confidence_interval == single.confidence_interval
    with pytest.raises(ValueError, match="block"):
        bootstrap(SERIES, np.mean, block=501)


def test_a_statistic_of_the_order_needs_blocks():
    options = {"n_resamples": 199, "rng": 0}
    with pytest.raises(ValueError, match="block=") as error:
        bootstrap(SERIES, turns, **options)
    assert "percentile" not in str(error.value)
    with pytest.warns(pe.CalibrationWarning, match="one side of the estimate"):
        bootstrap(SERIES, turns, method="percentile", **options)
    with warnings.catch_warnings(action="error"):
        result = bootstrap(SERIES, turns, block=50, **options)
    assert result.low < result.estimate < result.high


def test_a_statistic_that_notices_repeated_blocks_warns():
    def compressed_size(x):
        return len(zlib.compress((x > 0).tobytes()))

    with pytest.warns(pe.CalibrationWarning, match="pe.marker"):
        bootstrap(SERIES, compressed_size, block=100, method="percentile", n_resamples=199, rng=0)


def test_columns_taken_as_samples_and_a_maximum_warn():
    options = {"method": "percentile", "n_resamples": 199, "rng": 0}
    pairs = SERIES[:60].reshape(30, 2)
    with warnings.catch_warnings(record=True, action="always") as caught:
        bootstrap(pairs, np.mean, **options)
    assert any("30 samples of 2 values" in str(w.message) for w in caught)
    with pytest.warns(pe.CalibrationWarning, match="maximum"):
        bootstrap(SERIES, np.max, **options)
    with warnings.catch_warnings(action="error"):
        bootstrap(pairs, np.median, axis=0, **options)


@pytest.mark.parametrize("block", [None, 5])
@pytest.mark.parametrize("method", ["bca", "percentile", "basic", "normal", "studentized"])
def test_each_entry_of_a_vector_gets_the_interval_that_it_would_alone(method, block):
    x, options = SERIES[:80].reshape(2, 40), {"method": method, "block": block, "rng": 0}
    options["n_resamples"] = 49

    def both(x, axis):
        return np.array([x.mean(axis), x.std(axis)])

    together = bootstrap(x, both, **options)
    for i, function in enumerate([np.mean, np.std]):
        alone = bootstrap(x, function, **options)
        assert np.allclose(
            np.array(together.confidence_interval)[..., i], alone.confidence_interval
        )


def test_a_regression_gets_a_frame_and_its_terms_keep_their_names():
    days = pd.date_range("2020-01-01", periods=100)
    frame = pd.DataFrame({"x": SERIES[:100], "y": SERIES[100:200], "note": "text"}, days)

    def line(rows):
        return pd.Series(np.polyfit(rows["x"], rows["y"], 1), ["slope", "intercept"])

    options = {"block": 10, "n_resamples": 99, "rng": 0}
    with pytest.warns(pe.UncertaintyWarning, match="sorted"):
        result = bootstrap(frame[::-1], line, **options)
    arrays = frame["x"].to_numpy(), frame["y"].to_numpy()
    slope = bootstrap(arrays, lambda x, y: np.polyfit(x, y, 1)[0], paired=True, **options)
    assert result["slope"][["low", "high"]].tolist() == pytest.approx(slope.confidence_interval)
    assert result.to_data_frame()["term"].tolist() == ["slope", "intercept"]
    by_column = bootstrap(frame[["x", "y"]], lambda x: x.sum(), axis=0, **options)
    assert by_column["y"]["estimate"] == pytest.approx(frame["y"].sum())
