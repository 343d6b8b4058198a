"""The users' pages use the field's standard terms, and show nothing that is only for the tests."""

import json
import re
from pathlib import Path

import pytest

NOTEBOOKS = Path(__file__).parents[2] / "nbs"
GLOSSARY = NOTEBOOKS / "glossary.ipynb"
STANDARD_TERMS = [
    "sampling distribution",
    "type I error",
    "autocorrelation",
    "multiple comparisons",
    "family-wise error rate",
    "embedding dimension",
    "volume conduction",
]
UNSEEN_CODE = re.compile(r"^#\| *(hide|echo: *false)", re.MULTILINE)
LINK_TARGET = re.compile(r"\]\([^)]*\)")
TEST_SWITCH = re.compile(r"PE_UNCERTAINTY_QUICK|\bQUICK\b")


def sources(path, kind):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == kind]


def prose(*paths):
    return "\n".join(text for path in paths for text in sources(path, "markdown"))


def visible_code(path):
    return "\n".join(code for code in sources(path, "code") if not UNSEEN_CODE.search(code))


def pages(*folders):
    return [path for folder in folders for path in sorted((NOTEBOOKS / folder).glob("*.ipynb"))]


@pytest.fixture(scope="module")
def teaching():
    return LINK_TARGET.sub("]", prose(*pages("tutorials", "course"))).lower()


@pytest.mark.parametrize("term", STANDARD_TERMS)
def test_a_standard_term_is_taught_and_has_an_entry(term, teaching):
    assert term.lower() in teaching
    assert f"### {term}\n".lower() in prose(GLOSSARY).lower()


def test_the_authors_of_the_method_are_named(teaching):
    assert "bandt and pompe" in teaching
    assert "Bandt and Pompe" in prose(GLOSSARY)


def test_users_see_no_test_switch():
    for path in pages(".", "tutorials", "course", "papers"):
        if path.name != "contributing.ipynb":
            assert not TEST_SWITCH.search(prose(path) + visible_code(path)), path.name


def test_tutorials_have_no_test_switch_even_in_the_hidden_cells_that_are_handed_out():
    for path in pages("tutorials"):
        assert not TEST_SWITCH.search("\n".join(sources(path, "code"))), path.name


def test_a_tutorial_asks_its_question_before_any_code():
    for path in pages("tutorials"):
        opening = json.loads(path.read_text(encoding="utf-8"))["cells"][1]
        first_paragraph = "".join(opening["source"]).split("\n\n")[0]
        assert opening["cell_type"] == "markdown" and "?" in first_paragraph, path.name
