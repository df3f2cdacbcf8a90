"""The local page's response times, over HTTP, on every formula question of the bundled sheets.

Each exercise is opened as the page opens it. Each question then gets its right answer and a wrong
one, which also sets off the search for a known mistake. Every text is sent once, so that no cache
of answers helps. An empty request of the same run shows what HTTP alone costs.
"""

import json
import statistics
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from http.client import HTTPConnection
from typing import Any

from refts.grading.keys import key_of
from refts.grading.practice import Entry, entries
from refts.views.page.server import ADDRESS, serving

TARGETS_MS = {"preview": 50, "verdict": 200}
VARIANT = "benchmark"


class Client:
    def __init__(self, port: int) -> None:
        self.port = port
        self.times: dict[str, list[float]] = defaultdict(list)

    def post(self, kind: str, route: str, **fields: object) -> Any:
        start = time.perf_counter()
        with closing(HTTPConnection(ADDRESS, self.port)) as connection:
            headers = {"Content-Type": "application/json"}
            connection.request("POST", f"/api/{route}", json.dumps(fields), headers)
            reply = json.load(connection.getresponse())
        self.times[kind].append(1000 * (time.perf_counter() - start))
        return reply


def answers(entry: Entry) -> Iterator[tuple[str, str, bool]]:
    """Yield a label, a text, and whether the text is the right answer."""
    for task in entry.pose(VARIANT).tasks:
        if task.has_key:
            yield task.label, str(key_of(task).forms[0]), True
            yield task.label, "17/3 + sqrt(2)", False


def practise(client: Client, entry: Entry) -> None:
    posed = {"exercise": entry.name, "variant": VARIANT}
    client.post("exercise", "exercise", **posed)
    for label, text, is_right in answers(entry):
        question = {**posed, "label": label, "answers": {label: text}}
        client.post("empty request", "nothing")
        assert "html" in client.post("preview", "preview", **question), question
        kind = "verdict, right" if is_right else "verdict, wrong"
        assert (client.post(kind, "check", **question)["status"] == "right") == is_right, question


def main() -> None:
    first, *others = [entry for entry in entries() if not entry.is_program and not entry.is_lab]
    with serving(None, 0, "en") as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        practise(Client(server.port), first)
        client = Client(server.port)
        for entry in others:
            practise(client, entry)
        server.shutdown()

    times = client.times
    times["verdict"] = times["verdict, right"] + times["verdict, wrong"]
    print(f"{'ms':16}{'requests':>9}{'median':>9}{'90%':>9}{'slowest':>9}")
    for kind, taken in sorted(times.items()):
        median, high = statistics.median(taken), statistics.quantiles(taken, n=10)[-1]
        line = f"{kind:16}{len(taken):9}{median:9.1f}{high:9.1f}{max(taken):9.1f}"
        if target := TARGETS_MS.get(kind):
            line += f"   target {target}: {'met' if median < target else 'MISSED'}"
        print(line)


if __name__ == "__main__":
    main()
