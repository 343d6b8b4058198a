"""Hand the metadata in settings.ini to setuptools, and put the course into the package."""

import json
import runpy
from configparser import ConfigParser
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

NOTEBOOKS = Path(__file__).with_name("nbs")
HANDED_OUT = ("course/*", "tutorials/*", "conventions", "glossary")
FORMATS = ("bids", "matlab", "xdf", "wfdb")


def copy_course(target: Path) -> None:
    "Copy the pages that are handed out, without their outputs."
    for path in [path for pages in HANDED_OUT for path in NOTEBOOKS.glob(f"{pages}.ipynb")]:
        notebook = json.loads(path.read_text(encoding="utf-8"))
        for cell in notebook["cells"]:
            if cell["cell_type"] == "code":
                cell.update(outputs=[], execution_count=None)
        copy = target / path.relative_to(NOTEBOOKS)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.unlink(missing_ok=True)  # In an sdist's tree it may be a hard link to the original.
        copy.write_text(json.dumps(notebook, indent=1), encoding="utf-8")


class BuildWithNotebooks(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:  # An editable install reads nbs/ itself.
            copy_course(Path(self.build_lib, "pe_uncertainty", "course", "notebooks"))


class SourceWithoutOutputs(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        copy_course(Path(base_dir, "nbs"))


# nbdev 3 does not read settings.ini, so it is read here.
parser = ConfigParser()
parser.read(Path(__file__).with_name("settings.ini"), encoding="utf-8")
settings = parser["DEFAULT"]

EXTRAS = (*FORMATS, "mouse", "sklearn", "dask", "dev")
extras = {name: settings[f"{name}_requirements"].split() for name in EXTRAS}
extras["formats"] = [requirement for name in FORMATS for requirement in extras[name]]
extras["dev"] += extras["formats"] + extras["mouse"] + extras["dask"]

site_url = settings["site_url"]
readme = Path(__file__).with_name("README.md").read_text(encoding="utf-8")
script = runpy.run_path(str(Path(__file__).with_name("scripts") / "long_description.py"))

setup(
    version=settings["version"],
    description=settings["description"],
    long_description=script["long_description"](readme, site_url),
    long_description_content_type="text/markdown",
    project_urls={"Documentation": site_url} if site_url else {},
    python_requires=f">={settings['min_python']}",
    install_requires=settings["requirements"].split(),
    extras_require=extras,
    cmdclass={"build_py": BuildWithNotebooks, "sdist": SourceWithoutOutputs},
    # An editable install puts this folder on the path, where nbdev finds scripts/docstrings.
    options={"editable_wheel": {"mode": "compat"}},
)
