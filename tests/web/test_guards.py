import asyncio

import pytest
from starlette.datastructures import Headers

from paaltoets.web import guards

NAME = {"reviewer": "A"}


@pytest.mark.parametrize("host", ["other.example", "localhost.example:8997", "127.0.0.1.example", "a@localhost", ""])
def test_a_foreign_host_is_refused(client, host):
    assert client.get("/", headers={"Host": host}).status_code == 400


@pytest.mark.parametrize("host", ["localhost:8997", "127.0.0.1:8997", "LOCALHOST"])
def test_the_own_host_is_served(client, host):
    assert client.get("/", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"},
        {"Sec-Fetch-Site": "same-site"},
        {"Referer": "http://other.example/"},
    ],
)
def test_a_post_from_another_site_changes_nothing(client, desk, headers):
    assert client.post("/dossiers", data={"case_number": "elders", **NAME}, headers=headers).status_code == 403
    assert desk.dossiers.find("elders") is None


def test_a_plain_form_of_the_page_itself_goes_back_to_where_it_was(client, origin):
    own = {"Origin": origin, "Sec-Fetch-Site": "same-origin"}
    for path, back in (("/dossiers/1/review?v=2", "/dossiers/1/review?v=2"), ("//other.example", "/")):
        headers = {**own, "Referer": own["Origin"] + path}
        assert (
            client.post("/preferences", data=NAME, headers=headers, follow_redirects=False).headers["location"] == back
        )


def test_another_site_may_link_to_the_page_but_not_load_from_it(client):
    for destination, status in (("document", 200), ("image", 403), ("iframe", 403), ("empty", 403)):
        headers = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": destination}
        assert client.get("/", headers=headers).status_code == status


@pytest.mark.parametrize("address", ["/", "/static/desk.js", "/nothing", "/dossiers/999999"])
def test_every_answer_carries_a_strict_policy(client, address):
    headers = client.get(address).headers
    policy = headers["content-security-policy"]
    assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
    assert headers["x-content-type-options"] == "nosniff"


def test_a_body_is_stopped_at_the_limit_while_it_streams():
    chunks = 0

    async def endless():
        nonlocal chunks
        chunks += 1
        return {"type": "http.request", "body": b"x" * 100, "more_body": True}

    async def read(receive):
        for _ in range(100):
            await receive()

    with pytest.raises(guards.TooLarge):
        guards.limited(Headers({"content-length": "1001"}), endless, 1000)
    with pytest.raises(guards.TooLarge):
        asyncio.run(read(guards.limited(Headers({"content-length": "5"}), endless, 1000)))
    assert chunks == 11


def test_an_upload_past_the_limit_gets_a_message(tab, monkeypatch):
    visitor = tab()
    monkeypatch.setattr(guards, "LARGEST_UPLOAD", 10_000)
    assert "te groot" in visitor.refused("upload", [("groot.pdf", b"%PDF-" + bytes(20_000))], 413)


def test_a_broken_form_gets_a_message(client):
    answer = client.post("/dossiers", content=b"rubbish", headers={"Content-Type": "multipart/form-data; boundary=x"})
    assert answer.status_code == 400 and "niet goed aangekomen" in answer.text
