"""Transparency in every format that has it, laid over white and black by FFmpeg."""
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from render.reference import to_srgb
from support.program import run, write_scene
from support.video import ffmpeg, probe, raw_frames

WIDTH, HEIGHT, ORANGE = 64, 48, np.array([240, 160, 32])
# The unit disc, orange, with black around it that must never show.
DISC = {"width": WIDTH, "height": HEIGHT, "fps": 10, "duration": 0.2, "segment": 0.1,
        "formula": "z^2", "z0": "pixel", "zoom": 1.3, "antialias": 4, "iterations": 30,
        "inside": "#f0a020", "palette": "black", "alpha": "1 - escaped", "quality": "best"}
FLAT = {"width": 4, "height": 2, "zoom": 100, "inside": "white"}


def disc_coverage():
    y, x = (np.mgrid[:4 * HEIGHT, :4 * WIDTH] + 0.5) / 4
    radius = np.hypot(x - WIDTH / 2, y - HEIGHT / 2) * 4 / 1.3 / HEIGHT
    return (radius < 1).reshape(HEIGHT, 4, WIDTH, 4).mean(axis=(1, 3))


def laid_over(colour, path):
    decoder = ["-c:v", "libvpx-vp9"] if path.suffix == ".webm" else []  # the other drops alpha
    graph = "[0]format=rgb24[under];[1]format=rgba[over];[under][over]overlay=format=rgb:shortest=1"
    under = f"color={colour}:{WIDTH}x{HEIGHT}:10"
    pixels = ffmpeg("-f", "lavfi", "-i", under, *decoder, "-i", path,
                    "-filter_complex", graph, "-pix_fmt", "rgb24", "-f", "rawvideo", "-")
    return np.frombuffer(pixels, np.uint8).reshape(-1, HEIGHT, WIDTH, 3)[-1].astype(float)


def check_disc(path, tolerance, is_binary=False):
    alpha = disc_coverage()[..., None]
    alpha = alpha >= 0.5 if is_binary else alpha
    for colour, level in ("white", 255), ("black", 0):
        error = laid_over(colour, path) - (ORANGE * alpha + level * (1 - alpha))
        assert np.abs(error).max() <= tolerance


def still(folder, scene, *flags, name="a.png"):
    run("preview", write_scene(folder, scene), "-o", folder / name, *flags)
    return np.array(Image.open(folder / name), float)


@pytest.mark.parametrize("name, keys, tolerance", [
    ("%d.png", {}, 1), ("%d.png", {"bit_depth": 16}, 2), ("%d.webp", {"quality": "lossless"}, 1),
    ("a.apng", {}, 1), ("a.gif", {}, 1), ("a.mov", {"codec": "prores"}, 4),
    ("a.mkv", {"codec": "ffv1"}, 4), ("a.mkv", {"codec": "ffv1", "bit_depth": 16}, 4),
    ("a.webm", {}, 30), ("a.mov", {"codec": "qtrle"}, 1)])
def test_an_edge_has_no_dark_fringe(tmp_path, name, keys, tolerance):
    run("render", write_scene(tmp_path, {**DISC, **keys}), "-o", tmp_path / name)
    check_disc(tmp_path / name, tolerance, is_binary=name == "a.gif")


@pytest.mark.parametrize("extension, codec", [("webm", "vp9"), ("mov", "prores")])
def test_shards_keep_alpha_when_joined(tmp_path, extension, codec):
    scene = write_scene(tmp_path, {**DISC, "codec": codec})
    parts = [tmp_path / f"{shard}.{extension}" for shard in (1, 2)]
    for shard, part in enumerate(parts, 1):
        run("render", scene, "--shard", f"{shard}/2", "-o", part)
    run("join", *parts, "-o", tmp_path / f"a.{extension}")
    check_disc(tmp_path / f"a.{extension}", 30)
    assert "cannot hold" in run("join", *parts, "-o", tmp_path / "a.mp4", status=2).stderr


@pytest.mark.parametrize("name", ["a.gif", "a.webp", "a.apng"])
def test_a_loop_can_turn_clear(tmp_path, name):
    scene = {**FLAT, "fps": 10, "duration": 0.3, "alpha": "frame != 1"}
    run("render", write_scene(tmp_path, scene), "-o", tmp_path / name)
    with Image.open(tmp_path / name) as film:
        for frame, alpha in enumerate([255, 0, 255]):
            film.seek(frame)
            assert (np.array(film.convert("RGBA"))[..., 3] == alpha).all()


