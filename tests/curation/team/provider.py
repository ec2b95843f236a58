"""An OpenID provider on this machine, which signs in whoever the test says."""

import base64
import hashlib
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt

CLIENT, SECRET = "curation", "a secret of at least thirty-two bytes"


class Provider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.person, self.claims, self.challenge = {"sub": "1"}, {}, ""
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def stop(self):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        site, parts = self.server, urlsplit(self.path)
        if parts.path == "/authorize":
            asked = dict(parse_qsl(parts.query))
            site.challenge = asked["code_challenge"]
            answer = urlencode({"code": "granted", "state": asked["state"]})
            self._send({}, 302, Location=f"{asked['redirect_uri']}?{answer}")
        elif parts.path == "/userinfo":
            self._send(site.person)
        else:
            ends = {"authorization": "authorize", "token": "token", "userinfo": "userinfo"}
            found = {f"{name}_endpoint": f"{site.url}/{path}" for name, path in ends.items()}
            self._send(found | {"issuer": site.url, "jwks_uri": f"{site.url}/keys"})

    def do_POST(self):
        site = self.server
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = base64.urlsafe_b64encode(hashlib.sha256(sent["code_verifier"].encode()).digest())
        given = (sent["code"], sent["client_secret"], proof.decode().rstrip("="))
        if given != ("granted", SECRET, site.challenge):
            return self._send({"error": "invalid_grant"}, 400)
        claims = {"iss": site.url, "aud": CLIENT, "exp": int(time.time()) + 60}
        token = jwt.encode(claims | site.person | site.claims, SECRET)
        return self._send({"access_token": "t", "token_type": "Bearer", "id_token": token})

    def _send(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in ({"Content-Type": "application/json"} | headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass
