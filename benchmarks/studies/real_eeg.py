"""Level, coverage, power and warnings on real EEG, which `pe.datasets` fetches.

A row is one trial of one method. Its `value` is a mean over `runs`, where a run is one subject or
segment at one setting of order and delay. Its `error` is the standard error over subjects.
"""

import argparse
import warnings
from collections import defaultdict
from functools import partial

import mne
import numpy as np
import pandas as pd

import pe_uncertainty as pe
from benchmarks.saving import save
from benchmarks.studies._study import ALPHA, stream

SETTINGS = {"eegmat": [(3, 1), (4, 10)], "eegmmidb": [(3, 1), (4, 3)], "Bonn": [(3, 1), (4, 3)]}
METHODS = {name: {"method": name} for name in ("scale_free", "adaptive", "long_memory")}
EXPONENTS = {f"hurst={h}": {"method": "scale_free", "hurst": h} for h in (0.5, 0.6, 0.7)}
COMPARED = ("scale_free", "adaptive")
OTHER_MEASURES = ("weighted", "complexity", "fisher", "turning_rate")
N_SCALP, PIECE, NEAR = 19, 10, 5  # Channels of eegmat; seconds in a piece, and from a join
EYES_SUBJECTS = range(1, 11)
compare = partial(pe.eeg.compare, rng=0, n_jobs=1)


def trimmed(raw):
    """Without the last two seconds, which hold any padding."""
    return raw.copy().crop(tmax=raw.times[-1] - 2).set_annotations(None)


