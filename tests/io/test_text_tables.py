"""One small table, saved in the ways that people save it."""

import gzip
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pe_uncertainty import read_recording, read_series
from pe_uncertainty.io import ReadingWarning
from pe_uncertainty.io.tables.delimited import ReadOptions, parse_text

pytestmark = pytest.mark.filterwarnings("error")
OZ = [12.5, -3.25, 1040.0, 0.125, 7.75, -18.5, 2.0, 9.5]
O1 = [1.5, 2.25, -3.0, 8.5, -0.75, 4.5, 6.0, -1.5]
ROWS = [f"{i / 100},{a},{b}" for i, (a, b) in enumerate(zip(OZ, O1, strict=True))]
BODY = "\n".join(ROWS) + "\n"
CSV = "time,Oz,O1\n" + BODY
GERMAN = CSV.replace(",", ";").replace(".", ",")


@pytest.fixture
def save(tmp_path):
    def write(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


SPELLINGS = {
    "plain": CSV,
    **{name: CSV.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    **{f"ends {end!r}": CSV.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", ",\n")},
    **{f"sep {sep!r}": CSV.replace(",", sep) for sep in ("\t", ";", "|", " ", "   ", ", ", ",\t")},
    **{f"comma {sep!r}": GERMAN.replace(";", sep) for sep in (";", "\t", " ", ", ")},
    "thousands point": GERMAN.replace("1040,0", "1.040,0"),
    "thousands space": GERMAN.replace("1040,0", "1\u00a0040,0"),
    "thousands comma": CSV.replace("1040.0", '"1,040.0"'),
    "quoted": "\n".join('"' + r.replace(";", '","') + '"' for r in GERMAN.split()),
    "minus sign": CSV.replace("-", "\u2212"),
    "capitals": CSV.upper(),
    "title": "Resting state, subject 12\n\n" + CSV,
    "title of three parts": "Rest, eyes closed, 2024\n" + CSV,
    "padded title": "Resting state,,\nExported,2024-01-31,\nRows,8,\n,,\n" + CSV,
    "comments": "# one\n% two, three\n" + CSV.replace("\n0.03", "\n# pause\n0.03") + "// end\n",
    "commented header": "# " + CSV,
    "sep line": "sep=;\n" + GERMAN,
    "units": "time,Oz,O1\ns,mV,mV\n" + BODY,
    "groups": "clock,EEG,EEG\n" + CSV,
    "empty rows": CSV.replace("\n0.03", "\n\n,,\n  \n0.03") + ",,\n\n",
    "R row names": '"time" "Oz" "O1"\n'
    + "\n".join(f'"{i + 1}" {row.replace(",", " ")}' for i, row in enumerate(ROWS)),
    "pandas index": ",time,Oz,O1\n" + "\n".join(f"{i},{row}" for i, row in enumerate(ROWS)),
    "text column": "who,time,Oz,O1\n" + "\n".join(f'"Doe, J",{row}' for row in ROWS),
    "gzip": gzip.compress(CSV.encode(), mtime=0),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_recording(save, spelling):
    path = save(SPELLINGS[spelling])
    raw = read_recording(path)
    assert [name.lower() for name in raw.ch_names] == ["oz", "o1"]
    assert raw.get_data().tolist() == [OZ, O1]
    assert (raw.info["sfreq"], len(raw.annotations)) == (100, 0)
    assert read_series(path, "oZ").tolist() == OZ


@pytest.mark.parametrize("sep", ["\n", "\n\n", ",", ", ", ";", "\t", " "])
@pytest.mark.parametrize("head", ["", "# a comment\n", "Amplitude of Oz\n"])
def test_one_column_or_one_row(save, sep, head):
    assert read_series(save(head + sep.join(map(str, OZ)))).tolist() == OZ


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1\n\n3\n4\n\n", [1, np.nan, 3, 4]),
        ("nan\n2\n3\n4\n", [np.nan, 2, 3, 4]),
        ('x\n1.5\n""\n#N/A\nNA\n2\n', [1.5, np.nan, np.nan, np.nan, 2]),
        ("5,,2,7,1", [5, np.nan, 2, 7, 1]),
        ("3,05\n2,7\n-1,5\n", [3.05, 2.7, -1.5]),
        ("3,5\n2\n-1,5\n", [3.5, 2, -1.5]),
        ("0,7\n1,3\n2,9\n3,4\n4,8\n", [7, 3, 9, 4, 8]),
        ("1e-3\n-2E+2\ninf\n", [0.001, -200, np.inf]),
        ("1,5 2,5 0,25", [1.5, 2.5, 0.25]),
        (",0\n0,1.5\n1,0.5\n2,2.5\n", [1.5, 0.5, 2.5]),
        ("Oz,5,2,7,1,9\n", [5, 2, 7, 1, 9]),
        ("[1.5, 0.5, 2.5]\n", [1.5, 0.5, 2.5]),
        ("1\n2\n3\n4\n", [1, 2, 3, 4]),
        ("sample\n4\n2\n3\n1\n", [4, 2, 3, 1]),
        ("2024-01-31 10:00:00 4\n2024-01-31 10:00:01 2\n2024-01-31 10:00:02 3\n", [4, 2, 3]),
    ],
)
def test_series(save, text, expected):
    np.testing.assert_array_equal(read_series(save(text)), expected)


def test_large_integers_stay_apart(save):
    values = [2**60 + 1, 2**60, 2**60 + 2]
    assert read_series(save("\n".join(map(str, values)))).tolist() == values


def test_an_empty_cell_is_a_gap_in_its_own_channel(save):
    data = read_recording(save(CSV.replace("1040.0", ""))).get_data()
    np.testing.assert_array_equal(data, [[*OZ[:2], np.nan, *OZ[3:]], O1])
    np.testing.assert_array_equal(
        read_series(save("a,b\n1,5\n,\n4,2\n3,3\n"), "b"), [5, np.nan, 2, 3]
    )


def test_channels_in_rows_and_numbered_headers(save):
    rows = "\n".join(",".join(map(str, [n, *v])) for n, v in (("Oz", OZ), ("O1", O1)))
    assert read_series(save(rows), "O1").tolist() == O1
    assert read_series(save("0,1,2\n" + BODY), 1).tolist() == OZ


@pytest.mark.parametrize(
    ("text", "message", "options", "expected"),
    [
        ("12,5\n13,25\n11,75\n", 'decimal=","', {"decimal": ","}, [12.5, 13.25, 11.75]),
        ("12,5\n13,25\n11,75\n", 'sep=","', {"sep": ",", "column": 1}, [5, 25, 75]),
        ("a\tb\n1,234\t1\n987\t2\n", "thousands", {"decimal": ".", "column": 0}, [1234, 987]),
        ("5 2 9\n4 8 6\n", "channels_in=", {"channels_in": "rows", "column": 1}, [4, 8, 6]),
        ("250\nOz\n4\n2\n3\n", "skip_rows=1", {"skip_rows": 1}, [4, 2, 3]),
        (CSV, "'Oz', 'O1'. Choose one with column=", {"column": -1}, O1),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(save, text, message, options, expected):
    with pytest.raises(ValueError, match=message):
        read_series(save(text))
    assert read_series(save(text), **options).tolist() == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("time,Oz\n", "no rows of numbers"),
        ("Dear reader,\nno data today.\n", "no rows of numbers"),
        (CSV.replace("7.75", "7.7S"), r"in 'Oz', line 6 holds '7\.7S'"),
        (CSV.replace("12.5", "about 12"), "line 2 holds 'about 12'"),
        (CSV + CSV, "line 10 holds 'Oz'"),
        (CSV.replace("7.75", "7,75"), "line 6 has 4 cells"),
        (CSV.replace(",", " ").replace("7.75", ""), "line 6 has 2 cells"),
        (GERMAN.replace("7,75", "7.75"), "line 6 .* decimal="),
        (CSV.replace("7.75", '"7.75'), "quote"),
        (bytes(range(256)), "not text"),
        (gzip.compress(CSV.encode(), mtime=0)[:-9], "damaged"),
    ],
)
def test_a_broken_file_names_itself_and_the_fault(save, content, message):
    with pytest.raises(ValueError, match=f"table.csv: .*{message}"):
        read_series(save(content), "Oz")


def test_a_short_row_is_reported(save):
    with pytest.warns(ReadingWarning, match="line 6"):
        assert np.isnan(read_series(save(CSV.replace(",-0.75", "")), "O1")[4])


@pytest.mark.parametrize("foot", ["Total,1050.125,18.5\n", "0.08,3.", "End of export\n"])
def test_a_foot_is_left_out_with_a_warning(save, foot):
    with pytest.warns(ReadingWarning, match="Line 10"):
        assert read_series(save(CSV + foot), "Oz").tolist() == OZ


@pytest.mark.parametrize("text", ["Oz\nabout 1.5\n4.5\n2.5\n", "0\n4.5\n2.5\n", "Oz\n4,5\n2,5\n"])
def test_a_doubtful_first_line_is_reported(save, text):
    with pytest.warns(ReadingWarning):
        assert read_series(save(text)).tolist()[-2:] == [4.5, 2.5]


@pytest.mark.parametrize(("name", "page"), [("Schläfe", "cp1252"), ("Затылочный", "cp1251")])
def test_legacy_code_pages(save, name, page):
    path = save(CSV.replace("Oz", name).encode(page))
    with pytest.warns(ReadingWarning, match=page):
        assert read_series(path, name).tolist() == OZ
    assert read_series(path, name, encoding=page).tolist() == OZ


def test_an_archive_of_series(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "set.zip", "w") as zipped:
        zipped.writestr("set/b.txt", "\n".join(map(str, O1)))
        zipped.writestr("set/a.txt", "\n".join(map(str, OZ)))
        zipped.writestr("__MACOSX/set/._a.txt", b"\0\5\0\0")
    raw = read_recording(path, sfreq=10)
    assert (raw.ch_names, raw.get_data().tolist()) == (["a", "b"], [OZ, O1])


@given(
    values=st.lists(st.lists(st.integers(-(10**7), 10**7), min_size=3, max_size=3), min_size=4),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    head=st.sampled_from(["", "a_b_c\n", "My title\n\na_b_c\n", "# note\n"]),
    digits=st.sampled_from([1, 2, 4]),
)
def test_any_numbers_come_back(values, marks, head, digits):
    expected = np.array(values) / 10**digits
    body = "\n".join("_".join(f"{v:.{digits}f}" for v in row) for row in expected)
    text = (head + body).replace(".", marks[1]).replace("_", marks[0])
    read = [column.values for column in parse_text(text, ReadOptions()).columns]
    np.testing.assert_allclose(np.transpose(read), expected, rtol=1e-15)
