"""The description that a package index shows has no link that would break there."""

import pytest
from bs4 import BeautifulSoup
from readme_renderer.markdown import render

from scripts.long_description import long_description
from scripts.site_map import NOTEBOOKS, ROOT

README = (ROOT / "README.md").read_text(encoding="utf-8")
SITE = "https://example.org/manual/"


def addresses(markdown):
    "Those that survive the index's renderer, but for the anchors that it gives to headings."
    page = BeautifulSoup(render(markdown), "html.parser")
    found = [tag.get("href") or tag.get("src") for tag in page.find_all(["a", "img"])]
    return [address for address in found if not (address or "").startswith("#user-content-")]


def test_without_a_published_site_the_words_stay_and_no_relative_link_does():
    description = long_description(README)
    assert "pip install" in description and "Start with the first tutorial, try" in description
    assert [link for link in addresses(description) if not link.startswith("https://")] == []
    outside = "[a](https://example.org/a) [b](nbs/b.ipynb#c) [d](#e) ![f](nbs/f.png)"
    assert addresses(long_description(outside)) == ["https://example.org/a"]


def test_with_a_published_site_every_link_and_picture_leads_there():
    found = addresses(long_description(README, SITE))
    assert len(found) == len(addresses(README)) > 20
    assert f"{SITE}images/readme_1.png" in found and f"{SITE}gallery.html#explorers" in found
    for address in found:
        source = address.removeprefix(SITE).partition("#")[0].replace(".html", ".ipynb")
        assert address.startswith(SITE) and (NOTEBOOKS / source).is_file()


def test_an_address_must_be_absolute():
    with pytest.raises(ValueError, match="site_url"):
        long_description(README, "example.org")
