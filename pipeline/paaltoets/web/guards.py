"""What stands between the page and other sites in the same browser."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from paaltoets.model import InputError, Text

LARGEST_UPLOAD = 600 * 10**6  # the largest report, and its CPTs
LARGEST_FORM = 10**6

_OWN_HOST = re.compile(r"(?:localhost|127\.0\.0\.1|\[::1\])(?::\d{1,5})?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
    " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",  # not no-referrer, under which a form's Origin is null
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Cache-Control": "no-store",
}
_FOREIGN_HOST = Text(
    "paaltoets antwoordt alleen op 127.0.0.1 en localhost.", "paaltoets answers only on 127.0.0.1 and localhost."
)
_CROSS_SITE = Text(
    "Dit verzoek komt van een andere site en is geweigerd.", "This request came from another site and was refused."
)


class TooLarge(InputError):
    def __init__(self, limit: int) -> None:
        super().__init__(too_large(limit))


def too_large(limit: int) -> Text:
    return Text(
        "Dit is te groot: de grens is {size} MB per keer. Er is niets opgeslagen.",
        "This is too large: the limit is {size} MB at a time. Nothing was stored.",
    ).format(size=f"{limit / 10**6:g}")


class Guard:
    """Refuses a foreign Host and requests from other sites, and sets the security headers on every response."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self.app(scope, receive, send)
            return

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        headers = Headers(scope=scope)
        hosts = headers.getlist("host")
        app = self.app
        if len(hosts) != 1 or not _OWN_HOST.fullmatch(hosts[0]):
            app = PlainTextResponse(f"{_FOREIGN_HOST.nl}\n{_FOREIGN_HOST.en}\n", 400)
        elif _from_elsewhere(scope.get("method", ""), headers):
            app = PlainTextResponse(f"{_CROSS_SITE.nl}\n{_CROSS_SITE.en}\n", 403)
        await app(scope, receive, send_guarded)


def _from_elsewhere(method: str, headers: Headers) -> bool:
    """Browsers always name the origin of a post. Another port of this machine counts as another site."""
    if method in ("GET", "HEAD") and headers.get("sec-fetch-dest") == "document":
        return False  # a link to a dossier, from a case system or an e-mail
    own = f"http://{headers['host']}".lower()
    if headers.get("sec-fetch-site", "none") not in ("same-origin", "none"):
        return True
    if "origin" in headers:
        return headers["origin"].lower() != own
    return method not in ("GET", "HEAD") and not f"{headers.get('referer', own)}/".lower().startswith(f"{own}/")


def limited(headers: Headers, receive: Receive, limit: int) -> Receive:
    """Stops a body at the limit while it streams, whatever length it announced."""
    announced = headers.get("content-length", "")
    if announced.isdecimal() and int(announced) > limit:
        raise TooLarge(limit)
    received = 0

    async def receive_limited() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise TooLarge(limit)
        return message

    return receive_limited
