"""Wiring between the browser and the layouts. docs/architecture.md describes the exchange."""

import gc
import re

from dash import ALL, ClientsideFunction, Dash, Input, Output

from callbacks import bands, jobs, page, serving, uploads
from callbacks.serving import Dashboard, bundle_url
from seirqc.language.i18n import LANGUAGES

__all__ = ["Dashboard", "bundle_url", "register", "warm_up"]


def register(app: Dash) -> None:
    for channel, respond in {"page": page.respond, "bands": bands.respond, "job": jobs.respond}.items():
        app.callback(
            Output(f"{channel}-reply", "data"), Input(f"{channel}-request", "data"), prevent_initial_call=True
        )(respond)
    app.server.post("/upload")(uploads.receive)
    app.clientside_callback(ClientsideFunction("seirqc", "mounted"), Input("page", "id"))
    for kind, prop in (("control", "value"), ("switch", "checked"), ("dialog", "opened")):
        app.clientside_callback(
            ClientsideFunction("seirqc", "controlChanged"),
            Input({"type": kind, "field": ALL, "widget": ALL}, prop),
            prevent_initial_call=True,
        )
    serving.configure(app)


def warm_up(app: Dash) -> None:
    """Do the first request's imports and caching now. With gunicorn's --preload, once for all workers."""
    for language in LANGUAGES:
        page.respond({"languages": [language]})
    bands.respond({})
    client = app.server.test_client()
    for script in re.findall(r'<script[^>]* src="([^"]+)"', client.get("/").text):
        client.get(script, headers={"Accept-Encoding": "br"})
    # What is loaded stays for good. Searching it for garbage would stall a request, and unshare the workers' memory.
    gc.freeze()
