"""The results stay the same, or the call warns, when MNE renames a private name."""

import ast
import warnings
from pathlib import Path

import mne
import numpy as np
import pytest

import pe_uncertainty as pe
from tests.io.test_edf import write, write_paused
from tests.renaming import call_with_renamed

PRIVATE = {
    name: rf"\b{name}\b"
    for name in (
        *("_data", "_projector", "_unlock", "_raw", "_raw_sfreq"),
        *("_raw_extras", "_read_picks", "_first_samps", "_last_samps"),
    )
} | {"sel": r'(?<=")sel(?=")|\bsel(?==sel,)'}
# The cases that have no public way, and the names without which they must warn instead.
WARN_WITHOUT = {
    "renamed": {"_raw_extras", "_read_picks", "sel"},
    "joined": {"_first_samps", "_last_samps"},
}


def recordings(folder):
    """Recordings whose results depend on what the private names tell, and options for each."""
    mne.set_log_level("error")
    write(typed := folder / "typed.edf", ("Cz", 100), ("ECG II", 100), ("Oz", 100), ("Pz", 50))
    write_paused(paused := folder / "paused.edf", [0, 1, 2, 7, 8, 9, 10], [(7.5, 1, "BAD")])
    noise = np.random.default_rng(0).normal(size=(2, 4000))
    np.savetxt(table := folder / "table.csv", noise.T, delimiter=",")
    raw = mne.io.RawArray(noise, mne.create_info(["Cz", "Oz"], 200.0, "eeg"))
    raw.set_annotations(mne.Annotations([0, 12], [12, 8], ["rest", "task"]))
    resampled = mne.make_fixed_length_epochs(raw, 2, preload=True).resample(100)
    opened = mne.io.read_raw_edf(typed)
    projected = opened.copy().set_eeg_reference(projection=True).apply_proj()
    return {
        "table": (table, {}),
        "array": (raw, {}),
        "average": (resampled.average(), {}),
        "resampled": (resampled, {"condition": "task"}),
        "file": (typed, {}),
        "opened": (opened, {}),
        "projected": (projected, {"picks": "eeg"}),
        "reordered": (opened.copy().pick(["Pz", "ECG II", "Cz"]), {}),
        "renamed": (opened.copy().rename_channels({"ECG II": "X"}), {}),
        "unloaded epochs": (mne.make_fixed_length_epochs(opened, 2), {}),
        "paused file": (paused, {}),
        "paused": (mne.io.read_raw_edf(paused).crop(1), {}),
        "joined": (mne.concatenate_raws([mne.io.read_raw_edf(paused) for _ in range(2)]), {}),
    }


def analyse(folder):
    found = {}
    for name, (inst, options) in recordings(folder).items():
        with warnings.catch_warnings(record=True, action="always") as caught:
            result = pe.eeg.entropy(inst, **options)
        found[name] = {
            "warned": any("version of MNE" in str(warning.message) for warning in caught),
            "channels": list(result.channels),
            "n_patterns": result.n_patterns.tolist(),
            "entropy": result.entropy.round(12).tolist(),
            "flags": list(result.flags),
        }
    return found


@pytest.fixture(scope="module")
def usual(tmp_path_factory):
    with mne.use_log_level("error"):
        return analyse(tmp_path_factory.mktemp("recordings"))


def test_the_recordings_need_what_the_private_names_tell(usual):
    assert usual["renamed"]["channels"] == ["Cz", "Oz", "Pz"]
    assert usual["unloaded epochs"]["channels"] == ["Cz", "Oz", "Pz"]
    assert "interpolated" in usual["reordered"]["flags"][0]
    assert usual["resampled"]["n_patterns"] == [4 * 198] * 2
    assert usual["paused file"]["n_patterns"] == [298 + 48 + 248]
    assert usual["joined"]["n_patterns"] == [2 * (298 + 48 + 248)]
    assert not any(case["warned"] for case in usual.values())


@pytest.mark.parametrize("name", PRIVATE)
def test_a_renamed_private_name_changes_no_result_in_silence(name, usual, tmp_path):
    for case, found in call_with_renamed("mne", PRIVATE[name], analyse, tmp_path).items():
        if name in WARN_WITHOUT.get(case, ()):
            assert found["warned"], case
        else:
            assert found == usual[case], case


def test_one_module_alone_uses_these_names():
    package, users = Path(pe.__file__).parent, set()
    for path in package.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            word = node.value if isinstance(node, ast.Constant) else getattr(node, "attr", None)
            if word in PRIVATE:
                users.add(path.relative_to(package).as_posix())
    assert users == {"io/mne_internals.py"}
