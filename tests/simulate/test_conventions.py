"""What every model has in common: seeds, shapes and clear errors."""

import numpy as np
import pytest

from pe_uncertainty import simulate

MODELS = dict(simulate.CALIBRATION_PROCESSES) | {
    name: getattr(simulate, name)
    for name in (
        "power_law_noise",
        "henon",
        "noise_induced_order",
        "lorenz",
        "rossler",
        "fractional_noise",
        "lasting_alpha",
        "oversampled",
        "spindles",
    )
}


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("n", [1, 2, 101])
def test_a_seed_fixes_the_series(name, n):
    x = MODELS[name](n, rng=0)
    assert x.shape == (n,) and x.dtype == np.float64 and np.isfinite(x).all()
    assert np.array_equal(x, MODELS[name](n, rng=np.random.default_rng(0)))
    assert not np.array_equal(x, MODELS[name](n, rng=1))


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(
    ("n", "message"), [(0, "n must be at least 1"), (10.0, "whole number"), (10**14, "memory")]
)
def test_impossible_lengths_are_refused(name, n, message):
    with pytest.raises((TypeError, ValueError), match=message):
        MODELS[name](n)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("ar1", {"phi": 1}, "phi must be"),
        ("logistic", {"r": 4.1}, "r must be"),
        ("garch", {"alpha": 0.2}, r"alpha \+ beta"),
        ("henon", {"a": 2}, "escapes"),
        ("rossler", {"a": 2}, "escapes"),
        ("lorenz", {"dt": 0}, "dt must be"),
        ("eeg", {"sfreq": 64}, "sfreq must be above 80"),
        ("power_law_noise", {"alpha": np.nan}, "alpha must be"),
    ],
)
def test_bad_parameters_are_named(name, options, message):
    with pytest.raises(ValueError, match=message):
        getattr(simulate, name)(100, rng=0, **options)


def test_the_calibration_table_is_read_only():
    with pytest.raises(TypeError):
        simulate.CALIBRATION_PROCESSES["white"] = simulate.ar1
