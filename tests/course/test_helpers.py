"""What the lessons lean on: the comparison of answers, and the rainfall with its stand-in."""

import numpy as np
import pytest
from scipy import stats

from pe_uncertainty.course import expect, probes, rainfall


@pytest.mark.parametrize(
    ("found", "message"),
    [(None, "return"), ("two", "numbers"), (1, "shape"), ([1, np.nan], "nan"), ([1, 1.1], "hint")],
)
def test_expect_refuses(found, message):
    with pytest.raises(AssertionError, match=message):
        expect(found, [1, 1], "A hint.", within=0.05)


@pytest.mark.parametrize(("trials", "chance"), [(60, 0.02), (200, 0.5)])
def test_a_right_count_is_refused_no_more_often_than_is_stated(trials, chance):
    refused = []
    for count in range(trials + 1):
        try:
            probes.expect_counts(count, trials, chance, "")
        except AssertionError:
            refused.append(count)
    rate = stats.binom.pmf(refused, trials, chance).sum()
    assert probes.FALSE_ALARM / 100 < rate <= probes.FALSE_ALARM


def test_real_rainfall(data_dir):
    inches, label = rainfall()
    assert inches.mean() == pytest.approx(52.660, abs=5e-4) and "Simulated" not in label


def test_stand_in_is_labelled(monkeypatch):
    monkeypatch.delenv("PE_UNCERTAINTY_DATA", raising=False)
    inches, label = rainfall()
    assert inches.shape == (106,) and "Simulated" in label
