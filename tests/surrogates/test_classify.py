"""The three tests together, and the words that go with them."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import pe_uncertainty as pe

X = pe.simulate.logistic(1000, rng=0)


@pytest.fixture(scope="module")
def result():
    return pe.classify_dynamics(X, rng=0)


def test_the_logistic_map_is_nonlinear_and_deterministic(result):
    table = result.to_data_frame().set_index("test")
    assert table.surrogates.tolist() == [
        "truncated_fourier",
        "cycle",
        "entropy_preserving",
    ]
    assert table.rejected["nonlinearity"] and table.rejected["beyond 30 steps"]
    assert "not proof of chaos" in result._repr_html_() and "chaos" in repr(result)
    assert pickle.loads(pickle.dumps(result)).conclusion == result.conclusion
    assert len(result.plot().get_yticklabels()) == 3


@pytest.mark.parametrize(
    ("nonlinear", "fine", "words"),
    [
        (0.5, 0.5, "Linear noise could have made"),
        (0.05, 0.5, "Determinism is not ruled out"),
        (0.5, 0.05, "determinism cannot be concluded"),
    ],
)
def test_the_words_follow_the_pvalues(result, nonlinear, fine, words):
    changed = replace(
        result,
        nonlinearity=replace(result.nonlinearity, pvalue=nonlinear),
        determinism=replace(result.determinism, pvalue=fine),
    )
    assert words in changed.conclusion


def test_unit_and_offset_do_not_matter(result):
    moved = pe.classify_dynamics(1e-6 * X + 1e-3, rng=0)
    assert np.allclose(
        moved.to_data_frame().statistic, result.to_data_frame().statistic, equal_nan=True
    )


def test_a_batch_has_three_rows_and_a_verdict_for_each_series():
    x = np.column_stack([X[:400], pe.simulate.white_noise(400, rng=0)])
    batch = pe.classify_dynamics(x, length=10, axis=0, rng=0)
    table = batch.to_data_frame()
    assert table.series.tolist() == [0, 0, 0, 1, 1, 1] and batch.conclusion.shape == (2,)
    assert table.pvalue[5] == batch.determinism.pvalue[1] and table.test[5] == "beyond 10 steps"
    assert batch.plot().lines[1].get_xdata().size == 2


def test_a_level_out_of_reach_is_refused():
    with pytest.raises(ValueError, match="n_surrogates=19 is too few"):
        pe.classify_dynamics(X, n_surrogates=19)


def test_the_laser_is_nonlinear(data_dir):
    # The test of determinism is left out: on a flow with this many ties it has little power.
    laser = pe.classify_dynamics(pe.datasets.laser()[:1000], controls=False, rng=0)
    assert laser.nonlinearity.pvalue <= 0.05 and laser.pseudo_periodicity.pvalue <= 0.05


def test_a_series_with_no_cycle_is_told_so(result):
    assert np.isnan(result.pseudo_periodicity.pvalue) and "no cycle" in result.conclusion
    assert not result.to_data_frame().rejected[1]
    assert "nothing to test" in result.pseudo_periodicity.plot().get_title()


def test_each_pvalue_is_the_larger_of_the_tests_and_its_controls(result):
    table = result.to_data_frame()
    assert list(table)[:5] == ["test", "surrogates", "statistic", "pvalue", "rejected"]
    np.testing.assert_array_equal(table.pvalue, np.maximum(table.uncontrolled, table.control))
    assert result.determinism.plot().has_data() and result.determinism.control.plot().has_data()


def test_one_seed_gives_one_result_on_any_number_of_threads():
    x = pe.simulate.rossler(300, rng=0)
    one, two = (pe.classify_dynamics(x, length=10, rng=3, n_jobs=j) for j in (1, 2))
    assert one.to_data_frame().equals(two.to_data_frame())


def test_an_embedding_that_is_not_used_is_pointed_out():
    with pytest.warns(pe.UncertaintyWarning, match="controls=False"):
        pe.classify_dynamics(X[:200], length=5, delay=2, rng=0)
    with pytest.raises(TypeError, match="controls must be True or False"):
        pe.classify_dynamics(X, controls="no")
