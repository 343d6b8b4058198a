"""Change points, in arrays and recordings."""

import pickle

import mne
import numpy as np
import pytest
from scipy import stats

import pe_uncertainty as pe
from pe_uncertainty.ordinal.catalogue import MEASURES

sim = pe.simulate
pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
QUICK = {"n_resamples": 199, "n_jobs": 1}


def states(*lengths, rng=0):
    """White noise and an autoregression in turn."""
    rng = np.random.default_rng(rng)
    kinds = (sim.white_noise, sim.ar1)
    return np.concatenate([kinds[i % 2](n, rng=rng) for i, n in enumerate(lengths)])


def as_raw(x, **options):
    x = np.atleast_2d(x)
    return mne.io.RawArray(x, mne.create_info(len(x), 100, "eeg"), verbose="error", **options)


def eyes(data_dir, subject):
    files = (data_dir / "eegmmidb" / f"{subject}R0{run}.edf" for run in (1, 2))
    return [mne.io.read_raw_edf(file, preload=True, verbose="error") for file in files]


def test_the_gain_and_the_place_of_the_reference_calculation(data_dir):
    x = np.concatenate(
        [np.round(1e6 * r.get_data("O1..")[0, :9600]) for r in eyes(data_dir, "S001")]
    )
    found = pe.change_points(x, 4, max_changes=1, rng=0)
    # 9,594 transitions lie to the left, and the next one is centred on sample 9,596.
    assert found.locations.tolist() == [9596]
    assert found.statistic[0] == pytest.approx(300.4798, abs=1e-4)
    assert found.confidence_interval.low[0] <= 9600 <= found.confidence_interval.high[0]


@pytest.mark.parametrize("subject", ["S001", "S003"])
@pytest.mark.parametrize("picks", ["O1", None])
def test_finds_the_join_of_open_and_closed_eyes(data_dir, subject, picks):
    raw = mne.concatenate_raws(eyes(data_dir, subject))
    assert np.abs(pe.eeg.change_points(raw, picks=picks, rng=0).locations - 61).min() < 3


def test_level_on_short_memory():
    rng, runs = np.random.default_rng(0), 50
    names = ("white", "ar1", "walk", "alpha", "logistic", "garch")
    series = (sim.CALIBRATION_PROCESSES[name](1000, rng=rng) for name in names * runs)
    reported = sum(len(pe.change_points(x, rng=rng, **QUICK).locations) > 0 for x in series)
    assert reported <= stats.binom.ppf(0.999, runs * len(names), 0.05)


def test_intervals_cover():
    runs, covered = 80, 0
    for seed in range(runs):
        found = pe.change_points(states(1500, 2500, rng=seed), max_changes=1, rng=0, **QUICK)
        (low,), (high,) = found.confidence_interval
        covered += low <= 1500 <= high and high - low < 1000
    assert covered >= stats.binom.ppf(0.001, runs, 0.95)


def test_false_changes_in_lasting_alpha_come_with_a_warning():
    rng, runs = np.random.default_rng(0), 40
    series = (sim.lasting_alpha(9600, rng=rng) for _ in range(runs))
    found = [pe.change_points(x, 4, rng=rng, **QUICK) for x in series]
    silent = sum(len(one.locations) > 0 and not one.in_doubt.any() for one in found)
    assert silent <= stats.binom.ppf(0.999, runs, 0.05) < sum(one.in_doubt.any() for one in found)
    with pytest.warns(pe.CalibrationWarning, match="slow fluctuation"):
        pe.change_points(sim.lasting_alpha(192_000, rng=0), rng=0, **QUICK)


@pytest.mark.parametrize("lengths", [(3000, 3000), (5000, 1500, 3500), (3000,) * 8])
def test_clear_changes_are_all_found_and_few_besides(lengths):
    runs, truths, spoiled = 10, np.cumsum(lengths)[:-1], 0
    for seed in range(runs):
        found = pe.change_points(states(*lengths, rng=seed), rng=seed, **QUICK)
        assert np.abs(found.locations[:, None] - truths).min(axis=0).max() < 250
        spoiled += len(found.locations) > len(truths) or found.in_doubt.any()
    assert spoiled <= stats.binom.ppf(0.999, runs, 0.05)


def test_a_change_that_leaves_the_entropy_alone():
    x = sim.logistic(4000, rng=0)
    x[2000:] = x[2000:][::-1]
    assert pe.change_points(x, rng=0).locations == pytest.approx([2000], abs=10)


def test_a_high_order_goes_by_the_entropy():
    found = pe.change_points(states(1500, 3000), 6, max_changes=1, rng=0)
    assert found.by_measure and found.locations == pytest.approx([1500], abs=250)


