"""The groups of a long table, from Python and from the command."""

import io

import numpy as np
import pandas as pd
import pytest

import pe_uncertainty as pe
from pe_uncertainty.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::pe_uncertainty.UncertaintyWarning")


def sites(lengths=(60, 90)):
    rng = np.random.default_rng(5)
    return pd.concat(
        pd.DataFrame(
            {
                "site": name,
                "date": pd.date_range("2020-01-01", periods=n),
                "level": rng.standard_normal(n).cumsum(),
            }
        )
        for name, n in zip("ABCDEFGH", lengths, strict=False)
    )


def test_the_values_of_two_sites_however_the_rows_lie():
    frame, expected = sites(), pytest.approx([0.866672, 0.963658], abs=1e-6)
    assert pe.entropy_table(frame, value="level", by="site", time="date").estimate == expected
    indexed = frame.set_index(["site", "date"])["level"]
    assert pe.entropy_table(indexed, value="level", by="site").estimate == expected
    with pytest.warns(pe.UncertaintyWarning, match="sorted"):
        shuffled = pe.entropy_table(frame.sample(frac=1, random_state=0), value="level", by="site")
    assert [shuffled[name]["estimate"] for name in "AB"] == expected


@pytest.mark.parametrize("method", ["auto", "jackknife", "scale_free"])
def test_each_group_gets_the_interval_that_it_would_get_alone(method):
    frame = sites((300, 2, 2500, 700)).assign(square=lambda own: own["level"] ** 2)
    frame.iloc[100, 2] = np.nan
    rules = {"method": method, "nan_policy": "omit"}
    measures = ["shannon", "weighted", "conditional", "turning_rate"]
    result = pe.entropy_table(
        frame, value=["level", "square"], by="site", measures=measures, orders=(3, 4), **rules
    )
    table = result.to_data_frame()
    assert len(table) == 4 * 2 * 7 and result["B"]["estimate"].isna().all()
    assert result.wide().shape == (4, 14) and "B" in " ".join(result.report()["what"])
    for row in table[table["site"] != "B"].itertuples():
        x = frame.loc[frame["site"] == row.site, row.variable].to_numpy()
        alone = pe.entropy_interval(x, row.order, measure=row.measure, **rules)
        assert (row.estimate, row.low, row.high) == pytest.approx(
            (alone.estimate, alone.low, alone.high)
        )
    assert [t.get_text() for t in result.plot(order=4).get_yticklabels()] == list("ABCD")
    assert "weighted" in result.describe()


def test_the_result_goes_into_a_design_test():
    frame = sites(range(400, 1200, 100))
    frame["kind"] = np.where(frame["site"] < "E", "walk", "noise")
    frame["level"] = np.where(frame["kind"] == "walk", frame["level"], frame["level"].diff())
    table = pe.entropy_table(frame, value="level", by="site")
    test = pe.design_test(table, subject="site", between="kind", rng=0)
    assert test.to_data_frame()["pvalue"].item() == pytest.approx(2 / 70)


@pytest.mark.parametrize(
    "change, options, why",
    [
        ({}, {"by": None}, "several rows at date"),
        ({}, {"value": "depth"}, "no column 'depth'"),
        ({"site": None}, {}, "no 'site'"),
        ({"level": np.nan}, {}, "missing in row 0"),
        ({"date": "01/02/2020"}, {"time": "date"}, "dates or numbers"),
        ({"order": 1}, {"by": ["site", "order"]}, "Rename"),
    ],
)
def test_bad_tables_are_refused(change, options, why):
    with pytest.raises(ValueError, match=why):
        pe.entropy_table(sites().assign(**change), **{"value": "level", "by": "site"} | options)


@pytest.mark.parametrize("name", ["sites.csv", "sites.xlsx"])
def test_the_command(tmp_path, capsys, name):
    frame, path = sites().replace({"A": "007", "B": "NA"}).iloc[::-1], tmp_path / name
    frame.to_csv(path, sep=";", index=False) if name.endswith("csv") else frame.to_excel(
        path, index=False
    )
    words = ["entropy-table", str(path), "--value", "level", "--by", "site", "--time", "date"]
    assert main([*words, "--format", "csv", "--plot", str(tmp_path / "sites.png")]) == 0
    table = pd.read_csv(
        io.StringIO(capsys.readouterr().out), dtype={"site": str}, keep_default_na=False
    )
    assert table["site"].tolist() == ["NA", "007"]
    assert table["estimate"].tolist() == pytest.approx([0.963658, 0.866672], abs=1e-6)
    assert main([*words, "--wide"]) == 0 and "level_shannon_order3" in capsys.readouterr().out
    assert main([*words, "-o", str(path)]) == 1
