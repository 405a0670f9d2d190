"""Walks a drawing in painting order, and places each visible shape on the page."""

import math
import re
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

import numpy as np
import shapely
from shapely import affinity
from svgelements import Matrix, Viewbox

from cpipe.geometry.plane.areas import Area, union
from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.svg import curves
from cpipe.reading.drawings.svg.colours import OPAQUE_FROM, Paint, fraction, paint_of
from cpipe.reading.drawings.svg.curves import MM_PER_INCH, PX_PER_INCH, Size, length
from cpipe.reading.drawings.svg.document import MOST_ELEMENTS, SIMPLIFY, Style, SvgDocument, link_of
from cpipe.reading.drawings.svg.shapes import STROKE_TO_PATH, PaintedShape, SheerGroup

MOST_DEPTH = 100  # well within Python's stack
UNSIZED_PAGE = (300.0, 150.0)  # px, as in a browser
INHERITED = ("fill", "stroke", "marker", "color", "visibility", "clip-rule", "paint-order", "-inkscape-stroke")
MARKERS = ("marker", "marker-start", "marker-mid", "marker-end")
TEXTS = ("text", "flowRoot", "foreignObject")
GROUPS = ("g", "a", "switch", "svg", "use")
MASK_REGION = ("x", "y", "width", "height")
RELEASE = "release it (Inkscape: Object > Clip or Mask > Release) and cut the shape with Path > Intersection"


@dataclass(frozen=True)
class _Context:
    """What an element takes from those around it."""

    matrix: Matrix
    view: Size
    style: Style
    opacity: float = 1.0
    clip: Area | None = None
    depth: int = 0
    groups: tuple[SheerGroup, ...] = ()

    def clipped(self, area: Area) -> "_Context":
        if self.clip is not None:
            area = union(area.intersection(self.clip))
        return replace(self, clip=area)


def shapes_of(document: SvgDocument, *, sag: float | None) -> list[PaintedShape]:
    """The visible shapes, lowest first. Chords keep within `sag` millimetres; None gives rough ones."""
    return _Walk(document, sag).shapes(document.root, _page(document))


