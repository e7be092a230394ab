"""The browser's side of the exchange, without a browser."""

import json
import re

import dash_mantine_components as dmc
import plotly.graph_objects as go
from dash import dcc, html

import seirqc
from app import server
from callbacks import plotly_bundle
from seirqc.documents import links

KITS = {"dash_html_components": html, "dash_core_components": dcc, "dash_mantine_components": dmc}


def callback_body(channel, payload):
    return json.dumps(
        {
            "output": f"{channel}-reply.data",
            "outputs": {"id": f"{channel}-reply", "property": "data"},
            "inputs": [{"id": f"{channel}-request", "property": "data", "value": payload}],
            "changedPropIds": [f"{channel}-request.data"],
        }
    )


def post(channel, payload):
    body = callback_body(channel, payload)
    response = server.test_client().post("/_dash-update-component", data=body, content_type="application/json")
    assert response.status_code == 200
    return json.loads(response.json["response"][f"{channel}-reply"]["data"], object_hook=accepted_by_dash)


def accepted_by_dash(node):
    """The server builds components as plain dicts. Here Dash's own classes check their props."""
    if node.keys() == {"props", "type", "namespace"}:
        props = {name: prop for name, prop in node["props"].items() if name != "withInitialFocusPlaceholder"}
        getattr(KITS[node["namespace"]], node["type"])(**props)
    return node


def components(node):
    if isinstance(node, list):
        for child in node:
            yield from components(child)
    elif isinstance(node, dict) and "namespace" in node:
        yield node
        yield from components(node["props"].get("children"))


def text_of(node):
    if isinstance(node, list):
        return " ".join(filter(None, map(text_of, node)))
    return text_of(node["props"].get("children")) if isinstance(node, dict) else str(node or "")


def assert_no_nan(nodes):
    assert not re.search(r"\b(nan|inf|NaN)\b", text_of(nodes))


def assert_drawable(traces, layout=None):
    """Plotly would draw a kind of trace that is not in our bundle as a scatter, and say nothing."""
    assert {trace.type for trace in go.Figure(traces, layout).data} <= {"scatter", *plotly_bundle.TRACES}


class Tab:
    def __init__(self, source="manaus-1", language="en"):
        self.state = {
            "link": links.encode(seirqc.load_workspace(source)),
            "ui": {},
            "languages": [language],
            "today": "2026-01-15",
        }
        self.do("refresh")

    def do(self, action, /, **arguments):
        return self.accept(post("page", self.state | {"actions": [{"do": action, **arguments}]}))

    def accept(self, reply):
        self.reply = reply
        self.state |= {"link": reply["link"], "ui": reply["ui"]}
        return self

    def bands(self):
        reply = post("bands", self.state)
        assert "refused" not in reply
        for figure in reply.get("figures", {}).values():
            assert_drawable(figure["data"], figure["layout"])
        for traces in reply.get("traces", {}).values():
            assert_drawable(traces)
        assert all(self.find(identity) for identity in reply.get("slots", {}))
        return reply

    def job(self, name, **arguments):
        while True:
            reply = post("job", self.state | {"actions": [{"do": name, **arguments}]})
            if "refused" in reply:
                return self.do("report_failure", text=reply["refused"])
            if reply["result"]:
                return self.accept(post("page", self.state | {"actions": [reply["result"]]}))
            arguments = reply["next"]

    def type(self, field, text):
        return self.do("type_in", field=field, text=text)

    @property
    def workspace(self):
        return links.decode(self.state["link"])

    def find(self, identity):
        return next((node for node in components(self.reply["page"]) if node["props"].get("id") == identity), None)

    def text(self, identity="main"):
        return text_of(self.find(identity))

    def assert_sound(self):
        """Plotly accepts every figure, ids are unique, and no NaN shows."""
        for figure in self.reply["figures"].values():
            assert_drawable(figure["data"], figure["layout"])
        assert_no_nan([self.reply["page"], *self.bands().get("slots", {}).values()])
        identities = [str(node["props"]["id"]) for node in components(self.reply["page"]) if "id" in node["props"]]
        assert len(identities) == len(set(identities))
