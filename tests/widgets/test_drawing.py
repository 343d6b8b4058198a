"""What each explorer draws agrees with a direct calculation."""

import mne
import numpy as np
import pytest
from scipy import stats

import pe_uncertainty as pe
from pe_uncertainty.widgets.sources import true_entropy


def line(ax, label):
    return next(line for line in ax.lines if line.get_label() == label)


def segments(ax):
    return np.concatenate([c.get_segments() for c in ax.collections if c.get_segments()])


def test_patterns_marks_the_window_and_its_bar():
    explorer = pe.widgets.patterns([4, 7, 9, 10, 6, 11, 3], windows=3)
    trace, shape, bars = explorer.figure.axes
    assert trace.lines[-1].get_ydata().tolist() == [9, 10, 6]
    assert shape.get_xlabel() == "pattern 231"
    assert bars.patches[0].get_data().values[::2].tolist() == [2, 0, 0, 1, 0, 0]
    assert f"entropy {stats.entropy([2, 1], base=6):.3f}" in explorer.message


@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
def test_intervals_draws_each_method_on_its_own_row():
    x = pe.simulate.ar1(600, rng=0)
    ax = pe.widgets.intervals(x, level=0.9).figure.axes[1]
    methods, drawn = [label.get_text() for label in ax.get_yticklabels()], segments(ax)
    assert len(drawn) == len(methods) >= 6
    for (low, row), (high, _) in drawn:
        direct = pe.entropy_interval(x, method=methods[int(row)], confidence_level=0.9, rng=0)
        assert (low, high) == direct.confidence_interval


def test_true_entropy_of_a_random_walk():
    exact = stats.entropy([2, 1, 1, 1, 1, 2], base=6)
    assert true_entropy("walk", 3, 1) == pytest.approx(exact, abs=1e-3)


def test_coverage_marks_exactly_the_misses():
    explorer = pe.widgets.coverage(level=0.5)
    ax, (low, high) = explorer.figure.axes[0], explorer.result.confidence_interval
    truth = line(ax, "the true entropy").get_ydata()[0]
    missed = np.flatnonzero((low > truth) | (high < truth)) + 1
    assert line(ax, "misses").get_xdata().tolist() == missed.tolist()
    assert explorer.message.startswith(f"{100 - missed.size} of 100")
    assert "{:.0f} to {:.0f}".format(*stats.binom(100, 0.5).interval(0.95)) in explorer.message


def test_posterior_stacks_counts_on_the_prior():
    x = pe.simulate.ar1(600, rng=0)
    total, prior = pe.widgets.posterior(x, order=3, prior=10).figure.axes[0].patches
    counts = total.get_data().values - prior.get_data().values
    assert sorted(counts) == sorted(pe.pattern_counts(x, overlap=False))


def test_surrogates_shows_the_data_a_rearrangement_and_the_null():
    x = pe.simulate.logistic(200, rng=0)
    explorer = pe.widgets.surrogates(x, method="shuffle")
    _, _, returns, null, control, _ = explorer.figure.axes
    assert control.lines[1].get_xdata().tolist() != x[:-1].tolist()
    other, data = (np.r_[dots.get_xdata()[0], dots.get_ydata()] for dots in returns.lines)
    assert data.tolist() == x.tolist() != other.tolist()
    assert sorted(other) == sorted(x)
    assert sum(bar.get_height() for bar in null.patches) == 39
    assert explorer.controls["length"].disabled


def test_heavy_tails_counts_what_it_draws():
    explorer = pe.widgets.heavy_tails(index=1.3)
    ax = explorer.figure.axes[1]
    truth = line(ax, "true mean").get_xdata()[0]
    assert truth == pytest.approx(stats.pareto(1.3).mean())
    ends = segments(ax)[:, :, 0].reshape(3, 20, 2)
    hits = ((ends[..., 0] <= truth) & (truth <= ends[..., 1])).sum(axis=1)
    assert "stable {}, bootstrap {}, normal {}".format(*hits) in explorer.message


