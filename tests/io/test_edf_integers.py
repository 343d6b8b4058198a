"""The stored integers of an EDF or BDF file give what MNE's volts give."""

import mne
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.eeg.source.reading import Stored
from pe_uncertainty.io.kinds.edf_integers import stored_integers

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
RATE, SECONDS = 100, 90
# Label, samples in a record, the physical range, and the sign of the digital range
SIGNALS = [
    ("Fz", RATE, (-300, 300), 1),
    ("DF Annotations", 20, (-1, 1), 1),
    ("Cz", RATE, (500, -100), 1),
    ("Pz", RATE, (-80, 20), -1),
    ("Oz", RATE, (7, -7), -1),
]


def write(path, signals=SIGNALS):
    """Byte by byte, with ties, a flat stretch, and clipping at both ends of the integers."""
    kind, rng = path.suffix[1].upper(), np.random.default_rng(0)
    width = 3 if kind == "B" else 2
    top, columns, records = 2 ** (8 * width - 1), [], []
    for label, n, physical, sign in signals:
        is_notes = label.endswith("Annotations")
        limits = (-top, top - 1)[::sign]
        columns.append([kind * is_notes + label, "", "uV", *physical, *limits, "", n, ""])
        steps = np.round(4 * pe.simulate.ar1(n * SECONDS, 0.9, rng=rng))
        digital = (steps * (top // 16)).clip(-top, top - 1).astype("<i4")
        digital[20 * n : 22 * n] = 5
        stored = digital.view("u1").reshape(SECONDS, n, 4)[..., :width].reshape(SECONDS, -1)
        if is_notes:
            notes = [f"+{s}\x14\x14\0" + "+40\x155\x14BAD\x14\0" * (s == 3) for s in range(SECONDS)]
            stored = np.array(notes, f"S{n * width}").view("u1").reshape(SECONDS, -1)
        records.append(stored)
    fixed = ["X X X X", "Startdate X X X X", "01.01.20", "00.00.00", 256 * (len(signals) + 1)]
    fixed += [f"{kind}DF+C", SECONDS, 1, len(signals)]
    header = "\xffBIOSEMI" if kind == "B" else "0".ljust(8)
    header += "".join(map(str.ljust, map(str, fixed), (80, 80, 8, 8, 8, 44, 8, 8, 4)))
    for fields, size in zip(
        zip(*columns, strict=True), (16, 80, 8, 8, 8, 8, 8, 80, 8, 32), strict=True
    ):
        header += "".join(str(field).ljust(size) for field in fields)
    path.write_bytes(header.encode("latin-1") + np.hstack(records).tobytes())
    return mne.io.read_raw(path, verbose="error")


def assert_as_if_loaded(raw, **options):
    found, expected = (
        pe.eeg.entropy(inst, 4, rng=0, **options).to_data_frame()
        for inst in (raw, raw.copy().load_data(verbose="error"))
    )
    pd.testing.assert_frame_equal(found, expected, rtol=1e-12)
    return found


@pytest.mark.parametrize("name", ["a.edf", "a.bdf"])
@pytest.mark.parametrize("options", [{}, {"ties": "random"}, {"reject_flat": True, "delay": 3}])
def test_negative_gains_and_an_annotation_signal(tmp_path, monkeypatch, name, options):
    monkeypatch.setattr("pe_uncertainty.ordinal.pieces._PIECE_CELLS", 2**10)
    monkeypatch.setattr("pe_uncertainty.io.kinds.edf_integers._MAPPED_BYTES", 5000)
    raw = write(tmp_path / name).crop(1.37, 88.2).reorder_channels(["Oz", "Fz", "Pz", "Cz"])
    table = assert_as_if_loaded(raw, **options)
    assert (table.clipped > 0).all() and (table.tied > 0).all() and table.n_patterns.max() < 8200
    monkeypatch.delattr(Stored, "_get")  # So these samples cannot have come through MNE.
    assert pe.eeg.entropy(raw, 4, rng=0, **options).n_patterns.tolist() == table.n_patterns.tolist()


@pytest.mark.parametrize("options", [{"measure": "amplitude_aware"}, {"band": (4, 30)}])
def test_weights_and_filters_get_the_volts(tmp_path, options):
    assert_as_if_loaded(write(tmp_path / "a.edf"), **options)


@pytest.mark.parametrize(
    "call",
    [
        lambda raw: pe.eeg.table(raw, by="epoch", epoch_length=20),
        lambda raw: pe.eeg.table(raw, measures=("shannon", "amplitude_aware")),
        lambda raw: pe.eeg.rolling(raw, window=10, step=3),
        lambda raw: pe.eeg.rolling(raw, window=10, measure="amplitude_aware"),
        lambda raw: pe.eeg.connectivity(raw, low_pass=False, n_surrogates=0),
    ],
)
def test_tables_frames_and_pairs(tmp_path, call):
    raw = write(tmp_path / "a.edf")
    found, expected = (call(inst).to_data_frame() for inst in (raw, raw.copy().load_data()))
    pd.testing.assert_frame_equal(found, expected, rtol=1e-12)


@pytest.mark.parametrize(
    ("extra", "change"),
    [
        (None, lambda raw: raw.set_eeg_reference(projection=True).apply_proj()),
        (None, lambda raw: raw.load_data().apply_function(lambda x: -x)),
        (None, lambda raw: mne.concatenate_raws([raw, raw.copy()])),
        (("O1", RATE, (3, 3), 1), None),
        (("O1", RATE // 2, (-1, 1), 1), None),
        (("Status", RATE, (-1, 1), 1), None),
    ],
    ids=["projector", "changed", "two files", "no gain", "slower", "trigger"],
)
def test_samples_that_mne_does_more_than_scale_come_from_mne(tmp_path, extra, change):
    raw = write(tmp_path / "a.edf", [*SIGNALS, *[extra] * bool(extra)])
    assert stored_integers(raw, [0, 1]) is not None
    raw = change(raw) if change else raw
    assert stored_integers(raw, list(range(len(raw.ch_names)))) is None


def test_a_real_recording(data_dir):
    path = next(data_dir.rglob("S001R01.edf"))
    raw = mne.io.read_raw(path, verbose="error")
    assert stored_integers(raw, list(range(64))) is not None
    assert_as_if_loaded(raw)
