"""A worker process: runs one pickled call at a time, read from standard input.

The first message is its initializer. It ends as soon as its input closes, so it cannot outlive the server.
"""

import os
import pickle
import queue
import threading
import traceback
from typing import IO, Any

from slscc_core.common.errors import SlsccError, SolverError
from slscc_core.runtime.processes import kill_with_children
from slscc_core.runtime.progress import Watch

CANCEL = "cancel"


def send(pipe: IO[bytes], message: Any) -> None:
    """Pickle one message into the pipe and flush it."""
    pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def _listen(requests: IO[bytes], calls: queue.SimpleQueue[tuple[bytes, threading.Event]]) -> None:
    cancelled = threading.Event()
    try:
        while True:
            message = pickle.load(requests)
            if message == CANCEL:
                cancelled.set()
            else:
                cancelled = threading.Event()
                calls.put((message, cancelled))
    finally:
        kill_with_children(os.getpid())
        os._exit(0)


def _answer(call: bytes, watch: Watch) -> tuple[str, Any]:
    try:
        function, args, kwargs = pickle.loads(call)
        return "value", function(*args, watch=watch, **kwargs)
    except SlsccError as error:
        return "error", error
    except MemoryError:
        return "error", SolverError("The job ran out of memory. Use fewer scenarios or periods.")
    except Exception as error:
        traceback.print_exc()
        return "error", SolverError(f"The job failed ({error!r}). The server's log has the details.")


def main() -> None:
    """Run a worker: answer pickled calls from stdin, one at a time, with events and replies on stdout."""
    # The pipes move to private descriptors, where no library's print or child process can touch them.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    calls: queue.SimpleQueue[tuple[bytes, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, calls), daemon=True).start()
    if initializer := pickle.loads(calls.get()[0]):
        initializer()
    lock = threading.Lock()

    def report(event: Any) -> None:
        with lock:
            send(replies, ("event", event))

    while True:
        call, cancelled = calls.get()
        reply = _answer(call, Watch(report, cancelled.is_set))
        with lock:
            send(replies, reply)


if __name__ == "__main__":
    main()
