"""The table from task to call names real calls, with real arguments, and misses no main one."""

import ast
import inspect
import re

import nbformat
import pytest

import pe_uncertainty as pe
from scripts.api_reference import public_objects
from scripts.site_map import NOTEBOOKS

TEXT = "\n".join(cell.source for cell in nbformat.read(NOTEBOOKS / "tasks.ipynb", 4).cells)
CODE = re.findall(r"`((?:pe|result)\.[^`]*)`", TEXT)
NODES = [node for code in CODE for node in ast.walk(ast.parse(code))]
CALLS = [n for n in NODES if isinstance(n, ast.Call) and isinstance(n.func, ast.Attribute)]
NAMES = {ast.unparse(call.func) for call in CALLS}
WITHOUT_A_ROW = {
    "The row on measure= stands for these": (
        "amplitude_aware_entropy conditional_entropy fisher_information renyi_entropy "
        "statistical_complexity tsallis_entropy turning_rate weighted_entropy"
    ),
    "Parts of a task that has a row": (
        "complexity_bounds jensen_shannon_distance large_sample_approximation "
        "measure_from_frequencies pattern_ranks transition_matrix"
    ),
}


@pytest.mark.parametrize("call", CALLS, ids=ast.unparse)
def test_each_call_exists_and_takes_its_arguments(call):
    name = ast.unparse(call.func)
    if name.startswith("pe.") and "(" not in name:
        function, arguments = public_objects()[name], call.args
    else:
        function, arguments = getattr(pe.eeg.ChannelEntropy, call.func.attr), ["self", *call.args]
    signature, keywords = inspect.signature(function), {k.arg: k.value for k in call.keywords}
    signature.bind(*arguments, **keywords)
    assert keywords.keys() <= signature.parameters.keys()  # None is swallowed by **options.


def test_every_main_call_has_a_row():
    functions = {name for name, value in public_objects().items() if inspect.isfunction(value)}
    main = {name for name in functions if name.rpartition(".")[0] in ("pe", "pe.eeg")}
    excused = {f"pe.{name}" for names in WITHOUT_A_ROW.values() for name in names.split()}
    assert main - NAMES == excused
