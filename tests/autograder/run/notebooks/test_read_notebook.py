import json

import pytest

from autograder.run.notebooks.reading import cells, read_notebook
from ghostbusters import InputError

NOTEBOOK = {
    "cells": [
        {"cell_type": "markdown", "source": "class ExactInference:"},
        {"cell_type": "code", "source": ["a = 'é'\r\n", "b = 2"], "outputs": [{"text": "noise"}]},
        {"cell_type": "code", "source": ""},
        {"cell_type": "code", "source": "c = 3\n# %% cell 9\nd = 4\n"},
    ]
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_only_the_code_is_kept_and_cells_keep_their_places(encoding):
    text = read_notebook(json.dumps(NOTEBOOK, ensure_ascii=False).encode(encoding), "hw.ipynb")
    assert cells(text) == {2: "a = 'é'\nb = 2\n", 3: "\n", 4: "c = 3\n# %%  cell 9\nd = 4\n"}


def test_format_3_is_read():
    old = {"worksheets": [{"cells": [{"cell_type": "code", "input": ["a = 1"]}]}]}
    assert cells(read_notebook(json.dumps(old).encode(), "hw.ipynb")) == {1: "a = 1\n"}


@pytest.mark.parametrize(
    "data",
    [b"", b'{"cells": [', b"[]", b"7", b'{"cells": [7]}', b"print(1)", b"[" * 100_000],
    ids=lambda data: repr(data[:20]),
)
def test_damage_is_bad_input(data):
    with pytest.raises(InputError, match=r"hw\.ipynb: this is not a readable notebook"):
        read_notebook(data, "hw.ipynb")
