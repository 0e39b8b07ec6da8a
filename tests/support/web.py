"""HTTP servers on loopback that tests talk to: a git host and an embedding endpoint."""

import base64
import hashlib
import json
import os
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class LoopbackServer:
    """A context manager. A subclass gives `answer`: `(status, headers, body)` for a request."""

    def __init__(self):
        outer = self
        self.requests = []

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                outer.requests.append((self.path, self.headers, body))
                status, headers, content = outer.answer(self, body)
                try:
                    self.send_response(status)
                    for name, value in (headers | {"Content-Length": len(content)}).items():
                        self.send_header(name, str(value))
                    self.end_headers()
                    self.wfile.write(content)
                except ConnectionError:
                    pass  # The test killed its client.

            do_POST = do_PATCH = do_DELETE = do_GET

            def log_message(self, *args):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *failure):
        self._server.shutdown()
        self._server.server_close()


class GitHost(LoopbackServer):
    """Serves the repositories under `root`. Those named private... need `token`."""

    token = "s3cret-t0ken"

    def __init__(self, root):
        super().__init__()
        self.root = root
        self.open = threading.Event()
        self.open.set()
        self.asked = []

    def answer(self, request, body):
        self.asked.append(request.path)
        self.open.wait(120)
        path, _, query = request.path.partition("?")
        if path.startswith("/moved"):
            return 302, {"Location": f"{self.url}/elsewhere/info/refs?{query}"}, b""
        credentials = base64.b64decode(request.headers.get("Authorization", "Basic ")[6:]).decode()
        if path.startswith("/private") and not credentials.endswith(f":{self.token}"):
            return 401, {"WWW-Authenticate": "Basic"}, b""
        variables = {
            "PATH": os.environ["PATH"],
            "GIT_PROJECT_ROOT": str(self.root),
            "GIT_HTTP_EXPORT_ALL": "1",
            "GIT_PROTOCOL": request.headers.get("Git-Protocol", ""),
            "HTTP_CONTENT_ENCODING": request.headers.get("Content-Encoding", ""),
            "CONTENT_TYPE": request.headers.get("Content-Type", ""),
            "REQUEST_METHOD": request.command,
            "PATH_INFO": path,
            "QUERY_STRING": query,
        }
        done = subprocess.run(
            ["git", "http-backend"], input=body, env=variables, capture_output=True
        )
        head, _, content = done.stdout.partition(b"\r\n\r\n")
        headers = dict(line.split(": ", 1) for line in head.decode().splitlines())
        return int(headers.pop("Status", "200")[:3]), headers, content


class EmbeddingHost(LoopbackServer):
    """`script` holds answers to give first. None in it stands for a good one."""

    def __init__(self):
        super().__init__()
        self.script = []
        self.max_inputs = 2048
        self.max_length, self.too_long = (
            8000,
            (400, {}, b"the input length exceeds the context length"),
        )
        self.dimensions = 8
        self.omits_indexes = ()
        self.embedded = []

    def answer(self, request, body):
        if self.script and (scripted := self.script.pop(0)):
            return scripted
        texts = json.loads(body)["input"]
        if len(texts) > self.max_inputs:
            return 413, {}, b"Too many inputs."
        if max(map(len, texts)) > self.max_length:
            return self.too_long
        self.embedded += texts
        data = [
            {"index": n, "embedding": list(hashlib.sha256(t.encode()).digest()[: self.dimensions])}
            for n, t in enumerate(texts)
        ]
        for item in data:
            if item["index"] in self.omits_indexes:
                del item["index"]
        in_order = not any("index" in item for item in data)
        return 200, {}, json.dumps({"data": data if in_order else data[::-1]}).encode()
