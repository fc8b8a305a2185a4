"""Runs vizzu.html in headless Chromium, from a server on the loopback."""

import json
import os
import shutil
import signal
import statistics
import subprocess
import tempfile
from functools import cache, partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from queue import Queue
from threading import Thread

HERE = Path(__file__).parent
PACKAGE = HERE.parent / ".venv" / "npm" / "node_modules" / "vizzu" / "dist"
FLAGS = "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update"
SIZES = {"1k": 1000, "10k": 10_000, "100k": 100_000}


@cache
def scatter_to_scatter(rows: int) -> float:
    """The median frame in milliseconds. It takes minutes, so each size is run once."""
    answers: Queue[bytes] = Queue()

    class Handler(SimpleHTTPRequestHandler):
        def do_POST(self) -> None:
            answers.put(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(204)
            self.end_headers()

        def log_message(self, format: str, *args: object) -> None:
            pass

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        shutil.copytree(PACKAGE, Path(folder, "vizzu"))
        shutil.copy(HERE / "vizzu.html", folder)
        server = HTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder))
        Thread(target=server.serve_forever, daemon=True).start()
        page = f"http://127.0.0.1:{server.server_port}/vizzu.html?rows={rows}&frames={max(1, min(21, 50_000 // rows))}"
        command = ["chromium", *FLAGS.split(), "--remote-debugging-port=0", f"--user-data-dir={folder}/profile", page]
        command += ["--no-sandbox"] if os.geteuid() == 0 else []
        browser = subprocess.Popen(command, stderr=subprocess.DEVNULL, start_new_session=True)
        try:
            answer = json.loads(answers.get(timeout=30 + rows / 300))
        finally:
            os.killpg(browser.pid, signal.SIGKILL)
            browser.wait()
            server.shutdown()
    if not answer["hasMoved"]:
        raise RuntimeError("Vizzu drew the same frame twice, so its times mean nothing")
    return float(statistics.median(answer["times"]))
