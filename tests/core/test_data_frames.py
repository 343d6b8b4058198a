"""A data frame with time down its rows is not silently read across them."""

import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe

FRAME = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 32)))


def names_axis(call, *args, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(*args, **options)
    return sum("data frame" in str(w.message) and "axis=0" in str(w.message) for w in caught)


@pytest.mark.parametrize(
    "call",
    [
        pe.permutation_entropy,
        pe.pattern_counts,
        pe.weighted_entropy,
        pe.entropy_interval,
        pe.entropy_posterior,
        pe.compare_pairs,
        pe.pooled_entropy,
        pe.complexity_entropy,
        pe.resampling.normal_interval,
        partial(pe.measure_interval, measure="renyi"),
        partial(pe.entropy_scan, scales=[1, 2]),
        partial(pe.rolling_entropy, window=10),
        partial(pe.independence_test, n_resamples=3),
        partial(pe.make_surrogates, method="shuffle"),
        partial(pe.surrogate_test, statistic="nonlinearity", method="shuffle", n_surrogates=2),
        partial(pe.resampling.jackknife, statistic=np.mean),
        partial(pe.stable_interval, p=1.2, n_resamples=99),
    ],
)
def test_one_warning_unless_the_axis_is_given_or_the_frame_is_wide(call):
    assert names_axis(call, FRAME) == 1
    assert names_axis(call, FRAME, axis=-1) == names_axis(call, FRAME, axis=0) == 0
    assert names_axis(call, FRAME.T) == 0
