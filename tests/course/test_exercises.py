"""Each folded solution passes its check, a typical mistake fails it, and a blank is told so."""

import pytest

from pe_uncertainty.course import check_exercise
from pe_uncertainty.course.lessons import all_exercises, exercises_in, lessons, read, source_folder

# For each exercise, an edit that turns its solution into a mistake that a student might make.
MISTAKES = {
    "lcg": ("(a * state + c) % m", "a * state % m"),
    "plane": ("-6", "6"),
    "jump": ("pow(a, steps, m)", "a * steps"),
    "weibull_quantile": ("(1 / alpha)", "alpha"),
    "triangle": ("rng.uniform(0, 1)", "rng.uniform(0, 0.5)"),
    "polar_pair": ("uniform(-1, 1", "uniform(0, 1"),
    "imitate": ("bandwidth, n)", "bandwidth**2, n)"),
    "mixture": (", p=[0.2, 0.3, 0.5]", ""),
    "mean_interval": ("(1 + level) / 2", "level"),
    "runs_needed": ("1.96", "1"),
    "plug_in_variance": ("np.mean((x - np.mean(x)) ** 2)", "np.var(x, ddof=1)"),
    "replicate": ("replace=True", "replace=False"),
    "summarise": ("ddof=1)", "ddof=1) / np.sqrt(len(replicates))"),
    "correlation_error": ("y[i]", "rng.choice(y, len(y))"),
    "basic_interval": ("2 * estimate - high, 2 * estimate - low", "low, high"),
    "acceleration": ("left_out.mean() - left_out", "left_out - left_out.mean()"),
    "bca_interval": ("cdf(z0 + z", "cdf(z"),
    "pooled_asl": ("(k + 1) / (B + 1)", "k / B"),
    "power": ('"greater"', '"two-sided"'),
    "equalise": ("np.concatenate([x, y]).mean()", "(x.mean() + y.mean()) / 2"),
    "exact_pvalue": (">=", ">"),
    "random_pvalue": ("rng.permutation(pool)", "rng.choice(pool, len(pool))"),
    "sign_flip_pvalue": (">=", ">"),
    "block_resample": ("len(x) - length + 1", "len(x) - length"),
    "entropy": ("len(counts)", "len(p)"),
    "block_jackknife_error": ("(G - 1) / G", "1 / G"),
    "unseen_share": ("1 / a - 1", "-1 / a"),
    "hill": ("falling[k]", "falling[k - 1]"),
    "growth_to_halve": ("p / (p - 1)", "p"),
    "halves_pvalue": ("x[:middle], x[middle:]", "x[::2], x[1::2]"),
    "holm": ("np.maximum.accumulate(scaled)", "scaled"),
    "group_pvalue": ('"samples"', '"independent"'),
}


EXERCISES = all_exercises()


def attempt(name, code):
    """Run an answer after its lesson's first cell, and check it as a student does."""
    names = {}
    exec(f"{EXERCISES[name].setup}\n{code}", names)
    check_exercise(name, names[name])


def test_every_lesson_is_in_the_index_with_its_exercises_under_test():
    found = {f"course/{path.name}" for path in source_folder().glob("course/*.ipynb")}
    assert {*lessons(), "course/index.ipynb"} == found
    names = []
    for lesson in map(read, lessons()):
        headings = sum(cell["source"].count("### Exercise") for cell in lesson["cells"])
        assert len(own := [exercise.name for exercise in exercises_in(lesson)]) == headings >= 3
        names += own
    assert sorted(names) == sorted(MISTAKES)


@pytest.mark.parametrize("page", lessons())
def test_a_lesson_states_its_time_and_what_it_assumes_and_has_an_explorer(page):
    texts = [cell["source"] for cell in read(page)["cells"]]
    assert "**Time.**" in texts[1] and "**Assumes.**" in texts[1]
    assert any(text.startswith("pe.widgets.") for text in texts)


@pytest.mark.parametrize("name", EXERCISES)
def test_blank_is_not_done_yet(name, capsys):
    attempt(name, EXERCISES[name].blank)
    assert capsys.readouterr().out.startswith("Not done yet")


@pytest.mark.parametrize("name", EXERCISES)
def test_solution_is_correct(name, capsys):
    exercise = EXERCISES[name]
    assert exercise.solution.splitlines()[0] == exercise.blank.splitlines()[0]
    attempt(name, exercise.solution)
    assert capsys.readouterr().out.startswith("Correct")


@pytest.mark.parametrize("name", EXERCISES)
def test_mistake_fails_with_a_hint_and_without_the_wanted_value(name):
    solution, (right, wrong) = EXERCISES[name].solution, MISTAKES[name]
    assert right in solution
    with pytest.raises(AssertionError, match="Not quite") as error:
        attempt(name, solution.replace(right, wrong))
    assert "expected about" not in str(error.value)


def test_a_wrong_answer_is_shown_its_call():
    with pytest.raises(AssertionError, match=r"jump\(21, 2, 20, 53\), which gave 7") as error:
        check_exercise("jump", lambda *arguments: 7)
    assert "26" not in str(error.value) and error.value.__suppress_context__


def test_a_bad_call_of_the_check_is_explained():
    with pytest.raises(ValueError, match="name"):
        check_exercise("leap", abs)
    with pytest.raises(TypeError, match="must be a function"):
        check_exercise("jump", 26)
