"""A film is the same from shards as in one go, and wrong parts are named."""
import os

import pytest

from support.program import on_one_core, run, write_scene
from support.video import MOVING, ffmpeg, raw_frames


@pytest.fixture(scope="module")
def parts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    scene = write_scene(folder, MOVING)
    for index in 1, 2, 3:
        run("render", scene, "--shard", f"{index}/3", "-o", folder / f"{index}.mp4")
    run("render", scene, "--shard", "2/3", "--set", "zoom=2", "-o", folder / "foreign.mp4")
    run("render", scene, "--frames", "4-9", "-o", folder / "wide.mp4")
    data = (folder / "2.mp4").read_bytes()
    (folder / "cut.mp4").write_bytes(data[:-3])
    (folder / "stub.mp4").write_bytes(data[:200])
    (folder / "newer.mp4").write_bytes(data.replace(b"version=1 ", b"version=2 "))
    ffmpeg("-i", folder / "2.mp4", "-c", "copy", "-map_metadata", -1, folder / "bare.mp4")
    ffmpeg("-i", folder / "2.mp4", "-c", "copy", "-frames:v", 3, "-movflags", "use_metadata_tags",
           folder / "trimmed.mp4")
    return folder


@pytest.mark.parametrize("names, said", [
    ("1 3", "missing: there is a gap at frames 5-9"),
    ("2 3", "gap at frames 0-4"),
    ("1 2", "gap at frames 10-19"),
    ("1 2 2 3", "2.mp4 and 2.mp4 overlap"),
    ("1 wide 3", "frames 4-4 are repeated"),
    ("foreign 1 3", "foreign.mp4 is part of a different film"),
    ("1 cut 3", "cut.mp4: it is truncated"),
    ("1 stub 3", "stub.mp4: it is truncated"),
    ("1 trimmed 3", "trimmed.mp4: it is truncated"),
    ("1 newer 3", "needs a newer escapement"),
    ("1 bare 3", "bare.mp4: escapement did not write it"),
    ("1 absent 3", "absent.mp4: No such file"),
])
def test_wrong_parts_are_named_and_nothing_is_written(parts, tmp_path, names, said):
    (tmp_path / "a.mp4").write_text("older")
    done = run("join", *(f"{name}.mp4" for name in names.split()), "-o", tmp_path / "a.mp4",
               cwd=parts, status=2)
    assert said in done.stderr
    assert os.listdir(tmp_path) == ["a.mp4"] and (tmp_path / "a.mp4").read_text() == "older"


def test_parts_play_alone_and_join_into_another_container(parts, tmp_path):
    run("join", "3.mp4", "1.mp4", "2.mp4", "-o", tmp_path / "a.mkv", cwd=parts)
    assert raw_frames(tmp_path / "a.mkv") == b"".join(
        raw_frames(parts / f"{index}.mp4") for index in (1, 2, 3))
    assert "cannot hold" in run("join", "1.mp4", "2.mp4", "3.mp4", "-o", tmp_path / "a.webm",
                                cwd=parts, status=2).stderr


@pytest.mark.parametrize("extension, codec", [("mp4", "h264"), ("mkv", "hevc"), ("mov", "prores")])
def test_reproducible_bytes_from_shards_on_one_core(tmp_path, extension, codec):
    # Tall enough for the encoders to use threads; the last segment is too short to reorder.
    scene = write_scene(tmp_path, {**MOVING, "height": 256, "duration": 1.2, "codec": codec})
    whole, joined, *shards = (tmp_path / f"{name}.{extension}" for name in ("a", "b", 1, 2))
    run("render", scene, "--reproducible", "-o", whole)
    for index, shard in enumerate(shards, 1):
        run("render", scene, "--reproducible", "-o", shard, "--shard", f"{index}/2",
            preexec_fn=on_one_core)
    run("join", *shards, "-o", joined)
    assert joined.read_bytes() == whole.read_bytes()
