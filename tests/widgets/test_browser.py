"""Every explorer, served by Voilà and moved by a real browser. Run with `make test-browser`."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

pytestmark = pytest.mark.browser
expect.set_options(timeout=60_000)

# The slider to move one step to the right, and what the line of code then says.
MOVES = {
    "patterns": ("window", "[:43]"),
    "intervals": ("order", "order=4"),
    "coverage": ("level", "confidence_level=0.99"),
    "posterior": ("prior", "prior=3.0"),
    "surrogates": ("L", "length=5"),
    "heavy_tails": ("tail index", "pareto(1.7"),
    "bootstrap": ("resamples", "(2, 7)"),
    "eeg": ("span (s)", "tmin=36.0"),
    "coupling": ("strength", "2000, 0.5"),
    "generator": ("multiplier", "multiplier=34"),
    "rejection": ("box height", "3.0 * y"),
    "central_limit": ("values", "(2000, 30)"),
    "bootstrap_intervals": ("skew", "lognormal(0, 1.5"),
    "power": ("shift", "normal(0.75"),
}
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = tmp_path_factory.mktemp("voila")
    sources = ["import pe_uncertainty as pe", *(f"pe.widgets.{name}()" for name in MOVES)]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(s) for s in sources])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "", "language": "python"}
    nbformat.write(notebook, folder / "explorers.ipynb")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "voila", "explorers.ipynb", "--no-browser", f"--port={port}"]
    env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    log = folder / "voila.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [*command, "--Voila.ip=127.0.0.1"], cwd=folder, env=env, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + 120
        while f":{port}/" not in log.read_text():
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}/"
    finally:
        server.terminate()
        server.wait(30)


def keep_local(route):
    if urlsplit(route.request.url).hostname == "127.0.0.1":
        route.continue_()
    else:
        route.abort()


@pytest.fixture(scope="module")
def page(address):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "The browser test needs chromium on PATH."
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page()
        page.route("**/*", keep_local)
        page.goto(address, timeout=300_000)
        expect(page.locator(".pe-explorer")).to_have_count(len(MOVES))
        yield page
        browser.close()


def find(page, name):
    return page.locator(".pe-explorer").nth(list(MOVES).index(name))


def handle(explorer, label):
    slider = explorer.locator(".widget-slider", has=explorer.page.get_by_text(label, exact=True))
    return slider.locator(".noUi-handle").first


def picture(explorer):
    "The pixels that the browser has decoded, whatever fading lies over them."
    return explorer.locator("img").evaluate(
        """async image => {
            await image.decode();
            const canvas = document.createElement("canvas");
            [canvas.width, canvas.height] = [image.naturalWidth, image.naturalHeight];
            canvas.getContext("2d").drawImage(image, 0, 0);
            return canvas.toDataURL();
        }"""
    )


@pytest.mark.parametrize("name", MOVES)
def test_a_slider_changes_the_plot(page, name):
    explorer, (label, words) = find(page, name), MOVES[name]
    expect(explorer.locator("code")).not_to_contain_text(words)
    before = picture(explorer)
    handle(explorer, label).press("ArrowRight")
    expect(explorer.locator("code")).to_contain_text(words)
    assert picture(explorer) != before
    expect(explorer.locator("img")).to_have_count(1)


def pointer(explorer, across, down):
    "A place on the picture, from its upper left corner in shares of its size."
    explorer.locator("img").scroll_into_view_if_needed()
    box = explorer.locator("img").bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def drag(explorer, start, end):
    "Along the time course, whose 60 s run from 0.1 to 0.52 of the picture's width."
    mouse = explorer.page.mouse
    mouse.move(*pointer(explorer, 0.1 + 0.42 * start / 60, 0.45))
    mouse.down()
    mouse.move(*pointer(explorer, 0.1 + 0.42 * end / 60, 0.45), steps=4)
    mouse.up()


def numbers(explorer, pattern):
    expect(explorer.locator("code")).to_contain_text(re.compile(pattern))
    return [float(n) for n in re.search(pattern, explorer.locator("code").inner_text()).groups()]


def test_clicking_and_dragging_in_the_workbench(page, tmp_path):
    explorer = find(page, "eeg")
    page.set_viewport_size({"width": 760, "height": 1100})  # The picture is scaled down.
    page.mouse.click(*pointer(explorer, 0.75, 0.31))
    expect(explorer.locator("code")).to_contain_text("channel='Cz'")
    drag(explorer, 45, 15)
    assert numbers(explorer, r"span=\((1[\d.]+), ([\d.]+)\)") == pytest.approx([15, 45], abs=0.5)
    page.keyboard.down("Shift")
    drag(explorer, 20, 25)
    page.keyboard.up("Shift")
    assert numbers(explorer, r"bad=\(\(([\d.]+), ([\d.]+)") == pytest.approx([20, 25], abs=0.5)
    explorer.get_by_role("button", name="surrogates").click()
    expect(explorer).to_contain_text("The linear control")
    explorer.get_by_role("button", name="Save table").click()
    expect(explorer).to_contain_text("Saved entropy.csv")
    explorer.screenshot(path=tmp_path / "workbench.png")


def test_a_button_and_a_menu_change_the_plot(page):
    explorer = find(page, "bootstrap")
    before = picture(explorer)
    explorer.get_by_role("button", name="A hundred times").click()
    expect(explorer).to_contain_text("percentile interval")
    explorer.get_by_label("method").select_option("permutation")
    expect(explorer).to_contain_text("Two-sided p")
    assert picture(explorer) != before


def test_an_impossible_setting_shows_a_sentence(page):
    explorer = find(page, "surrogates")
    explorer.get_by_label("statistic").select_option("entropy")
    expect(explorer).to_contain_text("could never reject")
    expect(page.get_by_text("Traceback")).to_have_count(0)
    explorer.get_by_label("statistic").select_option("nonlinearity")
    expect(explorer.locator("code")).to_contain_text("nonlinearity")
