"""The studio's server, asked as its page asks."""
import http.client
import json
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from .harness import PROGRAM, TOUR, Bench, Benchmark
from .processes import Failure, run
from .results import Row, Unit, at_most, seconds_a_frame

COARSE_SHRINKING = 3  # as in the page's feed.js
FRAMES, REQUESTS = 60, 1000


class Session:
    def __init__(self, address: str, pid: int, width: int, height: int) -> None:
        parts = urlsplit(address)
        self.connection = http.client.HTTPConnection(parts.netloc)
        self.prefix, self.pid, self.width, self.height = parts.path, pid, width, height
        self.text, self.changes = TOUR.read_text("utf-8"), 0

    def close(self) -> None:
        self.connection.close()

    def post(self, route: str, **fields: Any) -> bytes:
        self.connection.request("POST", self.prefix + route, json.dumps(fields).encode())
        reply = self.connection.getresponse()
        body = reply.read()
        if reply.status != 200:
            raise Failure(f"the studio answered {route} with {reply.status}: {body[:300]!r}")
        return body

    def picture(self, frame: int, grade: str, shrinking: int) -> None:
        self.post("picture", text=self.text, frame=frame, grade=grade, lane="bench",
                  serial=self.changes, width=self.width // shrinking,
                  height=self.height // shrinking)

    def pan(self, frame: int) -> None:
        """From one step of a drag to its first picture."""
        self.changes += 1
        edit = {"path": ["center"], "value": f"[{self.changes}e-6, 0]"}
        self.text = json.loads(self.post("edit", text=self.text, frame=frame, edits=[edit]))["text"]
        self.picture(frame, "coarse", COARSE_SHRINKING)

    def resident_bytes_after(self, requests: int) -> int:
        for frame in range(requests // 4):
            self.pan(frame % FRAMES)
            self.post("orbit", text=self.text, frame=frame, re="0.1", im=f"{frame}e-3")
            self.picture(frame % FRAMES, *(("draft", 2) if frame % 10 else ("sharp", 1)))
        pages = int(Path(f"/proc/{self.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE")


@contextmanager
def serving(width: int, height: int) -> Iterator[Session]:
    with subprocess.Popen([PROGRAM, "studio", TOUR, "-q"], stdout=subprocess.PIPE,
                          text=True) as process:
        try:
            assert process.stdout
            address = process.stdout.readline().strip()
            if not address:
                raise Failure("the studio did not start")
            with closing(Session(address, process.pid, width, height)) as session:
                yield session
        finally:
            process.terminate()


def studio(bench: Bench) -> Iterator[Row]:
    width, height = bench.shrunk(960), bench.shrunk(540)

    def frame_alone() -> float:
        first, whole = (run([PROGRAM, "render", TOUR, "-q", "--size", f"{width}x{height}",
                             "--format", "null", "--frames", f"0-{last}"]).seconds
                        for last in (0, 4 * FRAMES - 1))
        return seconds_a_frame(whole, first, 4 * FRAMES)

    with serving(width, height) as session:
        def change() -> float:
            start = time.perf_counter()
            for frame in range(0, 4 * FRAMES, 4):
                session.pan(frame)
            return (time.perf_counter() - start) / FRAMES

        change()
        frame_alone()
        changes, frames = bench.pairs(change, frame_alone)
        yield Row("studio/latency", "the studio, from a change to its first picture over HTTP "
                  "with no browser, against one frame of the tour", changes, frames, at_most(3))
        warm = session.resident_bytes_after(REQUESTS // 10)
        yield Row("studio/memory", f"the studio after {REQUESTS:,} more requests, against before",
                  [session.resident_bytes_after(REQUESTS)], [warm], at_most(1.05), Unit.BYTES)


BENCHMARKS: dict[str, Benchmark] = {"studio": studio}
