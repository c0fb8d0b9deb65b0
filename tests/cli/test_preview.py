"""preview into files."""
import io
import json
import os
import resource
import signal
import subprocess
import time

import numpy as np
import pytest
from PIL import Image

from support.program import NO_DRIVER, PROGRAM, on_one_core, run, write_scene

SMALL = {"width": 64, "height": 36}
RED, GREEN, BLUE = (200, 30, 60), (0, 136, 0), (20, 40, 250)


def flat(rgb):
    return {"palette": "#%02x%02x%02x" % rgb, "inside": "#%02x%02x%02x" % rgb}


CUTS = {**SMALL, "fps": 10, "duration": 3, "ease": "hold", "keyframes": [
    {"time": 2, "name": "Deep Blue", **flat(BLUE)},
    {"time": 0, **flat(RED)},
    {"time": 1, **flat(GREEN)}]}


def pixels(file):
    return np.asarray(Image.open(file).convert("RGB")).astype(int)


def decode(path, pixel_format, dtype):
    return np.frombuffer(subprocess.check_output(
        ["ffmpeg", "-v", "error", "-i", path, "-f", "rawvideo", "-pix_fmt", pixel_format, "-"]),
        dtype)


@pytest.mark.parametrize("instant, colour", [
    ([], RED), (["--keyframe", 2], GREEN), (["--keyframe", "deep-blue"], BLUE),
    (["--time", "0:01.5"], GREEN), (["--frame", 9], RED), (["--frame", 20], BLUE)])
def test_the_instant_is_the_one_asked_for(tmp_path, instant, colour):
    done = run("preview", "-", "-o", "-", *instant, input=json.dumps(CUTS).encode(), text=False)
    picture = pixels(io.BytesIO(done.stdout))
    assert picture.shape == (36, 64, 3) and (picture == colour).all()


def test_without_a_terminal_it_writes_the_scenes_name(tmp_path):
    scene = write_scene(tmp_path, {**SMALL, "title": "Grün"}, "my scene.json")
    (tmp_path / "here").mkdir()
    summary = json.loads(run("preview", scene, "--json", cwd=tmp_path / "here").stdout)
    assert summary["output"] == "my scene.png" and summary["device"] and summary["seconds"] > 0
    assert summary["frames"] == summary["rendered"] == 1
    assert os.listdir(tmp_path / "here") == ["my scene.png"]
    assert Image.open(tmp_path / "here/my scene.png").text["Title"] == "Grün"


@pytest.mark.parametrize("name, quality, tolerance", [
    ("a.JPEG", "good", 2), ("a.jpg", "lossless", 2), ("a.webp", "good", 3),
    ("a.webp", "lossless", 0)])
def test_compressed_stills_keep_their_colour(tmp_path, name, quality, tolerance):
    scene = write_scene(tmp_path, {"width": 33, "height": 17, "quality": quality, **flat(RED)})
    run("preview", scene, "-o", tmp_path / "new/folder" / name)
    picture = pixels(tmp_path / "new/folder" / name)
    assert picture.shape == (17, 33, 3) and abs(picture - RED).max() <= tolerance


def test_deep_stills_hold_more_than_8_bits(tmp_path):
    colour = np.array([0.3001, 0.5, 0.9])
    scene = write_scene(tmp_path, {**SMALL, "bit_depth": 16, "zoom": 100, "inside": list(colour)})
    run("preview", scene, "-o", tmp_path / "a.png")
    assert abs(decode(tmp_path / "a.png", "rgb48le", "<u2").reshape(-1, 3)
               - colour * 65535).max() <= 2
    run("preview", scene, "-o", tmp_path / "a.exr")
    green, blue, red = decode(tmp_path / "a.exr", "gbrpf32le", "<f4").reshape(3, -1)
    assert np.allclose(np.c_[red, green, blue], ((colour + 0.055) / 1.055) ** 2.4, atol=1e-4)


def test_counts_are_a_numpy_array(tmp_path):
    scene = write_scene(tmp_path, {"width": 3, "height": 2, "zoom": 2, "center": [0.7, 0.5]})
    run("preview", scene, "-o", tmp_path / "a.npy")

    def count(c):
        z = 0
        for n in range(1, 257):
            z = z * z + c
            if abs(z) > 256:
                return n - np.log2(np.log2(abs(z)))
        return np.inf
    counts = np.load(tmp_path / "a.npy")
    assert counts.dtype == np.float64
    assert np.allclose(counts, [[count(complex(x, y)) for x in (-0.3, 0.7, 1.7)] for y in (1, 0)],
                       atol=1e-3)


def test_a_poster_is_made_of_bands_in_order(tmp_path):
    """With one step from z0 = pixel, the colour depends on the distance from the middle alone."""
    scene = write_scene(tmp_path, {"width": 3200, "height": 3000, "formula": "z", "c": 0,
                                   "zoom": 0.5, "bailout": 2, "iterations": 1, "palette": "white"})
    run("preview", scene, "-o", tmp_path / "a.png")
    y, x = np.ogrid[:3000, :3200]
    radius = np.hypot(x + 0.5 - 1600, y + 0.5 - 1500) * 8 / 3000
    green = np.asarray(Image.open(tmp_path / "a.png"))[..., 1]
    assert (green[radius < 1.999] == 0).all() and (green[radius > 2.001] == 255).all()


