"""The line under each picture gives the explorer's result, for every kind of input."""

import mne
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")

MOVES = {
    "patterns": {"order": 4, "delay": 2, "windows": 77},
    "intervals": {"order": 4, "n": 333, "level": 0.8, "method": "markov"},
    "coverage": {"delay": 2, "n": 100, "method": "block"},
    "posterior": {"prior": 0.25, "n": 200},
    "surrogates": {"method": "aaft", "statistic": "time_reversal", "n": 200},
    "heavy_tails": {"p": 1.1, "level": 0.9, "n": 200},
    "bootstrap": {"statistic": "median", "count": 57},
    "eeg": {"order": 4, "span": (0.5, 4.0)},
}
LESSON_MOVES = {
    "generator": {"modulus": 53, "multiplier": 20},
    "rejection": {"height": 1.0, "skew": 3},
    "central_limit": {"law": "lognormal", "n": 3},
    "bootstrap_intervals": {"method": "studentized", "skew": 0.5},
    "power": {"spread": 3, "n": 5},
}


def assert_reproduced(explorer, **names):
    assert explorer.result is not None, explorer.message
    assert "\n" not in explorer.code
    again = eval(explorer.code, {"pe": pe, "np": np, "mne": mne, **names})
    if isinstance(again, np.ndarray):
        np.testing.assert_allclose(again, explorer.result, rtol=1e-12, atol=1e-12)
    else:
        pd.testing.assert_frame_equal(again.to_data_frame(), explorer.result.to_data_frame())


@pytest.mark.parametrize("name", MOVES | LESSON_MOVES)
def test_with_no_argument(name):
    explorer = getattr(pe.widgets, name)()
    assert_reproduced(explorer)
    before = explorer.code
    explorer.set(**(MOVES | LESSON_MOVES)[name])
    assert explorer.code != before
    assert_reproduced(explorer)


@pytest.mark.parametrize("name", MOVES)
def test_with_rows_of_an_array(name):
    x = pe.simulate.ar1(1200, rng=0).reshape(2, 600)
    pick = {"sfreq": 100, "channel": "1"} if name == "eeg" else {"row": 1}
    assert_reproduced(getattr(pe.widgets, name)(x, **pick, **MOVES[name]), x=x)


@pytest.mark.parametrize("name", MOVES)
def test_with_a_raw(name):
    raw = pe.datasets.sample_eeg()
    assert_reproduced(getattr(pe.widgets, name)(raw, channel="PG7", **MOVES[name]), inst=raw)


@pytest.mark.parametrize("name", ["posterior", "eeg"])
def test_with_epochs_an_evoked_and_a_path(name, tmp_path):
    raw = pe.datasets.sample_eeg()
    raw.save(path := tmp_path / "it's_raw.fif", verbose="error")
    epochs = mne.make_fixed_length_epochs(raw, 5, verbose="error")
    for inst in (epochs, epochs.average(), path):
        assert_reproduced(getattr(pe.widgets, name)(inst, channel="PG5"), inst=inst)


@pytest.mark.parametrize("kind", [list, pd.Series])
def test_with_other_sequences(kind):
    x = kind(pe.simulate.ar1(800, rng=0).tolist())
    assert_reproduced(pe.widgets.coverage(x), x=x)


def test_permutation_test():
    x, y = np.random.default_rng(0).normal(size=(2, 12))
    assert_reproduced(pe.widgets.bootstrap(method="permutation", count=30))
    explorer = pe.widgets.bootstrap(x, y[:7], method="permutation", statistic="std", count=30)
    assert_reproduced(explorer, x=x, y=y[:7])
