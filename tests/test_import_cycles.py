"""No module of the package imports itself by way of others, even from inside a function."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import cpipe

PACKAGE = Path(cpipe.__file__).parent


def imported_names(node, modules):
    """The modules that the statements under `node` import, except those under TYPE_CHECKING."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert not node.level, "write the import in full"
        for alias in node.names:
            submodule = f"{node.module}.{alias.name}"
            yield submodule if submodule in modules else node.module
    is_for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for field in ["orelse"] if is_for_types else ["body", "orelse", "finalbody", "handlers", "cases"]:
        for child in getattr(node, field, []):
            yield from imported_names(child, modules)


def require_no_cycle(sources):
    imports = {name: set(imported_names(ast.parse(source), sources)) for name, source in sources.items()}
    TopologicalSorter(imports).prepare()


def test_the_package_has_no_import_cycle():
    sources = {}
    for path in PACKAGE.rglob("*.py"):
        name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        sources[name.removesuffix(".__init__")] = path.read_bytes()
    assert "cpipe.layouts" in sources
    require_no_cycle(sources)


def test_an_import_in_a_function_counts_and_one_for_types_does_not():
    require_no_cycle({"p.a": "import p.b", "p.b": "if TYPE_CHECKING:\n    from p import a"})
    with pytest.raises(CycleError):
        require_no_cycle({"p.a": "import p.b", "p.b": "def f():\n    from p import a"})
