"""The notebooks as they are written out: complete, linked, without answers, and harmless."""

import json
import pydoc
import re
import subprocess
import sys
from pathlib import Path

import pytest

from pe_uncertainty.course import write_course
from pe_uncertainty.course.lessons import all_exercises, exercises_in, lessons, read
from pe_uncertainty.course.links import relink
from tests.course.conftest import broken_links, cells, text


def test_notebooks_are_valid_and_have_no_outputs(student, lecturer):
    nbformat = pytest.importorskip("nbformat")
    for path in (*student.written, *lecturer.written):
        nbformat.validate(json.loads(path.read_text(encoding="utf-8")))
        assert not any(cell["outputs"] for cell in cells(path, "code"))
        assert "#|" not in text(path, "code")
        compile(text(path, "code"), path.name, "exec")


def test_lessons_keep_the_file_names_of_earlier_releases(student):
    assert [path.stem for path in student.written[:11]] == [
        *("00_start_here", "01_random_numbers", "02_drawing", "03_monte_carlo", "04_bootstrap"),
        *("05_better_intervals", "06_bootstrap_tests", "07_permutation_tests"),
        *("08_dependent_data", "09_heavy_tails", "10_eeg_project"),
    ]


def test_every_link_leads_to_a_written_notebook_and_heading(student, lecturer):
    assert not broken_links(student.folder) and not broken_links(lecturer.folder)
    start = text(student.written[0])
    assert all(f"]({path.name})" in start for path in sorted(student.folder.glob("*.ipynb"))[1:])
    assert "](tutorials/avalanches.ipynb)" in text(student.folder / "09_heavy_tails.ipynb")


def test_no_page_refers_to_the_site_and_every_call_of_help_works(student):
    for path in student.written:
        prose = text(path, "markdown")
        assert not re.search(r"\b(the|this|project's) (web)?site\b", prose, re.I), path.name
        for name in re.findall(r'help\("?((?:pe|pe_uncertainty)\.[\w.]+)"?\)', prose):
            assert pydoc.locate(re.sub(r"^pe\.", "pe_uncertainty.", name)), name


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("See [it](../glossary.ipynb#bias).", "See [it](glossary.ipynb#Bias)."),
        ("Use [`f`](../api/eeg/groups.ipynb).", "Use `f`."),
        ("[Groups](../api/eeg/groups.ipynb)", 'Groups (`help("pe_uncertainty.eeg.groups")`)'),
        ("It is [fast](../speed.ipynb). Good.", "It is fast. Good."),
        ("A. [The page](../speed.ipynb) has more. B.", "A. B."),
        ("It is fast; see [this](../speed.ipynb). B.", "It is fast. B."),
        ("It errs: [a study](../speed.ipynb) says how often.", "It errs."),
        ("Use it, and read [the page](../api/eeg/groups.ipynb).", "Use it."),
        ("See `f[0](x)`.", "See `f[0](x)`."),
    ],
)
def test_a_link_becomes_what_the_reader_can_follow(source, wanted):
    places = {"course/a.ipynb": "01_a.ipynb", "glossary.ipynb": "glossary.ipynb"}
    assert relink(source, "course/a.ipynb", places) == wanted


def test_plotting_code_is_collapsed_and_hidden_assertions_are_gone(student, lecturer):
    for path in [*student.folder.glob("[01]*.ipynb"), *lecturer.folder.glob("[01]*.ipynb")]:
        for cell in cells(path, "code"):
            source = "".join(cell["source"])
            assert not re.search(r"^ *assert |noqa", source, re.MULTILINE), path.name
            if "pe.plots.subplots" in source:
                assert cell["metadata"]["jupyter"] == {"source_hidden": True}
                assert source.startswith("# Code for the figure\n")


def test_no_cell_needs_a_name_from_one_that_was_left_out(student, lecturer):
    pytest.importorskip("ruff")
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", "--select=F821"]
    run = subprocess.run([*command, student.folder, lecturer.folder], capture_output=True)
    assert run.returncode == 0, run.stdout.decode()


def test_students_get_no_line_of_a_solution_or_of_a_test(student):
    for page, path in zip(lessons(), student.written[1:], strict=False):
        shown = text(path)
        assert not re.search(r"<details>|SOLUTION|HIDDEN|expect\(|probes", shown)
        for exercise in exercises_in(read(page)):
            body = exercise.solution.splitlines()[1:]
            telling = [line.strip().removeprefix("return ") for line in body]
            assert not [line for line in telling if len(line) > 25 and line in shown]
            assert not exercise.remarks or exercise.remarks not in shown
            assert f'{exercise.blank}\ncheck_exercise("{exercise.name}"' in shown


def test_lecturers_get_every_solution(lecturer):
    shown = "\n".join(text(path) for path in lecturer.written)
    for exercise in all_exercises().values():
        assert exercise.solution.split("\n", 1)[1] in shown


@pytest.mark.parametrize("solutions", [False, True])
def test_work_is_never_overwritten(tmp_path, solutions):
    first = write_course(tmp_path / "new" / "kurz č. 1")
    edited, emptied, deleted, *others = first.written
    edited.write_text("my work")
    emptied.write_text("")
    deleted.unlink()
    before = [path.read_bytes() for path in others]
    second = write_course(first.folder, solutions=solutions)
    assert second.written == (deleted,) and second.kept == (edited, emptied, *others)
    assert (edited.read_text(), emptied.read_text()) == ("my work", "")
    assert [path.read_bytes() for path in others] == before
    assert f"kept as they are: {len(second.kept)}" in str(second)


def test_a_file_that_cannot_be_finished_is_not_left_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(json, "dumps", lambda *args, **options: "half a file \udc80")
    with pytest.raises(UnicodeEncodeError):
        write_course(tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("folder", ["notes.txt", "notes.txt/course", "", None])
def test_a_bad_folder_is_refused_before_anything_is_written(tmp_path, monkeypatch, folder):
    monkeypatch.chdir(tmp_path)
    Path("notes.txt").write_text("mine")
    with pytest.raises((TypeError, ValueError), match="folder"):
        write_course(folder)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_lesson_converts_to_slides_without_its_solutions(lecturer):
    nbconvert = pytest.importorskip("nbconvert")
    lesson = lecturer.folder / "04_bootstrap.ipynb"
    slides, _ = nbconvert.SlidesExporter().from_filename(lesson)
    assert slides.count("<section>") > text(lesson, "markdown").count("\n## ") >= 4
    assert "Plug in once more" in slides and "SOLUTION" not in slides


def test_no_notebook_needs_a_package_that_a_plain_install_lacks(student):
    """An optional package may be imported under `try` or `if`, and so not at the margin."""
    installed = {"joblib", "matplotlib", "mne", "numpy", "pandas", "pe_uncertainty", "scipy"}
    for path in student.written:
        imported = set(re.findall(r"^(?:import|from) (\w+)", text(path, "code"), re.MULTILINE))
        assert imported <= installed | {"IPython"} | sys.stdlib_module_names, path.name
