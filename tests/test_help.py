"""Every public name answers `help()` in full, and its example runs."""

import dataclasses
import doctest
import inspect
import re
from pathlib import Path

import pytest
import yaml

import pe_uncertainty as pe
from scripts.api_reference import entries, public_objects
from scripts.docstrings.assembly import sections

ROOT = Path(__file__).parents[1]
PUBLIC = {
    name: value
    for name, value in public_objects().items()
    if not (inspect.isclass(value) and issubclass(value, Warning))
}


def unexplained(section, names):
    texts = {name.lstrip("*"): text for name, _, text in entries(section)}
    return [name for name in names if not texts.get(name)]


@pytest.mark.parametrize("name", PUBLIC)
def test_each_parameter_and_field_has_a_meaning(name):
    value = PUBLIC[name]
    text = sections(inspect.getdoc(value))
    assert ">>>" in text.get("Examples", "")
    assert not re.search(r"table above|As in `|\{[A-Z_]+\}|(?m:`: ?$)", inspect.getdoc(value))
    if inspect.isclass(value):
        is_data = dataclasses.is_dataclass(value)
        fields = (
            [f.name for f in dataclasses.fields(value)]
            if is_data
            else getattr(value, "_fields", [])
        )
        listed = [entry[0] for entry in entries(text.get("Attributes", ""))]
        public = [field for field in {*fields, *listed} if not field.startswith("_")]
        assert unexplained(text.get("Attributes", ""), public) == []
        assert all(meaning for _, _, meaning in entries(text.get("Methods", "")))
    else:
        parameters = inspect.signature(value).parameters.values()
        named = [p.name for p in parameters if p.kind is not p.VAR_KEYWORD]
        listed = [entry[0].lstrip("*") for entry in entries(text.get("Parameters", ""))]
        assert unexplained(text.get("Parameters", ""), {*named, *listed}) == []
        if inspect.signature(value).return_annotation != "None":
            assert len(text["Returns"].splitlines()) > 1


@pytest.mark.parametrize("name", [n for n, v in PUBLIC.items() if "Returns this" not in v.__doc__])
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), {}, name, None, 0)
    report = []
    outcome = doctest.DocTestRunner().run(example, out=report.append)
    assert outcome.attempted and not outcome.failed, "".join(report)


def test_the_keywords_that_are_passed_on_are_listed():
    assert "nan_policy" in pe.weighted_entropy.__doc__ and "tmin" in pe.eeg.compare.__doc__
    assert '"turning_rate"' in pe.eeg.cohort.__doc__


def test_every_folder_has_a_docstring():
    folders = (ROOT / "pe_uncertainty").rglob("__init__.py")
    assert [path for path in folders if not path.read_text().startswith('"""')] == []


def test_the_version_is_the_same_everywhere():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert f"\nversion = {pe.__version__}\n" in (ROOT / "settings.ini").read_text()
    assert citation["version"] == pe.__version__
