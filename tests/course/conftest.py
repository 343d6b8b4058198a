import json
import re

import pytest

from pe_uncertainty.course import write_course


def cells(path, kind=None):
    found = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell for cell in found if kind in (None, cell["cell_type"])]


def text(path, kind=None):
    return "\n".join("".join(cell["source"]) for cell in cells(path, kind))


def broken_links(folder):
    """The links of a folder's notebooks that name no file, or no heading as Jupyter spells it."""
    broken = []
    for path in folder.rglob("*.ipynb"):
        prose = re.sub(r"```.*?```", "", text(path, "markdown"), flags=re.DOTALL)
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]*))?\)", prose):
            target = path.parent / name if name else path
            if not target.is_file():
                broken.append((path.name, name))
            elif anchor:
                headings = re.findall(r"^#+ (.*)", text(target, "markdown"), re.MULTILINE)
                if anchor not in [re.sub(r"[`*]", "", h).replace(" ", "-") for h in headings]:
                    broken.append((path.name, name, anchor))
    return broken


@pytest.fixture(scope="session")
def student(tmp_path_factory):
    return write_course(tmp_path_factory.mktemp("student"))


@pytest.fixture(scope="session")
def lecturer(tmp_path_factory):
    return write_course(tmp_path_factory.mktemp("lecturer"), solutions=True)
