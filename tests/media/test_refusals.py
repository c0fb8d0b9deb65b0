"""What cannot be made is refused before a device is opened, and costs no older output."""
import socket

import pytest

from support.files import write_wave
from support.program import NO_DRIVER, run, write_scene
from support.video import MOVING


def refusal(folder, name, keys, *flags, status=2):
    scene = write_scene(folder, {**MOVING, **keys})
    (folder / name).write_text("older")
    before = sorted(folder.iterdir())
    message = run("render", scene, "-o", name, *flags, status=status, env=NO_DRIVER,
                  cwd=folder).stderr
    assert message.count("error:") == 1
    assert (folder / name).read_text() == "older" and sorted(folder.iterdir()) == before
    return message


@pytest.mark.parametrize("name, keys, flags, said", [
    ("a.webm", {"codec": "h264"}, [], ".webm cannot hold the `codec` h264"),
    ("a.mp4", {"codec": "prores"}, [], "write .mov or .mkv"),
    ("a.mp4", {"codec": "hecv"}, [], "did you mean hevc"),
    ("a.mp4", {"codec": "aac"}, [], "no video encoder"),
    ("a.mkv", {"codec": "vc2"}, [], "numbers its frames"),
    ("a.mp4", {"bit_depth": 16}, [], "no `bit_depth` of 16"),
    ("a.mov", {"codec": "prores", "quality": "lossless"}, [], "`quality` lossless"),
    ("a.mp4", {"width": 20000}, [], "limit of 16384"),
    ("a.gif", {"fps": 120}, [], "limit of 100"),
    ("a.mp5", {}, [], "did you mean mp4"),
    ("a.png", {}, [], "%05d"),
    ("a.gif", {}, ["--shard", "1/2"], "one pass"),
    ("a.mp4", {}, ["--shard", "1/5"], "`segment`"),
    ("a.mp4", {}, ["--frames", "5-20"], "0-19"),
    ("a.mp4", {"encoder": {"prest": "fast"}}, [], "did you mean preset"),
    ("a.mp4", {"encoder": {"preset": "hasty"}}, [], "it has ultrafast"),
    ("a.mp4", {"encoder": {"crf": "high"}}, [], "crf"),
    ("a.mp4", {"encoder": {"x264-params": "bframes=many"}}, [], "bframes"),
    ("a.mp4", {"codec": "av1", "height": 64, "encoder": {"svtav1-params": "tune=x"}}, [], "tune"),
    ("a.mp4", {"encoder": {"colorspace": "bt470bg"}}, [], "tagged as it is made"),
    ("a.mp4", {"encoder": {"video_size": "4096x4096"}}, [], "no option"),
])
def test_impossible_outputs(tmp_path, name, keys, flags, said):
    assert said in refusal(tmp_path, name, keys, *flags)


@pytest.mark.parametrize("codec, options", [
    ("h264", {"stats": "x"}),
    ("h264", {"passlogfile": "x"}),
    ("h264", {"flags": "+pass1"}),
    ("h264", {"x264-params": "ref=1:dump_yuv=x"}),
    ("h264", {"X264_PARAMS": "'dump-yuv'=x"}),
    ("h264", {"x264-params": "pass=1"}),
    ("h264", {"x264-params": "cqm=x"}),
    ("h264", {"x264opts": "no-cabac:dump-yuv"}),
    ("hevc", {"x265-params": "csv=1"}),
    ("hevc", {"x265-params": "--recon=x"}),
    ("av1", {"svtav1-params": "fgs-table=x"}),
    ("libaom-av1", {"aom-params": "film-grain-table=x"}),
])
def test_options_that_name_files(tmp_path, codec, options):
    keys = {"codec": codec, "encoder": options, "height": 64}
    assert "a file" in refusal(tmp_path, "a.mp4", keys)


@pytest.mark.parametrize("codec", ["h264", "av1"])
def test_no_driver(tmp_path, codec):
    assert "Vulkan" in refusal(tmp_path, "a.mp4", {"codec": codec, "height": 64}, status=3)


def test_outputs_that_cannot_or_must_not_be_written(tmp_path):
    scene = write_scene(tmp_path, MOVING)
    (tmp_path / "folder.mp4").mkdir()
    for name in "scene.json/a.mp4", "scene.json/%d.png", "folder.mp4":
        assert name.split("/")[0] in run("render", scene, "-o", tmp_path / name, status=1,
                                         env=NO_DRIVER).stderr
    text = scene.read_text()
    run("render", scene, "-o", scene, "--format", "mp4", status=2)
    assert scene.read_text() == text


def test_sound_comes_only_from_a_file_that_holds_it(tmp_path):
    write_wave(tmp_path / "real.wav", bytes(16000))
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a.aac"
        files = {
            "list.m3u8": f"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{address}\n",
            "list.wav": "ffconcat version 1.0\nfile real.wav\n",
            "words.mp3": "no sound here\n" * 100,
            "empty.wav": "",
        }
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        for name in [*files, "missing.wav", address, "concat:real.wav", "."]:
            assert "audio" in refusal(tmp_path, "a.mp4", {"audio": name})
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
