"""HTTP concerns: scripts, compression, caching and security headers."""

import hashlib
import re
from functools import cache
from typing import Any, Literal

import brotli
from dash import Dash
from dash.exceptions import DependencyException
from flask import Flask, Response, abort, request
from flask_compress import Compress
from pydantic import BaseModel, ConfigDict
from werkzeug.exceptions import HTTPException, NotFound

from callbacks import plotly_bundle
from callbacks.logs import log_without_data
from layouts import locales
from seirqc import limits
from seirqc.paths import SITE

_YEAR_SECONDS = 365 * 24 * 3600
_CALLBACKS = "/_dash-update-component"
_STATIC_PREFIXES = ("/_dash-component-suites/", "/bundles/", "/assets/")


# In the order in which they depend on one another.
_SCRIPTS = "storage messages transport address session render charts chart_tables bands files jobs focus ui uploads"
_STYLES = "base frame controls results intake report"
# Dash sends these to every browser. We use no data table, and no browser that needs the polyfill can run the rest.
_UNUSED_SCRIPTS = re.compile(r'<script src="[^"]*/(?:deps/polyfill@|dash_table/)[^"]*"></script>')
# Only the Method view's equations need these, so they wait in a template until assets/render.js asks.
_LATER_SCRIPTS = re.compile(r'<script src="[^"]*/dcc/[^"]*"></script>')


class Dashboard(Dash):
    def interpolate_index(self, *arguments: Any, **parts: Any) -> str:
        index = _UNUSED_SCRIPTS.sub("", super().interpolate_index(*arguments, **parts))
        return _LATER_SCRIPTS.sub(r'<template class="dcc">\g<0></template>', index)


@cache
def _bundles() -> dict[str, bytes]:
    """By a name that changes with the content, so browsers may keep them for good."""

    def joined(names: str, extension: str) -> bytes:
        return b"\n".join((SITE / "assets" / f"{name}.{extension}").read_bytes() for name in names.split())

    sources = {
        "seirqc.js": locales.script().encode() + joined(_SCRIPTS, "js"),
        # The hint has Chromium compile it on another thread as it arrives, in place of piecemeal on the main one.
        "plotly.js": b"//# allFunctionsCalledOnLoad\n" + plotly_bundle.script(),
        "seirqc.css": joined(_STYLES, "css"),
    }
    return {f"{hashlib.sha256(content).hexdigest()[:12]}.{name}": content for name, content in sources.items()}


def bundle_url(name: str) -> str:
    return next(f"/bundles/{hashed}" for hashed in _bundles() if hashed.endswith(name))


class _StaticCache:
    """Keeps compressed scripts, and never a user's reply. Flask-Compress gives keys as `algorithm;ours`."""

    def __init__(self) -> None:
        self._kept: dict[str, bytes] = {}

    def get(self, key: str) -> bytes | None:
        return self._kept.get(key)

    def set(self, key: str, value: bytes) -> None:
        if not key.endswith(";") and len(self._kept) < 100:
            self._kept[key] = value


class _Prop(BaseModel):
    id: str
    property: Literal["data"]


class _Envelope(BaseModel):
    model_config = ConfigDict(extra="forbid")

    output: str
    outputs: _Prop
    inputs: tuple[_Prop]
    changedPropIds: list[str] = []
    parsedChangedPropsIds: list[str] = []

    def check(self, app: Dash) -> None:
        channel = self.output.removesuffix("-reply.data")
        if self.output not in app.callback_map or (self.outputs.id, self.inputs[0].id) != (
            f"{channel}-reply",
            f"{channel}-request",
        ):
            raise ValueError(self.output)


def configure(app: Dash) -> None:
    """Call after registering callbacks, because the policy lists the hashes of Dash's inline scripts."""
    server: Flask = app.server
    server.config.update(
        MAX_CONTENT_LENGTH=4 * limits.MAX_WORKSPACE_BYTES,
        COMPRESS_ALGORITHM=["br", "gzip"],
        COMPRESS_BR_LEVEL=5,
        COMPRESS_CACHE_BACKEND=_StaticCache,
        COMPRESS_CACHE_KEY=lambda asked: asked.path if asked.path.startswith(_STATIC_PREFIXES[:2]) else "",
    )
    Compress(server)
    policy = "; ".join(
        [
            "default-src 'self'",
            f"script-src 'self' {' '.join(app.csp_hashes())}",
            "style-src 'self' 'unsafe-inline'",
            "img-src 'self' data: blob:",
            "object-src 'none'",
            "base-uri 'none'",
            "form-action 'none'",
            "frame-ancestors 'none'",
        ]
    )

    @server.get("/bundles/<name>")
    def bundle(name: str) -> Response:
        return Response(
            _bundles().get(name) or abort(404), mimetype="text/css" if name.endswith("css") else "text/javascript"
        )

    @server.errorhandler(Exception)
    def fail(fault: Exception) -> Response | HTTPException:
        if isinstance(fault, HTTPException):
            return fault
        if isinstance(fault, DependencyException):
            return NotFound()
        log_without_data(fault)
        return Response(status=500)

    @server.before_request
    def check_envelope() -> None:
        """Dash trusts the shape of a callback request, and would answer a malformed one with a 500."""
        if request.path == _CALLBACKS:
            try:
                _Envelope.model_validate_json(request.get_data()).check(app)
            except ValueError:
                abort(400, "This is not a seirqc callback request.")

    @server.after_request
    def finish(response: Response) -> Response:
        response.headers.update(
            {
                "Content-Security-Policy": policy,
                "Cross-Origin-Opener-Policy": "same-origin",
                "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
                "Referrer-Policy": "no-referrer",
                "X-Content-Type-Options": "nosniff",
                "X-Frame-Options": "DENY",
            }
        )
        if request.is_secure or request.headers.get("X-Forwarded-Proto") == "https":
            response.headers["Strict-Transport-Security"] = f"max-age={_YEAR_SECONDS}"
        if request.path == _CALLBACKS and response.is_json and request.accept_encodings["br"]:
            # A reply is sent once, so it gets the quick setting: a seventh larger, in a sixth of the time.
            response.set_data(brotli.compress(response.get_data(), quality=1))
            response.content_encoding = "br"
        if not request.path.startswith(_STATIC_PREFIXES):
            response.headers["Cache-Control"] = "no-store" if request.method == "POST" else "no-cache"
        elif response.status_code == 200:
            # Files are streamed by default, and Flask-Compress cannot gzip a stream.
            response.direct_passthrough = False
            response.make_sequence()
            if not request.path.startswith(_STATIC_PREFIXES[0]):
                lasting = (
                    f"max-age={_YEAR_SECONDS}, immutable" if request.path.startswith("/bundles/") else "max-age=86400"
                )
                response.headers["Cache-Control"] = f"public, {lasting}"
        return response
