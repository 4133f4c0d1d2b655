import re

import pytest

from tests.support import ROOT, write_folder


@pytest.fixture
def own_page():
    return (ROOT / "docs" / "own-question.md").read_text("utf-8")


@pytest.fixture
def pack(own_page, tmp_path):
    """The folder that docs/own-question.md has its reader make."""
    write_folder(tmp_path, dict(re.findall(r"```python\n# (\S+)\n(.*?)```", own_page, re.S)))
    return tmp_path / "my-questions"
