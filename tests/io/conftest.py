import numpy as np
import pytest


@pytest.fixture
def brainvision():
    """Write the three files of a BrainVision recording at 100 Hz, and return its header."""

    def write(header, names=("Cz", "Oz"), markers=(), seed=0):
        header.parent.mkdir(parents=True, exist_ok=True)
        data = np.random.default_rng(seed).normal(size=(1000, len(names))).astype("<f4")
        data.tofile(header.with_suffix(".eeg"))
        common = f"[Common Infos]\nCodepage=UTF-8\nDataFile={header.stem}.eeg\n"
        header.write_text(
            f"Brain Vision Data Exchange Header File Version 1.0\n{common}"
            f"MarkerFile={header.stem}.vmrk\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\n"
            f"NumberOfChannels={len(names)}\nSamplingInterval=10000\n"
            "[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n[Channel Infos]\n"
            + "".join(f"Ch{j}={name},,1,uV\n" for j, name in enumerate(names, 1))
        )
        entries = enumerate([("New Segment", 1), *markers], 1)
        header.with_suffix(".vmrk").write_text(
            f"Brain Vision Data Exchange Marker File, Version 1.0\n{common}[Marker Infos]\n"
            + "".join(f"Mk{j}={kind},,{sample},1,0\n" for j, (kind, sample) in entries)
        )
        return header

    return write
