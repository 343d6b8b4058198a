"""Render the staged pages with smalldocs, and index them for nbs/search.js."""

import json
import re
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

from fastcore.xml import Safe, to_xml
from smalldocs import layout
from smalldocs.site import Site, build

from scripts.site_map import INTERNALS, PAPERS, section_of_page

# What a match counts for. The search puts all else before the sections that have no weight.
WEIGHTS = {"Start": 1, "Tutorials": 1, "Guide": 1, "Course": 0.7, "Reference": 0.9, PAPERS: 0.6}
SOURCE_WEIGHT = 0.4  # For the part of a reference page that holds the source
WEB_FONT = re.compile(r"@import url\(https://[^)]*\);")


class SharedSidebar(layout.Layout):
    "A layout that writes each closed section of the sidebar once for a folder, not for each page."

    def __init__(self, *arguments: Any, closed: dict[Any, tuple[str, int]]) -> None:
        super().__init__(*arguments)
        self.closed = closed  # Each section's markup, and the number of sections up to its end

    def side_item(self, it: layout.Item, depth: int) -> Any:
        if not it.section or it.contains(self.page):
            return super().side_item(it, depth)
        key = id(it), self.page.out.parent
        if key not in self.closed:
            self.closed[key] = to_xml(super().side_item(it, depth), indent=False), self.n_section
        markup, self.n_section = self.closed[key]
        return Safe(markup)


def search_index(site: Site) -> list[dict[str, Any]]:
    "The renderer's index, with each page's summary and the weight of each entry."
    pages = {str(page.out): page for page in site.pages.values()}
    entries = json.loads((site.out / "search.json").read_text(encoding="utf-8"))
    tops = {
        href: {"href": href, "title": page.title, "section": "", "text": page.meta["description"]}
        for href, page in pages.items()
    }
    index = list(tops.values())
    for entry in entries:
        if entry["href"] in tops:
            tops[entry["href"]]["text"] += f". {entry['text']}"
        else:
            index.append({key: entry[key] for key in ("href", "title", "section", "text")})
    for entry in index:
        href, _, anchor = entry["href"].partition("#")
        section = section_of_page().get(str(pages[href].src), INTERNALS)
        if re.match(r"pe(_uncertainty)?\.", anchor):  # A public name, on whatever page
            entry["weight"] = WEIGHTS["Reference"]
        elif section == "Reference" and anchor:
            entry["weight"] = SOURCE_WEIGHT
        else:
            entry["weight"] = 0 if section == INTERNALS else WEIGHTS[section]
    return index


def render(stage: Path) -> list[str]:
    "Write the site below `stage`, and return the renderer's complaints."
    with patch.object(layout, "Layout", partial(SharedSidebar, closed={})):
        site = build(stage, quiet=True)
    for theme in site.out.glob("site_libs/themes/*.css"):
        theme.write_text(WEB_FONT.sub("", theme.read_text(encoding="utf-8")), encoding="utf-8")
    # A page that is opened from a file may load a script, but may not fetch JSON.
    index = json.dumps(search_index(site), ensure_ascii=False)
    (site.out / "search_index.js").write_text(f"window.searchIndex = {index};", encoding="utf-8")
    (site.out / "search.json").write_text("[]", encoding="utf-8")
    return site.warnings
