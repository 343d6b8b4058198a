"""nbgrader releases the lecturer's edition, and marks it."""

import shutil

import pytest

from pe_uncertainty.course.lessons import all_exercises

nbformat = pytest.importorskip("nbformat")
apps = pytest.importorskip("nbgrader.apps")


def grader(root):
    from traitlets.config import Config

    config = Config()
    config.CourseDirectory.root, config.CourseDirectory.course_id = str(root), "course"
    config.Exchange.root = config.Exchange.cache = str(root / "exchange")
    return apps.NbGraderAPI(config=config)


def succeed(outcome):
    assert outcome["success"], outcome


def test_the_folder_is_an_assignment_whose_release_hides_the_answers(lecturer, tmp_path):
    shutil.copytree(lecturer.folder, tmp_path / "source/entropy")
    succeed(grader(tmp_path).generate_assignment("entropy"))
    released = "".join(path.read_text("utf-8") for path in tmp_path.glob("release/entropy/*.ipynb"))
    assert released.count("YOUR CODE HERE") == len(all_exercises())
    assert "expect(" not in released and "SOLUTION" not in released


def test_a_solved_copy_gets_full_marks_and_an_untouched_one_none(lecturer, tmp_path):
    """To start two kernels and not twenty, the lessons' first cells and exercises are joined."""
    joined = nbformat.read(lecturer.written[0], 4)
    for path in sorted(lecturer.folder.glob("*.ipynb"))[1:]:
        code = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
        joined.cells += [code[0], *(cell for cell in code if "nbgrader" in cell.metadata)]
    for number, cell in enumerate(joined.cells):
        cell.id = str(number)
    (tmp_path / "source/entropy").mkdir(parents=True)
    nbformat.write(joined, tmp_path / "source/entropy/all.ipynb")
    api = grader(tmp_path)
    succeed(api.generate_assignment("entropy"))

    for student in ("untouched", "solved"):
        copy = nbformat.read(tmp_path / "release/entropy/all.ipynb", 4)
        for cell in copy.cells:
            if student == "solved" and "YOUR CODE HERE" in cell.source:
                cell.source = all_exercises()[cell.metadata.nbgrader.grade_id].solution
        (folder := tmp_path / "submitted" / student / "entropy").mkdir(parents=True)
        nbformat.write(copy, folder / "all.ipynb")
        succeed(api.autograde("entropy", student))

    with api.gradebook as book:
        solved, untouched = (book.find_submission("entropy", s) for s in ("solved", "untouched"))
        assert solved.score == solved.max_score == len(all_exercises())
        assert untouched.score == 0
