"""The HTTP side of the page: loopback only, and closed to other sites."""

from __future__ import annotations

import json
import socket
import threading
import webbrowser
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.requests import Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from cpipe.api.design_files import MOST_BYTES, MOST_FILE_BYTES
from cpipe.errors import CpipeError, DesignError, OutputError
from cpipe.web import assets
from cpipe.web.explore.actions import EXPLORE_ROUTES, Explorer
from cpipe.web.kiosk.actions import Kiosk
from cpipe.web.plain_words.sentences import plain_sentence
from cpipe.web.questions import Questions
from cpipe.web.studio import Conflict, Studio, Superseded
from cpipe.web.workspace import Workspace

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8765
ANY_FREE_PORT = 0
HTTP_PORT = 80  # which browsers leave out of the Host header
MOST_BODY_BYTES = 2 * MOST_BYTES  # the largest design, with room for JSON's escapes
MOST_DROP_BYTES = MOST_BODY_BYTES + MOST_FILE_BYTES * 4 // 3  # and the largest file, in base 64
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}

Handler = Callable[[Request], Awaitable[Response]]
Owner = Callable[[Request], object]  # finds the object whose method answers a request


@dataclass(frozen=True)
class Action:
    """A method that answers a request, and the fields of the JSON body that are its arguments."""

    method: Callable[..., Any]
    fields: dict[str, type]
    most_bytes: int = MOST_BODY_BYTES
    too_large: str = f"the design is over the limit of {MOST_BYTES:,} bytes; shorten it"


class BodyTooLarge(Exception):
    """A request's body is longer than its action allows."""


# Each takes a POST. These addresses and their fields are promised.
ROUTES = {
    "/api/read": Action(Studio.read, fields={}),
    "/api/examples": Action(Studio.examples, fields={}),
    "/api/show": Action(Studio.show, fields={"text": str, "part": int, "view": str, "page": str}),
    "/api/turn": Action(Studio.turn, fields={"text": str, "part": int, "control": str, "value": str}),
    "/api/save": Action(Studio.save, fields={"text": str, "version": str, "overwrite": bool}),
    "/api/download": Action(Studio.download, fields={"text": str}),
    "/api/keep": Action(Studio.keep, fields={"text": str, "name": str}),
}
# These serve the page, and may change with it. `?design=FILE` or `?draft=NAME` picks the studio, here and above.
PAGE_ROUTES = {
    "/api/draw": Action(Studio.draw, fields={"text": str, "part": int, "view": str, "page": str}),
    "/api/cure": Action(Studio.cure, fields={"text": str, "settings": dict}),
    "/api/save-as": Action(Studio.save_as, fields={"text": str, "name": str}),
    "/api/drop": Action(
        Studio.drop,
        fields={"text": str, "part": int, "control": str, "name": str, "data": str},
        most_bytes=MOST_DROP_BYTES,
        too_large=f"the file is over the limit of {MOST_FILE_BYTES // 1_000_000} MB; use a smaller file",
    ),
}
QUESTION_ROUTES = {
    "/api/controls": Action(Questions.controls, fields={"text": str, "part": int}),
    "/api/shelves": Action(Questions.shelves, fields={"machine": str}),
    "/api/suit": Action(Questions.suit, fields={"text": str, "machine": str, "material": str}),
}
WORKSPACE_ROUTES = {
    "/api/contents": Action(Workspace.contents, fields={}),
    "/api/steps": Action(Workspace.steps, fields={"page": str}),
}
# These serve the kiosk's own page, and may change with it.
KIOSK_ROUTES = {
    "/api/kiosk/show": Action(Kiosk.show, fields={"name": str, "dials": dict}),
    "/api/kiosk/teacher": Action(Kiosk.teacher, fields={"action": str, "number": str}),
    "/api/kiosk/keep": Action(Kiosk.keep, fields={"name": str, "dials": dict, "version": str}),
}


def run(
    file: Path | None,
    *,
    port: int | None,
    open_browser: bool,
    kiosk: bool,
    out: Path | None,
    say: Callable[[str], None],
) -> None:
    """Serve the page for a design file, or else for the current folder, until Ctrl-C.

    With no `port`, take the usual one or any that is free.
    """
    workspace = Workspace(file, kiosk=kiosk, out=out)
    studio = workspace.first
    if file:
        studio.read()  # a missing file is an error now, not in the page
    listener = _listener(port)
    _, bound_port = listener.getsockname()
    address = f"http://{LOOPBACK}:{bound_port}/"
    say(f"Serving {file or 'the gallery'} at {address} ; Ctrl-C stops.")
    visitors = Kiosk(studio.file, studio.out, say) if kiosk else None
    if visitors:
        say(f"To nest all the kept pieces, run: {visitors.build_command()}")
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    app = application(workspace, bound_port, visitors)
    config = uvicorn.Config(app, log_level="warning", lifespan="off", timeout_graceful_shutdown=1)
    try:
        uvicorn.Server(config).run([listener])
    except KeyboardInterrupt:
        say("Stopped.")
        if visitors:
            say(f"To nest all the kept pieces, run: {visitors.build_command()}")


