"""A result shows the rows that carry its finding, with the digits that its error supports."""

import numpy as np
import pytest

import pe_uncertainty as pe
from pe_uncertainty.core.display import digest
from pe_uncertainty.core.tables import as_text

NAMES = [f"E{i}" for i in range(64)]


def cells(shown, name):
    return [str(value) for value in shown.columns[name]]


@pytest.mark.parametrize("decides", [True, False])
def test_the_significant_rows_are_shown_by_pvalue(decides):
    adjusted = np.ones(64)
    adjusted[[30, 20, 40]] = 0.001, 0.01, 0.03
    table = {"channel": NAMES, "adjusted_pvalue": adjusted}
    shown = digest(table | ({"significant": adjusted < 0.05} if decides else {}))
    assert cells(shown, "channel") == ["E30", "E20", "E40"] and "3 of 64" in shown.caption


def test_without_a_test_the_extremes_are_shown_and_all_flags_counted():
    values = np.roll(np.arange(64.0), 30)
    values[0] = np.nan
    flags = ["mains ties" if i == 3 else "ties" if i == 4 else "" for i in range(64)]
    shown = digest({"channel": NAMES, "corrected": values, "flags": flags})
    assert cells(shown, "channel") == NAMES[30:35] + NAMES[25:30]
    assert "1 have no value" in shown.caption and "ties in 2, mains in 1" in shown.notes[0]


@pytest.mark.parametrize(
    ("value", "error", "printed"),
    [
        (0.912345, 0.0123, "0.912"),
        (0.912345, 0.00045, "0.91234"),
        (12345.6, 450.0, "12350"),
        (-0.00001, 0.02, "0.000"),
        (1.23456e-9, 2e-11, "1.235e-09"),
        (1.0, 0.0, "1.000"),
    ],
)
def test_rounding_follows_the_error(value, error, printed):
    ends = {"low": [value - 2 * error], "high": [value + 2 * error]}
    for known in ({"standard_error": [error]}, ends):
        assert cells(digest({"estimate": [value]} | known), "estimate") == [printed]


def test_a_one_sided_interval_is_rounded_by_its_near_end():
    shown = digest({"corrected": [0.01234], "low": [-1.0], "high": [0.01834]})
    assert cells(shown, "high") == ["0.0183"]


def test_columns_that_say_nothing_go_and_a_wide_table_fits():
    table = {"channel": NAMES[:2], "corrected": [0.5, 0.6], "flat": [0.0, 0.0], "flags": ["", ""]}
    shown = digest(table | {"n_patterns": [98, 98]})
    assert list(shown.columns) == ["channel", "corrected"] and "n_patterns 98" in shown.notes[0]
    wide = digest(table | {f"diagnostic_{i}": [0.1, 0.2] for i in range(20)})
    assert max(map(len, as_text(wide.columns).splitlines())) <= 100
    assert "corrected" in wide.columns and "diagnostic_19" in wide.notes[0]


@pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")
def test_a_comparison_leads_with_its_finding_and_its_frame_keeps_everything():
    raw = pe.widgets.simulated_recording(rng=0)
    result = pe.eeg.compare(raw.copy().crop(30), raw.copy().crop(0, 30))
    frame, lines = result.to_data_frame(), repr(result).splitlines()
    found = frame.channel[frame.significant]
    assert 0 < len(found) < 19 and lines[0].startswith(f"{len(found)} of 19 channels differ")
    assert {line.split()[0] for line in lines} & set(result.channels) == set(found)
    assert frame.corrected.tolist() == result.corrected.tolist()
