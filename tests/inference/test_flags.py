"""Each caution is a flag on its own estimate, and one warning for the call."""

import pickle
import warnings

import numpy as np
import pytest

import pe_uncertainty as pe

X, Y = pe.simulate.ar1(2000, rng=0), pe.simulate.ar1(2000, rng=1)


@pytest.mark.parametrize("method", ["jackknife", "asymptotic"])
def test_an_interval_without_width_is_flagged(method):
    x = np.array([pe.simulate.ar1(100, rng=seed) for seed in range(200)])
    with pytest.warns(pe.CalibrationWarning, match="no width") as caught:
        result = pe.entropy_interval(x, 2, method=method)
    low, high = result.confidence_interval
    assert len(caught) == 1 and (low == high).any()
    assert result.flags.tolist() == ["degenerate" if same else "" for same in high - low < 1e-14]


@pytest.mark.parametrize(
    "call",
    [
        lambda x, **k: pe.entropy_interval(x, **k),
        lambda x, **k: pe.measure_interval(x, "renyi", **k),
        lambda x, **k: pe.measure_interval(x, "jensen_shannon", y=np.cumsum(Y), **k),
        lambda x, **k: pe.compare_entropy(Y, x, **k),
        lambda x, **k: pe.compare_pairs([x, Y], **k),
        lambda x, **k: pe.pooled_entropy([x, x], **k),
        lambda x, **k: pe.entropy_scan(x, delays=[1, 2], **k),
        lambda x, **k: pe.rolling_entropy(x, window=len(x) // 2, **k),
    ],
)
def test_every_result_carries_the_flags(call):
    with warnings.catch_warnings(action="error"):
        assert set(call(X, method="calibrated").to_data_frame()["flags"]) == {""}
    with pytest.warns(pe.CalibrationWarning, match="too few windows") as caught:
        result = pickle.loads(pickle.dumps(call(X[:400], method="calibrated")))
    table = result.to_data_frame()
    assert len(caught) == 1 and set(table["flags"]) == {"short"}


def test_a_pair_at_exactly_the_level_is_significant():
    "As in `pe.eeg.compare`. In floating point, 1 - 0.9 is just under 0.1."
    options = {"method": "block", "n_resamples": 19, "confidence_level": 0.9, "rng": 0}
    result = pe.compare_pairs([X, np.cumsum(np.cumsum(Y))], **options)
    assert result.pvalue[0, 1] == 0.1 and result.significant[0, 1]