def test_a_sheet_shows_each_keyframe_in_time_order_with_a_label(tmp_path):
    run("preview", write_scene(tmp_path, CUTS), "--sheet", "-o", tmp_path / "a.png")
    sheet = pixels(tmp_path / "a.png")
    lefts, inks = [], []
    for colour in RED, GREEN, BLUE:
        ys, xs = np.nonzero((sheet == colour).all(axis=2))
        assert len(xs) == 64 * 36
        lefts.append(xs.min())
        inks.append((sheet[ys.max() + 1:, xs.min():xs.min() + 96] > 200).all(axis=2).sum())
    assert lefts == sorted(lefts)
    assert inks[2] > max(inks[:2]) and min(inks) > 20


def test_a_sheet_starts_at_time_0(tmp_path):
    scene = {**SMALL, **flat(RED), "keyframes": [{"time": 1, **flat(BLUE)}]}
    run("preview", write_scene(tmp_path, scene), "--sheet", "-o", tmp_path / "a.png")
    red, blue = (np.nonzero((pixels(tmp_path / "a.png") == colour).all(axis=2))[1]
                 for colour in (RED, BLUE))
    assert len(red) == len(blue) == 64 * 36 and red.max() < blue.min()


def test_a_sheet_without_keyframes_has_twelve_even_times(tmp_path):
    scene = write_scene(tmp_path, {**SMALL, "duration": 12, "zoom": 100,
                                   "inside": ["t*20/255", 1, 0]})
    run("preview", scene, "--sheet", "-o", tmp_path / "a.png")
    sheet = pixels(tmp_path / "a.png")
    assert list(np.unique(sheet[sheet[..., 1] == 255][:, 0])) == list(range(0, 240, 20))


@pytest.mark.parametrize("scene, arguments, message", [
    ('{"zoom": 2', [], "scene.json:1:"),
    ({"zom": 2}, [], "did you mean `zoom`"),
    ({"bailout": 1}, [], "bailout"),
    ({"zoom": "1/(t-1)^2"}, [], "zoom"),
    (CUTS, ["--keyframe", 0], "from 1 to 3"),
    (CUTS, ["--keyframe", 4], "from 1 to 3"),
    (CUTS, ["--keyframe", "deep bleu"], "did you mean `Deep Blue`"),
    ({}, ["--keyframe", 1], "no keyframes"),
    (CUTS, ["--frame", 30], "0 to 29"),
    (CUTS, ["--time", 3.1], "ends at 3 s"),
    ({}, ["--size", "32769x10"], "32,768"),
    ({}, ["--size", "16384x10", "--format", "webp"], "16383"),
    ({}, ["--size", "16256x16256", "--format", "jpg"], "16255x16255"),
    ({}, ["--size", "11000x11000", "--format", "exr"], "10240x10240"),
    ({}, ["--format", "mp4"], "`render`"),
    ({}, ["--sheet", "--format", "npy"], "a sheet cannot"),
])
def test_bad_input_is_refused_before_a_device_is_needed(tmp_path, scene, arguments, message):
    old = tmp_path / "old.png"
    old.write_text("old")
    done = run("preview", write_scene(tmp_path, scene), "-o", old, *arguments, status=2,
               env=NO_DRIVER)
    assert message in done.stderr and done.stderr.count("error:") == 1
    assert old.read_text() == "old" and len(os.listdir(tmp_path)) == 2


def test_files_that_cannot_be_used(tmp_path):
    scene = write_scene(tmp_path, SMALL)
    assert "gone.json" in run("preview", "gone.json", cwd=tmp_path, status=2).stderr
    assert os.listdir(tmp_path) == ["scene.json"]
    assert "Not a directory" in run("preview", scene, "-o", scene / "a.png", status=1,
                                    env=NO_DRIVER).stderr
    (tmp_path / "link.png").symlink_to(scene)
    assert "replace" in run("preview", scene, "-o", tmp_path / "link.png", status=2).stderr
    assert json.loads(scene.read_text()) == SMALL
    assert "No space" in run("preview", scene, "-o", "/dev/full", status=1).stderr


def test_no_driver_is_status_3(tmp_path):
    done = run("preview", write_scene(tmp_path, SMALL), cwd=tmp_path, env=NO_DRIVER, status=3)
    assert "Vulkan" in done.stderr and done.stderr.count("\n") == 1
    assert os.listdir(tmp_path) == ["scene.json"]
    run("devices", env=NO_DRIVER, status=3)


def test_a_write_that_fails_halfway_leaves_the_older_file(tmp_path):
    scene, old = write_scene(tmp_path, SMALL), tmp_path / "old.npy"
    old.write_text("old")
    done = run("preview", scene, "-o", old, status=1,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)))
    assert "File too large" in done.stderr
    assert old.read_text() == "old" and len(os.listdir(tmp_path)) == 2


