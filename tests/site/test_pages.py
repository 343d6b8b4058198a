"""The parts that turn a notebook into a page: mathematics, figures, frames, tables and sidebar."""

import base64
import html
import io
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import smalldocs.config
import smalldocs.site
import yaml
from bs4 import BeautifulSoup
from PIL import Image
from smalldocs.layout import Layout, SiteNav

import pe_uncertainty as pe
from scripts.site_figures import alt_text
from scripts.site_frames import is_explorer, movable, rebuild
from scripts.site_gallery import chosen_figure
from scripts.site_math import mathml, with_mathml
from scripts.site_render import SharedSidebar
from scripts.site_tables import as_grid, with_fitting_tables


def code(text):
    return {"cell_type": "code", "source": text}


def prose(text):
    return {"cell_type": "markdown", "source": text}


def test_a_formula_becomes_mathml_and_the_page_loads_no_script_for_it():
    page = (
        '<script src="https://example.org/katex@0.16/katex.min.js" defer></script>'
        r'<p><span class="math display">\[a &lt; \frac{1}{\ln m}\]</span><code>\(x\)</code></p>'
    )
    tree = ElementTree.fromstring(with_mathml(page))
    formula = tree.find(".//{*}math")
    assert formula.get("display") == "block" and "".join(formula.itertext()) == "a<1lnm"
    assert formula.find(".//{*}mfrac") is not None and tree.find("code").text == r"\(x\)"


@pytest.mark.parametrize("tex", [r"\nosuchcommand x", r"x^", r"\left( x"])
def test_a_formula_that_does_not_convert_is_reported(tex):
    with pytest.raises(ValueError, match=re.escape(tex)):
        mathml(tex, display=False)


def test_alternative_text_has_the_section_the_labels_and_the_finding():
    cells = [
        prose("## Sleep\n\nIntroduction. Here is [one night](a.ipynb). **Predict.** Will it fall?"),
        code('ax.set(xlabel="time (h)", ylabel="entropy")\nax.set_title("Stage $N3$");'),
        prose("It falls in deep sleep. More follows."),
    ]
    assert alt_text(cells, 1) == (
        "Figure for “Sleep”. Titles: Stage N3. Across: time (h). Up: entropy. "
        "Here is one night. It falls in deep sleep."
    )


def test_an_explorer_is_told_from_a_figure():
    assert is_explorer({"data": pe.widgets.generator()._repr_mimebundle_()})
    assert not is_explorer({"data": {"image/png": "", "text/plain": ["<Figure size 6x4>"]}})


def test_an_explorer_is_rebuilt_from_just_the_statements_that_it_needs():
    cells = [
        code("import pe_uncertainty as pe\nx = 1 / 0"),
        code("def start(n):\n    return list(range(n))\nx = start(5)\nx.reverse()\nx[0] = -1"),
        code("pe.permutation_entropy('not run')\npe.widgets.patterns(x, order=2, windows=4)"),
    ]
    assert rebuild(cells, 2).result.tolist() == [1, 3]


def test_each_frame_is_what_the_live_explorer_shows():
    page = movable(pe.widgets.generator(modulus=53, multiplier=20))
    frames = re.findall(r'data-value="(\d+)"( hidden)?><img alt="([^"]*)" src="([^"]*)"', page)
    assert [value for value, hidden, *_ in frames if not hidden] == ["20"]
    assert (frames[0][0], frames[-1][0]) == ("2", "52")
    assert len({picture for *_, picture in frames}) == len(frames)
    live = pe.widgets.generator(modulus=53, multiplier=52)
    assert html.unescape(frames[-1][2]).endswith(live.message)


def cells_of(markup):
    "For each table, the text at each row and column."
    grids = [as_grid(table) for table in BeautifulSoup(markup, "html.parser").find_all("table")]
    return [[[cell.get_text() for cell in row] for row in grid] for grid in grids]


def test_a_wide_table_goes_on_below_and_every_value_keeps_its_labels():
    rows = pd.MultiIndex.from_product([["open", "closed"], ["O1", "O2"]])
    columns = pd.MultiIndex.from_product([["low", "high", "mean"], list("abcdefg")])
    frame = pd.DataFrame(np.arange(84).reshape(4, 21) + 100_000, rows, columns)
    parts = cells_of(with_fitting_tables(frame.to_html()))
    found = [
        ((*row[:2], outer, inner), int(value))
        for outers, inners, *body in parts
        for row in body
        for outer, inner, value in list(zip(outers, inners, row, strict=True))[2:]
    ]
    wanted = [((*row, *column), frame.loc[row, column]) for row in rows for column in columns]
    assert len(parts) > 1 and sorted(found) == sorted(wanted)


def test_a_narrow_table_stays_whole_and_only_its_long_text_wraps():
    markup = pd.DataFrame({"a<b_c": [0.5], "why": ["a long sentence " * 9]}).to_html()
    fitted = with_fitting_tables(markup)
    assert cells_of(fitted) == cells_of(markup) and fitted.count('class="wraps"') == 1


def test_a_thumbnail_is_the_marked_figure_or_else_the_first_of_its_kind():
    def drawing(width, source="", words="<Figure>"):
        file = io.BytesIO()
        Image.new("RGB", (width, 1)).save(file, "png")
        data = {"image/png": base64.b64encode(file.getvalue()).decode(), "text/plain": words}
        return code(source) | {"outputs": [{"data": data}]}

    cells = [prose("# Title"), drawing(1, words="An explorer"), drawing(2), drawing(3)]
    assert chosen_figure(cells[:1], explorer=False) is None
    assert chosen_figure(cells, explorer=True).width == 1
    assert chosen_figure(cells, explorer=False).width == 2
    assert chosen_figure([*cells, drawing(4, "#| thumbnail")], explorer=False).width == 4


def test_sharing_the_sidebar_changes_no_page(tmp_path):
    names = ["index.qmd", "a/one.qmd", "a/two.qmd", "a/b/three.qmd", "four.qmd"]
    inner = {"section": "Inner", "contents": names[2:4]}
    sections = [{"section": "A", "contents": [names[1], inner]}]
    sections += [{"section": name, "contents": [name]} for name in (names[0], names[4])]
    config = {"project": {"type": "website"}, "website": {"sidebar": {"contents": sections}}}
    (tmp_path / "_quarto.yml").write_text(yaml.safe_dump(config))
    (tmp_path / "a/b").mkdir(parents=True)
    for name in names:
        (tmp_path / name).write_text(f"# {name}")
    site = smalldocs.site.Site(smalldocs.config.load(tmp_path))
    site.pages = {source: site.read(source) for source in site.discover()}
    navigation, closed = SiteNav(site), {}
    assert len(site.pages) == len(names)
    for page in site.pages.values():
        shared = SharedSidebar(site, navigation, page, closed=closed)
        assert shared.render() == Layout(site, navigation, page).render()
