import sys

import pytest

from ghostbusters.submission.importer import Importer


@pytest.fixture(autouse=True)
def forget_the_students_modules(monkeypatch):
    monkeypatch.setattr(sys, "meta_path", sys.meta_path.copy())
    yield
    for name, module in list(sys.modules.items()):
        if isinstance(vars(module).get("__loader__"), Importer):
            del sys.modules[name]
