from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ghostbusters import Distancer, InputError, Layout
from ghostbusters.game.layout import built_in_names
from tests import oracle
from tests.small_games import small_mazes

BODY = "%%%%%%%\n%P  G %\n% %%% %\n%G    %\n%%%%%%%\n"
MAZE = BODY + "% % %%%\n%%%%%%%\n"


def test_the_origin_is_at_the_bottom_left_and_the_jail_is_not_legal():
    layout = Layout.parse(MAZE)
    assert (layout.width, layout.height) == (7, 7)
    assert (layout.pacman, layout.ghosts) == ((1, 5), ((1, 3), (4, 5)))
    assert len(layout.legalPositions) == 12


def test_ghosts_are_ordered_by_number_and_then_position():
    layout = Layout.parse("%%%%%%%\n%2G1P3%\n%%%%%%%")
    assert [x for x, _ in layout.ghosts] == [2, 3, 1, 5]


@pytest.mark.parametrize(
    "data",
    [
        MAZE.encode("utf-8-sig"),
        MAZE.encode("utf-16"),
        MAZE.encode("utf-16-be"),
        MAZE.encode("utf-32"),
        MAZE.replace("\n", "\r\n").encode(),
        MAZE.replace("\n", "\r").encode(),
        MAZE.replace("\n", "  \n\n").encode(),
        ("\n  " + MAZE.replace("\n", "\n  ")).encode(),
        ("Café maze, 100% new\n" + MAZE).encode("cp1252"),
        ("# Go\n### level 2 ###\n" + MAZE).encode(),
        MAZE.lower().encode(),
        MAZE.replace("%", "#").encode(),
        MAZE.replace("P  ", "P.o").encode(),
        BODY.encode(),
    ],
)
def test_other_spellings_load_the_same(tmp_path, data):
    (tmp_path / "m.lay").write_bytes(data)
    layout = Layout.load(tmp_path / "m.lay")
    assert layout == Layout.parse(MAZE)
    assert f"{layout}\n" == MAZE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MAZE.replace("G %", "G "), "line 2: this row has 5 cells and the rows above have 7"),
        (MAZE[1:], "line 1: this row has 6 cells and the other rows have 7"),
        (MAZE.replace("P", " "), "line 1: .* no Pacman"),
        (MAZE.replace("%G ", "%GP"), "line 4: .* second Pacman"),
        (MAZE.replace("G", " "), "line 1: .* no ghost"),
        (MAZE.replace("%G", " G"), "line 4: .* gap at column 1"),
        ("%%% %%%" + MAZE[7:], "line 1: .* gap at column 4"),
        ("%%%x%%%" + MAZE[7:], "line 1: column 4 has the unknown character 'x'"),
        ("title\n\n" + MAZE.replace("P ", "P\t"), "line 4: column 3 is a tab"),
        ("%%%%%\n%%%P%\n% %G%\n%%%%%", "line 3: .* jail strip"),
        ("", "line 1: there is no maze"),
        pytest.param(("%" * 1000 + "\n") * 300, "line 251: .* 250,000 cells", id="huge"),
    ],
)
def test_a_faulty_maze_is_refused_with_its_line_and_cause(text, message):
    with pytest.raises(InputError, match=f"^m.lay, {message}"):
        Layout.parse(text, "m.lay")


@pytest.mark.parametrize("name", ["smallHunt", "SMALLHUNT", "smallhunt.LAY"])
def test_names_match_in_any_case_from_any_folder(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert Layout.load(name).name == "smallHunt"


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(InputError, match=r"Did you mean smallHunt\?"):
        Layout.load("smalHunt")


@pytest.mark.parametrize("name", built_in_names())
def test_every_built_in_maze_is_connected_and_reads_back(name):
    layout = Layout.load(name)
    assert Distancer(layout).distances_from(layout.pacman).keys() == layout.floor
    assert Layout.parse(str(layout)) == layout
    assert len(layout.ghosts) == 4 or not name.endswith("Hunt")


def test_distances_go_round_walls_and_are_infinite_without_a_path():
    distance = Distancer(Layout.parse(MAZE)).getDistance
    assert distance((3, 5), (3, 3)) == distance((3, 3), (3, 5)) == 6
    assert distance((1, 5), (1, 1)) == distance((1, 1), (1, 5)) == inf


@st.composite
def maze_rows(draw):
    """Draw the rows of a maze, with a jail strip below them."""
    width, height = draw(st.integers(2, 6)), draw(st.integers(1, 4))
    rest = draw(st.text("%%   G129", min_size=width * height - 2, max_size=width * height - 2))
    cells = "".join(draw(st.permutations("PG" + rest)))
    inside = [f"%{cells[k : k + width]}%" for k in range(0, len(cells), width)]
    wall = "%" * (width + 2)
    return [wall, *inside, wall, "% ".ljust(width + 2, "%"), wall]


@given(maze_rows())
def test_any_maze_is_read_as_drawn_and_survives_a_round_trip(rows):
    layout = Layout.parse("\n".join(rows))
    marks = {
        (x, y): mark for y, row in enumerate(rows[::-1]) for x, mark in enumerate(row) if y > 1
    }
    assert layout.floor == {cell for cell, mark in marks.items() if mark != "%"}
    assert marks[layout.pacman] == "P"
    assert set(layout.ghosts) == {cell for cell, mark in marks.items() if mark in "G129"}
    again = Layout.parse(str(layout))
    assert (again, str(again)) == (layout, str(layout))


@given(
    rows=maze_rows(),
    wall=st.sampled_from("%#"),
    floor=st.sampled_from(" .o"),
    indent=st.sampled_from(["", "   "]),
    newline=st.sampled_from(["\n", "\r\n", "\r", " \n\n"]),
    title=st.sampled_from(["", "My maze\n", "# Level one\n"]),
)
def test_the_spelling_of_a_maze_does_not_matter(rows, wall, floor, indent, newline, title):
    respelled = [indent + row.replace("%", wall).replace(" ", floor) for row in rows]
    assert Layout.parse(title + newline.join(respelled)) == Layout.parse("\n".join(rows))


@given(small_mazes())
def test_a_distance_is_one_more_than_the_nearest_neighbours(layout):
    distance = Distancer(layout).getDistance
    for start in layout.floor:
        assert distance(start, start) == 0
        neighbours = [cell for cell in layout.floor if oracle.manhattan(start, cell) == 1]
        for end in layout.floor - {start}:
            nearest = min((distance(cell, end) for cell in neighbours), default=inf)
            assert distance(start, end) == distance(end, start) == 1 + nearest