def warnings_of(function, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = function(*arguments, **options)
    return result, [one for one in caught if issubclass(one.category, pe.UncertaintyWarning)]


def two_recordings(trial, a, b, order, delay):
    for label, options in (METHODS | EXPONENTS).items():
        found = compare(a, b, order, delay, **options)
        yield f"{trial}, per channel", label, np.mean(found.pvalue <= ALPHA)
        yield f"{trial}, after Holm", label, found.significant.any()
    for method in COMPARED:
        found = compare(a, b, order, delay, method=method, correction="max_t", n_resamples=1999)
        yield f"{trial}, after max_t", method, found.significant.any()


def halves(rest, order, delay):
    middle = rest.times[-1] / 2
    sides = rest.copy().crop(tmax=middle), rest.copy().crop(tmin=middle)
    yield from two_recordings("halves", *sides, order, delay)
    for measure in OTHER_MEASURES if order == 3 else ():
        for method in COMPARED:
            found = compare(*sides, order, delay, measure=measure, method=method)
            yield f"halves, {measure}", method, np.mean(found.pvalue <= ALPHA)


def coverage(rest, order, delay):
    whole = pe.permutation_entropy(rest.get_data(), order, delay)[:, None]
    for label, options in (METHODS | EXPONENTS).items():
        found = pe.eeg.rolling(rest, order, delay, window=PIECE, n_jobs=1, **options)
        yield "coverage", label, np.mean((found.low <= whole) & (whole <= found.high))


def turns(rest, order, delay):
    """Two false conditions that alternate. A narrower interval at the same level is more power."""
    for seconds in (2, 10, 30):
        onsets = np.arange(0, rest.times[-1] - seconds, seconds)
        if len(onsets) < 4:
            continue
        marks = mne.Annotations(onsets, seconds, np.resize(["A", "B"], len(onsets)))
        call = partial(compare, rest, None, order, delay, conditions=("A", "B"), annotations=marks)
        found = {method: call(method=method) for method in COMPARED}
        for method, own in found.items():
            widths = (own.high - own.low) / (found["adaptive"].high - found["adaptive"].low)
            yield f"turns of {seconds} s, per channel", method, np.mean(own.pvalue <= ALPHA)
            yield f"turns of {seconds} s, width", method, np.median(widths)


def clusters(rest, rng):
    """False events every two seconds: all of one kind first, or mixed at random."""
    events = mne.make_fixed_length_events(rest, duration=2)
    kinds = 1 + (np.arange(len(events)) >= len(events) // 2)
    for design, codes in {"in blocks": kinds, "mixed": rng.permutation(kinds)}.items():
        events[:, 2] = codes
        epochs = mne.Epochs(rest, events, tmin=0, tmax=1, baseline=None, preload=True)
        options = {"window": 0.25, "conditions": ("1", "2"), "n_permutations": 199, "rng": rng}
        found, caught = warnings_of(pe.eeg.rolling, epochs, n_jobs=1, **options)
        warned = any("come in blocks" in str(one.message) for one in caught)
        yield f"cluster, {design}, found", "scale_free", found.significant.any()
        yield f"cluster, {design}, warned", "scale_free", warned


def changes(resting, first, second, order, delay):
    search = partial(pe.eeg.change_points, order=order, delay=delay, n_resamples=199, rng=0)
    for rest in resting:
        found = search(rest, n_jobs=1)
        yield "change in rest, any", "scale_free", len(found.locations) > 0
        yield "change in rest, not in doubt", "scale_free", np.any(~found.in_doubt)
    joined = mne.io.RawArray(np.hstack([first.get_data(), second.get_data()]), first.info)
    found = search(joined, n_jobs=1)
    near = np.abs(found.locations - first.times[-1]) < NEAR
    yield "join found, any", "scale_free", near.any()
    yield "join found, not in doubt", "scale_free", np.any(near & ~found.in_doubt)


def as_they_come(resting, first, second, order, delay):
    for method in COMPARED:
        for rest in resting:
            _, caught = warnings_of(pe.eeg.entropy, rest, order, delay, method=method, n_jobs=1)
            yield "untrimmed, warns", method, bool(caught)
    for label, reject_flat in {"scale_free": None, "reject_flat=False": False}.items():
        found = compare(first, second, order, delay, reject_flat=reject_flat)
        yield "untrimmed, power after Holm", label, found.significant.any()


def of_subject(data, subject, runs, n_resting, picks=None):
    """All the trials on one person's two runs, of which the first or both are of rest."""
    first, second = cut = [trimmed(run).pick(picks) for run in runs]
    for order, delay in SETTINGS[data]:
        yield from as_they_come(runs[:n_resting], *runs, order, delay)
        yield from two_recordings("power", first, second, order, delay)
        yield from changes(cut[:n_resting], first, second, order, delay)
        for rest in cut[:n_resting]:
            for trial in (halves, coverage, turns):
                yield from trial(rest, order, delay)
    for rest in cut[:n_resting]:
        yield from clusters(rest, stream("clusters", data, subject))


def of_bonn(group):
    x = pe.datasets.bonn(group)
    for order, delay in SETTINGS["Bonn"]:
        for label, options in (METHODS | EXPONENTS).items():
            found = pe.compare_entropy(x[:, :2048], x[:, 2048:], order, delay, **options)
            for segment, pvalue in enumerate(found.pvalue):
                yield (group, segment), ("halves, per channel", label, pvalue <= ALPHA)


def outcomes(local):
    """The data set, the subject and the outcome of each trial."""

    def present(name, subjects):
        return [one for one in subjects if not local or pe.datasets.available(name, one)]

    for group in present("bonn", "ONFS"):
        yield from (("Bonn", *row) for row in of_bonn(group))
    for subject in present("eyes_open_closed", EYES_SUBJECTS):
        rows = of_subject("eegmmidb", subject, pe.datasets.eyes_open_closed(subject), 2)
        yield from (("eegmmidb", subject, row) for row in rows)
    for subject in present("mental_arithmetic", range(36)):
        runs = [pe.read_recording(path) for path in pe.datasets.mental_arithmetic(subject)["file"]]
        rows = of_subject("eegmat", subject, [run.load_data() for run in runs], 1, range(N_SCALP))
        yield from (("eegmat", subject, row) for row in rows)
        print("subject", subject, flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--local", action="store_true", help="use only what needs no download")
    local = parser.parse_args().local
    warnings.simplefilter("ignore", pe.UncertaintyWarning)
    mne.set_log_level("error")
    found, rows = defaultdict(list), []
    for data, subject, (trial, method, value) in outcomes(local):
        found[data, trial, method].append((subject, float(value)))
    for (data, trial, method), pairs in found.items():
        table = pd.DataFrame(pairs, columns=["subject", "value"])
        means = table.groupby("subject")["value"].mean()
        about = {"data": data, "trial": trial, "method": method, "subjects": len(means)}
        rows.append(
            about | {"runs": len(table), "value": table["value"].mean(), "error": means.sem()}
        )
    print(save(rows, "real_eeg").round(3).to_string())


if __name__ == "__main__":
    main()
