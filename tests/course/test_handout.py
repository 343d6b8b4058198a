"""The notebooks as they are written out: complete, linked, without answers, and harmless."""

import json
import re
import sys
from pathlib import Path

import pytest

from pe_uncertainty.course import write_course
from pe_uncertainty.course.lessons import all_exercises, exercises_in, lessons, read


def cells(path, kind=None):
    found = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell for cell in found if kind in (None, cell["cell_type"])]


def text(path, kind=None):
    return "\n".join("".join(cell["source"]) for cell in cells(path, kind))


def test_notebooks_are_valid_and_have_no_outputs(student, lecturer):
    nbformat = pytest.importorskip("nbformat")
    for path in (*student.written, *lecturer.written):
        nbformat.validate(json.loads(path.read_text(encoding="utf-8")))
        assert not any(cell["outputs"] for cell in cells(path, "code"))
        assert "#|" not in text(path, "code")
        compile(text(path, "code"), path.name, "exec")


def test_every_link_leads_to_a_written_notebook(student):
    targets = {
        (path.parent / link).resolve()
        for path in student.written
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", text(path, "markdown"))
    }
    written = {path.resolve() for path in student.written}
    assert targets <= written
    assert {path.resolve() for path in student.folder.glob("*.ipynb")} <= targets
    assert (student.folder / "tutorials/avalanches.ipynb").resolve() in targets


def test_students_get_no_line_of_a_solution_or_of_a_test(student):
    for page, path in zip(lessons(), student.written[1:], strict=False):
        shown = text(path)
        assert not re.search(r"<details>|SOLUTION|HIDDEN|expect\(", shown)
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
