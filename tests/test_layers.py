"""Data flows one way, so the kernel can be read without reading the search."""

import ast

from support import ROOT

PACKAGE = ROOT / "checkers" / "corrigenda"
LAYERS = [
    "confinement",
    "algebra",
    "language",
    "latex",
    "bounded",
    "kernel",
    "search",
    "scan",
    "runner",
    "report",
]


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_each_folder_imports_only_earlier_ones():
    backwards = [
        (str(path.relative_to(PACKAGE)), module)
        for rank, layer in enumerate(LAYERS)
        for path in (PACKAGE / layer).rglob("*.py")
        for module in imported_modules(path)
        if module.startswith("corrigenda.") and module.split(".")[1] not in LAYERS[: rank + 1]
    ]
    assert backwards == []


def test_the_kernel_does_not_rest_on_sympy():
    folders = [PACKAGE / layer for layer in LAYERS[: LAYERS.index("search")]]
    modules = {m for folder in folders for p in folder.rglob("*.py") for m in imported_modules(p)}
    assert {"flint", "z3"} & {module.split(".")[0] for module in modules}
    assert not any(module.startswith("sympy") for module in modules)
