"""The built site, opened from its files with the network off. Run with `make test-browser`."""

import json
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from scripts.site_frames import is_explorer
from tests.widgets.test_browser import QUIET

pytestmark = pytest.mark.browser
ROOT = Path(__file__).parents[2]
NOTEBOOKS, SITE = ROOT / "nbs", ROOT / "_docs"


def explorers_on(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return sum(is_explorer(output) for cell in cells for output in cell.get("outputs", []))


@pytest.fixture(scope="module")
def visit():
    assert SITE.is_dir(), "Build the site first, with `make docs`."
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(offline=True, viewport={"width": 1280, "height": 900})
        asked = []
        page.on("request", lambda request: asked.append(request.url))

        def visit(name):
            page.goto((SITE / name).with_suffix(".html").as_uri())
            assert all(url.startswith(("file:", "data:")) for url in asked)
            return page

        yield visit
        browser.close()


def test_every_explorer_moves(visit):
    paths = [path for path in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts]
    counts = {path.relative_to(NOTEBOOKS): n for path in paths if (n := explorers_on(path))}
    assert len(counts) >= 20
    for name, count in counts.items():
        explorers = visit(name).locator(".explorer").all()
        assert len(explorers) == count, name
        for explorer in explorers:
            seen = []
            for key in ("Home", "End"):
                explorer.get_by_role("slider").press(key)
                frame = explorer.locator(".frame:visible")
                expect(frame).to_have_count(1)
                expect(explorer.locator("output")).to_have_text(frame.get_attribute("data-value"))
                assert frame.locator("img").evaluate("image => image.naturalWidth") > 0
                seen.append(frame.locator("img").get_attribute("src"))
            assert seen[0] != seen[1], name


def test_mathematics_is_set(visit):
    page = visit("course/better_intervals")
    top, bottom = (part.bounding_box() for part in page.locator("mfrac").first.locator("> *").all())
    assert top["y"] + top["height"] <= bottom["y"]
    assert "\\" not in "".join(page.locator("main p").all_inner_texts())


def test_a_page_gives_its_notebook(visit):
    link = visit("course/bootstrap").get_by_role("link", name="Download this notebook")
    copy = SITE / "course" / link.get_attribute("href")
    assert copy.read_bytes() == (NOTEBOOKS / "course/bootstrap.ipynb").read_bytes()


@pytest.mark.parametrize("name", ["course/bootstrap", "tutorials/eeg_pitfalls", "command"])
def test_code_and_warnings_fit_the_column(visit, name):
    blocks = visit(name).locator("main pre, main div.sourceCode, html")
    assert blocks.count() > 1
    assert blocks.evaluate_all("all => all.filter(e => e.scrollWidth > e.clientWidth + 1)") == []
