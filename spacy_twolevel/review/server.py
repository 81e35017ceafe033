"""Serves the page and its calls to this machine's browser, and to nobody else."""

import inspect
import json
import socket
import sys
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib.resources import files
from typing import Any

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.limits import REQUEST_BYTES
from spacy_twolevel.pipeline.render import STYLE

Call = Callable[..., Mapping[str, Any]]

_LOOPBACK = "127.0.0.1"
_SECONDS_TO_DISCARD = 5
_PLAYGROUND_CALL = "/api/word"  # It changes nothing and can be slow, so decisions don't wait for it.
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class ReviewServer(ThreadingHTTPServer):
    """`POST /api/NAME` with a JSON object runs `calls[NAME]` with those arguments, one decision at a time."""

    def __init__(self, port: int, calls: Mapping[str, Call]) -> None:
        self.largest_request = REQUEST_BYTES.value
        try:
            super().__init__((_LOOPBACK, port), _Handler)
        except OSError as error:
            raise TwolevelError(f"cannot listen on port {port}: {error}; choose another with --port") from None
        self.calls = {f"/api/{name}": call for name, call in calls.items()}
        self.lock = threading.Lock()
        self.hosts = [f"{name}:{self.server_port}".removesuffix(":80") for name in (_LOOPBACK, "localhost")]
        self.url = f"http://{self.hosts[0]}/"
        self.files = {f"/{file.name}": file.read_bytes() for file in files(__package__).joinpath("static").iterdir()}
        self.files["/cohorts.css"] = STYLE.encode()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # A tab was closed.
            super().handle_error(request, client_address)


class OutdatedError(TwolevelError):
    """The caller acted on a corpus that has changed since, or on another."""

    status = HTTPStatus.CONFLICT


class _RefusalError(Exception):
    def __init__(self, status: HTTPStatus, cause: str) -> None:
        super().__init__(cause)
        self.status = status


class _Handler(BaseHTTPRequestHandler):
    server: ReviewServer
    timeout = 30

    def do_GET(self) -> None:
        self._answer(self._file)

    def do_POST(self) -> None:
        self._answer(self._call)

    def _answer(self, respond: Callable[[], tuple[str, bytes]]) -> None:
        try:
            self._check_sender()
            status, (kind, body) = HTTPStatus.OK, respond()
        except (_RefusalError, TwolevelError) as error:
            status, (kind, body) = getattr(error, "status", HTTPStatus.BAD_REQUEST), _json({"error": str(error)})
        self.send_response(status)
        for name, value in {**_HEADERS, "Content-Type": f"{kind}; charset=utf-8", "Content-Length": len(body)}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)
        if status != HTTPStatus.OK:
            self._discard_request()

    def _discard_request(self) -> None:
        """To close while the client still sends would reset the connection, and lose it the answer."""
        deadline = time.monotonic() + _SECONDS_TO_DISCARD
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_WR)
            self.connection.settimeout(_SECONDS_TO_DISCARD)
            while self.connection.recv(1 << 16) and time.monotonic() < deadline:
                pass

    def _check_sender(self) -> None:
        """Host stops a foreign name that resolves to this machine; Origin stops another site's scripts and forms."""
        host = self.headers.get("Host", "").lower()
        if host not in self.server.hosts:
            raise _RefusalError(HTTPStatus.FORBIDDEN, f"this server answers only at {self.server.url}")
        if self.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise _RefusalError(HTTPStatus.FORBIDDEN, "requests from other origins are refused")

    def _file(self) -> tuple[str, bytes]:
        path = self.path.partition("?")[0]
        path = "/index.html" if path == "/" else path
        if path not in self.server.files:
            raise _RefusalError(HTTPStatus.NOT_FOUND, "no such page")
        return _TYPES.get(path.rpartition(".")[2], "text/plain"), self.server.files[path]

    def _call(self) -> tuple[str, bytes]:
        length = self.headers.get("Content-Length", "")
        if not length.isdecimal():
            raise _RefusalError(HTTPStatus.LENGTH_REQUIRED, "the request must give its length")
        if float(length) > self.server.largest_request:
            raise _RefusalError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, str(REQUEST_BYTES.exceeded("the request")))
        body = self.rfile.read(int(float(length)))
        if self.path not in self.server.calls:
            raise _RefusalError(HTTPStatus.NOT_FOUND, "no such call")
        # No form can send this type, and a foreign script must first ask leave, which is never given.
        if self.headers.get_content_type() != "application/json":
            raise _RefusalError(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "the request must be application/json")
        call = self.server.calls[self.path]
        arguments = _arguments(body, call)
        with nullcontext() if self.path == _PLAYGROUND_CALL else self.server.lock:
            return _json(call(**arguments))

    def log_message(self, format: str, *args: Any) -> None:
        """A line for each key press would bury the messages that matter."""


def _arguments(body: bytes, call: Call) -> dict[str, Any]:
    """The request's JSON object, checked against the names and types that the call declares."""
    signature = inspect.signature(call)
    try:
        arguments = json.loads(body)
        json.dumps(arguments, ensure_ascii=False).encode()  # Fails on half a surrogate pair.
        signature.bind(**arguments)
    except (ValueError, TypeError, RecursionError) as error:
        raise TwolevelError(f"the request is not understood: {error}") from None
    for name, value in arguments.items():
        if not isinstance(value, signature.parameters[name].annotation):
            raise TwolevelError(f"the request's {name} has the wrong type")
    return arguments


def _json(value: Mapping[str, Any]) -> tuple[str, bytes]:
    return "application/json", json.dumps(value).encode()
