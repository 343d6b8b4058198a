"""Each check accepts every right answer, refuses every wrong one with a hint, and knows a blank."""

import textwrap
import tomllib
from pathlib import Path

import pytest

from pe_uncertainty.course import check_exercise
from pe_uncertainty.course.lessons import all_exercises, exercises_in, lessons, read, source_folder

EXERCISES = all_exercises()
ANSWERS = tomllib.loads(Path(__file__).with_name("answers.toml").read_text(encoding="utf-8"))

# The exercises that releases 0.1.0 and 0.2.0 handed out. Students still hold those notebooks.
RELEASED = """
lcg(n, a=20, c=0, m=53, seed=21); plane(); jump(state, steps, a, m);
weibull_quantile(u, alpha, beta); triangle(n, rng); polar_pair(rng);
imitate(data, n, bandwidth, rng); mixture(n, rng); mean_interval(x, level); runs_needed(p, margin);
plug_in_variance(x); replicate(x, statistic, B, rng); summarise(replicates, estimate);
correlation_error(x, y, B, rng); basic_interval(replicates, estimate, level);
acceleration(x, statistic); bca_interval(replicates, estimate, a, level); pooled_asl(x, y, B, rng);
power(n, shift, runs, rng); equalise(x, y); exact_pvalue(x, y);
random_pvalue(x, y, statistic, B, rng); sign_flip_pvalue(differences);
block_resample(x, length, rng); entropy(counts); block_jackknife_error(x, statistic, G);
unseen_share(a, n); hill(x, k); growth_to_halve(p); halves_pvalue(x); holm(pvalues);
group_pvalue(closed, opened)
"""


def source(name, answer):
    """The function that an entry of answers.toml stands for."""
    solution = EXERCISES[name].solution
    if isinstance(answer, str):
        return f"{solution.splitlines()[0]}\n{textwrap.indent(answer, '    ')}"
    old, new = answer
    assert old in solution
    return solution.replace(old, new)


def attempt(name, code, **options):
    """Run an answer after its lesson's first cell, and check it as a student does."""
    names = {}
    exec(f"{EXERCISES[name].setup}\n{code}", names)
    check_exercise(name, names[name], **options)


def test_every_lesson_is_in_the_index_and_every_exercise_has_answers_of_both_kinds():
    found = {f"course/{path.name}" for path in source_folder().glob("course/*.ipynb")}
    assert {*lessons(), "course/index.ipynb"} == found
    names = []
    for lesson in map(read, lessons()):
        headings = sum(cell["source"].count("### Exercise") for cell in lesson["cells"])
        assert len(own := [exercise.name for exercise in exercises_in(lesson)]) == headings >= 4
        names += own
    assert sorted(names) == sorted(ANSWERS)
    for name, answers in ANSWERS.items():
        assert len(answers["right"]) >= 2 and len(answers["wrong"]) >= 4, name


def test_the_exercises_of_earlier_releases_keep_their_names_and_arguments():
    for signature in map(str.strip, RELEASED.split(";")):
        assert EXERCISES[signature.split("(")[0]].blank.startswith(f"def {signature}:")


@pytest.mark.parametrize("page", lessons())
def test_a_lesson_opens_with_its_question_and_has_an_explorer(page):
    texts = [cell["source"] for cell in read(page)["cells"]]
    question, rest = texts[1].split("**Time.**")
    assert "?" in question and "**Assumes.**" in rest
    assert any(text.splitlines()[-1].startswith("pe.widgets.") for text in texts)


@pytest.mark.parametrize("name", EXERCISES)
def test_blank_is_not_done_yet_and_solution_is_correct(name, capsys):
    exercise = EXERCISES[name]
    assert exercise.solution.splitlines()[0] == exercise.blank.splitlines()[0]
    attempt(name, exercise.blank)
    assert capsys.readouterr().out.startswith("Not done yet")
    attempt(name, exercise.solution)
    assert capsys.readouterr().out.startswith("Correct")


@pytest.mark.parametrize("name", EXERCISES)
def test_other_right_answers_pass_on_the_data_of_the_hidden_tests(name, capsys):
    for answer in ANSWERS[name]["right"]:
        attempt(name, source(name, answer), rng=1)
        assert capsys.readouterr().out.startswith("Correct"), answer


@pytest.mark.parametrize("name", EXERCISES)
def test_wrong_answers_fail_with_a_hint_and_without_the_wanted_value(name):
    for code in [source(name, answer) for answer in ANSWERS[name]["wrong"]]:
        with pytest.raises(AssertionError, match="Not quite") as error:
            attempt(name, code)
            pytest.fail(f"This was accepted:\n{code}")
        assert "expected about" not in str(error.value)


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("replicate", ["choice(x,", "choice(x[:-1],"], "position 4, of 0 to 4, is never drawn"),
        ("replicate", ["replace=True", "replace=False"], "No resample repeats a value"),
        ("replicate", "return [statistic(np.delete(x, i)) for i in range(len(x))]", "jackknife"),
        ("replicate", "return [statistic(np.delete(x, b % 5)) for b in range(B)]", "jackknife"),
        ("replicate", ["[statistic(", "[np.sum("], "Use the statistic"),
        ("block_resample", ["in starts", "in [starts[0]] * 9"], "One block is repeated"),
        ("block_resample", ["- length + 1", "- length"], "both included"),
        ("correlation_error", ["integers(len(x),", "integers(len(x) - 1,"], "The last pair"),
    ],
)
def test_the_hint_names_the_slip(name, answer, hint):
    with pytest.raises(AssertionError, match=hint):
        attempt(name, source(name, answer))


def test_an_answer_that_repeats_the_visible_values_fails_the_hidden_test(capsys):
    names, seen = {}, []
    exec(f"{EXERCISES['hill'].setup}\n{EXERCISES['hill'].solution}", names)
    check_exercise("hill", lambda x, k: seen.append(names["hill"](x, k)) or seen[-1])
    by_heart = dict(zip((5, 40), seen, strict=True))
    check_exercise("hill", lambda x, k: by_heart[k])
    with pytest.raises(AssertionError, match="Not quite"):
        check_exercise("hill", lambda x, k: by_heart[k], rng=1)


@pytest.mark.parametrize("variable", [None, "NBGRADER_EXECUTION", "NBGRADER_VALIDATING"])
def test_a_blank_fails_when_marks_depend_on_it(variable, monkeypatch):
    if variable:
        monkeypatch.setenv(variable, "1")
    with pytest.raises(AssertionError, match="no answer"):
        attempt("jump", EXERCISES["jump"].blank, required=not variable)


def test_a_wrong_answer_is_shown_its_call():
    with pytest.raises(AssertionError, match=r"jump\(21, 2, 20, 53\), which gave 7") as error:
        check_exercise("jump", lambda *arguments: 7)
    assert "26" not in str(error.value) and error.value.__suppress_context__


def test_a_bad_call_of_the_check_is_explained():
    with pytest.raises(ValueError, match="name"):
        check_exercise("leap", abs)
    with pytest.raises(TypeError, match="must be a function"):
        check_exercise("jump", 26)
