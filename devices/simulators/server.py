"""Serving a simulator on a real port: a pseudo-terminal, or a loopback socket where there is none (Windows)."""

import os
import select
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from threading import Event, Thread

from tripoint.devices.ports import SIMULATOR_SUFFIX, SIMULATOR_WINDOW
from tripoint.devices.simulators.base import Simulator

_POLL_S = 0.02


class Server:
    """A simulator's adapter. `port` is its name for pyserial, and empty while it is unplugged."""

    def __init__(self, simulator: Simulator, *, use_socket: bool = False) -> None:
        self.simulator, self.port = simulator, ""
        self._serving = _socket if use_socket or sys.platform == "win32" else _pseudo_terminal
        self._stack = ExitStack()

    def plug(self) -> str:
        """Start answering in a thread. If it was plugged in, the old port goes and the new one has another name."""
        stack = ExitStack()
        port = stack.enter_context(self._serving(self.simulator))
        self.unplug()
        self._stack, self.port = stack, port
        return port

    def unplug(self) -> None:
        self._stack.close()
        self.port = ""


@contextmanager
def serve(simulator: Simulator, *, use_socket: bool = False) -> Iterator[str]:
    """Answer in a thread until the block ends; yields the port's name."""
    server = Server(simulator, use_socket=use_socket)
    try:
        yield server.plug()
    finally:
        server.unplug()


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
    import termios
    import tty

    master, slave = os.openpty()
    tty.setraw(slave)
    termios.tcsetwinsize(slave, SIMULATOR_WINDOW)
    os.set_blocking(master, False)

    def answer() -> None:
        with suppress(BlockingIOError):  # nobody is reading the replies
            asked = os.read(master, 4096) if select.select([master], [], [], _POLL_S)[0] else b""
            if reply := simulator.receive(asked):
                os.write(master, reply)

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
        ready = select.select([listener, *clients], [], [], _POLL_S)[0]
        if listener in ready:
            clients.append(listener.accept()[0])
            clients[-1].setblocking(False)
        for client in list(clients):
            with suppress(OSError):
                asked = client.recv(4096) if client in ready else b""
                if asked or client not in ready:
                    with suppress(BlockingIOError):
                        client.sendall(simulator.receive(asked))
                    continue
            clients.remove(client)
            client.close()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        try:
            with _repeating(answer):
                yield f"socket://127.0.0.1:{listener.getsockname()[1]}{SIMULATOR_SUFFIX}"
        finally:
            for client in clients:
                client.close()
