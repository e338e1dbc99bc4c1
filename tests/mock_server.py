"""A web server on loopback that stands in for a router or a geocoder."""

import json
import threading
import time
from collections import deque
from dataclasses import dataclass, field
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit


@dataclass
class Asked:
    path: str
    query: dict
    headers: Message
    at: float = field(default_factory=time.monotonic)


@dataclass
class Answer:
    """A body of bytes is sent as it is. One that `hangs` is not sent until the server stops."""

    body: object = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    hangs: bool = False


class MockServer:
    """Use it in a `with` block. What `next_answers` holds is given first; None there lets one request by."""

    def __init__(self):
        self.asked, self.next_answers, self._stopping = [], deque(), threading.Event()
        mock = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                mock._serve(self)

            def log_message(self, *words):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def answer(self, asked):
        raise NotImplementedError

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *error):
        self.stop()

    def stop(self):
        self._stopping.set()
        self._server.shutdown()
        self._server.server_close()

    def _serve(self, request):
        address = urlsplit(request.path)
        self.asked.append(asked := Asked(address.path, parse_qs(address.query), request.headers))
        answer = (self.next_answers and self.next_answers.popleft()) or self.answer(asked)
        if answer.hangs:
            self._stopping.wait()
            return
        body = answer.body if isinstance(answer.body, bytes) else json.dumps(answer.body).encode()
        request.send_response(answer.status)
        for name, value in (answer.headers | {"Content-Length": len(body)}).items():
            request.send_header(name, str(value))
        request.end_headers()
        request.wfile.write(body)
