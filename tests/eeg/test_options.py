"""Every call against every option and every flag: an option changes the result or raises."""

import dataclasses
import inspect
import subprocess
import sys
import warnings
from functools import cache, partial
from pathlib import Path

import mne
import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.core.flags import FLAGS
from pe_uncertainty.eeg.source.keywords import OPTIONS
from scripts.api_reference import entries
from scripts.docstrings.assembly import sections

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
NAMES, RATE, N = ["Fz", "Cz", "Pz"], 200.0, 4000
FILTERS = {"unfiltered": {}, "band": {"band": (3, 70)}, "notch": {"notch": [30]}}


def noise(seed):
    return np.random.default_rng(seed).normal(size=(len(NAMES), N))


def as_raw(data, names=NAMES):
    return mne.io.RawArray(data, mne.create_info(names, RATE, "eeg"), verbose="error")


def lively(seed):
    """A recording on which each option has something to act."""
    data = np.round(3 * noise(seed))
    data[1, 1000:1100] = 0
    return as_raw(data).set_annotations(mne.Annotations([0, 8], [12, 1], ["rest", "BAD"]))


def cohort(make, folder, **options):
    make(0).save(path := folder / "a_raw.fif", overwrite=True, fmt="double", verbose="error")
    found = pe.eeg.cohort([path], rng=0, **options)
    if found.failures:
        raise ValueError(found.failures)
    return found


def groups(make, folder, **options):
    subjects = [make(seed) for seed in range(4)]
    return pe.eeg.compare_groups(subjects[:2], subjects[2:], rng=0, **options)


def single(function, *args, **fixed):
    return lambda make, folder, **options: function(make(0), *args, **fixed | options)


def compare(make, folder, **options):
    return pe.eeg.compare(make(0), make(1), rng=0, **options)


def trials(make, folder, **options):
    raw = make(0)
    events = mne.make_fixed_length_events(raw, duration=2)
    kept = {"reject_by_annotation": False, "proj": False, "baseline": None, "verbose": "error"}
    epochs = mne.Epochs(raw, events, tmin=0, tmax=1.995, **kept)
    return pe.eeg.rolling(epochs, window=1, rng=0, **options)


CALLS = {
    "entropy": single(pe.eeg.entropy, rng=0),
    "compare": compare,
    "max_t": partial(compare, correction="max_t"),
    "rolling": single(pe.eeg.rolling, window=4, rng=0),
    "trials": trials,
    "table": single(pe.eeg.table, rng=0),
    "table by epoch": single(pe.eeg.table, by="epoch", epoch_length=4, rng=0),
    "table of wsmi": single(pe.eeg.table, measures="wsmi", rng=0),
    "cohort": cohort,
    "compare_groups": groups,
    "change_points": single(pe.eeg.change_points, n_resamples=39, rng=0),
    "connectivity": single(pe.eeg.connectivity, n_surrogates=0, rng=0),
    "apply": single(pe.eeg.apply, pe.entropy_interval, rng=0),
}
# For each option, a value that must make a difference, and what else it needs to do so.
CHANGES = {
    "delay_seconds": (0.01, {}),
    "picks": (["Fz", "Cz"], {}),
    "tmin": (0.5, {}),
    "tmax": (1.5, {}),
    "condition": ("rest", {}),
    "annotations": (mne.Annotations([14], [1], ["BAD"], ch_names=[["Fz"]]), {}),
    "epoch_length": (5, {"annotations": ["rest", "BAD", "rest", "rest"]}),
    "reject_by_annotation": (False, {}),
    "reject_flat": (True, {}),
    "band": ((8, 30), {}),
    "notch": ([20], {}),
    "read_options": ({"columns": ["Fz", "Cz"]}, {}),
    "ties": ("equal", {}),
    "nan_policy": ("omit", {}),
    "method": ("calibrated", {}),
    "hurst": (0.9, {}),
    "confidence_level": (0.6, {}),
    "n_resamples": (45, {"method": "markov"}),
    "measure": ("renyi", {}),
    "measure_options": ({"alpha": 0.5}, {"measure": "renyi"}),
    "pool_channels": (True, {}),
}


def with_gap(seed):
    raw = lively(seed)
    raw[0, 50] = np.nan
    return raw


def outcome(call, make, folder, options):
    """All the numbers and flags of a result; None if the call is refused."""
    try:
        result = CALLS[call](make, folder, **options)
    except (TypeError, ValueError):
        return None
    tables = [result.to_data_frame()]
    if call == "change_points":
        tables += [result.states().assign(pvalue=result.overall_pvalue)]
    return [table.to_csv() for table in tables], np.ravel(result.flags).tolist()


def test_every_option_is_tried():
    assert CHANGES.keys() == OPTIONS.keys()


