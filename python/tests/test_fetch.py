"""`datasets fetch` over HTTPS, from a server on loopback with a certificate of its own."""

import shutil
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from support import command

pytestmark = pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")


class Missing(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_error(404)


def certify(folder, address="127.0.0.1", authority="FALSE"):
    make = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test "
        f"-addext subjectAltName=IP:{address} -addext basicConstraints=critical,CA:{authority} "
        "-keyout key.pem -out cert.pem"
    )
    subprocess.run(make.split(), cwd=folder, check=True, capture_output=True)


@pytest.fixture
def fetch(request, tmp_path, monkeypatch):
    certify(tmp_path, **getattr(request, "param", {}))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "cert.pem", tmp_path / "key.pem")
    for name in ("PLEXCUT_DATA", "SSL_CERT_FILE", "SSL_CERT_DIR"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PLEXCUT_CACHE", str(tmp_path / "cache"))
    with HTTPServer(("127.0.0.1", 0), Missing) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        mirror = f"https://127.0.0.1:{server.server_port}"
        yield lambda: command("datasets", "fetch", "celegans", "--mirror", mirror).stderr
        server.shutdown()


def test_an_unknown_certificate_is_refused_at_once(fetch):
    said = fetch()
    assert "SSL_CERT_FILE" in said
    assert "again" not in said


def test_the_certificate_file_is_trusted(fetch, tmp_path, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "cert.pem"))
    assert "404" in fetch()


@pytest.mark.parametrize(
    ("fetch", "cure"),
    [({"authority": "TRUE"}, "CA:FALSE"), ({"address": "127.0.0.2"}, "subjectAltName")],
    indirect=["fetch"],
)
def test_a_faulty_certificate_that_is_trusted_gets_its_own_cure(fetch, cure, tmp_path, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "cert.pem"))
    said = fetch()
    assert cure in said
    assert "SSL_CERT_FILE" not in said


def test_a_certificate_file_that_holds_another_is_named(fetch, tmp_path, monkeypatch):
    certify(tmp_path)  # The server has loaded the first.
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "cert.pem"))
    assert "none of the certificates at SSL_CERT_FILE" in fetch()