class _Walk:
    def __init__(self, document: SvgDocument, sag: float | None) -> None:
        self.document = document
        self.sag = sag or math.inf
        self.elements = 0
        self.points = 0

    def shapes(self, element: Element, outer: _Context, clone: Style | None = None) -> list[PaintedShape]:
        """The shapes of an element and its children. `clone` is the style of the `use` that calls for it."""
        self._count(outer)
        own = self.document.styles[element]
        is_symbol = element.tag == "symbol" and clone is not None
        if not is_symbol and element.tag not in (*curves.SHAPES, *TEXTS, *GROUPS, "image"):
            return []
        context = _entered(own, outer)
        if own.get("display") == "none" or context.opacity <= 0 or context.matrix.determinant == 0:
            return []
        if element.tag == "use":
            shift = Matrix.translate(*_corner(own, context.view))
            context = replace(context, matrix=shift * context.matrix)
        if own.get("clip-path", "none") != "none":
            context = context.clipped(self._clip(own["clip-path"], context, name=_name(element)))
        if own.get("mask", "none") != "none":
            context = context.clipped(self._mask(own["mask"], context, name=_name(element)))
        if is_symbol or (element.tag == "svg" and element is not self.document.root):
            size = {key: value for key, value in (clone or {}).items() if key in ("width", "height")}
            context = _viewport(own | size, context)
        shapes = self._contents(element, context)
        if shapes and own.get("filter", "none") != "none":
            raise DrawingError(f"{_name(element)} has a blur or other filter; remove it (Filters > Remove Filters)")
        return shapes

    def _count(self, context: _Context) -> None:
        self.elements += 1
        if context.depth > MOST_DEPTH:
            raise DrawingError(f"groups or clones are nested more than {MOST_DEPTH} deep; ungroup or unlink them")
        if self.elements > MOST_ELEMENTS:
            raise DrawingError(f"with its clones the drawing has more than {MOST_ELEMENTS:,} elements; {SIMPLIFY}")

    def _contents(self, element: Element, context: _Context) -> list[PaintedShape]:
        if element.tag == "use":
            original = self.document.linked(link_of(element))
            return self.shapes(original, context, clone=self.document.styles[element])
        if element.tag in (*GROUPS, "symbol"):
            children = list(element)
            if element.tag == "switch":
                # Illustrator offers its private data first, and the drawing second.
                drawn = [child for child in children if child.tag not in ("title", "desc", "metadata")]
                children = [child for child in drawn if "requiredExtensions" not in child.attrib][:1]
            return [shape for child in children for shape in self.shapes(child, context)]
        if context.style.get("visibility") in ("hidden", "collapse"):
            return []
        if element.tag == "image":
            raise DrawingError(
                f"{_name(element)} is a bitmap; trace it (Inkscape: Path > Trace Bitmap) and delete the picture"
            )
        if element.tag not in TEXTS:
            return self._shape(element, context)
        if "".join(element.itertext()).strip():
            raise DrawingError(
                f"{_name(element)} is live text; "
                "turn it into paths (Inkscape: Path > Object to Path; Illustrator: Type > Create Outlines)"
            )
        return []

    def _shape(self, element: Element, context: _Context) -> list[PaintedShape]:
        style = context.style
        if any(style.get(marker, "none") != "none" for marker in MARKERS):
            raise DrawingError(f"{_name(element)} has arrowheads or other markers; remove them, or {STROKE_TO_PATH}")
        matrix = _coefficients(context.matrix)
        stretch = float(np.linalg.norm(np.reshape(matrix[:4], (2, 2)), ord=2))
        sag = self.sag / stretch
        contours = curves.contours_of(element.tag, style, view=context.view, sag=sag)
        if not contours:
            return []
        self.points += sum(len(contour.points) for contour in contours)
        if self.points > curves.MOST_POINTS:
            raise DrawingError(curves.TOO_MANY_POINTS)
        if not all(np.isfinite(contour.points * stretch).all() for contour in contours):
            raise DrawingError(f"{_name(element)} has a number that is out of range; draw it again")
        stroke_width = length(style.get("stroke-width", "1"), curves.diagonal(context.view))
        stroke = Paint.NOTHING
        if stroke_width > 0 or style.get("-inkscape-stroke") == "hairline":
            stroke = self._paint("stroke", context, default="none")
        shape = PaintedShape(
            name=_name(element),
            contours=contours,
            matrix=matrix,
            style=style,
            fill=self._paint("fill", context, default="black"),
            stroke=stroke,
            stroke_width=stroke_width,
            sag=sag,
            clip=context.clip,
            groups=context.groups,
        )
        return [shape]

    def _paint(self, key: str, context: _Context, default: str) -> Paint:
        opacity = fraction(context.style.get(f"{key}-opacity", "1"))
        return paint_of(self.document, context.style.get(key, default), style=context.style, opacity=opacity)

    def _clip(self, link: str, context: _Context, name: str) -> Area:
        unsupported = DrawingError(f"{name} has a clip that cannot be followed; {RELEASE}")
        if not link.startswith("url("):
            raise unsupported
        element = self.document.linked(link)
        own = self.document.styles[element]
        is_relative = own.get("clipPathUnits") == "objectBoundingBox"
        if element.tag != "clipPath" or is_relative or own.get("clip-path", "none") != "none":
            raise unsupported
        inner = _entered(own, replace(context, style={}, clip=None))
        return union([shape.filled("clip-rule") for child in element for shape in self.shapes(child, inner)])

    def _mask(self, link: str, context: _Context, name: str) -> Area:
        """The area that a mask shows. Raises DrawingError unless it is made of plain fills that hide nothing."""
        unsupported = DrawingError(f"{name} has a mask that cannot be followed; {RELEASE}")
        element = self.document.linked(link)
        own = self.document.styles[element]
        has_region = any(key in own for key in MASK_REGION)
        if element.tag != "mask" or own.get("maskContentUnits") == "objectBoundingBox":
            raise unsupported
        if has_region and not (own.get("maskUnits") == "userSpaceOnUse" and all(key in own for key in MASK_REGION)):
            raise unsupported
        inner = _entered(own, replace(context, style={}, clip=None, opacity=1.0))
        if has_region:
            inner = _viewport_clip(own, inner)
        clear = [Paint.PAPER, Paint.DENSE_WHITE, Paint.SHEER_WHITE]
        if own.get("mask-type") == "alpha":
            clear.append(Paint.INK)
        shapes = [shape for child in element for shape in self.shapes(child, inner)]
        for shape in shapes:
            is_flat = not shape.style.get("fill", "").startswith("url(")
            if not is_flat or shape.fill not in clear or shape.stroke is not Paint.NOTHING:
                raise unsupported
        if not shapes:
            raise unsupported
        return union([shape.filled() for shape in shapes])


