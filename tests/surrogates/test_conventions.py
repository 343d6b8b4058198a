"""What every method has in common: shapes, dtypes, seeds and clear errors."""

import pickle
from functools import partial

import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.surrogates.methods import METHODS

X = pe.simulate.ar1(201, rng=0)
NEW_VALUES = ("fourier", "wild_ar")
every_method = pytest.mark.parametrize("method", METHODS)


@every_method
@pytest.mark.parametrize("dtype", ["float16", "float32", ">f8", "int8", ">u2", "bool"])
@pytest.mark.filterwarnings("ignore::pe_uncertainty.surrogates.SimilarSurrogatesWarning")
def test_any_real_dtype_comes_back_and_the_input_is_untouched(method, dtype):
    x = np.repeat((X > 0) if dtype == "bool" else 10 * X + 60, 2).astype(dtype)[::2]
    x.flags.writeable = False
    ys = pe.make_surrogates(x, method, n_surrogates=2, rng=0)
    assert ys.shape == (2, 201)
    assert ys.dtype == (np.float64 if method in NEW_VALUES else x.dtype.newbyteorder("="))
    if method not in (*NEW_VALUES, "pseudo_periodic"):
        assert (np.sort(ys) == np.sort(x)).all()


@every_method
def test_one_seed_gives_one_result_on_any_number_of_threads(method):
    x = pe.simulate.ar1(3000, rng=1) if method != "iaaft" else np.tile(X, 6)
    one, two = (pe.make_surrogates(x, method, n_surrogates=20, rng=5, n_jobs=j) for j in (1, 2))
    assert np.array_equal(one, two) and len(np.unique(one, axis=0)) == 20


@every_method
def test_a_batch_keeps_its_layout_and_each_series_has_its_own_stream(method):
    x = np.broadcast_to(X[:, None], (2, 201, 3))
    drawn = pe.surrogates.draw_surrogates(x, method, n_surrogates=4, axis=1, rng=0)
    assert drawn.surrogates.shape == (4, 2, 201, 3) and drawn.diagnostics["moved"].shape == (2, 3)
    sets = np.moveaxis(drawn.surrogates, (0, 2), (2, 3)).reshape(6, 4, 201)
    assert len(np.unique(sets, axis=0)) == 6
    if method not in ("shift", "cycle"):  # These have few enough arrangements to repeat one.
        assert len(np.unique(sets.reshape(24, 201), axis=0)) == 24
    assert len(pickle.loads(pickle.dumps(drawn)).to_data_frame()) == 6
    assert np.allclose(drawn.plot().lines[0].get_ydata(), (X - X.mean()) / X.std())


@every_method
@pytest.mark.parametrize("scale", [2.0**-600, 2.0**600])
def test_the_unit_does_not_matter(method, scale):
    plain = pe.make_surrogates(pd.Series(X), method, n_surrogates=2, rng=0)
    assert np.allclose(pe.make_surrogates(scale * X, method, n_surrogates=2, rng=0) / scale, plain)


@every_method
@pytest.mark.parametrize(
    ("x", "message"),
    [
        (np.r_[X, np.nan], r"x\[201\] is NaN"),
        (np.ma.array(X, mask=np.arange(201) == 7), r"x\[7\] is NaN"),
        (np.ones(100), "x is constant"),
        ([X, 0 * X], "Series 1 of x is constant"),
        ([1, 2], "at least 4 values"),
    ],
)
def test_bad_series_are_named(method, x, message):
    with pytest.raises(ValueError, match=message):
        pe.make_surrogates(x, method)


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("IAAFT", {}, "method must be one of"),
        ("shuffle", {"n_surrogates": 0}, "n_surrogates must be at least 1"),
        ("shuffle", {"n_surrogates": 10**12}, "memory"),
        ("shuffle", {"share_phases": True}, "share_phases needs"),
        ("iaaft", {"length": 3}, "length is not an option.*max_iterations"),
        ("entropy_preserving", {"length": 202}, "shorter than one pattern of length=202"),
        ("entropy_preserving", {"beta": 1}, "beta needs scheme='chain'"),
        ("entropy_preserving", {"scheme": "chain", "beta": 0}, "beta must be above 0"),
        ("truncated_fourier", {"cutoff": 5}, "cutoff must be"),
        ("pseudo_periodic", {"delay": 100}, "at least 210 values"),
        ("pseudo_periodic", {"radius": 0}, "radius must be above 0"),
        ("wild_ar", {"ar_order": 150}, "ar_order must be"),
        ("cycle", {"period": 2}, "period must be"),
        ("cycle", {"period": 150}, "fewer than two whole cycles"),
        ("shift", {"min_shift": 101}, "min_shift must be"),
        ("ordinal_markov", {"order": 15}, "No pattern of order=15"),
    ],
)
def test_bad_options_are_named(method, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        pe.make_surrogates(X, method, **options)


def test_quadratic_work_is_refused_past_its_limit():
    x = pe.simulate.white_noise(200_001, rng=0)
    with pytest.raises(ValueError, match="limited to 200,000 values; x has 200,001"):
        pe.make_surrogates(x, "pseudo_periodic")
    for call in (partial(pe.classify_dynamics, controls=False), pe.surrogates.lyapunov_proxy):
        with pytest.raises(ValueError, match="limited to 50,000 values"):
            call(x)


def test_the_proxy_of_some_segments_is_the_mean_of_theirs():
    x, proxy = pe.simulate.henon(1800, rng=0), pe.surrogates.lyapunov_proxy
    second_and_fifth = [proxy(part, decay=0) for part in x.reshape(6, -1)[[1, 4]]]
    assert proxy(x, decay=0, segment=300, n_segments=2) == pytest.approx(np.mean(second_and_fifth))
    assert proxy(x, segment=300, n_segments=9) == proxy(x, segment=300)