@pytest.mark.parametrize("method", ["bootstrap", "permutation"])
def test_one_more_resample_keeps_the_earlier_ones(method):
    explorer = pe.widgets.bootstrap(method=method, count=5)
    before = explorer.result
    explorer.set(count=105)
    assert explorer.result[:5].tolist() == before.tolist()


def test_the_resample_on_show_is_the_latest_replicate():
    explorer = pe.widgets.bootstrap(count=9)
    assert explorer.figure.axes[0].lines[1].get_xdata().mean() == pytest.approx(explorer.result[-1])


def test_the_permutation_pvalue_nears_the_exact_one():
    exact = pe.resampling.permutation_test(tuple(pe.resampling.textbook.mouse())).pvalue
    message = pe.widgets.bootstrap(method="permutation", count=2000).message
    error = 2 * np.sqrt(exact / 2 * (1 - exact / 2) / 2000)
    assert float(message.split("p = ")[1].split()[0]) == pytest.approx(exact, abs=4 * error)


def test_eeg_draws_the_chosen_channel_and_a_map():
    raw = pe.widgets.simulated_recording(rng=1)
    axes = pe.widgets.eeg(raw, channel="Pz", window=10, span=(20, 40)).figure.axes
    trace, head, course = axes[:3]
    expected = pe.eeg.rolling(raw, window=10, picks="Pz").corrected[0]
    np.testing.assert_allclose(course.lines[0].get_ydata(), expected)
    assert trace.lines[0].get_ydata()[0] == 1e6 * raw.get_data("Pz")[0, 20 * 128]
    assert head.images


def test_a_stretch_marked_bad_is_not_used():
    raw = pe.datasets.sample_eeg().set_annotations(mne.Annotations([2], [1], ["BAD_blink"]))
    shown = pe.widgets.patterns(raw).figure.axes[0].lines[1].get_ydata()
    assert shown.tolist() == raw.get_data()[0, 240:280].tolist()


@pytest.mark.parametrize(("multiplier", "modulus"), [(20, 53), (10, 53), (100, 101), (33, 251)])
def test_generator_finds_the_period_and_the_widest_gap(multiplier, modulus):
    message = pe.widgets.generator(multiplier=multiplier, modulus=modulus).message
    period = next(k for k in range(1, modulus) if pow(multiplier, k, modulus) == 1)
    h, k = np.mgrid[-modulus:modulus, 1:modulus]
    gap = 1 / np.hypot(h, k)[(h + multiplier * k) % modulus == 0].min()
    assert f"period is {period}," in message and f"{gap:.3f} apart" in message


def test_rejection_keeps_the_beta_law_only_under_a_high_box():
    law = stats.beta(2, 7)
    high, low = (pe.widgets.rejection(skew=7, height=height) for height in (4, 2))
    assert stats.kstest(high.result, law.cdf).pvalue > 1e-3 > stats.kstest(low.result, law.cdf)[1]
    assert f"{law.pdf(1 / 7):.2f}, so they have the right" in high.message
    assert "cuts it off" in low.message


@pytest.mark.parametrize("law", ["uniform", "exponential", "lognormal"])
def test_central_limit_scales_the_averages_to_the_bell(law):
    bars = pe.widgets.central_limit(law=law, n=300).figure.axes[1].patches[0].get_data()
    centres, shares = bars.edges[1:] - 0.1, bars.values * 0.2
    assert abs(shares @ centres) < 4 / np.sqrt(2000)
    assert abs(shares @ centres**2 - 1) < 4 * np.sqrt(2.4 / 2000)  # The lognormal's kurtosis.


def test_power_is_near_that_of_the_t_test():
    exact = stats.nct(58, 0.5 * np.sqrt(15)).sf(stats.t(58).isf(0.05))
    explorer = pe.widgets.power(shift=0.5, n=30, m=30)
    found = np.mean(explorer.result.pvalue <= 0.05)
    assert found == pytest.approx(exact, abs=4 * np.sqrt(exact * (1 - exact) / 300))
    assert explorer.message.startswith(f"{found:.0%} of 300")
