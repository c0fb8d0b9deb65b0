"""Runs a program, and measures its time and memory from outside."""
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

Command = Sequence[str | Path]


class Failure(Exception):
    """A side did not do its job, so its time would mean nothing."""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: bytes

    @property
    def report(self) -> Any:
        return json.loads(self.output)

    @property
    def stages(self) -> dict[str, float]:
        """Each stage's share of a `render --json`."""
        report = self.report
        return {name: seconds / report["seconds"] for name, seconds in report["stages"].items()}


def run(command: Command, source: IO[bytes] | int = subprocess.DEVNULL,
        environment: dict[str, str] | None = None) -> Run:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        with subprocess.Popen(command, stdin=source, stdout=output, stderr=errors,
                              env={**os.environ, **(environment or {})}) as process:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            complaint = errors.read().decode(errors="replace").strip()[-600:]
            raise Failure(f"{Path(command[0]).name} ended with {process.returncode}: {complaint}")
        return Run(seconds, usage.ru_maxrss * 1024, output.read())


def seconds_piped(producer: Command, consumer: Command) -> float:
    start = time.perf_counter()
    # The default pipe holds 64 kB, and would make the two wait for each other needlessly.
    with subprocess.Popen(producer, stdout=subprocess.PIPE, pipesize=1 << 20) as process:
        assert process.stdout
        run(consumer, process.stdout)
    if process.returncode:
        raise Failure(f"{Path(producer[0]).name} ended with {process.returncode}")
    return time.perf_counter() - start