def _name(element: Element) -> str:
    if "id" in element.attrib:
        return f"the {element.tag} {element.get('id')!r}"
    return f"a <{element.tag}> element"


def _coefficients(matrix: Matrix) -> list[float]:
    """The matrix as [a, b, d, e, xoff, yoff], for `shapely.affinity.affine_transform`."""
    return [float(value) for value in (matrix.a, matrix.c, matrix.b, matrix.d, matrix.e, matrix.f)]


def _entered(own: Style, outer: _Context) -> _Context:
    inherited = {key: value for key, value in outer.style.items() if key.startswith(INHERITED)}
    matrix = Matrix(own.get("transform", ""))
    if "transform" in own and own.get("transform-origin", "0").strip("0px ") != "":
        raise DrawingError("an object turns about a CSS transform-origin; save the drawing as plain SVG")
    opacity = fraction(own.get("opacity", "1"))
    return replace(
        outer,
        matrix=matrix * outer.matrix,
        style=inherited | own,
        opacity=outer.opacity * opacity,
        groups=(*outer.groups, SheerGroup(opacity)) if opacity < OPAQUE_FROM else outer.groups,
        depth=outer.depth + 1,
    )


def _corner(style: Style, view: Size) -> Size:
    return length(style.get("x", "0"), view[0]), length(style.get("y", "0"), view[1])


def _view_box(style: Style) -> list[float] | None:
    if "viewBox" not in style:
        return None
    return [float(number) for number in re.split(r"[\s,]+", style["viewBox"])]


def _fitted(style: Style, context: _Context, *, corner: Size, size: Size) -> _Context:
    """The context inside a viewport, in the units of its viewBox."""
    box = _view_box(style)
    if box is None:
        return replace(context, matrix=Matrix.translate(*corner) * context.matrix, view=size)
    fit = Viewbox.viewbox_transform(*corner, *size, *box, style.get("preserveAspectRatio"))
    return replace(context, matrix=Matrix(fit) * context.matrix, view=(box[2], box[3]))


def _size(style: Style, view: Size) -> Size:
    return length(style.get("width", "100%"), view[0]), length(style.get("height", "100%"), view[1])


def _viewport_clip(style: Style, context: _Context) -> _Context:
    x, y = _corner(style, context.view)
    width, height = _size(style, context.view)
    viewport = shapely.box(x, y, x + width, y + height)
    return context.clipped(affinity.affine_transform(viewport, _coefficients(context.matrix)))


def _viewport(style: Style, context: _Context) -> _Context:
    if style.get("overflow") not in ("visible", "auto"):
        context = _viewport_clip(style, context)
    return _fitted(style, context, corner=_corner(style, context.view), size=_size(style, context.view))


def states_real_size(document: SvgDocument) -> bool:
    """Whether the page's size is in a unit of length, and not in pixels or left to the viewer."""
    return any(value.lower().endswith(("mm", "cm", "in", "pt", "pc")) for value in _stated_size(document).values())


def page_area(document: SvgDocument) -> Area | None:
    """The page in millimetres, if the drawing gives its size."""
    if "viewBox" not in document.styles[document.root] and len(_stated_size(document)) < 2:
        return None
    page = _blank_page(document)
    return affinity.affine_transform(shapely.box(0, 0, *page.view), _coefficients(page.matrix))


def _stated_size(document: SvgDocument) -> Style:
    style = document.styles[document.root]
    stated = {key: style[key] for key in ("width", "height") if key in style}
    return {key: value for key, value in stated.items() if not value.endswith(("%", "auto"))}


def _page(document: SvgDocument) -> _Context:
    page = _blank_page(document)
    return _fitted(document.styles[document.root], page, corner=(0.0, 0.0), size=page.view)


def _blank_page(document: SvgDocument) -> _Context:
    """The page in pixels, before its viewBox applies."""
    box = _view_box(document.styles[document.root])
    natural = UNSIZED_PAGE if box is None else (box[2], box[3])
    stated = _stated_size(document)
    width = length(stated.get("width", str(natural[0])), whole=0)
    height = length(stated.get("height", str(natural[1])), whole=0)
    if list(stated) == ["width"]:
        height = width * natural[1] / natural[0]
    if list(stated) == ["height"]:
        width = height * natural[0] / natural[1]
    px_per_inch = document.px_per_inch
    if states_real_size(document) and box is not None:
        px_per_inch = PX_PER_INCH
    return _Context(matrix=Matrix.scale(MM_PER_INCH / px_per_inch), view=(width, height), style={})
