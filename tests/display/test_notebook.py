import dataclasses
from xml.etree import ElementTree

import nbformat
from nbclient import NotebookClient

from ghostbusters import Layout
from tests.support import ROOT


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
