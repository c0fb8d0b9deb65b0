"""Memory grows no faster than the job, and a job that cannot fit is refused before it starts."""
import os
import resource
import subprocess

import pytest

from support.program import PROGRAM, run, write_scene

pytestmark = pytest.mark.skipif(b"san_init" in PROGRAM.read_bytes(),
                                reason="a sanitizer's own memory would be measured")
FILM = {"width": 480, "height": 270, "fps": 30, "duration": 1, "segment": 0.5, "quality": "draft",
        "iterations": 10, "rotation": "t"}


def peak(folder, command, scene, *flags):
    """The most KiB that were resident. A child of Python would start from Python's own peak."""
    subprocess.run(["time", "--format=%M", "--output=peak", PROGRAM, command,
                    write_scene(folder, scene), "-q", *flags], cwd=folder, check=True)
    return int((folder / "peak").read_text())


def test_ten_times_the_frames_need_no_more(tmp_path):
    peak(tmp_path, "render", FILM, "--frames", "0-0")  # compiling kernels takes memory of its own
    short, long = (peak(tmp_path, "render", {**FILM, "duration": n}) for n in (1, 10))
    assert long < 1.1 * short


def test_ten_times_the_keyframes_need_at_most_ten_times_as_much(tmp_path):
    few, many = (peak(tmp_path, "check", {
        "keyframes": [{"time": n, "zoom": n + 1, "center": [n, 0]} for n in range(count)]})
        for count in (10000, 100000))
    assert many < 10 * few


@pytest.mark.parametrize("command, name", [
    ("render", "a.mp4"), ("render", "a.gif"), ("render", "a.y4m"), ("render", "%d.jpg"),
    ("preview", "a.jpg"), ("preview", "a.webp"),
])
def test_what_cannot_fit_in_a_gigabyte_is_refused(tmp_path, command, name):
    scene = write_scene(tmp_path, {"width": 16000, "height": 16000})
    done = run(command, scene, "-o", tmp_path / name, status=2, env={"LP_NUM_THREADS": "2"},
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30)))
    assert "16000x16000" in done.stderr and "of memory" in done.stderr
    assert os.listdir(tmp_path) == ["scene.json"]
