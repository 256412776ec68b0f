"""A child process under a cap on time and memory. Whatever it is given, the caller survives."""

import json
import os
import queue
import select
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from verify.limits import InvalidInput
from verify.sandbox.requests import Answer, Request

STARTUP_SECONDS = 20
COMPILE_SECONDS = 60  # granted whenever numba starts on a kernel, which input cannot make it do twice
_WALL_FACTOR = 30  # caps count processor time; the wall clock only ends a child that hangs without using any
_STANDING_SECONDS = 1.5
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"}  # both would reserve memory for each core


class Overrun(InvalidInput):
    """The call passed a cap."""

    PREFIX = "the work "  # of its messages, which jobs store


class Crash(RuntimeError):
    """The call failed for a reason other than its input."""


class Busy(RuntimeError):
    """No sandbox came free in time."""


class Sandbox:
    """The process starts on first use and stays, so that kernels are loaded once."""

    def __init__(self, memory: int, niceness: int = 0) -> None:
        self.memory, self.niceness = memory, niceness
        self.process: subprocess.Popen[bytes] | None = None

    def _start(self) -> subprocess.Popen[bytes]:
        paths = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
        environment = os.environ | _ENVIRONMENT | {"PYTHONPATH": os.pathsep.join(paths)}
        theirs, ours = os.pipe()
        self._lifeline = os.fdopen(ours, "wb")
        command = [sys.executable, "-P", "-m", "verify.sandbox.child", *map(str, (self.memory, self.niceness, theirs))]
        with os.fdopen(theirs, "rb"):
            return subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=environment,
                process_group=0,
                pass_fds=[theirs],
            )

    def close(self) -> None:
        if process := self.process:
            self.process = None
            process.kill()
            with suppress(BrokenPipeError), process, self._lifeline:
                pass

    def run(self, call: Request[Answer], tick: Callable[[], None] | None = None) -> Answer:
        """`tick` is called about twice a second, and may raise to abandon the call."""
        deadline = time.monotonic() + _WALL_FACTOR * (call.seconds + COMPILE_SECONDS)
        if not self.process or self.process.poll() is not None:
            self.close()
            self.process, deadline = self._start(), deadline + STARTUP_SECONDS
        try:
            reply = self._exchange(self.process, call, deadline, tick)
        except BaseException:
            self.close()
            raise
        if "result" in reply:
            return reply["result"]
        if "invalid" in reply:
            raise InvalidInput(reply["invalid"])
        self.close()
        if "memory" in reply:
            raise Overrun(f"{Overrun.PREFIX}needs more memory than the limit of {self.memory // 2**20:,} MiB")
        raise Crash(reply["crash"])

    @staticmethod
    def _exchange(
        process: subprocess.Popen[bytes], call: Request[object], deadline: float, tick: Callable[[], None] | None
    ) -> Any:
        assert process.stdin and process.stdout
        with suppress(BrokenPipeError):
            process.stdin.write(json.dumps(call.message()).encode() + b"\n")
            process.stdin.flush()
        reply, output = bytearray(), select.poll()  # `select` itself fails for descriptors from 1,024
        output.register(process.stdout, select.POLLIN)
        overrun = Overrun(f"{Overrun.PREFIX}takes longer than the limit of {call.seconds:.0f} s")
        while not reply.endswith(b"\n"):
            if time.monotonic() > deadline:
                raise overrun
            if tick:
                tick()
            if output.poll(500):
                if not (chunk := os.read(process.stdout.fileno(), 2**20)):
                    status = process.wait()
                    raise overrun if status == -signal.SIGPROF else Crash(f"the sandbox ended with status {status}")
                reply += chunk
        return json.loads(reply)


class Pool:
    """A few sandboxes that threads share. Only `seats` callers wait with full patience, so most threads stay free."""

    def __init__(self, size: int, memory: int, patience: float, seats: int = 1000, niceness: int = 0) -> None:
        self.patience, self._seats = patience, threading.Semaphore(seats)
        self.idle: queue.LifoQueue[Sandbox] = queue.LifoQueue()
        for _ in range(size):
            self.idle.put(Sandbox(memory, niceness))

    def run(self, call: Request[Answer]) -> Answer:
        has_seat = self._seats.acquire(blocking=False)
        try:
            sandbox = self.idle.get(timeout=self.patience if has_seat else _STANDING_SECONDS)
        except queue.Empty:
            raise Busy from None
        finally:
            if has_seat:
                self._seats.release()
        try:
            return sandbox.run(call)
        finally:
            self.idle.put(sandbox)
