"""Builds the Dash app. `server` is what gunicorn serves."""

from pathlib import Path

import dash

import callbacks
from layouts import shell

# dash-mantine-components 3 shows a blank page on Dash's default React 18.
dash._dash_renderer._set_react_version("19.2.4")

app = callbacks.Dashboard(
    __name__,
    title="seirqc",
    update_title=None,
    index_string=shell.INDEX,
    assets_folder=str(Path(__file__).resolve().parent / "assets"),
    include_assets_files=False,
    # Plotly is most of the download, and the rest of the page need not wait for it.
    external_scripts=[
        {"src": callbacks.bundle_url("plotly.js"), "async": "async", "id": "plotly"},
        callbacks.bundle_url("seirqc.js"),
    ],
    external_stylesheets=[callbacks.bundle_url("seirqc.css")],
    suppress_callback_exceptions=True,
    health_endpoint="healthz",
    shared_storage=None,
    enable_mcp=False,
)
app.layout = shell.shell()
callbacks.register(app)
callbacks.warm_up(app)
server = app.server
