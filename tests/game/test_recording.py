import json
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ghostbusters import InputError, load_recordings, save_recordings
from tests.small_games import recordings
from tests.support import FIXTURES

VERSION_1 = FIXTURES / "recording-v1.json"


def test_a_version_1_file_opens_whole(tmp_path):
    (game,) = load_recordings(VERSION_1)
    stored = json.loads(VERSION_1.read_text("utf-8"))["games"][0]
    assert (game.layout.name, game.ghosts) == ("crowd", ("dispersing",) * 3)
    assert [list(turn.readings) for turn in game.turns] == [t["readings"] for t in stored["turns"]]
    assert list(game.states())[-1].getScore() == 600 - (len(stored["turns"]) - 1)
    save_recordings(tmp_path / "again.json", [game])
    assert load_recordings(tmp_path / "again.json") == [game]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_other_encodings_load_the_same(tmp_path, encoding):
    (tmp_path / "r.json").write_text(VERSION_1.read_text("utf-8"), encoding, newline="\r\n")
    assert load_recordings(tmp_path / "r.json") == load_recordings(VERSION_1)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["version"], 3, "version 3, newer"),
        (["format"], "other", "not a ghostbusters recording"),
        (["games"], [], "games: this list has 0 entries"),
        (["games", 0, "ghosts", 0], "dispersng", "Did you mean dispersing"),
        (["games", 0, "maze", 1], "%", r"games\[0\].maze: within the maze, line 2"),
        (["games", 0, "turns", 1, "move"], "Up", r'turns\[1\].move: "Up" is unknown'),
        (["games", 0, "turns", 1, "pacman"], [1, 5], "Pacman should be at"),
        (["games", 0, "turns", 1, "ghosts", 0], [11, 3], "ghost 1 cannot be at"),
        (["games", 0, "turns", 1, "readings", 0], 99, "cannot give the reading 99"),
        (["games", 0, "turns", 1, "readings", 0], None, "cannot give the reading None"),
        (["games", 0, "turns", 1, "readings", 0], True, "expected a number"),
        (["games", 0, "turns", 1, "readings", 0], float("nan"), "expected a number"),
        (["games", 0, "turns", 1], {}, '"move" is missing'),
    ],
)
def test_damage_is_named(tmp_path, path, value, message):
    document = owner = json.loads(VERSION_1.read_text("utf-8"))
    for key in path[:-1]:
        owner = owner[key]
    owner[path[-1]] = value
    (tmp_path / "r.json").write_text(json.dumps(document), "utf-8")
    with pytest.raises(InputError, match=f"r.json.*{message}"):
        load_recordings(tmp_path / "r.json")


def test_a_file_that_was_cut_short_gives_its_line(tmp_path):
    (tmp_path / "r.json").write_text(
        "\n".join(VERSION_1.read_text("utf-8").split("\n")[:9]), "utf-8"
    )
    with pytest.raises(InputError, match=r"r\.json, line 9: this is not valid JSON"):
        load_recordings(tmp_path / "r.json")


def test_a_damaged_value_gives_its_line(tmp_path):
    lines = VERSION_1.read_text("utf-8").split("\n")
    lines[20] = lines[20].replace("null", '"gone"')
    (tmp_path / "r.json").write_text("\n".join(lines), "utf-8")
    with pytest.raises(InputError, match=r"line 21, games\[0\].turns\[2\].readings\[1\]: expected"):
        load_recordings(tmp_path / "r.json")


@pytest.mark.parametrize(("name", "encoding"), [("表示ソフト", "cp932"), ("Hélène’s", "cp1252")])
def test_a_name_in_a_legacy_code_page_is_kept(tmp_path, name, encoding):
    (tmp_path / "r.json").write_text(VERSION_1.read_text("utf-8").replace("crowd", name), encoding)
    assert load_recordings(tmp_path / "r.json")[0].layout.name == name


@settings(max_examples=30)
@given(
    games=st.lists(st.integers(1, 3).flatmap(recordings), min_size=1, max_size=2), name=st.text()
)
def test_any_games_come_back_as_they_were_saved(tmp_path_factory, games, name):
    games = [replace(game, layout=replace(game.layout, name=name)) for game in games]
    path = tmp_path_factory.getbasetemp() / "round-trip.json"
    save_recordings(path, games)
    saved = path.read_bytes()
    loaded = load_recordings(path)
    assert loaded == games
    assert [game.layout.name for game in loaded] == [name] * len(games)
    save_recordings(path, loaded)
    assert path.read_bytes() == saved
