import re
import socket
import subprocess
import sys
from http.client import HTTPConnection

import pytest


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no polite signal to stop")
def test_it_prints_its_address_serves_the_bundled_topics_and_stops_cleanly():
    command = [sys.executable, "-m", "refts", "serve", "--port", "0", "--lang", "fr"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, encoding="utf-8", **pipes) as process:
        try:
            port = re.match(r"Ouvrez http://127\.0\.0\.1:(\d+)/", process.stdout.readline())[1]
            connection = HTTPConnection("127.0.0.1", int(port))
            connection.request("GET", "/")
            assert 'data-exercise="box-jenkins:1"' in connection.getresponse().read().decode()
        finally:
            process.terminate()
        # The workers hold these pipes too, so they end only when every worker has.
        assert process.communicate(timeout=60) == ("", "")
    assert process.returncode == 0


def test_a_port_in_use_is_unusable_input(refts_command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = refts_command("serve", "box-jenkins", "--port", taken.getsockname()[1])
    assert (run.status, "is taken" in run.err) == (2, True)


def test_a_sheet_of_functions_is_refused_since_the_page_runs_no_code(refts_command):
    run = refts_command("serve", "programming", "--port", 0)
    assert (run.status, "runs no code" in run.err) == (2, True)
