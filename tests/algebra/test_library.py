import doctest
import importlib
import pkgutil

from corrigenda import algebra


def test_the_examples_in_the_docstrings_run():
    names = [f"{algebra.__name__}.{each.name}" for each in pkgutil.iter_modules(algebra.__path__)]
    results = [
        doctest.testmod(module) for module in (algebra, *map(importlib.import_module, names))
    ]
    assert sum(result.attempted for result in results) > 20
    assert not any(result.failed for result in results)
