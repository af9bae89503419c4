import pytest

from kw2xpath.web import create_app
from tests.web.servers import BIB, client_of


@pytest.mark.parametrize("host", ["localhost", "LocalHost:80", "127.0.0.1:9", "[::1]:8000"])
def test_loopback_names_are_answered(api, host):
    assert api.get("about", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize("host", ["other.example", "localhost.example", "127.0.0.1.example:80", ""])
def test_other_names_are_not(api, site, host):
    for address in ("about", site, f"{site}openapi.json"):
        response = api.get(address, headers={"Host": host})
        assert response.status_code == 400
        assert "--allow-host" in response.json()["remedy"]


@pytest.mark.parametrize(("allowed", "status"), [("Books.example", 200), (["*"], 200), (["films.example"], 400)])
def test_more_names_can_be_allowed(app, allowed, status):
    with client_of(create_app(BIB, allow_hosts=allowed)) as client:
        assert client.get("", headers={"Host": "books.example:8000"}).status_code == status


@pytest.mark.parametrize("path", ["", "static/js/main.js", "api/download?q=xml&format=xml", "api/search", "nowhere"])
def test_every_reply_is_under_the_policy(api, site, path):
    headers = api.get(site + path).headers
    assert headers["content-security-policy"].startswith("default-src 'none'")
    assert "unsafe" not in headers["content-security-policy"]
    assert headers["x-content-type-options"] == "nosniff"


@pytest.mark.parametrize("path", ["%2e%2e/app.py", "js/%2e%2e%2f%2e%2e%2fapp.py", "%00", "a" * 300])
def test_only_the_pages_own_files_are_served(api, site, path):
    assert api.get(f"{site}static/{path}").status_code == 404
