"""One server for all the tests of the page, on a free loopback port."""

import threading

import pytest

from refts.grading.sheet import read_sheet
from refts.views.page.server import ADDRESS, serving

SHEET = """
format = 1
title = "Revision <script>"

[[exercise]]
id = "1"
topic = { en = "Autoregressions", fr = "Autorégressions" }
model = 'X_t = <a> X_{t-1} + Z_t'
draw.a = [0.2, 0.3, 0.4, 0.6, 0.7]
questions = [{ id = "a", ask = "acf(2)" }]

[[exercise]]
id = "2"
topic = { en = "Moving averages", fr = "Moyennes mobiles" }
model = 'X_t = Z_t - 0.8 Z_{t-1}'
questions = [{ id = "a", ask = "acf(1)" }, { id = "b", text = "Comment." }]

[[exercise]]
id = "3"
topic = "Data"
series = "heights.csv"
questions = [{ id = "a", ask = "mean" }]

[[function]]
name = "sample_acf"
"""


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    (folder / "revision.toml").write_text(SHEET, encoding="utf-8")
    (folder / "heights.csv").write_text("height\n3\n1\n4\n1\n5\n9\n2\n7\n")
    with serving(read_sheet(folder / "revision.toml"), 0, "en") as running:
        thread = threading.Thread(target=running.serve_forever)
        thread.start()
        yield running
        running.shutdown()
        thread.join()


@pytest.fixture
def address(server):
    return f"http://{ADDRESS}:{server.port}/"


@pytest.fixture
def client(server):
    """Calls the application directly, with no socket."""
    return server.app.test_client()


@pytest.fixture
def ask(client):
    def post(route, lang="en", **fields):
        return client.post(f"/api/{route}?lang={lang}", json=fields).json

    return post
