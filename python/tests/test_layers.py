"""What may import or include what."""

import ast
import graphlib
import re


def imported(path, modules):
    """The package's modules that a file imports anywhere, in a function too."""
    names = set()
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            origin = ".".join(filter(None, ["creepwave" * node.level, node.module]))
            for alias in node.names:
                names.add(whole if (whole := f"{origin}.{alias.name}") in modules else origin)
    return names & modules


def test_the_modules_form_no_circle(root):
    files = {
        f"creepwave.{path.stem}".removesuffix(".__init__"): path
        for path in (root / "python/creepwave").glob("*.py")
    }
    modules = {*files, "creepwave._core"}
    graph = {name: imported(path, modules) for name, path in files.items()}
    assert "creepwave._xarray" in graph["creepwave._result"]
    graphlib.TopologicalSorter(graph).prepare()  # raises CycleError, which names the circle


def test_the_program_and_the_bindings_include_no_internals_but_the_parsers(root):
    private = {folder.name for folder in (root / "src").iterdir() if folder.is_dir()}
    for folder, allowed in (("cli", {"text"}), ("python/bindings", {"text"})):
        text = "".join(path.read_text() for path in (root / folder).rglob("*.[ch]pp"))
        assert set(re.findall(r'#include ["<](?:[./]*src/)?(\w+)/', text)) & private == allowed
