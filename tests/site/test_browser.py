"""The built site, opened from its files with the network off. Run with `make test-browser`."""

import html
import json
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from scripts.site_frames import is_explorer
from scripts.site_map import INTERNALS, pages_in, section_of_page
from scripts.site_tables import RESULT_TABLE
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
        page = browser.new_page(offline=True, viewport={"width": 1280, "height": 800})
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


@pytest.fixture(scope="module")
def users_pages():
    "The main part of each page outside the internals, without its pictures."
    names = [page for page, section in section_of_page().items() if section != INTERNALS]
    texts = [(SITE / name).with_suffix(".html").read_text(encoding="utf-8") for name in names]
    parts = [re.sub(r"<img [^>]*>", "", text.partition("<main")[2]) for text in texts]
    return dict(zip(names, parts, strict=True))


def test_the_first_screen_gets_a_newcomer_started(visit):
    page = visit("index")
    parts = ["img", "pre:has-text('pip install')", "a[href*=first_five]", "a[href*='#explorers']"]
    for part in parts:
        expect(page.locator(f"main {part}").first).to_be_in_viewport(ratio=1)


def test_the_gallery_shows_every_tutorial_lesson_paper_and_explorer(visit):
    page = visit("gallery")
    cards = page.locator(".gallery-card")
    shown = cards.evaluate_all("cards => cards.map(card => card.getAttribute('href'))")
    wanted = [*pages_in("Tutorials"), *pages_in("Course"), *pages_in("Papers")]
    wanted += [name for name in pages_in("Reference") if name.startswith("api/widgets/")]
    overviews = {"course/index.ipynb", "api/widgets/explorer.ipynb"}
    assert {re.sub(r"\.html.*", ".ipynb", href) for href in shown} | overviews == set(wanted)
    assert cards.locator("img").count() > 0.9 * len(shown)
    assert cards.locator("img").evaluate_all("images => images.every(i => i.naturalWidth > 0)")


def hits(page, query):
    box = page.get_by_role("searchbox")
    box.fill("")
    expect(page.locator(".search-result:visible")).to_have_count(0)
    box.fill(query)
    expect(page.locator(".search-result").first).to_be_visible()
    links = page.locator(".search-result").evaluate_all("links => links.map(link => link.href)")
    return [link.removeprefix(f"{SITE.as_uri()}/") for link in links]


@pytest.mark.parametrize(
    ("query", "first", "early"),
    [
        ("install", "install.html", "index.html"),
        ("cite", "citing.html", "citing.html"),
        ("bandpass", "glossary.html#band-pass", "tasks.html"),
        ("multiscale", "glossary.html#multiscale", "api/inference/scan.html"),
        ("embedding dimension", "glossary.html#embedding-dimension", "index.html"),
        ("entropy_interval", "api/inference/interval.html#pe.entropy_interval", "api/inference"),
    ],
)
def test_search_puts_users_pages_first(visit, query, first, early):
    found = hits(visit("course/index"), query)
    assert found[0].startswith(first), found
    assert any(link.startswith(early) for link in found[:8]), found


def test_search_finds_the_internals_last(visit):
    found = hits(visit("course/index"), "Lehmer")
    sections = [section_of_page()[re.sub(r"\.html.*", ".ipynb", link)] for link in found]
    is_internal = [section == INTERNALS for section in sections]
    assert is_internal == sorted(is_internal) and len(set(is_internal)) == 2, found


def test_every_table_fits_a_desktop_page(visit, users_pages):
    "They are all put into one page, which is quicker than opening each of theirs."
    boxes = []
    for name, text in users_pages.items():
        for table in re.findall(r"<table.*?</table>", text, re.DOTALL):
            kind = "cell-output" if RESULT_TABLE.match(table) else "sd-table"
            frame = "api-entry" if "<th>Meaning</th>" in table and name.startswith("api/") else ""
            boxes.append(
                f'<div class="{frame}"><div class="{kind}" title="{name}">{table}</div></div>'
            )
    assert len(boxes) > 400
    main = visit("conventions").locator("main")
    main.evaluate("(main, markup) => { main.innerHTML = markup }", "".join(boxes))
    too_wide = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.title)"
    assert main.locator("div[title]").evaluate_all(too_wide) == []


def test_code_and_values_can_be_pasted(users_pages):
    "The renderer curls no quote and joins no dashes, and authors put neither into code."
    typographic = re.compile("[‘’“”–—−]")
    for name, text in users_pages.items():
        outside_blocks = re.sub(r"<pre.*?</pre>", "", text, flags=re.DOTALL)
        typed = re.findall(r"<code>(.*?)</code>", outside_blocks)
        typed += re.findall(r"default [^<]*", "".join(re.findall(r"<td>.*?</td>", text)))
        typed += re.findall(r'<code class="sourceCode (?:bash|sh)">(.*?)</code>', text, re.DOTALL)
        assert not [code for code in typed if typographic.search(html.unescape(code))], name
    assert "default <code>&quot;first&quot;</code>" in users_pages["api/inference/interval.ipynb"]
    assert not re.search("[“”]", users_pages["citing.ipynb"])
