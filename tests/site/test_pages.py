"""The parts that turn a notebook into a page: mathematics, alternative text and frames."""

import html
import re
from xml.etree import ElementTree

import pytest

import pe_uncertainty as pe
from scripts.site_figures import alt_text
from scripts.site_frames import is_explorer, movable, rebuild
from scripts.site_math import mathml, with_mathml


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
