"""What the server refuses, and that it goes on working afterwards."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from refts.views.page import pools
from refts.views.page.guards import MAX_REQUEST_BYTES
from refts.views.page.previews import MAX_PREVIEW_LENGTH

QUESTION = {"exercise": "revision:2", "variant": "x", "label": "2.a"}
FORMULA = {"formula": "x"}


@pytest.fixture
def page(server):
    return server.app.view_functions["index"].__self__


def test_it_listens_on_the_loopback_address_alone(server):
    assert server.socket.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("host", ["127.0.0.1:8642", "localhost:9000", "[::1]:8642"])
def test_its_own_page_is_answered(client, host):
    headers = {"Host": host, "Origin": f"http://{host}"}
    assert client.post("/api/preview_formula", json=FORMULA, headers=headers).status_code == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "127.0.0.1.other.example"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Host": "localhost:8642", "Origin": "http://localhost:8643"},
    ],
    ids=str,
)
def test_a_foreign_host_or_origin_is_refused(client, headers):
    assert client.get("/", headers=headers).status_code == 403
    assert client.get("/static/main.js", headers=headers).status_code == 403
    assert client.post("/api/preview_formula", json=FORMULA, headers=headers).status_code == 403


def test_what_a_plain_form_can_send_is_refused(client):
    sent = client.post("/api/preview_formula", data='{"formula": "x"}', content_type="text/plain")
    assert sent.status_code == 415


@pytest.mark.parametrize("body", ["", "{", "[]", '{"formula": 3}', "[" * 10_000])
def test_a_malformed_request_is_refused_in_words(client, body):
    sent = client.post("/api/preview_formula", data=body, content_type="application/json")
    assert (sent.status_code, "refused" in sent.json["error"]) == (400, True)


def test_a_request_and_a_preview_are_limited_in_size(client, ask):
    sent = client.post("/api/verify?lang=fr", json={"formula": "x" * MAX_REQUEST_BYTES})
    assert (sent.status_code, "trop long" in sent.json["error"]) == (413, True)
    assert "too long" in ask("preview_model", model="x" * (MAX_PREVIEW_LENGTH + 1))["error"]


def test_the_page_may_load_nothing_from_elsewhere(client):
    policy = client.get("/").headers["Content-Security-Policy"]
    sources = {source for rule in policy.split(";") for source in rule.split()[1:]}
    assert "default-src 'none'; script-src 'self';" in policy
    assert sources <= {"'none'", "'self'", "'unsafe-inline'"}


def test_typed_code_is_not_run(ask, tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    assert ask("check", **QUESTION, answers={"2.a": code})["status"] == "unreadable"
    assert "error" in ask("model", model=code)
    assert ask("verify", formula=code)["status"] == "unreadable"
    assert not list(tmp_path.iterdir())


def test_typed_markup_stays_text(ask):
    markup = '<img src="x">"'
    replies = [
        ask("preview", **QUESTION, answers={"2.a": markup}),
        ask("check", **QUESTION, answers={"2.a": markup}),
        ask("preview_model", model=f"simple smoothing, w = {markup}"),
        ask("model", model=markup),
        ask("derive", model="X_t = Z_t", ask=markup),
        ask("verify", formula=markup),
    ]
    for reply in replies:
        assert "<img" not in reply.get("html", reply.get("error"))
    assert "Revision &lt;script&gt;" in ask("exercise", exercise="revision:2")["html"]


def test_a_heavy_input_is_stopped_and_every_view_goes_on(page, ask, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(page.studying, "seconds", 0.5)
        stopped = ask("derive", model="ARMA(3,3)", assume="causal", ask="pacf(12)")
    assert stopped["error"].startswith("pacf(12): refts stopped after 0.5 s")
    assert ask("verify", formula="(a + b)^2 = a^2 + 2 a b + b^2")["status"] == "proved"
    assert ask("check", **QUESTION, answers={"2.a": "-20/41"})["status"] == "right"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_practice_answers_while_every_worker_of_the_other_views_is_held(page, ask, tmp_path):
    # Each worker waits to read a pipe, so it is held for exactly as long as the test wants.
    pipes = [tmp_path / str(number) for number in range(pools.WORKERS)]
    with ThreadPoolExecutor() as threads, ExitStack() as held:
        for pipe in pipes:
            os.mkfifo(pipe)
            threads.submit(page.studying.run, pipe.read_bytes)
            held.enter_context(pipe.open("wb"))
        assert "<math" in ask("preview", **QUESTION, answers={"2.a": "1/2"})["html"]
        assert ask("check", **QUESTION, answers={"2.a": "1/2"})["status"] == "wrong"


def test_a_full_queue_asks_the_student_to_wait(page, ask, monkeypatch):
    monkeypatch.setattr(page.studying, "_places", threading.Semaphore(0))
    assert "busy" in ask("verify", formula="1 = 1")["error"]
