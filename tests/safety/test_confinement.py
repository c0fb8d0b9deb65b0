"""Whatever a scene says, the system calls show no socket, no command and no stray write."""
import os
import re
import socket
import subprocess

import pytest

from support.files import write_wave
from support.program import PROGRAM, ROOT, write_scene

TINY = {"width": 64, "height": 64, "fps": 2, "duration": 1, "iterations": 20, "quality": "draft"}
TRICKY = "$(touch planted) `touch planted` ; | ../planted %d %n %s \" ' \n #include <planted>"
READ_ONLY_CALLS = re.compile(r"(f?stat|newfstatat|statx|statfs|access|faccessat2?|readlink(at)?"
                             r"|getcwd|exit|exit_group|tgkill)\(")


def is_thread(line):
    return line.startswith("clone") and "CLONE_THREAD" in line


def only_reads(line):
    return line.startswith("open") and not re.search("O_WRONLY|O_RDWR|O_CREAT|O_TRUNC", line)


def paths_in(line):
    """strace -y shows the folder that a descriptor stands for."""
    for folder, name in re.findall(r'(?:<([^<>]*)>, )?"([^"]*)"', line):
        if not name.startswith("/proc/self/fd/"):
            yield os.path.normpath(os.path.join(folder, name))


def trespasses(command, folder, status):
    """The traced calls that do anything but read, start a thread, or write where they may."""
    allowed = (f"{folder}/out/", os.environ.get("XDG_CACHE_HOME", f"{folder}/cache") + "/")
    # The leak checker cannot work on a process that is being traced, and a log would be a write.
    env = {**os.environ, "XDG_CACHE_HOME": allowed[1], "ASAN_OPTIONS": "detect_leaks=0",
           "UBSAN_OPTIONS": ""}
    subprocess.run(["fc-match"], env=env, capture_output=True, check=True)  # refreshes its cache
    done = subprocess.run(["strace", "-f", "-qq", "-y", "-e", "trace=%network,%process,%file", "-e",
                           "signal=none", "-o", folder / "trace", *command],
                          capture_output=True, cwd=folder, env=env, timeout=300)
    assert done.returncode == status, done.stderr
    start, *lines = (line.split(maxsplit=1)[1]
                     for line in (folder / "trace").read_text().splitlines())
    assert start.startswith("execve(")
    return [line for line in lines if not (
        line.startswith(("<...", "???")) or READ_ONLY_CALLS.match(line) or is_thread(line)
        or only_reads(line) or (not line.startswith("exec") and '"' in line and all(
            f"{path}/".startswith(allowed) for path in paths_in(line))))]


@pytest.fixture
def address():
    """Of a server of this test's own, which nothing may call."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"127.0.0.1:{server.getsockname()[1]}"


@pytest.mark.parametrize("script, call", [
    ("import socket; socket.socket()", "socket("),
    ("import os; os.system('true')", "execve("),
    ("open('out/../planted', 'w')", "open"),
])
def test_the_trace_shows_trespasses(tmp_path, script, call):
    (tmp_path / "out").mkdir()
    found = trespasses(["/usr/bin/python3", "-B", "-S", "-c", script], tmp_path, 0)
    assert any(line.startswith(call) for line in found)


@pytest.mark.parametrize("name, keys", [
    ("a.mp4", {"audio": "tone.wav", "encoder": {"x264-params": "ref=1"}}),
    ("a.mkv", {"codec": "hevc", "audio": "tone.wav", "seed": TRICKY,
               "offset": "random(1) + sound(20, 200)", "captions": [{"text": TRICKY}]}),
    ("a.webm", {"codec": "av1", "audio": "tone.wav"}),
    ("%d.png", {"layers": [{"image": str(ROOT / "tests/render/looks/images/tile.png")}]}),
])
def test_a_scene_full_of_commands_renders_as_text(tmp_path, name, keys):
    write_wave(tmp_path / "tone.wav", bytes(range(200)), sample_bytes=1)
    scene = write_scene(tmp_path, {**TINY, **keys, "title": TRICKY, f"_{TRICKY}": TRICKY,
                                   "keyframes": [{"time": 0, "name": TRICKY}]})
    assert trespasses([PROGRAM, "render", scene, "-o", tmp_path / "out" / name], tmp_path, 0) == []
    assert os.listdir(tmp_path / "out")


def test_scenes_that_reach_out_are_refused(tmp_path, address):
    playlist = f"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nhttp://{address}/a.aac\n"
    session = "v=0\nc=IN IP4 {}\nm=audio {} RTP/AVP 0\n".format(*address.split(":"))
    (tmp_path / "list.m3u8").write_text(playlist)
    (tmp_path / "session.sdp").write_text(session)
    os.mkfifo(tmp_path / "pipe.wav")
    names = [f"http://{address}/a.png", "./list.m3u8", "./pipe.wav"]
    for keys in [
        {"audio": f"tcp://{address}"}, {"audio": "list.m3u8"}, {"audio": "session.sdp"},
        {"audio": "list.m3u8", "duration": "audio"}, {"audio": "pipe.wav", "glow": "sound(1, 2)"},
        {"audio": "pipe.wav"}, {"palette": f"http://{address}/a.map"}, {"formula": TRICKY},
        *({"layers": [{"image": name}]} for name in names),
        *({"captions": [{"text": "a", "font": name}]} for name in [*names, "$(touch planted)"]),
        {"encoder": {"stats": "planted"}}, {"encoder": {"x264-params": "dump-yuv=planted"}},
        {"encoder": {"x264-params": "ref=1\\:dump-yuv=planted"}},
        {"encoder": {"preset": "fast:dump-yuv=planted"}},
        {"codec": "hevc", "encoder": {"x265-params": "csv=planted:csv-log-level=2"}},
    ]:
        command = [PROGRAM, "render", write_scene(tmp_path, {**TINY, **keys}), "-o",
                   tmp_path / "out" / "a.mp4"]
        assert trespasses(command, tmp_path, 2) == [], keys


def test_find_takes_a_seed_and_a_title_as_text(tmp_path):
    command = [PROGRAM, "find", write_scene(tmp_path, {"title": TRICKY}), "--zoom", "1e4", "--seed",
               TRICKY, "--dive", "2", "-o", tmp_path / "out" / "film.json"]
    assert trespasses(command, tmp_path, 0) == []
    assert os.listdir(tmp_path / "out") == ["film.json"]
