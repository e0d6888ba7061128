"""The one Java process. Its protocol is described in Server.java."""

import atexit
import contextlib
import itertools
import json
import mmap
import os
import struct
import subprocess
import sys
import tempfile
import threading
import weakref
from collections import deque
from collections.abc import Callable, Sequence
from typing import IO, Any, cast

import numpy as np
from numpy.typing import NDArray

from . import _java
from ._errors import JavaError, exception, warn

Doubles = NDArray[np.float64]
Reply = tuple[dict[str, Any], Doubles]

_SIZES = struct.Struct("<ii")
_GREETING = b"fragmc\n"

WINDOW = 1 << 20
"""How many doubles a request may have."""


class _Exchange(threading.Thread):
    """A request and its reply. Ctrl-C strikes only the main thread, so it never tears a frame."""

    def __init__(self, engine: "Engine", request: bytes, columns: Sequence[Doubles]) -> None:
        super().__init__(name="fragmc", daemon=True)
        self._engine = engine
        self._request = request
        self._columns = columns
        self._guard = threading.Lock()
        self._sent = False
        self._cancelled = False
        self.done = threading.Event()
        self.reply: Reply | None = None

    def run(self) -> None:
        try:
            with self._engine.turn:
                self._engine.greet()
                with self._guard:
                    if self._cancelled:
                        return
                    self._engine.send(self._request, self._columns)
                    self._sent = True
                try:
                    self.reply = self._engine.receive()
                finally:
                    with self._guard:
                        self._sent = False
        except (OSError, ValueError, EOFError, MemoryError):
            self._engine.close()
        finally:
            self.done.set()

    def cancel(self) -> None:
        with self._guard, contextlib.suppress(OSError, ValueError):
            self._cancelled = True
            if self._sent:
                self._engine.send(b"")


class Engine:
    """A child process that answers one request at a time, and ends when its input does."""

    def __init__(self) -> None:
        command, environment = _java.launcher()
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the process
        descriptor, self._window_path = tempfile.mkstemp(prefix="fragmc-")
        with open(descriptor, "r+b") as file:
            # Written out, so that a full disk is an error now and no signal later.
            file.write(bytes(8 * WINDOW))
            file.flush()
            self._window = np.frombuffer(mmap.mmap(descriptor, 0))
        self._process = subprocess.Popen(
            [*command, "--serve-python", self._window_path],
            env=environment,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            # Ctrl-C at a terminal, and Jupyter's interrupt, go to a whole group of processes.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        self._greeting = b""
        self._epitaph = ""
        self._closing = threading.Lock()
        self.turn = threading.Lock()
        self.released: deque[int] = deque()

    @property
    def alive(self) -> bool:
        return not self._epitaph and self._process.poll() is None

    def greet(self) -> None:
        if not self._greeting:
            self._greeting = self._replies.readline()
            self._remove_window()
        if self._greeting != _GREETING:
            raise EOFError

    def _remove_window(self) -> None:
        with contextlib.suppress(OSError):
            os.remove(self._window_path)

    def send(self, request: bytes, columns: Sequence[Doubles] = ()) -> None:
        if columns:
            np.concatenate(columns, out=self._window[: sum(map(len, columns))])
        rest = memoryview(len(request).to_bytes(4, "little") + request)
        while rest:
            rest = rest[self._requests.write(rest) :]

    def _read(self, size: int) -> bytearray:
        data = bytearray()
        while len(data) < size:
            if not (part := self._replies.read(min(size - len(data), 1 << 16))):
                raise EOFError
            data += part
        return data

    def receive(self) -> Reply:
        text, count = _SIZES.unpack(self._read(_SIZES.size))
        return json.loads(self._read(text)), np.frombuffer(self._read(8 * count), "<f8")

    def call(
        self,
        request: dict[str, Any],
        columns: Sequence[Doubles] = (),
        place: Callable[[int], str] = lambda row: "",
    ) -> Reply:
        """The reply. An error in a row is raised with its `place` in front."""
        if self._epitaph:
            raise JavaError(self._epitaph)
        released = []
        with contextlib.suppress(IndexError):
            while True:
                released.append(self.released.popleft())
        text = json.dumps({**request, "release": released}).encode()
        exchange = _Exchange(self, text, columns)
        try:
            exchange.start()
            # On Windows, a wait with no limit does not notice Ctrl-C.
            while not exchange.done.wait(0.1):
                pass
        except BaseException:
            exchange.cancel()
            raise
        if exchange.reply is None:
            raise JavaError(self._epitaph)
        reply = exchange.reply[0]
        for message in reply["warnings"]:
            warn(message)
        if "error" in reply:
            raise exception(reply["error"], place(reply["row"]) if "row" in reply else "")
        return exchange.reply

    def close(self) -> None:
        """Ends the process, and notes its last words for later calls."""
        with self._closing:
            if not self._epitaph:
                self._end()

    def _end(self) -> None:
        self._requests.close()
        try:
            self._process.wait(3)
        except subprocess.TimeoutExpired:
            self._process.kill()
        self._log.seek(0)
        words = self._greeting.removeprefix(_GREETING) + self._log.read()[-2000:]
        self._epitaph = (
            f"fragmc's Java process has ended with code {self._process.wait()}, and its results "
            f"with it; check or load them again\n{words.decode(errors='replace')}"
        ).strip()
        self._replies.close()
        self._log.close()
        self._remove_window()

    def disown(self) -> None:
        """In a forked child, leaves the process to the parent."""
        self._epitaph = "this result belongs to the parent process; pickle it, or save and load it"
        self._closing = threading.Lock()
        for stream in (self._requests, self._replies, self._log):
            stream.close()


_current: Engine | None = None
_starting = threading.Lock()


def engine() -> Engine:
    """The process, which is started when first needed and again if it has died."""
    global _current
    with _starting:
        if _current is None or not _current.alive:
            _close()
            _current = Engine()
        return _current


@atexit.register
def _close() -> None:
    if _current is not None:
        _current.close()


def _after_fork() -> None:
    global _starting
    _starting = threading.Lock()
    if _current is not None:
        _current.disown()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)


class Handle:
    """A result in the Java process, which is dropped there once nothing here refers to it."""

    _numbers = itertools.count()

    def __init__(self, request: dict[str, Any]) -> None:
        self._engine = engine()
        self._number = next(self._numbers)
        weakref.finalize(self, self._engine.released.append, self._number)
        self.outline: dict[str, Any] = self.ask(request)

    def call(
        self,
        request: dict[str, Any],
        columns: Sequence[Doubles] = (),
        place: Callable[[int], str] = lambda row: "",
    ) -> Reply:
        return self._engine.call({**request, "result": self._number}, columns, place)

    def ask(self, request: dict[str, Any]) -> Any:
        return self.call(request)[0]["value"]

    def save(self, path: str | os.PathLike[str]) -> None:
        self.ask({"op": "save", "path": absolute(path)})

    def __reduce__(self) -> tuple[Any, ...]:
        with tempfile.TemporaryDirectory() as folder:
            self.save(path := os.path.join(folder, "result.json"))
            with open(path, "rb") as file:
                return _unpickle, (file.read(),)


def _unpickle(saved: bytes) -> Handle:
    with tempfile.TemporaryDirectory() as folder:
        with open(path := os.path.join(folder, "result.json"), "wb") as file:
            file.write(saved)
        return Handle({"op": "load", "path": path})


def absolute(path: str | os.PathLike[str]) -> str:
    """A path for the Java process, which does not follow `os.chdir`."""
    return os.path.join(os.getcwd(), os.path.expanduser(path))
