"""Wiring between the browser and the layouts. docs/architecture.md describes the exchange."""

from dash import ALL, ClientsideFunction, Dash, Input, Output

from callbacks import page, serving
from callbacks.serving import script_urls

__all__ = ["register", "script_urls"]


def register(app: Dash) -> None:
    app.callback(Output("page-reply", "data"), Input("page-request", "data"), prevent_initial_call=True)(page.respond)
    app.clientside_callback(ClientsideFunction("seirqc", "start"), Input("page", "id"))
    for kind, prop in (("control", "value"), ("switch", "checked"), ("dialog", "opened")):
        app.clientside_callback(
            ClientsideFunction("seirqc", "controlChanged"),
            Input({"type": kind, "field": ALL, "widget": ALL}, prop),
            prevent_initial_call=True,
        )
    serving.configure(app)
