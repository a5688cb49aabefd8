"""Serving the page on this machine alone."""

import socket
import sys
from contextlib import suppress

import uvicorn
from starlette.types import ASGIApp

from paaltoets.model import InputError, Text

_LOOPBACK = "127.0.0.1"


def listen(port: int) -> socket.socket:
    """Port 0 takes any free one."""
    listener = socket.socket()
    # On Windows SO_REUSEADDR would let two programs share the port; elsewhere it only allows a quick restart.
    if sys.platform == "win32":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
    else:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((_LOOPBACK, port))
        listener.listen()
    except OSError:
        listener.close()
        raise InputError(
            Text(
                "Poort {port} is bezet of niet toegestaan. Draait paaltoets al? Kies anders een andere met --port.",
                "Port {port} is taken or not allowed. Is paaltoets running already? Or choose another with --port.",
            ).format(port=port)
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address(listener: socket.socket) -> str:
    return f"http://{_LOOPBACK}:{listener.getsockname()[1]}/"


def run(app: ASGIApp, listener: socket.socket) -> None:
    """Until Ctrl-C."""
    config = uvicorn.Config(
        app, log_level="warning", ws="none", proxy_headers=False, server_header=False, timeout_graceful_shutdown=3
    )
    with suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])
