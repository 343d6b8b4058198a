"""The checks on the site and the README can fail, and say why."""

import base64
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat import v4

SCRIPTS = Path(__file__).parents[2] / "scripts"


def run(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("link", "fault"),
    [("b.html#here", ""), ("b.html#gone", "no anchor"), ("c.html", "no file"), ("..", "no file")],
)
def test_links(tmp_path, link, fault):
    (tmp_path / "a.html").write_text(f'<a href="{link}">b</a>')
    (tmp_path / "b.html").write_text('<h2 id="here">b</h2>')
    done = run(SCRIPTS / "check_links.py", tmp_path)
    assert done.returncode == bool(fault) and fault in done.stderr


@pytest.mark.parametrize(
    ("markup", "fault"),
    [
        ('<img src="data:," alt="A curve"><a href="https://example.org">a</a>', ""),
        ('<img src="data:,">', "no alternative text"),
        ('<script src="https://example.org/a.js"></script>', "needs the network"),
        ('<link href="//example.org/a.css">', "needs the network"),
    ],
)
def test_pictures_and_what_a_page_loads(tmp_path, markup, fault):
    (tmp_path / "a.html").write_text(markup)
    done = run(SCRIPTS / "check_links.py", tmp_path)
    assert done.returncode == bool(fault) and fault in done.stderr


def test_readme_follows_the_notebook(tmp_path):
    for folder in ("scripts", "nbs"):
        (tmp_path / folder).mkdir()
    script = shutil.copy(SCRIPTS / "write_readme.py", tmp_path / "scripts")
    picture = v4.new_output("display_data", {"image/png": base64.b64encode(b"png").decode()})
    cells = [
        v4.new_markdown_cell("[here](index.ipynb#top)"),
        v4.new_code_cell("#| hide\nsecret = 1"),
        v4.new_code_cell("draw()", outputs=[picture]),
    ]
    nbformat.write(v4.new_notebook(cells=cells), tmp_path / "nbs/index.ipynb")
    assert "make readme" in run(script, "--check").stderr
    assert run(script).returncode == run(script, "--check").returncode == 0
    readme = (tmp_path / "README.md").read_text()
    assert "(nbs/index.ipynb#top)" in readme and "draw()" in readme and "secret" not in readme
    assert (tmp_path / "nbs/images/readme_1.png").read_bytes() == b"png"

    nbformat.write(
        v4.new_notebook(cells=[v4.new_markdown_cell("[x](gone.ipynb)")]),
        tmp_path / "nbs/index.ipynb",
    )
    assert "out of step" in run(script, "--check").stderr
    assert "nbs/gone.ipynb" in run(script).stderr
