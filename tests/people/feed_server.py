"""A site on loopback that answers as a test tells it to."""

import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import orjson


@dataclass
class Answer:
    status: int = 200
    body: bytes = b""
    headers: dict = field(default_factory=dict)
    pause: float = 0
    """Seconds before each byte."""


class FeedServer(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.answers, self.requests = {}, []

    def offer(self, path, *answers, host="127.0.0.1"):
        """Gives the URL. The answers come in turn, the last for ever; JSON stands for itself."""
        self.answers[path] = [
            found if isinstance(found, Answer) else Answer(body=orjson.dumps(found))
            for found in answers
        ]
        return f"http://{host}:{self.server_port}{path}"

    @property
    def paths(self):
        return [path for path, _ in self.requests]


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers))
        answers = self.server.answers.get(self.path) or [Answer(404)]
        answer = answers.pop(0) if len(answers) > 1 else answers[0]
        with suppress(ConnectionError):
            self.send_response(answer.status)
            for header in answer.headers.items():
                self.send_header(*header)
            self.end_headers()
            for piece in [bytes([b]) for b in answer.body] if answer.pause else [answer.body]:
                time.sleep(answer.pause)
                self.wfile.write(piece)

    def log_message(self, *args):
        pass


@contextmanager
def feed_server():
    with FeedServer() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()
