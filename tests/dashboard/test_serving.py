import re

import pytest

from app import server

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
