import os

import pytest

from ghostbusters import InputError
from ghostbusters.files import printable, write_atomically


def test_a_failed_write_keeps_the_old_file_and_leaves_no_litter(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "game.json"
    path.write_text("old", "utf-8")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert path.read_text("utf-8") == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_control_characters_are_spelled_out_and_accents_kept():
    assert printable("é\x1b[2J\r\x9b\n") == "é\\x1b[2J\\r\\x9b\n"
