"""README.md as a package index shows it, where no relative address resolves. setup.py runs this."""

import re

LINK = re.compile(r"(!?)\[([^\]]*)\]\((?![a-z]+:)([^)\s]+)\)")
COMMENT = re.compile(r"<!--.*?-->\n*", re.DOTALL)
WITHOUT_SITE = (
    "The pages that are named here are notebooks in the folder `nbs/` of a clone. "
    "`pe-uncertainty course FOLDER` writes out the tutorials and lessons without a clone."
)


def long_description(readme: str, site_url: str = "") -> str:
    "Links and pictures lead to the published site. Without one, only the links' words are left."
    if site_url and not site_url.startswith(("https://", "http://")):
        raise ValueError(f"site_url in settings.ini must start with https://, got {site_url!r}.")

    def resolved(link: re.Match[str]) -> str:
        is_picture, words, target = link.groups()
        if not (site_url and target.startswith("nbs/")):
            return "" if is_picture else words
        on_site = target.removeprefix("nbs/").replace(".ipynb", ".html")
        return f"{is_picture}[{words}]({site_url.rstrip('/')}/{on_site})"

    text = re.sub(r"\n{3,}", "\n\n", LINK.sub(resolved, COMMENT.sub("", readme)))
    return text if site_url else f"{text}\n{WITHOUT_SITE}\n"
