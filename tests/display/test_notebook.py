import dataclasses
from xml.etree import ElementTree

import nbformat
import pytest
from nbclient import NotebookClient

from ghostbusters import ExactInference, Layout
from ghostbusters.display.notebook import watch
from tests.support import ROOT


@pytest.mark.slow
def test_the_example_notebook_runs_and_each_cell_draws():
    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": ROOT / "docs"}}).execute()
    drawn = [
        kind
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        for kind in output.get("data", {})
        if kind != "text/plain"
    ]
    assert drawn == [*["image/svg+xml"] * 4, "text/html"]


def test_a_picture_is_well_formed_and_names_stay_text():
    layout = dataclasses.replace(Layout.load("ring"), name="<b>&")
    picture = ElementTree.fromstring(layout.draw({(2, 4): 0.25})._repr_svg_())
    titles = [title.text for title in picture.iter("{http://www.w3.org/2000/svg}title")]
    assert titles == ["<b>&", "(2, 4): 0.25"]


@pytest.mark.slow
def test_a_replay_that_loads_out_of_sight_is_sharp_once_shown_and_takes_the_theme(browser):
    page = browser.new_page(color_scheme="null")
    # Chromium drops this event now and then. Here it always does.
    page.add_init_script("onresize = (e) => { if (e.isTrusted) e.stopImmediatePropagation() }")
    replay = watch(ExactInference, layout="ring", max_turns=1)._repr_html_()
    page.set_content(f"<div hidden>{replay}</div>")
    frame = page.frames[1]
    frame.wait_for_selector("#panels canvas", state="attached")
    page.evaluate("document.querySelector('div').hidden = false")
    frame.wait_for_function("() => document.querySelector('#panels canvas').width > 300")
    page.evaluate("document.body.dataset.jpThemeLight = 'false'")
    frame.wait_for_selector("html[data-theme=dark]")
