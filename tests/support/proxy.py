"""A proxy on loopback that drops cookies, as hosted Streamlit does."""

import re
import socket
import threading
from contextlib import contextmanager, suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer

_COOKIES = re.compile(rb"^cookie:.*\r\n", re.IGNORECASE | re.MULTILINE)


@contextmanager
def proxy_without_cookies(server):
    """Gives its address, and the list of the headers that it has dropped."""
    dropped = []

    def without_cookies(data):
        dropped.extend(_COOKIES.findall(data))
        return _COOKIES.sub(b"", data)

    class Relay(BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", server.port)) as behind:
                threading.Thread(target=_pass_on, args=(behind, self.request), daemon=True).start()
                _pass_on(self.request, behind, without_cookies)

    with ThreadingTCPServer(("127.0.0.1", 0), Relay) as proxy:
        proxy.daemon_threads = True
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{proxy.server_address[1]}", dropped
        finally:
            proxy.shutdown()


def _pass_on(source, target, change=bytes):
    with suppress(OSError):
        while data := source.recv(2**16):
            target.sendall(change(data))
        target.shutdown(socket.SHUT_WR)