def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    (tmp_path / "real.png").touch(0o640)
    (tmp_path / "link.png").symlink_to("real.png")
    run("preview", write_scene(tmp_path, CUTS), "-o", tmp_path / "link.png")
    assert (tmp_path / "link.png").is_symlink() and (pixels(tmp_path / "real.png") == RED).all()
    assert (tmp_path / "real.png").stat().st_mode & 0o777 == 0o640


def test_a_locale_with_decimal_commas_changes_nothing(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], check=True)
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"}
    assert subprocess.check_output(["/usr/bin/printf", "%.1f", "1"], env=german) == b"1,0"
    scene = write_scene(tmp_path, {**SMALL, "zoom": "1.5+t/2.5", "formula": "z^2+c*0.75"})
    for name, env in ("c.png", {"LC_ALL": "C"}), ("de.png", german):
        done = run("preview", scene, "--time", 0.5, "-o", tmp_path / name, "--json",
                   env={**env, "XDG_CACHE_HOME": str(tmp_path / f"cache-{name}")})
        assert json.loads(done.stdout)["seconds"] > 0
    assert (tmp_path / "c.png").read_bytes() == (tmp_path / "de.png").read_bytes()


def read_until(process, words):
    for line in process.stderr:
        if words in line:
            return
    pytest.fail(f"it ended without saying {words!r}")


@pytest.fixture
def start():
    processes = []

    def start(*arguments):
        processes.append(subprocess.Popen(["timeout", "120", PROGRAM, *arguments], text=True,
                                          stderr=subprocess.PIPE))
        return processes[-1]
    yield start
    for process in processes:
        process.terminate()
        process.communicate()


def test_watch_follows_every_kind_of_save(tmp_path, start):
    scene, out = write_scene(tmp_path, "{ broken"), tmp_path / "a.png"
    process = start("preview", scene, "--watch", "-o", out)
    read_until(process, "error")
    write_scene(tmp_path, {**SMALL, **flat(RED)})
    read_until(process, "wrote")
    write_scene(tmp_path, {"zom": 1})
    read_until(process, "did you mean")
    assert (pixels(out) == RED).all()
    write_scene(tmp_path, {**SMALL, **flat(GREEN)}, "new.json").rename(scene)
    read_until(process, "wrote")
    assert (pixels(out) == GREEN).all()
    scene.unlink()
    time.sleep(0.3)
    write_scene(tmp_path, {**SMALL, **flat(BLUE)})
    read_until(process, "wrote")
    assert (pixels(out) == BLUE).all()
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130


def test_watch_follows_palettes_and_images_and_drops_a_slow_picture(tmp_path, start):
    endless = {**SMALL, "formula": "z*exp(i*n)", "z0": "pixel", "iterations": 2e9}
    scene, out = write_scene(tmp_path, endless), tmp_path / "new/a.png"
    process = start("preview", scene, "--watch", "-o", out)
    while process.poll() is None and not out.parent.exists():
        time.sleep(0.05)
    time.sleep(0.5)
    write_scene(tmp_path, {**SMALL, "center": 1000, "palette": "late.map"})
    read_until(process, "late.map: No such file")
    for color in RED, GREEN:
        (tmp_path / "late.map").write_text(" ".join(map(str, color)))
        read_until(process, "wrote")
        assert (pixels(out) == color).all()
    layer = {"image": "late.png", "tile": True}
    write_scene(tmp_path, {**SMALL, "center": 1000, "layers": [layer]})
    read_until(process, "late.png: No such file")
    Image.new("RGB", (1, 1), BLUE).save(tmp_path / "late.png")
    read_until(process, "wrote")
    assert (pixels(out) == BLUE).all()
    write_scene(tmp_path, endless)
    time.sleep(0.5)
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130


def test_a_signal_stops_an_endless_picture_and_leaves_nothing(tmp_path, start):
    scene = write_scene(tmp_path, {**SMALL, "formula": "z*exp(i*n)", "z0": "pixel",
                                   "iterations": 2e9})
    process = start("preview", scene, "-o", tmp_path / "new/a.png")
    while process.poll() is None and not (tmp_path / "new").exists():
        time.sleep(0.05)
    time.sleep(0.5)
    process.terminate()
    assert process.wait() == 143
    assert os.listdir(tmp_path / "new") == []


@pytest.mark.parametrize("command", ["preview", "render", "join", "farm"])
@pytest.mark.parametrize("output", ["-", "/dev/stdout", "/dev/fd/1"])
def test_json_never_shares_standard_output_with_a_picture(command, output):
    done = run(command, "-", "-o", output, "--json", "--reproducible", input="{}", status=2)
    assert "cannot share standard output" in done.stderr


def test_a_preview_is_the_same_on_one_core(tmp_path):
    scene = write_scene(tmp_path, {"width": 640, "height": 600, "iterations": 20})
    run("preview", scene, "--reproducible", "-o", tmp_path / "all.png")
    run("preview", scene, "--reproducible", "-o", tmp_path / "one.png", preexec_fn=on_one_core)
    assert (tmp_path / "all.png").read_bytes() == (tmp_path / "one.png").read_bytes()
