"""Cells are coloured by their number of sides."""

from tests.helpers import made

COLOURS = {5: "#ff0000", 6: "#0000ff"}


def test_each_cell_has_the_colour_for_its_sides():
    layout = f"cells: 14, size: [100, 80], colours: {COLOURS}"
    (job,) = made(layout, "process: poster", paths="per_leaf: 1").jobs
    cells = [cell for layer in job.drawing.layers for cell in layer.cells]
    assert {len(cell.vertices) for cell in cells} > set(COLOURS)
    assert [cell.colour for cell in cells] == [COLOURS.get(len(cell.vertices)) for cell in cells]
