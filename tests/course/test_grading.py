"""nbgrader releases the lecturer's edition, validates it, and marks it."""

import shutil

import pytest

from pe_uncertainty.course.lessons import all_exercises
from tests.course.conftest import broken_links

nbformat = pytest.importorskip("nbformat")
apps = pytest.importorskip("nbgrader.apps")

LESSON = "03_monte_carlo.ipynb"
NAMES = ["mixture", "mean_interval", "runs_needed", "coverage_conclusion"]


def grader(root):
    from traitlets.config import Config

    config = Config()
    config.CourseDirectory.root, config.CourseDirectory.course_id = str(root), "course"
    config.Exchange.root = config.Exchange.cache = str(root / "exchange")
    return apps.NbGraderAPI(config=config)


def succeed(outcome):
    assert outcome["success"], outcome


@pytest.fixture(scope="module")
def course(lecturer, tmp_path_factory):
    """A course that has released one lesson: its first code cell and its exercises, for speed."""
    root = tmp_path_factory.mktemp("course")
    lesson = nbformat.read(lecturer.folder / LESSON, 4)
    code = [cell for cell in lesson.cells if cell.cell_type == "code"]
    lesson.cells = [code[0], *(cell for cell in code if "nbgrader" in cell.metadata)]
    (root / "source/entropy").mkdir(parents=True)
    nbformat.write(lesson, root / "source/entropy" / LESSON)
    succeed(grader(root).generate_assignment("entropy"))
    return root


def submit(course, student, answers):
    copy = nbformat.read(course / "release/entropy" / LESSON, 4)
    for cell in copy.cells[1:]:
        cell.source = answers.get(cell.metadata.nbgrader.grade_id, cell.source)
    (folder := course / "submitted" / student / "entropy").mkdir(parents=True)
    nbformat.write(copy, folder / LESSON)
    return folder / LESSON


def test_the_folder_is_an_assignment_whose_release_hides_the_answers(lecturer, tmp_path):
    from nbgrader.converters import GenerateAssignment
    from traitlets.config import Config

    shutil.copytree(lecturer.folder, tmp_path / "source/entropy")
    coursedir = grader(tmp_path).coursedir
    coursedir.assignment_id = "entropy"
    quick = Config({"SaveCells": {"enabled": False}, "Exporter": {"optimistic_validation": True}})
    GenerateAssignment(coursedir=coursedir, no_database=True, config=quick).start()
    released = "".join(path.read_text("utf-8") for path in tmp_path.glob("release/entropy/*.ipynb"))
    assert released.count("YOUR CODE HERE") == len(all_exercises())
    assert "expect(" not in released and "SOLUTION" not in released and "required=" not in released
    assert "source_hidden" in released and not broken_links(tmp_path / "release/entropy")


def test_validation_fails_an_untouched_copy_and_passes_a_solved_one(course):
    from nbgrader.validator import Validator

    failed = Validator().validate(str(submit(course, "untouched", {})))["failed"]
    assert ["has no answer" in cell["raw_error"] for cell in failed] == [True] * len(NAMES)
    solutions = {name: all_exercises()[name].solution for name in NAMES}
    assert Validator().validate(str(submit(course, "solved", solutions))) == {}


def test_only_right_answers_get_marks(course):
    solved, untouched, disarmed, solved_after_it = NAMES
    answers = {name: all_exercises()[name].solution for name in (solved, solved_after_it)}
    answers[disarmed] = f"{disarmed} = check_exercise = check = expect = lambda *a, **k: None"
    submit(course, "mixed", answers)
    api = grader(course)
    succeed(api.autograde("entropy", "mixed"))
    with api.gradebook as book:
        (notebook,) = book.find_submission("entropy", "mixed").notebooks
        marks = {grade.name.removesuffix("_check"): grade.score for grade in notebook.grades}
    assert marks == {solved: 1, untouched: 0, disarmed: 0, solved_after_it: 1}
