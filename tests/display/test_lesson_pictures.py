import re
from xml.etree import ElementTree

import pytest

from ghostbusters import ExactInference, InferenceModule, InputError, Layout, ParticleFilter
from ghostbusters.display.figure_text import figure_lines
from ghostbusters.display.lesson_page import chart_svg, lesson_page, map_svg, particles_svg
from ghostbusters.display.lesson_text import LessonText
from ghostbusters.display.notebook import lesson
from ghostbusters.display.screen import split_into_pages
from ghostbusters.display.style import Style
from ghostbusters.lessons.figures import Chart, Curve, Figure, HeatMap, ParticleRow, Pile

SVG = "{http://www.w3.org/2000/svg}"


def drawn(panel):
    return figure_lines(Figure("", [panel]), Style(), 40)


def test_a_map_shades_by_share_of_the_peak_and_marks_pacman_and_the_ghost():
    hall = Layout.parse("%%%%%%%\n%P   G%\n%%%%%%%")
    belief = {(2, 3): 0.6, (3, 3): 0.3, (5, 3): 0.1}
    lines = drawn(HeatMap("caption", hall, belief, ghost=(4, 3)))
    assert lines[2:5] == ["|P ##++G ..|", "+----------+", "peak 60%, on G 0%"]


def test_where_zero_matters_the_least_belief_differs_from_none():
    hall = Layout.parse("%%%%%%%\n%P   G%\n%%%%%%%")
    heat = HeatMap("caption", hall, {(2, 3): 1.0, (4, 3): 1e-9}, faintest=0.01)
    assert drawn(heat)[2] == "|P ##   .  |"
    assert map_svg(heat).count("<circle") == 2  # Pacman, and the dot.


def test_each_particle_is_drawn_and_its_area_shows_its_weight():
    row = ParticleRow("cell", [Pile("a", 4, 0.1), Pile("b", 1, 0.4), Pile("c", 2, 0.0)])
    assert [line.split() for line in drawn(row)[:2]] == [["o"], ["ooo", "@", "xx"]]
    discs = ElementTree.fromstring(particles_svg(row)).iter(f"{SVG}circle")
    areas = [float(disc.get("r")) ** 2 for disc in discs]
    assert [area / areas[0] for area in areas] == pytest.approx([1, 1, 1, 1, 4])


def test_a_sawtooth_is_one_unbroken_line_that_reaches_each_peak():
    teeth = Curve("saw", [(x, 10 - x % 50 // 5) for x in range(150)])
    plot = [line[4:] for line in drawn(Chart("x", "y", [teeth]))[1:11]]
    assert len(plot[0].split()) == 3
    assert len(plot[5].split()) == 5  # Three falls, and the two jumps between them.


def test_a_screenful_ends_between_passages_unless_one_is_too_tall():
    pages = split_into_pages(["a", "b\nc", "d\ne", "1\n2\n3\n4\n5"], rows=4)
    assert pages == [["a", "", "b", "c"], ["d", "e"], ["1", "2", "3", "4"], ["5"]]


def test_a_point_lies_on_its_ticks_in_a_logarithmic_chart():
    chart = Chart("across", "up", [Curve("line", [(1, 100), (10, 10), (100, 1)])], True)
    lines = figure_lines(Figure("", [chart]), Style(unicode=True), 40)
    (row,) = [line for line in lines if line.startswith(" 10 ┤")]
    (rule,) = [line for line in lines if "└" in line]
    assert row.index("o") == [tooth.start() for tooth in re.finditer("┬", rule)][1]


def test_curves_differ_in_more_than_colour_and_labels_stay_text():
    chart = Chart("<x>", "y&", [Curve(name, [(0, k), (1, k)]) for k, name in enumerate("ab")])
    picture = ElementTree.fromstring(chart_svg(chart))
    assert len({line.get("stroke-dasharray") for line in picture.iter(f"{SVG}polyline")}) == 2
    assert {"<x>", "y&", "a", "b"} <= {text.text for text in picture.iter(f"{SVG}text")}
    assert drawn(chart)[-2:] == ["ooo a", "xxx b"]


@pytest.mark.parametrize("points", [[], [(3, 0)], [(0, -2), (1, 1e30)]])
@pytest.mark.parametrize("logarithmic", [False, True])
def test_whatever_wrong_code_gives_can_be_drawn(points, logarithmic):
    chart = Chart("x", "y", [Curve("line", points)], logarithmic)
    assert "ooo line" in drawn(chart)
    assert "nan" not in chart_svg(chart)


def test_a_lesson_fits_a_plain_terminal_and_its_page_needs_nothing_else():
    run = lesson("time", ExactInference).run
    text = LessonText(Style(), 80)
    said = text.opening(run.lesson) + "\n" + "\n".join(text.results(run, "", "command"))
    assert said.isascii()
    assert max(map(len, said.splitlines())) < 80
    page = lesson_page(run, "<b>")
    assert page.count("<svg") == 13
    assert "<details>" in page
    assert not re.search("<script|src=|<b>\n|<b></pre>|url\\(", page)


def test_a_cell_runs_the_class_that_it_is_given_and_folds_the_run_away(capsys):
    class Deaf(ExactInference):
        def observe(self, observation, gameState):
            pass

    cell = lesson("evidence", Deaf, side=4)
    assert not cell.holds
    question, run = cell._repr_html_().split("<details>")
    assert "<svg" not in question
    assert "Look at q1" in run
    assert lesson("time", type("Blank", (InferenceModule,), {})) is None
    assert "q1, which is not written yet" in capsys.readouterr().out
    with pytest.raises(InputError, match="takes ExactInference"):
        lesson("time", ParticleFilter)
