"""Memory grows no faster than the job, and a job that cannot fit is refused before it starts."""
import os
import re
import resource
import subprocess

import pytest

from support.program import PROGRAM, on_one_core, run, write_scene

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


def capped(folder, command, scene, name, mebibytes, *flags, status, limit=resource.RLIMIT_DATA):
    """Runs on one core, since libraries start threads, and so take memory, by the core."""
    def cap():
        resource.setrlimit(limit, (mebibytes << 20, mebibytes << 20))
        on_one_core()

    done = run(command, write_scene(folder, scene), "-o", folder / name, *flags, status=status,
               env={"LP_NUM_THREADS": "1"}, preexec_fn=cap)
    assert status != 2 or os.listdir(folder) == ["scene.json"]
    return done.stderr


@pytest.mark.parametrize("command, name", [
    ("render", "a.mp4"), ("render", "a.gif"), ("render", "a.y4m"), ("render", "%d.jpg"),
    ("preview", "a.jpg"), ("preview", "a.webp"),
])
def test_what_cannot_fit_in_a_gigabyte_is_refused(tmp_path, command, name):
    said = capped(tmp_path, command, {"width": 16000, "height": 16000}, name, 1024, status=2,
                  limit=resource.RLIMIT_AS)
    assert "16000x16000" in said and "of memory" in said


def needed(said):
    return int(re.search(r"needs at least (\d+) MiB of memory", said)[1])


@pytest.mark.parametrize("codec", ["h264", "hevc", "libsvtav1", "libaom-av1", "vp9", "ffv1"])
def test_an_encoder_that_cannot_fit_is_refused_with_advice(tmp_path, codec):
    said = capped(tmp_path, "render", {"width": 7680, "height": 4320, "codec": codec}, "a.mkv",
                  1024, status=2, limit=resource.RLIMIT_AS)
    assert needed(said) > 1024 and "7680x4320" in said and "lower the size" in said


# A flat picture costs an encoder the least time, and the least memory.
FLAT = {"width": 1280, "height": 720, "duration": 2, "center": 9, "palette": "red"}


@pytest.mark.slow
def test_what_takes_less_is_let_through(tmp_path):
    scene = {**FLAT, "width": 2560, "height": 1440, "duration": 1.5, "quality": "best"}
    assert "`rc-lookahead`" in capped(tmp_path, "render", scene, "a.mp4", 480, status=2)
    for change in ['encoder={"rc-lookahead": 2}', 'encoder={"tune": "zerolatency"}',
                   "quality=draft", "duration=0.1"]:
        capped(tmp_path, "render", scene, "a.mp4", 480, "--set", change, status=0)


def test_an_encoder_that_runs_out_all_the_same_says_so(tmp_path):
    scene = {**FLAT, "width": 2560, "height": 1440, "encoder": {"x264-params": "rc-lookahead=60"}}
    assert "memory has run out" in capped(tmp_path, "render", scene, "a.mp4", 480, status=1)


@pytest.mark.slow
def test_an_exponential_map_that_cannot_fit_is_refused_and_not_left_out(tmp_path):
    scene = {**FLAT, "width": 3840, "height": 2160, "antialias": 2,
             "keyframes": [{"time": 2, "zoom": 1.3}]}
    flags = "--frames", "0-0", "--format", "null"
    said = capped(tmp_path, "render", scene, "a", 400, *flags, status=2)
    assert "reuse=false" in said
    capped(tmp_path, "render", scene, "a", 400, *flags, "--set", "reuse=false", status=0)
    capped(tmp_path, "render", scene, "a", needed(said) + 250, *flags, status=0)


def test_a_reference_orbit_that_outgrows_the_memory_says_what_to_lower(tmp_path):
    # Just past the cusp, an orbit takes pi / sqrt(1e-14) steps to escape.
    scene = {"width": 2, "height": 2, "center": "0.25 + 1e-14", "zoom": 1e40, "iterations": 10 ** 8}
    said = capped(tmp_path, "preview", scene, "a.png", 200, status=1)
    assert "reference orbit" in said and "lower `iterations`" in said
