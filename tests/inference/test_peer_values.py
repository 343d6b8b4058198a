"""Values that other packages give for the measures that we share with them."""

import numpy as np
import ordpy
import pytest

import pe_uncertainty as pe

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


@pytest.fixture
def z(data_dir):
    return np.loadtxt(data_dir / "bonn/Z/Z001.txt")


def near(value, digits=10):
    return pytest.approx(value, abs=10.0**-digits)


@pytest.mark.parametrize(
    "measure, expected",
    [
        ("up_down_balance", 0.0188034188),
        ("persistence", 0.7592185592),
        ("rotational_asymmetry", -0.0073260073),
        ("up_down_scaling", -0.0087912088),
        ("turning_rate", 1 - 0.7592185592),
        ("fisher", 0.1377023609),
        ("conditional", 0.7102161830 / np.log(3)),
        ("amplitude_aware", 1.3662273158 / np.log(6)),
    ],
)
def test_ordpy_and_entropyhub_on_a_bonn_segment(z, measure, expected):
    assert pe.measure_interval(z, measure).estimate == near(expected)


@pytest.mark.parametrize(
    "measure, variance",
    [
        ("up_down_balance", 1 / 3),
        ("persistence", 8 / 45),
        ("rotational_asymmetry", 2 / 5),
        ("up_down_scaling", 2 / 3),
    ],
)
def test_the_variances_of_the_contrasts_under_independence(measure, variance):
    runs, n = 1000, 2000
    x = np.random.default_rng(0).normal(size=(runs, n + 2))
    found = pe.measure_interval(x, measure, method="calibrated")  # The default allows for memory.
    scaled = n * found.standard_error**2
    assert abs(scaled.mean() - variance) < 4 * scaled.std() / np.sqrt(runs)


def test_statcomp_counts_strict_turns_only(z):
    counts = pe.pattern_counts(z, ties="equal")
    ranks = pe.pattern_ranks(range(13), 3, ties="equal")
    strict = np.diff(ranks).prod(axis=1) < 0
    assert counts[strict].sum() / counts.sum() / (2 / 3) == near(0.3216117216)


def test_the_baseline_matters_to_the_amplitude_aware_entropy(z):
    assert pe.amplitude_aware_entropy(z + 1000) * np.log(6) == near(1.4093073019)
    assert pe.amplitude_aware_entropy(z + 1000, A=0) == near(pe.amplitude_aware_entropy(z, A=0))


def test_tie_aware_entropy(z):
    assert pe.permutation_entropy(z, ties="equal", normalize=False, base=np.e) == near(1.6669101133)
    assert pe.entropy_interval(z, ties="equal").estimate == near(1.6669101133 / np.log(13))
    assert [len(pe.pattern_counts(z, m, ties="equal")) for m in (3, 4, 6)] == [13, 75, 4683]


def test_the_fisher_shannon_plane(z):
    point = pe.fisher_shannon(z)
    assert (point.entropy.estimate, point.fisher.estimate) == near((0.7877832783, 0.1377023609))
    in_code_order = pe.measure_interval(z, lambda p: np.sum(np.diff(np.sqrt(p)) ** 2) / 2)
    assert in_code_order.estimate == near(0.1349784708)


def test_refined_composite_multiscale_entropy(z):
    assert pe.entropy_scan(z, scales=[1, 5], refined=True).estimate[1] == near(0.9887643029)
    composite = [pe.entropy_scan(z[start:], scales=[5]).estimate for start in range(5)]
    assert np.mean(composite) == near(0.98799271, 8)


def test_the_network(z):
    assert pe.ordinal_network(z).entropy * np.log(3) == near(0.7102161830)
    assert pe.ordinal_network(z, 4).missing_share == near(4 / 96)


def test_pooled_channels(data_dir):
    raw = pe.read_recording(data_dir / "eegmmidb/S001R02.edf")
    options = {"picks": ["O1", "O2"], "tmax": 9599 / 160, "pool_channels": True}
    assert pe.eeg.entropy(raw, **options).estimate == near([0.7591432071])
    assert pe.pooled_entropy(raw.get_data(["O1..", "O2.."])[:, :9600]).estimate == near(
        0.7591432071
    )


@pytest.mark.parametrize("order, delay", [(3, 1), (4, 2), (5, 1)])
def test_against_ordpy_itself(order, delay):
    x = pe.simulate.logistic(3000, rng=0) + pe.simulate.white_noise(3000, rng=1) / 30
    expected = ordpy.fisher_shannon(x, dx=order, taux=delay)[1]
    assert pe.fisher_information(x, order, delay) == near(expected)
    missing = ordpy.missing_links(x, dx=order, return_fraction=False)[0]

    def ranks(sorting):
        return "".join(str(rank + 1) for rank in np.argsort([int(i) for i in sorting.split("|")]))

    assert set(pe.ordinal_network(x, order).missing_links) == {
        tuple(map(ranks, m)) for m in missing
    }


def test_fisher_information_is_one_for_a_single_pattern():
    assert pe.measure_from_frequencies(np.eye(6), "fisher").tolist() == [1] * 6
