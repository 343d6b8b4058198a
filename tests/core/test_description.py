"""The methods paragraph says what the settings hold, and cites what it names."""

import re

import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.core import description

X = pe.simulate.ar1(2000, rng=0)


def test_the_paragraph_follows_the_settings():
    result = pe.entropy_interval(X, 4, 2, method="markov", n_resamples=200, ties="random", rng=7)
    text, references = result.describe().split("References")
    for part in ("order 4 and delay 2 samples", "200 replicates", "at random", "seed 7", "95%"):
        assert part in text
    assert pe.__version__ in text and len(references.strip().splitlines()) == 2
    assert "Traversaro" not in pe.entropy_interval(X).describe()


def test_a_setting_without_a_sentence_is_listed():
    assert "window=500" in pe.rolling_entropy(X, window=500).describe()


def test_a_marker_has_its_length_and_no_order():
    text = pe.entropy_interval(X, measure=pe.marker(np.std, 100)).describe()
    assert "std in pieces of 100 samples" in text and "order" not in text and "Bandt" not in text


@pytest.mark.parametrize("call", [pe.independence_test, pe.ordinal_network])
def test_a_call_without_a_measure_claims_none(call):
    assert "We computed" not in call(X).describe()


def test_every_citation_has_its_reference():
    phrases = [*description._MEASURES.values(), *description._METHODS.values()]
    phrases += [*description._CALLS.values(), *description._CORRECTIONS.values()]
    cited = set(re.findall(r"\((?:see )?([^()]+)\)", " ".join(phrases)))
    assert cited and cited <= set(description.REFERENCES)