@pytest.mark.parametrize("filtered", ["unfiltered", "band"])
@pytest.mark.parametrize("call", CALLS)
def test_an_option_changes_the_result_or_raises(call, filtered, tmp_path):
    assert outcome(call, lively, tmp_path, FILTERS[filtered]) is not None
    ignored = []
    for name, (value, needs) in CHANGES.items():
        if name == "method" and call == "compare_groups":
            value = "jackknife"  # Only the correction of the bias matters there.
        make = with_gap if name == "nan_policy" else lively
        base = FILTERS[filtered] | (
            {} if call in ("max_t", "change_points") and name == "n_resamples" else needs
        )
        changed = outcome(call, make, tmp_path, base | {name: value})
        if changed is not None and changed == outcome(call, make, tmp_path, base):
            ignored.append(name)
    assert ignored == []


@pytest.mark.parametrize(
    "call", sorted(CALLS.keys() - {"max_t", "change_points", "connectivity", "apply"})
)
def test_replicates_that_no_method_draws_are_pointed_out(call, tmp_path):
    with pytest.warns(pe.UncertaintyWarning, match="n_resamples has no effect"):
        CALLS[call](lively, tmp_path, n_resamples=50)


def faulty(word, seed):
    """A recording whose second channel earns a flag."""
    data, names = noise(seed), list(NAMES)
    if word == "flat":
        data[1, 1000:1100] = 0
    elif word == "clipped":
        data[1] = data[1].clip(-0.5, 0.5)
    elif word == "gaps":
        data[1, 1000] = np.nan
    elif word == "mains":
        data[1] += 9 * np.sin(2 * np.pi * 50 * np.arange(N) / RATE + 1)
    elif word == "interpolated":
        data[1] = mne.filter.resample(data[1, : N // 2], up=2)
    elif word == "not_eeg":
        names[1] = "VEOG"
    raw = as_raw(data, names)
    return raw.set_eeg_reference(projection=True, verbose="error") if word == "projector" else raw


OF_THE_RECORDING = ("flat", "clipped", "gaps", "mains", "interpolated", "not_eeg", "projector")


@pytest.mark.parametrize("filtered", FILTERS)
@pytest.mark.parametrize("call", CALLS)
def test_a_fault_is_flagged_reported_and_warned_of_with_any_filter(call, filtered, tmp_path):
    unfiltered_coupling = {"low_pass": False} if call == "connectivity" else {}
    options = FILTERS[filtered] | {"nan_policy": "omit"} | unfiltered_coupling
    sound = CALLS[call](partial(faulty, None), tmp_path, **options).report()
    assert not set(sound["outcome"]) & {f"flagged {word}" for word in OF_THE_RECORDING}
    for word in OF_THE_RECORDING:
        with warnings.catch_warnings(record=True, action="always") as caught:
            result = CALLS[call](partial(faulty, word), tmp_path, **options)
        assert word in " ".join(result.to_data_frame().get("flags", result.flags)), word
        assert f"flagged {word}" in set(result.report()["outcome"])
        if FLAGS[word].category:
            assert sum(FLAGS[word].problem in str(one.message) for one in caught) == 1, word


@pytest.mark.parametrize("filtered", ["unfiltered", "band"])
@pytest.mark.parametrize(
    "call", ["entropy", "table", "change_points", "connectivity", "apply", "cohort"]
)
def test_the_report_gives_the_value_the_threshold_and_the_time(call, filtered, tmp_path):
    def reported(word):
        result = CALLS[call](partial(faulty, word), tmp_path, **FILTERS[filtered])
        return result.report().set_index("outcome").loc[f"flagged {word}"]

    flat, clipped = reported("flat"), reported("clipped")
    assert flat[["value", "threshold", "time"]].tolist() == [100 / N, 0, 1000 / RATE]
    assert flat["worst"].startswith("Cz")
    x = noise(0)[1].clip(-0.5, 0.5)
    held = np.flatnonzero((x[:-2] == x[1:-1]) & (x[:-2] == x[2:]))
    share = len(np.unique([held, held + 1, held + 2])) / N
    assert clipped[["value", "threshold", "time"]].tolist() == [share, 0.001, held[0] / RATE]


FUNCTIONS = [
    "entropy",
    "compare",
    "rolling",
    "table",
    "cohort",
    "compare_groups",
    "change_points",
    "connectivity",
]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_signature_and_the_help_list_just_what_is_taken(name, tmp_path):
    function = getattr(pe.eeg, name)
    listed = {entry[0] for entry in entries(sections(inspect.getdoc(function))["Parameters"])}
    assert listed == inspect.signature(function).parameters.keys() - {"options"}
    for option in OPTIONS.keys() - listed:
        with pytest.raises(TypeError, match=option):
            CALLS[name](lively, tmp_path, **{option: CHANGES[option][0]})
    with pytest.raises(TypeError, match="Did you mean band"):
        CALLS[name](lively, tmp_path, bnad="alpha")


def test_an_option_of_another_call_may_be_passed_at_its_default():
    assert pe.eeg.rolling(lively(0), window=4, pool_channels=False).channels == NAMES


def test_mypy_knows_the_options_and_the_results(tmp_path):
    pytest.importorskip("mypy")
    lines = [
        "import pe_uncertainty as pe",
        "pe.eeg.compare(1, 2, band='alpha').adjusted_pvalue",
        "pe.eeg.compare(1, 2, bnad='alpha')",
        "pe.eeg.entropy(1, tmin='soon')",
        "pe.eeg.rolling(1, window=2).entropy",
        "pe.eeg.rolling(1, window=2).cluster",
        "pe.eeg.rolling(1, window=2, baseline=(None, 0)).cluster",
        "pe.eeg.table(1, pool_channels=True)",
    ]
    (script := tmp_path / "use.py").write_text("\n".join(lines))
    command = [sys.executable, "-m", "mypy", str(script)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])
    errors = [line.split(":") for line in done.stdout.splitlines() if ": error:" in line]
    assert [int(error[1]) for error in errors] == [3, 4, 6, 8], done.stdout


@pytest.mark.parametrize(
    ("call", "options", "message"),
    [
        (pe.eeg.entropy, {"band": (1e-5, 30)}, "needs a filter of 330,000 s"),
        (pe.eeg.entropy, {"band": (1, 100 - 1e-5)}, "needs a filter"),
        (pe.eeg.connectivity, {"delay": 10**9}, "too short"),
        (pe.eeg.table, {"delays": range(1, 10**12)}, "over 10,000 features"),
    ],
)
def test_an_absurd_request_is_refused_before_any_work(call, options, message):
    with pytest.raises(ValueError, match=message):
        call(lively(0), **options)


@pytest.mark.parametrize("name", ["reject_flat", "reject_by_annotation", "pool_channels"])
def test_a_word_is_not_taken_for_true(name):
    with pytest.raises(TypeError, match="must be True or False"):
        pe.eeg.entropy(lively(0), **{name: "no"})


def test_conditions_that_overlap_are_refused():
    raw = as_raw(noise(0))
    raw.set_annotations(mne.Annotations([0, 10, 8], [10.01, 10, 6], ["wake", "sleep", "doze"]))
    assert pe.eeg.compare(raw, conditions=("wake", "sleep")).channels == NAMES
    for inst in (raw, mne.make_fixed_length_epochs(raw, 1, verbose="error")):
        with pytest.raises(ValueError, match="in both of conditions"):
            pe.eeg.compare(inst, conditions=("sleep", "doze"))


@cache
def finished(kind, rate=RATE, **options):
    """Four subjects' results."""
    info = mne.create_info(NAMES, rate, "eeg")
    raws = [mne.io.RawArray(noise([s, len(options)]), info, verbose="error") for s in range(4)]
    if kind == "table":
        lists = {"orders" if name == "order" else name: v for name, v in options.items()}
        return pe.eeg.table(raws, **lists)
    extra = {"n_surrogates": 0} if kind == "connectivity" else {}
    return [getattr(pe.eeg, kind)(raw, **options, **extra) for raw in raws]


@pytest.mark.parametrize("kind", ["entropy", "table", "connectivity"])
@pytest.mark.parametrize(
    ("other", "message"),
    [
        ({"band": "alpha"}, "band=None and band="),
        ({"order": 4}, "order=3 and order=4"),
        ({"notch": 50}, "notch"),
        ({"ties": "omit"}, "ties"),
        ({"rate": 100.0}, "sampling rates differ"),
    ],
)
def test_results_that_were_computed_differently_are_not_compared(kind, other, message):
    with pytest.raises(ValueError, match=message):
        pe.eeg.compare_groups(finished(kind), finished(kind, **other))


@pytest.mark.parametrize("kind", ["entropy", "table"])
def test_only_picks_can_act_on_finished_results(kind):
    a, b = finished(kind), finished(kind, tmin=1)
    everything = pe.eeg.compare_groups(a, b, correction="none")
    picked = pe.eeg.compare_groups(a, b, correction="none", picks="pz")
    assert picked.channels == ["Pz"] and picked.pvalue[0] == everything["Pz"]["pvalue"]
    for name in OPTIONS.keys() - {"picks", "confidence_level"}:
        value, needs = CHANGES[name]
        with pytest.raises(ValueError, match="cannot act on|different measures"):
            pe.eeg.compare_groups(a, b, **needs | {name: value})


def test_results_of_0_2_0_are_compared_on_the_fields_that_they_have():
    a, b = (
        [dataclasses.replace(one, settings={}) for one in finished("entropy", order=order)]
        for order in (3, 4)
    )
    with pytest.raises(ValueError, match="order=3 and order=4"):
        pe.eeg.compare_groups(a, b)
