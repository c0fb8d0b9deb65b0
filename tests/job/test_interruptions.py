"""Signals, crashes, full disks and closed pipes cost only the segment that was under way."""
import contextlib
import json
import os
import random
import resource
import signal
import subprocess
import time

import pytest

from support.program import PROGRAM, run, write_scene
from support.video import MOVING

SEGMENT_FRAMES = 5
LONG = {**MOVING, "duration": 40}
# From its tenth frame on, every pixel takes two billion steps, none like an earlier one.
ENDLESS = {**LONG, "keyframes": [{"time": 1, "ease": "hold", "iterations": 2000000000,
                                  "formula": "0.5*z + sin(n) + pixel"}]}


@contextlib.contextmanager
def started(*arguments, **options):
    with subprocess.Popen([PROGRAM, "render", *map(str, arguments)], stderr=subprocess.PIPE,
                          **options) as process:
        try:
            yield process
        finally:
            process.kill()


def segments(film):
    with contextlib.suppress(FileNotFoundError):
        return [name for name in os.listdir(film.parent / f".{film.name}.work") if "-" in name
                and not name.startswith(".")]
    return []


def wait_for_segments(process, film, count):
    deadline = time.monotonic() + 120
    while len(segments(film)) < count and process.poll() is None:
        assert time.monotonic() < deadline
        time.sleep(0.001)


def rendered(*arguments):
    return json.loads(run("render", *arguments, "--json").stdout)["rendered"]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    run("render", write_scene(folder, LONG), "--reproducible", "-o", folder / "a.mp4")
    return (folder / "a.mp4").read_bytes()


@pytest.mark.slow
def test_twenty_kills_leave_the_same_bytes(tmp_path, whole):
    film, chance = tmp_path / "a.mp4", random.Random(5)
    film.write_text("older")
    command = [write_scene(tmp_path, LONG), "--reproducible", "-o", film]
    # The last kill falls while the segments are being joined, or just after.
    for count in [*sorted(chance.sample(range(60), 19)), 80]:
        before = set(segments(film))
        with started(*command) as process:
            wait_for_segments(process, film, count)
            time.sleep(chance.uniform(0, 0.004))
        if film.read_bytes() != b"older":
            assert film.read_bytes() == whole
            break
        assert set(segments(film)) >= before
    kept = len(segments(film))
    assert rendered(*command) == 400 - SEGMENT_FRAMES * kept
    assert film.read_bytes() == whole
    assert sorted(os.listdir(tmp_path)) == ["a.mp4", "scene.json"]


def block_signals():
    """As a careless parent leaves them."""
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM, signal.SIGALRM])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_endless_work_and_a_second_run_is_kept_out(tmp_path, number):
    film = tmp_path / "a.mp4"
    command = [write_scene(tmp_path, ENDLESS), "-o", film]
    with started(*command, preexec_fn=block_signals) as process:
        wait_for_segments(process, film, 1)
        assert "another run" in run("render", *command, status=1).stderr
        process.send_signal(number)
        assert process.wait(timeout=2) == 128 + number
    assert segments(film) and not film.exists()


def limit_files_to(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def test_a_full_disk_keeps_the_segments_and_only_whole_ones_are_reused(tmp_path, whole):
    film = tmp_path / "a.mp4"
    film.write_text("older")
    command = [write_scene(tmp_path, LONG), "--reproducible", "-o", film]
    done = run("render", *command, status=1, preexec_fn=limit_files_to(len(whole) - 1))
    assert f"cannot write {film}" in done.stderr and film.read_text() == "older"
    assert len(segments(film)) == 80
    os.truncate(tmp_path / ".a.mp4.work" / segments(film)[0], 900)
    assert rendered(*command) == SEGMENT_FRAMES
    assert film.read_bytes() == whole


@pytest.mark.parametrize("flags", [["--fresh"], ["--set", "zoom=2"]])
def test_old_work_is_not_used_for_a_fresh_or_changed_film(tmp_path, flags):
    film = tmp_path / "a.mp4"
    command = [write_scene(tmp_path, {**ENDLESS, "duration": 1.5}), "-o", film]
    with started(*command) as process:
        wait_for_segments(process, film, 1)
    assert rendered(*command, "--frames", "0-4", *flags) == 5
    assert sorted(os.listdir(tmp_path)) == ["a.mp4", "scene.json"]


def test_a_full_device_and_a_closed_pipe(tmp_path):
    scene = write_scene(tmp_path, LONG)
    assert "No space left" in run("render", scene, "-o", "/dev/full", "--format", "y4m",
                                  status=1).stderr
    with started(scene, "-o", "-", stdout=subprocess.PIPE) as process:
        assert process.stdout.read(9) == b"YUV4MPEG2"
        process.stdout.close()
        assert process.wait(timeout=60) == 1
        assert b"Broken pipe" in process.stderr.read()
