"""The dashboard on one's own machine."""

import logging
import socket
from typing import Annotated

import typer

from seirqc.cli.output import note
from seirqc.errors import InputError


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on.")] = 8050,
) -> None:
    """Serve the dashboard. For many users, deploy it with gunicorn."""
    from werkzeug.serving import make_server, select_address_family

    from seirqc.wsgi import server

    # Bound here because Werkzeug would print its own message and exit with 1.
    try:
        listener = socket.create_server((host, port), family=select_address_family(host, port))
    except OSError as fault:
        raise InputError(f"Cannot listen on {host}, port {port}: {fault.strerror}. Try another --port.") from None
    logging.getLogger("werkzeug").setLevel(logging.WARNING)
    with listener:
        address = f"[{host}]" if ":" in host else host
        note(f"seirqc is at http://{address}:{listener.getsockname()[1]}/ (Ctrl+C stops it)")
        make_server(host, port, server, threaded=True, fd=listener.fileno()).serve_forever()
