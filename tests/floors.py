"""The lowest version of each package that pyproject.toml allows.

`python -m tests.floors` prints them as constraints for pip, which `make test-floors` installs.
"""

import re
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).parent.parent / "pyproject.toml"


def floors(pyproject_text):
    """A `name==version` line for each package that cpipe or its page needs."""
    project = tomllib.loads(pyproject_text)["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["web"]
    return ["{}=={}".format(*re.match(r"([\w.-]+)>=([\w.]+)", each).groups()) for each in requirements]


if __name__ == "__main__":
    print(*floors(PYPROJECT.read_text(encoding="utf-8")), sep="\n")