def test_channels_add_their_evidence_and_copies_do_not():
    rng = np.random.default_rng(0)
    faint = [
        np.append(sim.ar1(2000, 0.4, rng=rng), sim.ar1(2000, 0.55, rng=rng)) for _ in range(40)
    ]
    joint = pe.change_points(np.transpose(faint), axis=0, max_changes=1, rng=0)
    assert joint.locations == pytest.approx([2000], abs=250) and joint.estimate.shape == (40, 2)
    one, copies = (pe.change_points(x, rng=0) for x in (faint[0], [faint[0]] * 10))
    assert copies.overall_pvalue == one.overall_pvalue > joint.overall_pvalue


@pytest.mark.parametrize("measure", [*MEASURES, np.max])
def test_every_measure(measure):
    rng = np.random.default_rng(0)
    ramps = np.tile([0, 2, 3, 1, 4], 700) + rng.normal(0, 0.3, 3500)  # Unlike noise in each
    x = np.append(sim.white_noise(2500, rng=0), ramps)
    found = pe.change_points(x, measure=measure, max_changes=1, rng=0, **QUICK)
    (cut,) = found.locations
    (low,), (high,) = found.confidence_interval
    assert 1000 < low <= 2500 <= high < 4000
    sides = [pe.entropy_interval(side, measure=measure).estimate for side in np.split(x, [cut])]
    np.testing.assert_allclose(found.estimate, sides)


def test_a_louder_state_does_not_pull_a_weighted_change():
    x = states(2000, 4000) * np.repeat([1, 30], [2000, 4000])
    found = pe.change_points(x, measure="weighted", max_changes=1, rng=0)
    assert found.locations == pytest.approx([2000], abs=250)


@pytest.mark.parametrize("x", [np.zeros(2000), np.arange(2000), np.tile([0, 2, 1], 700)])
def test_a_series_that_never_varies_has_no_change(x):
    found = pe.change_points(x, rng=0)
    assert found.to_data_frame().empty and repr(found).startswith("No change")
    assert len(found.states()) == 1 and found.plot() is not None


def test_max_changes_keeps_the_strongest():
    x = np.append(states(3000, 3000), sim.ar1(3000, 0.4, rng=1))
    x = np.append(x, sim.logistic(3000, rng=0))
    assert len(pe.change_points(x, rng=0).locations) == 3
    assert pe.change_points(x, max_changes=2, rng=0).locations == pytest.approx(
        [3000, 9000], abs=250
    )


def test_a_recording_is_an_array_in_seconds():
    x = [states(3000, 3000, rng=seed) for seed in range(5)]
    found, expected = pe.eeg.change_points(as_raw(x), rng=0), pe.change_points(x, rng=0)
    np.testing.assert_allclose(100 * found.locations, expected.locations)
    np.testing.assert_allclose(
        100 * np.array(found.confidence_interval), expected.confidence_interval
    )
    assert pickle.loads(pickle.dumps(found)).plot().get_ylabel() == "channel"
    assert found.states()["channel"].tolist()[:3] == ["0", "0", "1"]


def test_bad_stretches_and_tmin_keep_the_clock():
    x = states(6000, 3000)
    x[2000:4000] = sim.logistic(2000, rng=0)
    raw = as_raw(x).set_annotations(mne.Annotations(20, 20, "BAD_artefact"))
    found = pe.eeg.change_points(raw, tmin=5, rng=0)
    assert found.locations == pytest.approx([60], abs=2.5)
    assert found.bounds[[0, -1]].tolist() == [5, 90]


@pytest.mark.parametrize("date", [None, 1e9])
def test_annotations_land_on_the_change_in_a_cropped_recording(date):
    raw = as_raw(states(3000, 3000), first_samp=700).set_meas_date(date)
    found = pe.eeg.change_points(raw, max_changes=1, rng=0)
    raw.set_annotations(found.to_annotations())
    assert raw.annotations.onset - raw.first_time == pytest.approx(found.locations)
    by_state = pe.eeg.table(raw.set_annotations(found.to_annotations("states")), by="annotation")
    np.testing.assert_allclose(by_state.estimate, found.estimate[0])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"alpha": 5}, "0.05 for 5%"),
        ({"n_resamples": 10}, "at least 19"),
        ({"block": 500}, "block must hold between 6 and 199"),
        ({"max_changes": 0}, "max_changes"),
        ({"delay": 100}, "usable windows"),
        ({"measure": "sample"}, "'shannon'"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        pe.change_points(states(2000), **options)


def test_missing_values():
    x = states(2000, 2000)
    x[77] = np.nan
    with pytest.raises(ValueError, match=r"x\[77\]"):
        pe.change_points(x)
    both = [x, np.full(4000, np.nan)]
    found = pe.change_points(both, nan_policy="omit", max_changes=1, rng=0)
    assert found.locations == pytest.approx([2000], abs=250) and np.isnan(found.estimate[1]).all()
