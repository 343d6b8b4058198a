"""Writers of the files that the tests of cohorts, groups and the command share."""

import json
from pathlib import Path

import numpy as np

NAMES = ("Fz", "Cz", "Pz", "Oz")


def walks(seed, smooth=False):
    """Twenty seconds of four random walks. Smoothing lowers the entropy of Oz."""
    data = np.random.default_rng(seed).normal(size=(len(NAMES), 2000)).cumsum(axis=1)
    if smooth:
        data[3] = np.convolve(data[3], [1, 1], "same")
    return data


def write_brainvision(header, data):
    """A recording at 100 Hz in its three files."""
    header = Path(header)
    header.parent.mkdir(parents=True, exist_ok=True)
    common = f"[Common Infos]\nDataFile={header.stem}.eeg\nMarkerFile={header.stem}.vmrk\n"
    channels = "".join(f"Ch{j + 1}={name},,1\n" for j, name in enumerate(NAMES))
    header.write_text(
        f"Brain Vision Data Exchange Header File Version 1.0\n{common}DataFormat=BINARY\n"
        f"DataOrientation=MULTIPLEXED\nNumberOfChannels={len(NAMES)}\nSamplingInterval=1e4\n"
        f"[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n[Channel Infos]\n{channels}[Comment]\n"
    )
    markers = f"Brain Vision Data Exchange Marker File, Version 1.0\n{common}[Marker Infos]\n"
    header.with_suffix(".vmrk").write_text(markers + "Mk1=Stimulus,S1,500,1,0\n")
    data.T.astype("<f4").tofile(header.with_suffix(".eeg"))
    return header


def write_bids(root, n_subjects=12, tasks=("rest",)):
    """A data set in which Oz is smooth in the task "closed", and at rest in the odd subjects."""
    root.mkdir()
    about = {"Name": "Simulated", "BIDSVersion": "1.9.0"}
    (root / "dataset_description.json").write_text(json.dumps(about))
    rows = [
        f"sub-{i:02}\t{'patient' if i % 2 else 'control'}\t{20 + 7 * i % 30}\t{'FM'[i // 2 % 2]}"
        for i in reversed(range(n_subjects))
    ]
    (root / "participants.tsv").write_text("\n".join(["participant_id\tgroup\tage\tsex", *rows]))
    channels = "name\ttype\tunits\tstatus\n" + "".join(f"{n}\tEEG\tuV\tgood\n" for n in NAMES)
    for i in range(n_subjects):
        for k, task in enumerate(tasks):
            stem = root / f"sub-{i:02}/eeg/sub-{i:02}_task-{task}"
            smooth = task == "closed" or (task == "rest" and i % 2)
            write_brainvision(f"{stem}_eeg.vhdr", walks([i, k], smooth))
            Path(f"{stem}_channels.tsv").write_text(channels)
            about = {"TaskName": task, "SamplingFrequency": 100, "PowerLineFrequency": "n/a"}
            Path(f"{stem}_eeg.json").write_text(json.dumps(about))
    return root
