"""The addresses of the review page, and how a request becomes an answer."""

import logging
import mimetypes
import re
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from urllib.parse import quote, urlsplit

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp

from paaltoets.archive.isolation import Failure
from paaltoets.model import InputError, Lang, Text
from paaltoets.render.wording import joined
from paaltoets.store.database import StoreError
from paaltoets.store.dossiers import Conflict, Missing
from paaltoets.web import actions, guards, history, pages
from paaltoets.web.desk import Desk
from paaltoets.web.flags import for_the_page
from paaltoets.web.jobs import Jobs
from paaltoets.web.visit import LANG_COOKIE, NAME_COOKIE, Visit

Handler = Callable[[Visit], Response | str | None]

_MOST_FILES = 500
_A_YEAR = 365 * 24 * 3600
_STATUS: dict[type[Exception], int] = {Missing: 404, Conflict: 409, guards.TooLarge: 413, StoreError: 503}

log = logging.getLogger(__name__)


def create_app(desk: Desk, lang: Lang = "nl") -> ASGIApp:
    # Windows takes these from its registry, where they can be wrong; under nosniff the browser would refuse them.
    for media_type, suffix in (("text/javascript", ".js"), ("text/css", ".css"), ("image/svg+xml", ".svg")):
        mimetypes.add_type(media_type, suffix)
    jobs = Jobs(desk)

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        for dossier in desk.dossiers.all():
            jobs.of(dossier)
        try:
            yield
        finally:
            jobs.stop()

    at = "/dossiers/{dossier:int}"
    routes = [
        Mount("/static", StaticFiles(packages=[("paaltoets.web", "static")])),
        _get("/", pages.dossiers),
        _post("/preferences", _preferences),
        _get("/settings", pages.office),
        _get("/settings/{name}", pages.setting_file),
        _post("/settings", actions.set_up, uploads=True),
        _post("/dossiers", actions.open_dossier, uploads=True),
        _post(f"{at}/upload", actions.upload, uploads=True),
        _post(f"{at}/export", pages.export),
        *(_post(f"{at}/{name}", action) for name, action in actions.ACTIONS.items()),
        _get(at, pages.entrance),
        _get(f"{at}/files", pages.files),
        _get(f"{at}/files/{{key}}", pages.stored_file),
        _get(f"{at}/progress", pages.progress),
        _get(f"{at}/cpt.svg", pages.cpt_picture),
        _get(f"{at}/blacked-out", pages.blacked_out),
        _get(f"{at}/value", pages.value),
        _get(f"{at}/pages/{{page:int}}/image", pages.page_image),
        _get(f"{at}/pages/{{page:int}}/marks", pages.marks),
        _get(f"{at}/{{screen}}", pages.screen),
    ]
    app = Starlette(routes=routes, lifespan=lifespan, exception_handlers={404: _not_found})
    app.state.desk, app.state.jobs, app.state.lang = desk, jobs, lang
    return guards.Guard(app)


def _get(path: str, handler: Handler) -> Route:
    return Route(path, _endpoint(handler, uploads=False))


def _post(path: str, handler: Handler, *, uploads: bool = False) -> Route:
    return Route(path, _endpoint(handler, uploads=uploads), methods=["POST"])


def _endpoint(handler: Handler, *, uploads: bool) -> Callable[[Request], Awaitable[Response]]:
    async def endpoint(request: Request) -> Response:
        visit = Visit(request)
        try:
            if request.method == "POST":
                limit = guards.LARGEST_UPLOAD if uploads else guards.LARGEST_FORM
                body = Request(request.scope, guards.limited(request.headers, request.receive, limit))
                visit = Visit(request, await body.form(max_files=_MOST_FILES if uploads else 0, max_fields=20_000))
            answer = await run_in_threadpool(handler, visit)
        except (InputError, Failure) as error:
            status = next((code for kind, code in _STATUS.items() if isinstance(error, kind)), 422)
            other = [joined(history.describe(error.event), ". ")] if isinstance(error, Conflict) else []
            return _refusal(visit, joined([for_the_page(error.text), *other], "\n"), status)
        except (HTTPException, ClientDisconnect):
            broken = Text(
                "Het formulier is niet goed aangekomen, of bevat meer dan {most} bestanden.",
                "The form did not arrive whole, or holds more than {most} files.",
            )
            return _refusal(visit, broken.format(most=_MOST_FILES), 400)
        except Exception as error:
            log.exception("%s failed", handler.__name__)
            unforeseen = Text(
                "Onvoorziene fout in paaltoets ({kind}). Wat al in het dossier stond, is bewaard.",
                "Unforeseen error in paaltoets ({kind}). What the dossier already held is safe.",
            )
            return _refusal(visit, unforeseen.format(kind=type(error).__name__), 500)
        finally:
            await visit.form.close()
        return answer if isinstance(answer, Response) else _onward(visit, answer)

    return endpoint


def _scripted(visit: Visit) -> bool:
    return visit.request.headers.get("accept") == "application/json"


def _onward(visit: Visit, location: str | None) -> Response:
    """After a form: the page's script is told where to go, and a plain form is sent there."""
    response: Response = JSONResponse({"location": location})
    if not _scripted(visit):
        came_from = urlsplit(visit.request.headers.get("referer", "/"))
        back = f"{came_from.path}?{came_from.query}" if re.fullmatch(r"(/\w+)+", came_from.path) else "/"
        response = RedirectResponse(location or back.rstrip("?"), 303)
    if "reviewer" in visit.form:
        response.set_cookie(NAME_COOKIE, quote(visit.name), _A_YEAR, httponly=True, samesite="lax")
    return response


def _preferences(visit: Visit) -> Response:
    if "lang" not in visit.form:
        _ = visit.reviewer
        return _onward(visit, None)
    response = _onward(visit, None)
    response.set_cookie(LANG_COOKIE, visit.choice("lang", ("nl", "en")), _A_YEAR, httponly=True, samesite="lax")
    return response


def _refusal(visit: Visit, message: Text, status: int) -> Response:
    if _scripted(visit):
        return JSONResponse({"error": message(visit.lang).encode(errors="replace").decode()}, status)
    return pages.render(visit, "refusal", status, message=message)


def _not_found(request: Request, _: Exception) -> Response:
    return _refusal(Visit(request), Text("Deze pagina bestaat niet.", "There is no such page."), 404)