def test_the_cut_out_matches_its_picture(tmp_path):
    def premultiplied(path):
        picture = np.array(Image.open(path), float)
        return np.dstack([picture[..., :3] * picture[..., 3:] / 255, picture[..., 3]])

    folder = Path(__file__).parent / "pictures"
    run("preview", folder / "cut-out.json", "--size", "320x180", "-o", tmp_path / "a.png")
    error = np.abs(premultiplied(tmp_path / "a.png") - premultiplied(folder / "cut-out.png"))
    is_steady = np.array(Image.open(folder / "cut-out-steady.png").convert("L")) > 0
    assert (error.max(axis=2) <= 3)[is_steady].mean() >= 0.99


def test_exr_is_premultiplied_light(tmp_path):
    run("preview", write_scene(tmp_path, {**DISC, "inside": "white", "exposure": 2}), "-o",
        tmp_path / "a.exr")
    planes = np.frombuffer(raw_frames(tmp_path / "a.exr", "-pix_fmt", "gbrapf32le"), np.float32)
    *light, alpha = planes.reshape(4, HEIGHT, WIDTH)
    assert np.abs(alpha - disc_coverage()).max() < 1e-5 and alpha[0, 0] == 0
    assert np.abs(np.array(light) - 4 * alpha).max() < 1e-3


def test_the_background_shows_in_linear_light_where_there_is_no_alpha(tmp_path):
    scene = {**FLAT, "inside": "black", "alpha": 0.5, "background": "white"}
    assert np.abs(still(tmp_path, scene, name="a.jpg") - 255 * to_srgb(0.5)).max() <= 2
    done = run("render", write_scene(tmp_path, scene), "--frames", "0-0", "-o", tmp_path / "a.mp4")
    assert "`background` shows" in done.stderr
    assert probe(tmp_path / "a.mp4")["video"]["pix_fmt"] == "yuv420p"
    assert (still(tmp_path, scene) == [0, 0, 0, 128]).all()


@pytest.mark.parametrize("alpha, channels", [(1, 3), ("2/2", 3), (7, 3), ("1 - t", 4)])
def test_alpha_is_kept_unless_it_is_always_one(tmp_path, alpha, channels):
    assert still(tmp_path, {**FLAT, "alpha": alpha}).shape[2] == channels


def test_a_number_blends_and_a_mask_cuts(tmp_path):
    scene = {**FLAT, "alpha": 0, "vars": {"k": 0.1}, "keyframes": [
        {"time": 1, "alpha": 0.8}, {"time": 2, "alpha": "k*t*(1 - escaped)"}, {"time": 4}]}
    assert [still(tmp_path, scene, "--time", time)[0, 0, 3] for time in (0.5, 1.5, 2)] == [
        102, 204, 51]


def test_fades_and_blur_are_premultiplied(tmp_path):
    change = {"time": 1, "alpha": 0, "inside": "black", "ease": "hold"}
    fade = {**FLAT, "duration": 2, "keyframes": [{**change, "fade": 1}]}
    blur = {**FLAT, "fps": 1, "duration": 2, "motion_blur": 1,
            "keyframes": [{**change, "time": 0.5}]}
    for scene, time in (fade, 0.5), (blur, 0):
        assert np.abs(still(tmp_path, scene, "--time", time) - [255, 255, 255, 127.5]).max() < 1


def test_bloom_spills_over_clear_areas_without_darkening_them(tmp_path):
    scene = {**DISC, "inside": "white", "bloom": 1, "bloom_radius": 0.05}
    picture = still(tmp_path, scene)
    over_black = still(tmp_path, {**scene, "alpha": 1})
    assert (picture[picture[..., 3] > 0, :3] >= 254).all()
    outside = disc_coverage() == 0
    assert picture[outside, 3].max() > 30
    assert np.abs(picture[..., 3] / 255 - ((over_black[..., 0] / 255 + 0.055) / 1.055) ** 2.4)[
        outside].max() < 0.01
