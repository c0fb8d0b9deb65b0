"""Names, ranges, reports, and work that need not be done again."""
import json
import os

import pytest

from support.program import run, write_scene
from support.video import MOVING, probe, raw_frames

FRAME_BYTES = 64 * 36 * 3 // 2


def report(*arguments, **options):
    return json.loads(run("render", *arguments, "--json", **options).stdout)


def test_default_names_and_ranges_of_frames(tmp_path):
    scene = write_scene(tmp_path, {**MOVING, "quality": "lossless"}, "my film.json")
    whole = report(scene, cwd=tmp_path)
    assert (whole["output"], whole["frames"], whole["rendered"]) == ("my film.mp4", 20, 20)
    assert whole["device"] and {"encode", "mux", "waiting"} <= set(whole["stages"])
    assert report(scene, "--frames", "3-11", cwd=tmp_path)["frames"] == 9
    assert report(scene, "--shard", "3/3", cwd=tmp_path)["frames"] == 10
    assert report(scene, "--format", "null", cwd=tmp_path)["rendered"] == 20
    assert sorted(os.listdir(tmp_path)) == ["my film.3-11.mp4", "my film.3-of-3.mp4",
                                            "my film.json", "my film.mp4"]
    frames = raw_frames(tmp_path / "my film.mp4")
    assert raw_frames(tmp_path / "my film.3-11.mp4") == frames[3 * FRAME_BYTES:12 * FRAME_BYTES]
    assert raw_frames(tmp_path / "my film.3-of-3.mp4") == frames[10 * FRAME_BYTES:]


def test_the_scenes_name_is_no_pattern(tmp_path):
    scene = write_scene(tmp_path, {**MOVING, "duration": 0.2}, "my%20dive.json")
    for name in "png", "webp":
        run("render", scene, "--format", name, cwd=tmp_path)
    assert sorted(os.listdir(tmp_path)) == ["my%20dive", "my%20dive.json", "my%20dive.webp"]
    assert sorted(os.listdir(tmp_path / "my%20dive")) == ["00000.png", "00001.png"]


@pytest.mark.parametrize("pattern, made", [
    ("50%done/%03d.png", ["50%done/000.png", "50%done/001.png"]),
    ("50%%done/%d.png", ["50%done/0.png", "50%done/1.png"]),
    ("take%d/%d.png", ["take%d/0.png", "take%d/1.png"]),
    ("50%done/loop.webp", ["50%done/loop.webp"]),
    ("%02d/frame.png", ["00/frame.png", "01/frame.png"])])
def test_a_percent_sign_in_a_folders_name_is_text(tmp_path, pattern, made):
    run("render", write_scene(tmp_path, {**MOVING, "duration": 0.2}), "-o", pattern, cwd=tmp_path)
    assert sorted(str(file.relative_to(tmp_path)) for file in tmp_path.glob("*/*")) == made


def test_an_output_is_always_a_file_name(tmp_path):
    run("render", write_scene(tmp_path, MOVING), "-o", "pipe:1/new/50%d $x.mp4", cwd=tmp_path)
    assert len(raw_frames(tmp_path / "pipe:1/new/50%d $x.mp4")) == 20 * FRAME_BYTES


@pytest.mark.parametrize("name", ["a.mp4", "a.mkv"])
def test_if_changed(tmp_path, name):
    (tmp_path / "p.map").write_text("0 0 0\n255 255 255\n")
    keys = {**MOVING, "palette": "p.map", "duration": 0.2}
    film = tmp_path / name
    command = [write_scene(tmp_path, keys), "-o", film, "--if-changed"]
    assert report(*command)["rendered"] == 2
    made = film.stat()
    write_scene(tmp_path, "// only a comment\n" + json.dumps(keys, indent=4))
    again = report(*command)
    assert (again["rendered"], again["frames"], again["device"]) == (0, 2, None)
    assert (film.stat().st_ino, film.stat().st_mtime_ns) == (made.st_ino, made.st_mtime_ns)

    os.truncate(film, made.st_size - 1)
    assert report(*command)["rendered"] == 2
    (tmp_path / "p.map").write_text("0 0 0\n255 0 0\n")
    assert report(*command)["rendered"] == 2


def test_stills_resume_and_shard_file_by_file(tmp_path):
    command = [write_scene(tmp_path, {**MOVING, "duration": 0.5}), "-o", tmp_path / "f/%03d%%.png"]
    assert report(*command, "--shard", "2/2")["rendered"] == 3
    assert sorted(os.listdir(tmp_path / "f")) == ["002%.png", "003%.png", "004%.png"]
    os.replace(tmp_path / "f/003%.png", tmp_path / "f/000%.png")
    os.truncate(tmp_path / "f/004%.png", (tmp_path / "f/004%.png").stat().st_size - 1)
    assert report(*command)["rendered"] == 4
    assert len({path.read_bytes() for path in (tmp_path / "f").iterdir()}) == 5
    assert report(*command, "--set", "zoom=2")["rendered"] == 5
    assert report(*command, "--set", "zoom=2", "--fresh")["rendered"] == 5


@pytest.mark.parametrize("extension", ["png", "jpg", "webp", "exr"])
def test_a_still_that_was_cut_short_is_made_again(tmp_path, extension):
    scene = write_scene(tmp_path, {**MOVING, "duration": 0.5, "title": "long " * 400})
    command = [scene, "-o", tmp_path / f"%d.{extension}"]
    run("render", *command)
    stills = [tmp_path / f"{frame}.{extension}" for frame in range(5)]
    whole = [still.read_bytes() for still in stills]
    for still, size in zip(stills, [0, 150, len(whole[2]) // 2, len(whole[3]) - 1]):
        os.truncate(still, size)
    assert report(*command)["rendered"] == 4
    assert [still.read_bytes() for still in stills] == whole


@pytest.mark.parametrize("keys, size, expected", [
    ({"width": 64, "height": 36}, "50%", (32, 18)),
    ({"width": 64, "height": 36}, "33.3%", (22, 12)),
    ({}, "48p", (86, 48)),
    ({"width": 1080, "height": 1920}, "36p", (36, 64))])
def test_a_size_may_be_a_share_or_the_shorter_side(tmp_path, keys, size, expected):
    made = report(write_scene(tmp_path, {**keys, "duration": 0.04}), "--size", size, "-o",
                  tmp_path / "a.mp4")
    assert (made["width"], made["height"]) == expected
    stored = json.loads(probe(tmp_path / "a.mp4")["tags"]["escapement_scene"])
    assert (stored["width"], stored["height"]) == expected


@pytest.mark.parametrize("keys", [
    {"center": ["t*2e-30", 1]},
    {"c": ["t*2e-30", 1], "center": [-1, 1]},
], ids=["a pan", "a changing formula"])
def test_a_reference_that_was_begun_a_frame_early_gives_the_same_frame(tmp_path, keys):
    """A frame that is rendered alone computes its own."""
    scene = write_scene(tmp_path, {"width": 64, "height": 36, "fps": 4, "duration": 1,
                                   "zoom": "1e30", "iterations": 3000, **keys})

    def frames(*flags):
        film = run("render", scene, "--format", "y4m", "-o", "-", *flags, text=False).stdout
        return film.split(b"FRAME\n")[1:]

    together = frames()
    assert len(set(together)) == 4
    assert together == [frames("--frames", f"{i}-{i}")[0] for i in range(4)]
