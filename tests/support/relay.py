"""A TCP relay on loopback, which puts a network's faults between a client and a real server."""

import socket
import threading
from contextlib import suppress


class Relay:
    """`fault` is called with each piece that a client sends. It may say "drop" or "swallow"."""

    def __init__(self, port):
        self._upstream, self._sockets = port, []
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self.fault = lambda sent: None
        self.rewrite = lambda answer: answer

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *failure):
        _hang_up(self._listener, *self._sockets)

    def fail_once(self, trigger, how):
        """Returns a list, which gets the piece that held `trigger`."""
        struck = []

        def fault(sent):
            if trigger in sent and not struck:
                struck.append(sent)
                return how
            return None

        self.fault = fault
        return struck

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                server = socket.create_connection(("127.0.0.1", self._upstream))
                self._sockets += [client, server]
                for carry in (self._carry_requests, self._carry_answers):
                    threading.Thread(target=carry, args=(client, server), daemon=True).start()

    def _carry_requests(self, client, server):
        fault = None
        with suppress(OSError):
            while sent := client.recv(1 << 16):
                fault = fault or self.fault(sent)
                if fault == "drop":
                    break
                if not fault:
                    server.sendall(sent)
        _hang_up(client, server)

    def _carry_answers(self, client, server):
        with suppress(OSError):
            while answer := server.recv(1 << 16):
                client.sendall(self.rewrite(answer))
        _hang_up(client, server)


def _hang_up(*sockets):
    for each in sockets:
        with suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)
        each.close()
