"""Says what the figures were measured on."""
import os
import platform
import re
from pathlib import Path

from .harness import PROGRAM, Bench, render
from .processes import run


def cores() -> int:
    return len(os.sched_getaffinity(0))


def describe(bench: Bench) -> dict[str, str]:
    load = os.getloadavg()[0]
    dot = bench.scene(None, width=2, height=2, fps=1, duration=1)
    name = render(dot, "--format", "null").report["device"]
    devices = run([PROGRAM, "devices", "--json"]).report["devices"]
    device = next(device for device in devices if device["name"] == name)
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return {
        "program": run([PROGRAM, "--version"]).output.decode().splitlines()[0],
        "device": f"{name} ({device['kind']}; {device['driver']})",
        "processor": f"{model[1] if model else platform.machine()}, {cores()} cores",
        "load average at the start": f"{load:.1f}",
        "ffmpeg": run(["ffmpeg", "-version"]).output.decode().split()[2],
    }
