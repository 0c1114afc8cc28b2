"""Serving a simulator on a real port: a pseudo-terminal, or a loopback socket where there is none (Windows)."""

import os
import select
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import Protocol

_POLL_S = 0.02


class Simulator(Protocol):
    def receive(self, data: bytes) -> bytes:
        """Take whatever bytes have arrived; return those to send back."""


@contextmanager
def serve(simulator: Simulator, *, use_socket: bool = False) -> Iterator[str]:
    """Answer in a thread until the block ends; yields the port's name for pyserial."""
    with _socket(simulator) if use_socket or sys.platform == "win32" else _pseudo_terminal(simulator) as port:
        yield port


@contextmanager
def _repeating(work: Callable[[], None]) -> Iterator[None]:
    stop = Event()

    def run() -> None:
        while not stop.is_set():
            work()

    thread = Thread(target=run, name="simulator", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


@contextmanager
def _pseudo_terminal(simulator: Simulator) -> Iterator[str]:
    assert sys.platform != "win32"
    import tty

    master, slave = os.openpty()
    tty.setraw(slave)
    os.set_blocking(master, False)

    def answer() -> None:
        if select.select([master], [], [], _POLL_S)[0]:
            with suppress(BlockingIOError):  # nobody is reading the replies
                os.write(master, simulator.receive(os.read(master, 4096)))

    try:
        with _repeating(answer):
            yield os.ttyname(slave)
    finally:
        os.close(master)
        os.close(slave)


@contextmanager
def _socket(simulator: Simulator) -> Iterator[str]:
    clients: list[socket.socket] = []

    def answer() -> None:
        for ready in select.select([listener, *clients], [], [], _POLL_S)[0]:
            if ready is listener:
                clients.append(listener.accept()[0])
                continue
            with suppress(ConnectionError):
                if data := ready.recv(4096):
                    ready.sendall(simulator.receive(data))
                    continue
            clients.remove(ready)
            ready.close()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        try:
            with _repeating(answer):
                yield f"socket://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            for client in clients:
                client.close()
