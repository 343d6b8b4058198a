"""A slip is answered with the right word, and a refusal with a short traceback."""

import inspect
import pickle
import traceback
from functools import partial

import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.core.advice import unadvised

X = pe.simulate.ar1(400, rng=0)
WITH_NAN = np.r_[X, np.nan]
FOLDERS = (pe, pe.eeg, pe.resampling, pe.surrogates, pe.simulate, pe.datasets, pe.widgets)


def frames(error):
    return [frame.name for frame in traceback.extract_tb(error.__traceback__)]


@pytest.mark.parametrize(
    ("wrong", "right"),
    [("m", "order"), ("tau", "delay"), ("random_state", "rng"), ("ordre", "order")],
)
def test_each_kind_of_signature_names_the_right_word(wrong, right):
    raw = pe.datasets.sample_eeg()
    for call in (
        partial(pe.permutation_entropy, X),
        partial(pe.entropy_interval, X),
        partial(pe.weighted_entropy, X),
        partial(pe.measure_interval, X, "renyi"),
        partial(pe.surrogate_test, X, "entropy", method="iaaft"),
        partial(pe.eeg.entropy, raw),
        partial(pe.eeg.apply, raw, pe.permutation_entropy),
        partial(pe.widgets.eeg, raw),
    ):
        with pytest.raises(TypeError, match=rf"Did you mean {right}= for {wrong}=\?$") as caught:
            call(**{wrong: 3})
        assert str(caught.value).count("Did you mean") == 1


def test_a_word_that_resembles_none_gets_no_guess():
    with pytest.raises(TypeError, match=r"argument 'colour'$"):
        pe.permutation_entropy(X, colour=3)


def test_a_missing_name_points_to_those_that_exist():
    with pytest.raises(AttributeError, match=r"pe.permutation_entropy or .*pe.eeg.entropy"):
        _ = pe.entropy
    with pytest.raises(AttributeError, match=r"pe.resampling.bootstrap"):
        _ = pe.bootstrap


def test_every_public_function_is_advised_and_pickles():
    members = [getattr(folder, name) for folder in FOLDERS for name in folder.__all__]
    functions = list(filter(inspect.isfunction, members))
    assert len(functions) > 80
    for function in functions:
        assert unadvised(function) is not function
        assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize("call", [pe.permutation_entropy, pe.entropy_interval, pe.change_points])
def test_the_traceback_of_a_nan_ends_at_the_call(call, monkeypatch):
    with pytest.raises(ValueError, match="NaN") as short:
        call(WITH_NAN)
    assert len(frames(short.value)) == 1
    monkeypatch.setenv("PE_UNCERTAINTY_TRACEBACK", "1")
    with pytest.raises(ValueError, match="NaN") as full:
        call(WITH_NAN)
    assert len(frames(full.value)) > 3


def test_an_error_in_the_users_function_keeps_its_frames():
    def statistic(x):
        return pe.permutation_entropy(WITH_NAN)

    with pytest.raises(ValueError, match="NaN") as caught:
        pe.surrogate_test(X, statistic, method="shuffle")
    assert frames(caught.value)[-1] == "statistic"
