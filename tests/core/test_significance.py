import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import false_discovery_control
from statsmodels.stats.multitest import multipletests

from pe_uncertainty.core.significance import adjust_pvalues
from pe_uncertainty.resampling.max_statistic import monte_carlo_pvalue


@given(st.lists(st.floats(0, 1), min_size=1, max_size=20))
def test_fdr_matches_scipy_and_skips_nan(p):
    found = adjust_pvalues([np.nan, *p], "fdr")
    assert np.isnan(found[0]) and found[1:] == pytest.approx(false_discovery_control(p))


@pytest.mark.parametrize("correction", ["holm", "bonferroni"])
def test_family_wise_corrections_match_statsmodels(correction):
    p = np.random.default_rng(0).random((5, 6)).T ** 4
    expected = multipletests(p.ravel(), method=correction)[1].reshape(p.shape)
    assert adjust_pvalues(p, correction) == pytest.approx(expected)


def test_rank_pvalues_count_ties_against_rejection():
    null = [0.1 + 0.2, 1, 2, 3]
    assert monte_carlo_pvalue(0.3, null, "less") == 2 / 5
    assert monte_carlo_pvalue(0.3, null, "greater") == 1
    assert monte_carlo_pvalue(9, null, "two-sided") == 2 / 5
    assert monte_carlo_pvalue(1.5, null, "two-sided") == 1
