"""The command, called in this process."""

import io
import sys
from pathlib import Path

import mne
import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.cli import entry, main
from pe_uncertainty.cli.flags import FLAGS, keywords_of, with_negative_values
from pe_uncertainty.eeg.source.keywords import OPTIONS
from tests.eeg.writers import walks, write_bids, write_brainvision

DATA = np.random.default_rng(0).normal(size=(800, 2)).round(5)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame(DATA, columns=["=1+1", "<b>"]).to_csv("a.csv", index=False)
    pd.DataFrame(DATA.cumsum(axis=0), columns=["=1+1", "<b>"]).to_csv("@b.csv", index=False)

    def call(*args):
        try:
            status = main(list(map(str, args)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call


def table(text):
    return pd.read_csv(io.StringIO(text), converters={"entropy": float})


def test_csv_has_full_precision_and_no_formulas(run):
    status, out, err = run("interval", "a.csv", "--order", 3, "--format", "csv")
    assert (status, err) == (0, "")
    assert table(out)["entropy"].tolist() == pe.eeg.entropy("a.csv").entropy.tolist()
    assert table(out)["channel"].tolist() == ["'=1+1", "<b>"]


def test_warnings_stay_out_of_the_table(run):
    status, out, err = run("interval", "a.csv", "--order", 6, "--format", "csv")
    assert (status, len(table(out)), err.count("\n")) == (0, 2, 1)
    assert err.startswith("pe-uncertainty: warning: 2 of 2 channels")


def test_files_are_written(run):
    assert run("compare", "a.csv", "@b.csv", "-o", "t.html", "--plot", "t.png") == (0, "", "")
    assert "&lt;b&gt;" in Path("t.html").read_text() and "2 of 2" in Path("t.html").read_text()
    assert Path("t.png").read_bytes().startswith(b"\x89PNG")


def test_many_files_with_a_broken_one(run):
    Path("broken.edf").write_text("nonsense")
    status, out, err = run("interval", "*.csv", "broken.edf", "--format", "csv")
    assert status == 1
    assert table(out)["file"].tolist() == ["'@b.csv"] * 2 + ["a.csv"] * 2
    assert err.startswith("pe-uncertainty: error: broken.edf: ") and err.count("\n") == 1


def test_demo(run, monkeypatch):
    monkeypatch.delenv("PE_UNCERTAINTY_DATA", raising=False)
    status, out, err = run("demo")
    expected = pe.permutation_entropy(pe.datasets.sample_eeg().get_data(), 4)
    assert (status, err) == (0, "")
    assert all(f"{value:.6f}" in out for value in expected)
    assert Path("pe_uncertainty_demo.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("interval nothing.edf", "nothing.edf: no such file"),
        ("interval a.csv --order 1", "order must be between"),
        ("interval a.csv --order three", "--order: invalid int"),
        ("interval a.csv --delay 400", "too short"),
        ("interval a.csv --confidence-level 95", "0.95 for 95%"),
        ("interval a.csv --method magic", "method must be one of"),
        ("interval a.csv --tmax 2", "Read it with --sfreq."),
        ("interval a.csv -o a.csv", "one of the inputs"),
        ("interval a.csv -o no/t.csv", "does not exist"),
        ("interval a.csv --plot t.doc", ".png"),
        ("interval a.csv @b.csv --order 30", "order must be between"),
        ("interval gap.txt", 'Pass --nan-policy "omit"'),
        ("interval comma.txt", 'Pass --decimal "," for one number, or --sep ","'),
        ("interval empty.txt", "empty"),
        ("interval .", "not a file"),
        ("compare a.csv", "--conditions"),
        ("interval a.csv --band 8", "LOW-HIGH"),
        ("interval a.csv --sfreq 100 --band mu", "alpha"),
        ("interval a.csv --notch mains", "such as 50"),
        ("interval a.csv --select task=rest", "not named as in BIDS"),
        ("interval a.csv -o t.png --plot ./t.png", "Give each a file"),
        ("rolling a.csv", "--window"),
        ("rolling a.csv --window 2", "--sfreq"),
        ("table a.csv --orders 3,x", "list of int"),
        ("table a.csv --measure-options alpha=2", "exactly one name"),
        ("plot a.csv", "invalid choice"),
    ],
)
def test_bad_input_is_one_line(run, args, message):
    for name, text in {"gap": "1\n2\n\n4\n3\n", "comma": "1,5\n7,2\n3,4\n", "empty": ""}.items():
        Path(f"{name}.txt").write_text(text)
    status, out, err = run(*args.split())
    assert status in (1, 2)
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def test_the_physionet_reference_values(run, data_dir):
    opened, closed = (data_dir / f"eegmmidb/S001R0{i}.edf" for i in (1, 2))
    as_stored = "--order", 4, "--no-reject-flat"  # The reference values count the padding.
    rows = [line.split() for line in run("interval", closed, *as_stored)[1].splitlines()[2:]]
    assert len(rows) == 64 and ["Oz..", "0.680300"] in [row[:2] for row in rows]
    found = table(run("compare", opened, closed, *as_stored, "--format", "csv")[1])
    oz = found.set_index("channel").loc["Oz.."]
    assert (round(oz["entropy_a"], 6), round(oz["entropy_b"], 6)) == (0.793395, 0.6803)
    assert oz["significant"]


@pytest.mark.parametrize(
    ("name", "n_channels"),
    {
        "bonn/Z/Z001.txt": 1,
        "bonn/n.zip": 100,
        "consumer-eeg/muse_lsl.csv": 4,
        "consumer-eeg/openbci_old.txt": 8,
        "consumer-eeg/openbci_v6.txt": 8,
        "formats/eeglab_data.set": 32,
        "formats/test.bdf": 72,
        "formats/test.edf": 138,
        "formats/test.vhdr": 26,
        "formats/test_bin_raw.fif": 32,
        "fx/eurusd_fxcm_20140508_quote.zip": 2,
        "fx/usdjpy_20190101.csv": 2,
        "laser/santafe_laser.npy": 1,
        "rr/nsrdb_nn_long_ms.txt": 1,
        "textbook/Rainfall.csv": 1,
    }.items(),
)
def test_every_real_recording_gives_a_table(run, data_dir, name, n_channels):
    status, out, _ = run("interval", data_dir / name, "--format", "csv")
    assert (status, len(table(out))) == (0, n_channels)
    assert table(out)["entropy"].between(0, 1).all()


def test_a_tilde_is_the_home_folder_everywhere(run, tmp_path, monkeypatch):
    (home := tmp_path / "home").mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    Path("a.csv").rename(home / "a.csv")
    targets = ["-o", "~/x.csv", "--plot", "~/x.png", "--cache", "~/cache"]
    assert run("interval", "~/a*.csv", *targets)[:2] == (0, "")
    assert len(table((home / "x.csv").read_text())) == 2
    assert sorted(path.name for path in home.iterdir()) == ["a.csv", "cache", "x.csv", "x.png"]
    for given, target in (("~/a.csv", home / "a.csv"), (home / "a.csv", "~/a.csv")):
        assert "one of the inputs" in run("interval", given, "-o", target)[2]
    assert not Path("~").exists()


@pytest.mark.parametrize("verb", ["interval", "table", "compare a.csv", "rolling --window 1"])
def test_no_part_of_an_input_is_overwritten(run, verb):
    write_brainvision("s.vhdr", walks(0))
    Path("soft.csv").symlink_to("s.eeg")
    Path("hard.csv").hardlink_to("s.vmrk")
    mne.Annotations([0], [1], ["rest"]).save("notes.txt")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for given, target in [
        *(("s.vhdr", name) for name in ("s.eeg", "s.vmrk", "soft.csv", "hard.csv", "notes.txt")),
        ("s.eeg", "s.vhdr"),
    ]:
        status, _, err = run(*verb.split(), given, "--annotations", "notes.txt", "-o", target)
        assert status == 1 and "one of the inputs" in err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_recording_counts_once(run):
    for i in range(2):
        write_brainvision(f"g/s{i}.vhdr", walks(i))
    status, out, _ = run("interval", "g/*", "--format", "csv")
    assert (status, table(out)["file"].nunique(), len(table(out))) == (0, 2, 8)


@pytest.mark.parametrize("verb", ["interval", "table"])
def test_a_bids_folder(run, verb):
    pytest.importorskip("mne_bids")
    root = write_bids(Path("study"), 2, ("open", "closed"))
    assert run(verb, root, "--select", "task=open", "-o", "study/entropy.csv")[0] == 0
    found = pd.read_csv("study/entropy.csv")
    assert found["group"].tolist() == ["control"] * 4 + ["patient"] * 4
    for target in ("participants.tsv", "sub-00/eeg/sub-00_task-open_channels.tsv"):
        assert "one of the inputs" in run(verb, root, "-o", root / target)[2]


def test_a_missing_extra_is_one_line(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "mne_bids", None)
    status, _, err = run("interval", write_bids(Path("study"), 1))
    assert (status, err.count("\n")) == (1, 1) and "pe_uncertainty[" in err


NOTES = {"annotations": "notes.txt"}


@pytest.mark.parametrize(
    ("line", "function", "keywords"),
    [
        (
            "interval --band 2-30 --notch 25 --reject-flat --annotations notes.txt --condition x",
            "entropy",
            NOTES | {"band": (2, 30), "notch": 25, "reject_flat": True, "condition": "x"},
        ),
        (
            "compare --annotations notes.txt --conditions x y --correction max_t",
            "compare",
            NOTES | {"conditions": ("x", "y"), "correction": "max_t"},
        ),
        (
            "rolling --window 8 --step 4 --measure weighted",
            "rolling",
            {"window": 8, "step": 4, "measure": "weighted"},
        ),
        (
            "table --measures shannon,fisher --orders 3,4 --bands beta,4-30,none",
            "table",
            {"measures": ["shannon", "fisher"], "orders": [3, 4], "bands": ["beta", (4, 30), None]},
        ),
        (
            "table --annotations notes.txt --by annotation --measure renyi "
            "--measure-options alpha=3",
            "table",
            NOTES | {"by": "annotation", "measures": [("renyi", {"alpha": 3.0})]},
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
def test_the_flags_are_the_keywords(run, line, function, keywords):
    write_brainvision("s.vhdr", walks(0))
    mne.Annotations([0, 10], [10, 10], ["x", "y"]).save("notes.txt")
    status, out, _ = run(*line.split(), "s.vhdr", "--format", "csv", "--plot", "figure.png")
    expected = getattr(pe.eeg, function)("s.vhdr", **keywords).to_data_frame()
    assert status == 0 and list(table(out)) == list(expected)
    np.testing.assert_allclose(table(out)["corrected"], expected["corrected"])


def test_a_wide_table_of_many_files(run):
    status, out, _ = run("table", "a.csv", "@b.csv", "missing.csv", "--wide", "--format", "csv")
    expected = pe.eeg.table(["a.csv", "@b.csv"]).wide()
    assert status == 1 and table(out)["file"].tolist() == ["'@b.csv", "a.csv"]
    np.testing.assert_allclose(table(out).iloc[:, 1:], expected)
    assert run("table", "missing.csv", "gone.csv", "--wide")[:2] == (1, "")


def test_a_series_wrapped_over_lines(run):
    np.savetxt("wrapped.txt", DATA[:, 0].cumsum().reshape(-1, 5))
    out = run("interval", "wrapped.txt", "--channels-in", "wrapped", "--format", "csv")[1]
    assert table(out)["entropy"].tolist() == [pe.permutation_entropy(DATA[:, 0].cumsum())]


@pytest.mark.parametrize("solutions", [False, True])
def test_the_course_is_written(run, solutions):
    status, out, err = run("course", "lessons", *["--solutions"] * solutions)
    lessons = [path.read_text(encoding="utf-8") for path in Path("lessons").rglob("*.ipynb")]
    assert (status, err) == (0, "") and "lessons" in out and len(lessons) > 10
    assert any("BEGIN SOLUTION" in text for text in lessons) == solutions


def parsed(line):
    return keywords_of(entry._parser().parse_args(with_negative_values(line.split())))


def test_a_repeated_list_adds_up():
    found = parsed("interval a.edf --picks Oz --picks Fz,Cz --notch 50 --notch 60")
    assert (found["picks"], found["notch"]) == (["Oz", "Fz", "Cz"], [50, 60])
    found = parsed("table bids --select task=rest --select run=1 --column 0 --column 2")
    assert found["select"] == {"task": "rest", "run": "1"}
    assert found["read_options"] == {"columns": ["0", "2"]}
    with pytest.raises(SystemExit):
        parsed("table bids --select task=rest --select task=motor")


def test_a_value_may_begin_with_a_minus():
    found = parsed("rolling a.fif --window 1 --baseline -1,0 --tmin -.5 --band -30")
    assert (found["baseline"], found["tmin"], found["band"]) == ((-1, 0), -0.5, (None, 30))


def test_every_option_of_the_table_is_a_flag():
    assert OPTIONS.keys() - FLAGS.keys() == {"read_options"}
