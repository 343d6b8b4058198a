"""Run a function as if a later version of a library had renamed one of its private names."""

import json
import pkgutil
import re
import subprocess
import sys
from importlib.machinery import PathFinder, SourceFileLoader
from pathlib import Path


class Renamer:
    """An import hook that appends `_x` to every match of a pattern in a library's source."""

    def __init__(self, library, pattern):
        self.library, self.pattern, self.n_renamed = library, re.compile(pattern), 0

    def find_spec(self, name, path, target=None):
        if name.partition(".")[0] != self.library:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is not None and isinstance(spec.loader, SourceFileLoader):
            source, count = self.pattern.subn(r"\g<0>_x", spec.loader.get_source(name))
            if count:
                self.n_renamed += count
                spec.loader.get_code = lambda _: compile(source, spec.origin, "exec")
        return spec


def call_with_renamed(library, pattern, function, folder, environment=None):
    """What `function(folder)` returns, as JSON, in a process of its own."""
    address = f"{function.__module__}:{function.__name__}"
    done = subprocess.run(
        [sys.executable, "-m", "tests.renaming", library, pattern, address, str(folder)],
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[1],
        env=environment,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


if __name__ == "__main__":
    library, pattern, address, folder = sys.argv[1:]
    assert library not in sys.modules
    sys.meta_path.insert(0, renamer := Renamer(library, pattern))
    found = pkgutil.resolve_name(address)(Path(folder))
    assert renamer.n_renamed, f"{library} has no {pattern}"
    print(json.dumps(found))
