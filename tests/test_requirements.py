import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.floors import floors
from tests.helpers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXTRAS = PROJECT["optional-dependencies"]
LINES = (*PROJECT["dependencies"], *EXTRAS["web"], *EXTRAS["test"], *EXTRAS["dev"])
REQUIREMENTS = [Requirement(line) for line in LINES if line != "cpipe[test]"]


def pins():
    versions = {}
    for line in (ROOT / "constraints.txt").read_text().splitlines():
        if not line.startswith("#"):
            name, version = line.split("==")
            versions[canonicalize_name(name)] = version
    return versions


@pytest.mark.parametrize("requirement", REQUIREMENTS, ids=lambda requirement: requirement.name)
def test_each_requirement_is_a_range_that_holds_its_pin(requirement):
    operators = {bound.operator for bound in requirement.specifier}
    assert operators in ({">="}, {">=", "<"})
    assert pins()[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_floors_are_the_lower_bounds():
    text = '[project]\ndependencies = ["a-b>=1.2,<2"]\noptional-dependencies = {web = ["c>=3"], dev = ["d>=4"]}'
    assert floors(text) == ["a-b==1.2", "c==3"]


@pytest.mark.parametrize("name", ["numpy", "scipy", "pyyaml", "jsonschema", "shapely", "ezdxf", "numpy-stl", "typer"])
def test_a_required_package_is_a_plain_dependency(name):
    assert name in {Requirement(line).name for line in PROJECT["dependencies"]}