def application(workspace: Workspace, port: int, kiosk: Kiosk | None = None) -> Starlette:
    """The page and its routes, which refuse any request that names another host or comes from another site."""
    port_suffix = "" if port == HTTP_PORT else f":{port}"
    own_hosts = {LOOPBACK + port_suffix, "localhost" + port_suffix}

    async def guard(request: Request, onward: Handler) -> Response:
        host = request.headers.get("host", "").lower()
        origin = request.headers.get("origin")
        if host not in own_hosts or origin not in (None, f"http://{host}"):
            return PlainTextResponse("This page answers only to itself.", HTTPStatus.FORBIDDEN)
        response = await onward(request)
        response.headers.update(HEADERS)
        return response

    def studio_of(request: Request) -> Studio:
        return workspace.studio(design=request.query_params.get("design"), draft=request.query_params.get("draft"))

    routes = _routes(ROUTES, studio_of)
    if kiosk:
        routes += _routes(KIOSK_ROUTES, lambda _: kiosk)
    else:
        routes += _routes(PAGE_ROUTES, studio_of)
        routes += _routes(QUESTION_ROUTES, lambda request: Questions(studio_of(request)))
        routes += _routes(WORKSPACE_ROUTES, lambda _: workspace)
        explore_actions = {path: Action(method, fields) for path, (method, fields) in EXPLORE_ROUTES.items()}
        routes += _routes(explore_actions, lambda _: Explorer())
    routes += assets.routes(front_page="kiosk.html" if kiosk else "index.html")
    return Starlette(routes=routes, middleware=[Middleware(BaseHTTPMiddleware, dispatch=guard)])


def _routes(actions: dict[str, Action], owner: Owner) -> list[Route]:
    return [Route(path, _endpoint(owner, action), methods=["POST"]) for path, action in actions.items()]


def _listener(port: int | None) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listener(ANY_FREE_PORT)
        raise OutputError(f"cannot listen on port {port}: {error.strerror}; choose another --port") from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or small replies wait 40 ms
    return listener


def _endpoint(owner: Owner, action: Action) -> Handler:
    """Each action runs in a thread, so that none blocks another."""

    async def endpoint(request: Request) -> Response:
        try:
            given = await _json_body(request, action.most_bytes)
        except BodyTooLarge:
            return JSONResponse({"error": action.too_large}, HTTPStatus.BAD_REQUEST)
        if given is None or _types_of(given) != action.fields:
            message = f"expected a JSON object with the fields {', '.join(action.fields)}"
            return JSONResponse({"error": message}, HTTPStatus.BAD_REQUEST)
        return await run_in_threadpool(_answer, lambda: action.method(owner(request), **given))

    return endpoint


def _types_of(given: dict[str, Any]) -> dict[str, type]:
    return {name: type(value) for name, value in given.items()}


async def _json_body(request: Request, most_bytes: int) -> dict[str, Any] | None:
    """None unless the body is a JSON object. Raises BodyTooLarge past `most_bytes`."""
    if not request.headers.get("content-type", "").startswith("application/json"):
        return None
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > most_bytes:
            raise BodyTooLarge
    try:
        given = json.loads(body)
    except (ValueError, RecursionError):
        return None
    return given if isinstance(given, dict) else None


def _answer(work: Callable[[], object]) -> Response:
    try:
        answer = work()
    except Superseded:
        return Response(status_code=HTTPStatus.NO_CONTENT)
    except Conflict:
        return JSONResponse({"error": "the file has changed since this page read it"}, HTTPStatus.CONFLICT)
    except CpipeError as error:
        return _ascii_json(_error_data(error), HTTPStatus.UNPROCESSABLE_ENTITY)
    if isinstance(answer, bytes):
        return Response(answer, media_type="application/zip")
    return _ascii_json(answer, HTTPStatus.OK)


def _error_data(error: CpipeError) -> dict[str, object]:
    """The whole message, and each mistake with its place for the editor."""
    problems = error.problems if isinstance(error, DesignError) else ()
    return {
        "error": str(error),
        "lines": [problem.place.line for problem in problems],
        "problems": [
            {
                "line": problem.place.line,
                "column": problem.place.column,
                "length": problem.place.length,
                "key": problem.key,
                "message": problem.message,
                "plain": plain_sentence(problem.message),
            }
            for problem in problems
        ],
    }


def _ascii_json(content: object, status: HTTPStatus) -> Response:
    """Unlike JSONResponse, this can carry any text that was typed, even half of a surrogate pair."""
    return Response(json.dumps(content), status, media_type="application/json")
