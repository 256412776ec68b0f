"""The inside of a sandbox: one JSON request per line on standard input, one reply per line on standard output."""

import fcntl
import json
import os
import resource
import signal
import sys
import traceback
from contextlib import suppress
from pkgutil import resolve_name
from typing import Any

from numba.core import event

from verify.distance import clock
from verify.limits import InvalidInput
from verify.sandbox.process import COMPILE_SECONDS


class _Cap(event.Listener):
    """A timer of processor time. Its signal ends the process, whatever the interpreter is doing."""

    seconds = 0.0

    def set(self, seconds: float) -> None:
        self.seconds = seconds
        signal.setitimer(signal.ITIMER_PROF, seconds)

    def on_start(self, _: Any) -> None:
        signal.setitimer(signal.ITIMER_PROF, self.seconds and self.seconds + COMPILE_SECONDS)

    def on_end(self, _: Any) -> None:
        pass


def _end_with_parent(lifeline: int) -> None:
    """Only the parent holds the other end of this pipe. When that closes, the kernel sends SIGIO, which ends us."""
    if sys.platform != "linux":  # elsewhere that signal is ignored by default
        signal.signal(signal.SIGIO, lambda *_: os._exit(1))
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
    with suppress(BlockingIOError):
        os.read(lifeline, 1)
        sys.exit(1)  # it had closed already


def reply_to(kind: str, fields: dict[str, Any]) -> str:
    """The arguments are a request's `message`."""
    try:
        return json.dumps({"result": resolve_name(kind)(**fields).answer()})
    except InvalidInput as error:
        return json.dumps({"invalid": str(error)})
    except MemoryError:
        return json.dumps({"memory": True})
    except Exception:
        return json.dumps({"crash": traceback.format_exc()})


def main(memory: int, niceness: int, lifeline: int | None = None) -> None:
    with suppress(ValueError):  # a stricter limit is in force already
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    os.nice(niceness)
    if lifeline is not None:
        _end_with_parent(lifeline)
    clock.count_processor_time()
    event.register("numba:compile", cap := _Cap())
    with suppress(BrokenPipeError):
        for line in sys.stdin:
            if line.endswith("\n"):  # else the parent died while writing it
                kind, fields = json.loads(line)
                cap.set(fields["seconds"])
                reply = reply_to(kind, fields)
                cap.set(0)
                print(reply, flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
