import gzip
import re

import brotli
import pytest
from plotly.offline import get_plotlyjs

from app import server
from callbacks import bundle_url, plotly_bundle
from tests.dashboard.client import callback_body

client = server.test_client()
FILES = re.findall(r'(?:src|href)="([^"]+)"', client.get("/").text)


def test_health():
    assert client.get("/healthz").status_code == 200


def test_the_page_asks_no_other_host():
    assert FILES
    assert all(re.match(r"/\w", url) for url in FILES)
    assert "default-src 'self'" in client.get("/").headers["Content-Security-Policy"]


@pytest.mark.parametrize("encoding", ["br", "gzip"])
def test_scripts_and_styles_are_compressed_and_kept(encoding):
    for url in FILES:
        if not url.endswith(".svg"):
            response = client.get(url, headers={"Accept-Encoding": encoding})
            assert response.headers.get("Content-Encoding") == encoding or len(response.data) < 500, url
            assert response.cache_control.max_age >= 86_400, url


def test_plotly_is_served_without_its_maps_and_with_its_licence():
    script = client.get(bundle_url("plotly.js")).text
    assert set(re.findall(r'moduleType:"trace",name:"(\w+)"', script)) == {"scatter", *plotly_bundle.TRACES}
    assert len(script) < 1.3e6
    assert "Licensed under the MIT license" in script


def test_an_untested_release_of_plotly_is_served_whole():
    newer = re.sub(r"plotly.js v\S+", "plotly.js v9.0.0", get_plotlyjs(), count=1)
    assert plotly_bundle.trimmed(newer) == newer


@pytest.mark.parametrize(("encoding", "unpack"), [("br", brotli.decompress), ("gzip", gzip.decompress), (None, bytes)])
def test_a_reply_comes_in_the_encoding_that_was_asked_for(encoding, unpack):
    headers = {"Content-Type": "application/json", "Accept-Encoding": encoding or "identity, br;q=0"}
    response = client.post("/_dash-update-component", data=callback_body("page", {}), headers=headers)
    assert response.content_encoding == encoding
    assert response.content_length == len(response.data)
    assert b"The ICU is full" in unpack(response.data)
