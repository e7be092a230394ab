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
    external_scripts=callbacks.bundle_urls(".js"),
    external_stylesheets=callbacks.bundle_urls(".css"),
    hooks={"callback_resolved": "(callback, result) => window.seirqc.transport.settled(callback, result)"},
    suppress_callback_exceptions=True,
    health_endpoint="healthz",
    shared_storage=None,
    enable_mcp=False,
)
app.layout = shell.shell()
callbacks.register(app)
callbacks.warm_up()
server = app.server
