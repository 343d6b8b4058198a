"""Fail if a page of a rendered site has a broken link, a mute picture or a need of the network."""

import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.links: set[str] = set()
        self.anchors: set[str] = set()
        self.faults: list[str] = []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.links.update(value for key, value in attrs if value and key in ("href", "src"))
        self.anchors.update(value for key, value in attrs if value and key == "id")
        given = dict(attrs)
        if tag == "img" and not given.get("alt"):
            self.faults.append("a picture has no alternative text")
        loaded = given.get("href" if tag == "link" else "src") or ""
        if urlsplit(loaded).netloc:
            self.faults.append(f"it needs the network for {loaded}")


site = Path(sys.argv[1]).resolve()
pages = {path: Page(path) for path in site.rglob("*.html")}
faults = [] if pages else [f"{site.name} holds no pages."]
for path, page in pages.items():
    faults += [f"{path.relative_to(site)}: {fault}" for fault in page.faults]
    for link in page.links:
        url = urlsplit(link)
        if url.scheme or url.netloc:
            continue
        target = (path.parent / unquote(url.path)).resolve() if url.path else path
        target = target / "index.html" if target.is_dir() else target
        if not (target.is_file() and target.is_relative_to(site)):
            faults.append(f"{path.relative_to(site)}: no file for {link}")
        elif (
            url.fragment and target in pages and unquote(url.fragment) not in pages[target].anchors
        ):
            faults.append(f"{path.relative_to(site)}: no anchor for {link}")

if faults:
    sys.exit("\n".join(sorted(faults)))
print(f"{len(pages)} pages in {site.name}/, and every internal link leads somewhere.")
