"""The tutorial "Your own EEG", run as a reader would: with other files in its first cell."""

import json
from pathlib import Path

import numpy as np
import pytest

PAGE = Path(__file__).parents[2] / "nbs/tutorials/your_own_eeg.ipynb"
pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def run(first, second=None, **read_options):
    import mne
    import pandas as pd

    names = {}
    with mne.use_log_level("error"), pd.option_context("display.max_colwidth", 50):
        for cell in json.loads(PAGE.read_text(encoding="utf-8"))["cells"]:
            code = "".join(cell["source"])
            if code.startswith("open_path = None"):
                names |= {"open_path": first, "closed_path": second, "read_options": read_options}
            elif cell["cell_type"] == "code" and "formatwarning" not in code:
                exec(code, names)
    return names


def test_two_short_recordings_with_other_channels(files):
    names = run(*files[:2])
    assert names["difference"].channels == ["Fz", "Cz", "Pz", "Oz"]
    assert set(names["results"][1].n_patterns) == {2997}  # Nothing was marked bad.


def test_one_table_with_a_gap_and_a_dead_channel(tmp_path):
    data = np.random.default_rng(0).normal(size=(2, 9000))
    data[0], data[1, 7000] = 0, np.nan
    np.save(tmp_path / "a.npy", data)
    names = run(tmp_path / "a.npy", sfreq=100)
    assert np.isfinite(names["difference"].pvalue).tolist() == [False, True]


def test_a_headset(data_dir):
    report = run(data_dir / "consumer-eeg/openbci_v6.txt")["result"].report()
    assert {"left out", "flagged mains"} <= set(report["outcome"])
