"""An SVG file's elements, each with the style that applies to it. Nothing that it links to is opened."""

import gzip
import io
import re
import zlib
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2

from cpipe.reading.drawings.errors import DrawingError
from cpipe.reading.drawings.notes import Note, no_note
from cpipe.reading.drawings.svg.css_colours import css_colour

Style = dict[str, str]

# Far beyond any outline, yet read in seconds.
MOST_BYTES = 10_000_000
MOST_ELEMENTS = 20_000
SIMPLIFY = "delete all but the outline, simplify it (Inkscape: Path > Simplify) and save it as plain SVG"

NAMESPACE = "{http://www.w3.org/2000/svg}"
COLOURED = ("fill", "stroke", "color", "stop-color")
NO_COLOUR = ("none", "inherit", "")
VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,(.*))?\)", re.DOTALL)
LIGHT_SCREEN = ("all", "screen", "onlyscreen", "(prefers-color-scheme:light)")
GZIP_SIGNATURE = b"\x1f\x8b"


class SvgDocument:
    """A parsed drawing: its `root`, each element's own `styles`, and `px_per_inch` for a size without units."""

    def __init__(self, data: bytes, note: Note = no_note) -> None:
        data = _unpacked(data)
        self.root = _parsed(data)
        elements = list(self.root.iter())
        if len(elements) > MOST_ELEMENTS:
            raise DrawingError(f"the drawing has more than {MOST_ELEMENTS:,} elements; {SIMPLIFY}")
        for element in elements:
            element.tag = element.tag.removeprefix(NAMESPACE)
        if self.root.tag != "svg":
            raise DrawingError("this is not an SVG drawing; save it as plain SVG from the drawing program")
        self._by_id = {element.get("id"): element for element in reversed(elements)}
        self.styles = _styles(self.root, note)
        self.px_per_inch = _px_per_inch(self.root, data)

    def linked(self, link: str) -> Element:
        """The element that `#id` or `url(#id)` names."""
        match = re.match(r"""\s*(?:url\(\s*['"]?)?#([^'")]+)""", link)
        if match is None or match[1].strip() not in self._by_id:
            raise DrawingError(
                f"the drawing links to {link[:60]!r}, which is not in the file; "
                "paste that part into the drawing, or delete the object that uses it"
            )
        return self._by_id[match[1].strip()]


def link_of(element: Element) -> str:
    """The element's `href` in either spelling, or an empty string."""
    return element.get("href") or element.get("{http://www.w3.org/1999/xlink}href", "")


def _unpacked(data: bytes) -> bytes:
    if data.startswith(GZIP_SIGNATURE):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MOST_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise DrawingError("the compressed drawing is damaged; save it again as plain SVG") from error
    if len(data) > MOST_BYTES:
        raise DrawingError(f"the drawing is larger than {MOST_BYTES // 1_000_000} MB; {SIMPLIFY}")
    return data


def _parsed(data: bytes) -> Element:
    source: bytes | str = data.lstrip()
    try:
        # A byte-order mark outranks the declaration, which editors leave as it was.
        if data.startswith((b"\xff\xfe", b"\xfe\xff")):
            source = data.decode("utf-16").lstrip()
        elif data.startswith(b"\xef\xbb\xbf"):
            source = data.decode("utf-8-sig").lstrip()
        # Expat loads no external entity, and limits how far internal ones expand.
        return ElementTree.fromstring(source)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise DrawingError(
            f"this is not a readable SVG ({error}); save it as plain SVG from the drawing program"
        ) from error


def _px_per_inch(root: Element, data: bytes) -> float:
    inkscape = root.get("{http://www.inkscape.org/namespaces/inkscape}version", "")
    if re.match(r"0\.(4\d|91)", inkscape):
        return 90.0
    names_illustrator = b"Generator: Adobe Illustrator" in data.replace(b"\0", b"")
    # Illustrator's Export As may write no generator, but gives the layer's name in data-name.
    if not inkscape and (names_illustrator or "data-name" in root.attrib):
        return 72.0
    return 96.0


def _declarations(source: object) -> list[tuple[bool, str, str]]:
    """Each as whether it is important, its name and its value."""
    found = []
    for item in tinycss2.parse_blocks_contents(source):
        if item.type == "declaration":
            tokens = [token for token in item.value if token.type != "comment"]
            found.append((item.important, item.lower_name, tinycss2.serialize(tokens).strip()))
    return found


def _rules(sheet: list[Any]) -> list[Any]:
    """The rules that apply on a light screen."""
    rules = []
    for rule in sheet:
        is_media = rule.type == "at-rule" and rule.lower_at_keyword == "media" and rule.content
        if is_media and "".join(tinycss2.serialize(rule.prelude).lower().split()) in LIGHT_SCREEN:
            rules += tinycss2.parse_rule_list(rule.content)
        else:
            rules.append(rule)
    return [rule for rule in rules if rule.type == "qualified-rule"]


def _style_sheets(root: Element) -> cssselect2.Matcher:
    matcher = cssselect2.Matcher()
    for sheet in root.iter("style"):
        for rule in _rules(tinycss2.parse_stylesheet(sheet.text or "")):
            try:
                selectors = cssselect2.compile_selector_list(rule.prelude)
            except cssselect2.SelectorError:
                continue  # CSS says to skip such a rule
            for selector in selectors:
                matcher.add_selector(selector, _declarations(rule.content))
    return matcher


def _styles(root: Element, note: Note) -> dict[Element, Style]:
    matcher = _style_sheets(root)
    styles = {}
    variables: dict[Element, Style] = {}
    for wrapper in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree():
        element = wrapper.etree_element
        declarations = [(False, name, value.strip()) for name, value in element.items()]
        for _, _, pseudo_element, matched in matcher.match(wrapper):
            if pseudo_element is None:
                declarations += matched
        declarations += _declarations(element.get("style", ""))
        declarations.sort(key=lambda declaration: declaration[0])
        inherited = variables[wrapper.parent.etree_element] if wrapper.parent else {}
        own = {name: value for _, name, value in declarations if name.startswith("--")}
        variables[element] = inherited | own if own else inherited
        style = _cascaded(declarations, variables[element], note)
        styles[element] = {name: value for name, value in style.items() if value not in ("", "inherit")}
    return styles


def _cascaded(declarations: list[tuple[bool, str, str]], variables: Style, note: Note) -> Style:
    """Each property's last value. As in a browser, a colour that cannot be read leaves the one before it in force."""
    style = {}
    for _, name, value in declarations:
        if variable := VARIABLE.fullmatch(value):
            value = variables.get(variable[1].lower(), variable[2] or "").strip()
        is_colour = name in COLOURED and value.lower() not in NO_COLOUR and not value.startswith("url(")
        if is_colour and css_colour(value) is None:
            note(f"has the colour {value[:40]!r}, which cannot be read and is ignored; use plain black or white")
        else:
            style[name] = value
    return style
