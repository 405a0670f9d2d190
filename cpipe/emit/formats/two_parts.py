"""A lace and its backing: as two parts for two extruders, or as one body."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from cpipe.geometry.solid.faces import in_fixed_order, in_one_mesh
from cpipe.geometry.solid.mesh import Mesh

PART_NAMES = ("lace", "backing")  # on extruders 1 and 2


def as_two_parts(lace: Mesh, backing: Mesh) -> Mesh:
    """Both closed surfaces in one mesh, the lace's first. Its `tints` are 0 for the lace and 1 for the backing."""
    both = in_one_mesh([lace, backing])
    return Mesh(both.vertices, both.faces, tints=np.repeat([0, 1], [len(lace.faces), len(backing.faces)]))


def as_one_body(lace: Mesh, backing: Mesh) -> Mesh:
    """The union of two closed surfaces that touch or overlap."""
    from cpipe.geometry.solid.manifolds import checked, manifold_of

    union = checked(manifold_of(lace.vertices, lace.faces) + manifold_of(backing.vertices, backing.faces)).to_mesh64()
    return in_fixed_order(Mesh(np.array(union.vert_properties), np.array(union.tri_verts, dtype=np.int64)))


def part_ranges(mesh: Mesh) -> list[range]:
    """The numbers of each part's faces. A mesh with no `tints` is one part."""
    if mesh.tints is None:
        return [range(len(mesh.faces))]
    first_of_backing = int(np.count_nonzero(mesh.tints == 0))
    return [range(first_of_backing), range(first_of_backing, len(mesh.faces))]


def slicer_files(objects: Mapping[int, Mesh]) -> dict[str, str]:
    """The XML that gives each part its extruder, by its path in a 3MF. `objects` are by their ids."""
    prusa = []
    bambu = []
    for number, mesh in objects.items():
        prusa.append(f'<object id="{number}" instances_count="1">')
        bambu.append(f'<object id="{number}"><metadata key="extruder" value="1"/>')
        for extruder, (name, faces) in enumerate(zip(PART_NAMES, part_ranges(mesh), strict=True), start=1):
            span = f'firstid="{faces[0]}" lastid="{faces[-1]}"'
            settings = [f'key="name" value="{name}"', f'key="extruder" value="{extruder}"']
            prusa += [f"<volume {span}>", *(f'<metadata type="volume" {each}/>' for each in settings), "</volume>"]
            bambu.append(f'<part id="{number + extruder - 1}" subtype="normal_part" {span}>')
            bambu += [*(f"<metadata {each}/>" for each in settings), "</part>"]
        prusa.append("</object>")
        bambu.append("</object>")
    return {
        "Metadata/Slic3r_PE_model.config": "\n".join(["<config>", *prusa, "</config>\n"]),
        "Metadata/model_settings.config": "\n".join(["<config>", *bambu, "</config>\n"]),
    }
