"""A reference page begins with its function, and what it shows can be pasted."""

import ast
import inspect
import json
import re
from unittest.mock import patch

import pe_uncertainty as pe
from scripts import build_site
from scripts.api_reference import describe, example, public_objects, signature
from scripts.site_map import pages_in, section_of_page

PUBLIC = public_objects()
FUNCTIONS = {name: value for name, value in PUBLIC.items() if inspect.isfunction(value)}


def test_every_page_with_a_function_begins_with_one():
    for page in {build_site.page_of(function) for function in FUNCTIONS.values()}:
        with patch.object(build_site, "with_frames", lambda cells, position, output: output):
            _, first, *_ = json.loads(build_site.stage(page, PUBLIC))["cells"]
        opening = re.match(r"::: \{.api-entry\}\s+## (\S+) .*\s+```python\n\1\(", first["source"])
        assert opening and opening[1] in FUNCTIONS and "**Example**" in first["source"], page


def test_the_main_functions_are_in_the_reference_and_tutorials_come_before_conventions():
    main = [value for name, value in FUNCTIONS.items() if re.fullmatch(r"pe(\.eeg)?\.\w+", name)]
    assert set(map(build_site.page_of, main)) <= set(pages_in("Reference"))
    order = list(section_of_page())
    assert order.index(pages_in("Tutorials")[-1]) < order.index("conventions.ipynb")


def test_a_signature_is_python_with_the_true_defaults():
    for name, function in FUNCTIONS.items():
        namespace = dict(vars(inspect.getmodule(inspect.unwrap(function))))
        exec(f"def {signature('shown', function)}: pass", namespace)
        shown, real = (inspect.signature(f).parameters for f in (namespace["shown"], function))
        assert [p.replace(annotation=p.empty) for p in real.values()] == [*shown.values()], name


def test_all_code_in_the_entries_parses():
    for name, value in PUBLIC.items():
        for block in re.findall(
            r"\*\*Example\*\*\s+```python\n(.*?)```", describe(name, value), re.S
        ):
            assert ast.parse(block).body, name


def test_an_example_has_no_prompts_and_its_output_is_a_comment():
    shown = example(">>> for i in (1, 2):\n...     print(i)\n1\n2")
    assert shown == "```python\nfor i in (1, 2):\n    print(i)\n# 1\n# 2\n```"


def test_a_result_shows_the_arguments_of_its_methods():
    entry = describe("pe.eeg.ChannelEntropy", pe.eeg.ChannelEntropy)
    arguments = list(inspect.signature(pe.eeg.ChannelEntropy.plot).parameters)[1:]
    after_plot = entry.partition("`.plot(")[2].partition("[`.")[0]
    assert len(arguments) > 1
    assert re.findall(r"^\| `(\w+)` \|", after_plot, re.MULTILINE) == arguments
