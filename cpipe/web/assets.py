"""The page's own files and the gallery's pictures, each with its media type stated."""

from __future__ import annotations

from http import HTTPStatus
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Route

from cpipe.common import resources
from cpipe.web import gallery
from cpipe.web.controls import choice_pictures

STATIC = Path(__file__).with_name("static")
# Python would ask the system, and some Windows machines call a script text/plain, which browsers refuse to run.
MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def routes(front_page: str) -> list[Route]:
    """A route for each file that ships, so that no address is ever turned into a path."""
    found = [_file_route("/", STATIC / front_page), Route("/thumbnails/{name}", _thumbnail)]
    found.append(Route("/choices/{control}/{option}", _choice_picture))
    for path in sorted(STATIC.rglob("*")):
        if path.suffix in MEDIA_TYPES:
            found.append(_file_route(f"/{path.relative_to(STATIC).as_posix()}", path))
    return found


def _file_route(address: str, path: Path) -> Route:
    return Route(address, lambda _: FileResponse(path, media_type=MEDIA_TYPES[path.suffix]))


def _thumbnail(request: Request) -> Response:
    example = resources.examples().get(request.path_params["name"])
    if example is None:
        return PlainTextResponse("There is no such example.", HTTPStatus.NOT_FOUND)
    data, media_type = gallery.thumbnail(example)
    return Response(data, media_type=media_type)


def _choice_picture(request: Request) -> Response:
    control, option = request.path_params["control"], request.path_params["option"]
    if not choice_pictures.has_picture(control, option):
        return PlainTextResponse("There is no such picture.", HTTPStatus.NOT_FOUND)
    return Response(choice_pictures.picture(control, option), media_type=MEDIA_TYPES[".svg"])
