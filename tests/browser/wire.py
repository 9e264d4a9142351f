"""A visitor who speaks Streamlit's own protocol, which costs a fraction of a Chromium tab."""

import socket
import threading
from contextlib import contextmanager, suppress

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from tests.browser.driver import PATIENCE

SECONDS = PATIENCE / 1000


def session(server, host=None, headers=None, port=None):
    """A connection to the server, or to a relay's `port`, on loopback. `host` only goes into the headers."""
    port = port or server.port
    host = host or f"127.0.0.1:{port}"
    return connect(
        f"ws://{host}/_stcore/stream",
        sock=socket.create_connection(("127.0.0.1", port)),
        # For any other origin, Streamlit would look up this machine's public address.
        origin=f"http://{host}",
        additional_headers=headers,
        subprotocols=["streamlit"],
        proxy=None,
        max_size=None,
        max_queue=None,
        open_timeout=SECONDS,
        ping_interval=None,
    )


def run_page(connection, page="", widgets=()):
    """The elements of one whole run of a page. `widgets` are the fields of Streamlit's widget states."""
    request = BackMsg()
    request.rerun_script.page_name = page
    for state in widgets:
        request.rerun_script.widget_states.widgets.add(**state)
    connection.send(request.SerializeToString())
    elements = []
    while True:
        message = ForwardMsg.FromString(connection.recv(timeout=SECONDS))
        if message.delta.HasField("new_element"):
            elements.append(message.delta.new_element)
        if (
            message.HasField("script_finished")
            and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
        ):
            assert not [element.exception for element in elements if element.HasField("exception")]
            return elements


@contextmanager
def relay(server):
    """The port of a proxy that passes one connection on to the server and adds nothing to it."""

    def pump(source, target):
        with suppress(OSError), target:
            while data := source.recv(65536):
                target.sendall(data)
            target.shutdown(socket.SHUT_RDWR)

    def accept():
        near, far = listener.accept()[0], socket.create_connection(("127.0.0.1", server.port))
        threading.Thread(target=pump, args=(far, near), daemon=True).start()
        pump(near, far)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept, daemon=True).start()
        yield listener.getsockname()[1]
