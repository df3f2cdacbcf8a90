"""The page's server, on the loopback address."""

import errno
import socket
from collections.abc import Iterator
from contextlib import closing, contextmanager

from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from refts.grading.practice import entries
from refts.grading.sheet import Sheet
from refts.messages import InputError, Message
from refts.views.page.app import Page

ADDRESS = "127.0.0.1"
# A connection that sends nothing for this long gives its thread back.
IDLE_SECONDS = 30


class _QuietHandler(WSGIRequestHandler):
    timeout = IDLE_SECONDS

    def log(self, type: str, message: str, *args: object) -> None:
        """Keep the terminal clear of a line for every keystroke."""


@contextmanager
def serving(sheet: Sheet | None, port: int, language: str) -> Iterator[BaseWSGIServer]:
    """Yield a server that listens already, and end its workers afterwards. Port 0 is any."""
    offered = [entry for entry in entries(sheet) if not entry.is_program]
    if not offered:
        raise InputError(
            Message(
                "This sheet has only functions to write, and the page runs no code. Mark them "
                "with refts check, or in a notebook."
            )
        )
    with _listening(port) as listener, closing(Page(offered, language)) as page:
        server = make_server(
            ADDRESS,
            listener.getsockname()[1],
            page.app,
            threaded=True,
            request_handler=_QuietHandler,
            fd=listener.fileno(),
        )
        with server:
            page.marking.start()
            yield server


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((ADDRESS, port))
    except OSError as error:
        problem = Message("Port {port} cannot be used. Choose another with --port.", port=port)
        if error.errno == errno.EADDRINUSE:
            problem = Message(
                "Port {port} is taken, perhaps by another refts serve. Stop that one, or choose "
                "another port with --port.",
                port=port,
            )
        raise InputError(problem) from None
