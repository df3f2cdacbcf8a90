"""Only this page may talk to the server, and the page may talk only to it."""

import re

from flask import Flask, Response, abort, request

MAX_REQUEST_BYTES = 256 * 1024

# Any port, since a tunnel may change it. Another name is another site's, even at this address.
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?", re.IGNORECASE)
# Plots and MathML carry style attributes. These can neither run code nor load anything.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; "
    "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'"
)


def protect(app: Flask) -> None:
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    app.before_request(_refuse_other_sites)
    app.after_request(_confine)


def _refuse_other_sites() -> None:
    host = request.headers.get("Host", "")
    own = f"http://{host}"
    if not _LOOPBACK.fullmatch(host) or request.headers.get("Origin", own) != own:
        abort(403)
    # A form on another site cannot send this type.
    if request.method == "POST" and not request.is_json:
        abort(415)


def _confine(response: Response) -> Response:
    response.headers.update(
        {
            "Content-Security-Policy": _POLICY,
            "Cross-Origin-Resource-Policy": "same-origin",
            "X-Content-Type-Options": "nosniff",
            "Referrer-Policy": "same-origin",
            "Cache-Control": "no-cache",
        }
    )
    return response
