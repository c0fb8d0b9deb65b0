"""Reading `layers`, their images, and the other keys of a look."""
import json

import numpy as np
import pytest
from PIL import Image, ImageOps

from scene.scenes import check_all, inspect
from support.files import png_file
from support.program import run, write_scene

QUARTERS = np.kron(np.uint8([[[200, 30, 30], [30, 200, 30]], [[30, 30, 200], [220, 220, 220]]]),
                   np.ones((16, 24, 1), np.uint8))


def shown(folder, name, size):
    """The image, pixel for pixel, over black."""
    scene = write_scene(folder, {"width": size[0], "height": size[1], "center": 99,
                                 "palette": "black", "layers": [{"image": name, "over": True}]})
    assert run("preview", scene, "-q", "-o", folder / "out.png").stderr == ""
    return np.asarray(Image.open(folder / "out.png").convert("RGB"), int)


@pytest.mark.parametrize("name, mode, options", [
    ("a.png", "RGB", {}), ("a.png", "P", {}), ("a.png", "LA", {}), ("a.png", "1", {}),
    ("a.JPG", "RGB", {"subsampling": 0}), ("a.jpg", "L", {"progressive": True}),
    ("a.jpg", "CMYK", {}), ("a.webp", "RGBA", {"lossless": True}), ("a.webp", "RGB", {}),
    ("misnamed.png", "RGB", {"format": "jpeg"})], ids=str)
def test_images_look_as_another_program_reads_them(tmp_path, name, mode, options):
    Image.fromarray(QUARTERS).convert(mode).save(tmp_path / name, quality=95, **options)
    expected = np.asarray(Image.open(tmp_path / name).convert("RGB"))
    assert np.percentile(abs(shown(tmp_path, name, (48, 32)) - expected), 80) <= 2


@pytest.mark.parametrize("orientation", range(2, 9))
def test_a_photograph_is_turned_as_its_camera_says(tmp_path, orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    Image.fromarray(QUARTERS).save(tmp_path / "a.jpg", exif=exif, quality=98, subsampling=0)
    upright = ImageOps.exif_transpose(Image.open(tmp_path / "a.jpg"))
    assert abs(shown(tmp_path, "a.jpg", upright.size) - np.asarray(upright)).max() <= 3


def png_claiming(width, height):
    rows = bytes((width // 8 + 2) * min(height, 5000))
    return png_file(width, height, rows, bits=1, color_type=0)


def test_bad_images_are_refused_with_their_cause(tmp_path):
    noise = Image.fromarray(np.random.default_rng(1).integers(0, 255, (64, 64, 3), np.uint8))
    causes = {"missing.png": "No such file", "folder.png": "not a regular file",
              "text.png": "not a PNG, JPEG or WebP", "huge.png": "limit of 32,000,000 pixels",
              "vast.png": "far too large"}
    (tmp_path / "folder.png").mkdir()
    (tmp_path / "text.png").write_text("hello")
    (tmp_path / "huge.png").write_bytes(png_claiming(8000, 4001))
    (tmp_path / "vast.png").write_bytes(png_claiming(30000, 30000))
    for name in "cut.png", "cut.jpg", "cut.webp":
        noise.save(tmp_path / name)
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:1500])
        causes[name] = "damaged or cut short"
    refusals = check_all(tmp_path, [{"layers": [{"image": name}]} for name in causes])
    for (name, cause), (refusal,) in zip(causes.items(), refusals):
        assert name in refusal["message"] and cause in refusal["message"]


def test_a_changed_image_changes_the_film(tmp_path):
    scene = write_scene(tmp_path, {"width": 16, "height": 16, "fps": 1, "duration": 1,
                                   "layers": [{"image": "a.png"}]})

    def is_unchanged(color):
        Image.new("RGB", (2, 2), color).save(tmp_path / "a.png")
        done = run("render", scene, "--if-changed", "--json", "-o", tmp_path / "a.mp4")
        return json.loads(done.stdout)["unchanged"]

    assert [is_unchanged(color) for color in ("red", "red", "blue")] == [False, True, False]


MISTAKES = [
    ({"layers": {"blend": "add"}}, "must be a list"),
    ({"layers": ["add"]}, "a list of objects"),
    ({"layers": [{}] * 9}, "limit of 8"),
    ({"keyframes": [{"time": n, "layers": [{"offset": n}]} for n in range(10001)]},
     "10,000 layers"),
    ({"layers": [{"blend": "overlai"}]}, "overlai"),
    ({"layers": [{"opactiy": 1}]}, "opactiy"),
    ({"layers": [{"opacity": "screen"}]}, "`opacity` is not real"),
    ({"layers": [{}, {"offset": "1/(t - 2)"}]}, "`layers.1.offset` is not finite at frame 60"),
    ({"layers": [{"density": "count"}]}, "count"),
    ({"layers": [{"at": "z"}]}, "`at` affects nothing"),
    ({"coloring": "z"}, "`coloring` is not real"),
    ({"coloring": "+".join(f"sin(count + t/{n})" for n in range(2, 150)),
      "layers": [{"opacity": "+".join(f"sin(count + t*{n})" for n in range(2, 150))}]},
     "limit of 256 animated terms"),
    ({"coloring": "average", "average": "count"}, "count"),
    ({"gloss": 1}, "there is no `relief`"),
    ({"memory": 3}, "nothing is coloured by the average"),
    ({"relief": 1, "light_height": 0}, "light_height"),
]


def test_mistakes_are_named(tmp_path):
    for (_, words), found in zip(MISTAKES, check_all(tmp_path, [each for each, _ in MISTAKES])):
        assert words in found[0]["message"]


def test_inspect_prints_every_layer_at_its_time():
    scene = {"vars": {"k": "t"}, "inside": "trap", "keyframes": [
        {"time": 2, "inside": "coloring", "layers": [{"offset": "k/4", "opacity": "t*escaped"}]},
        {"time": 4, "relief": 2}]}
    before, after = (inspect(scene, "--time", time)[0] for time in (1, 3))
    assert (before["layers"], before["inside"], before["relief"]) == ([], "trap", 0.5)
    assert after["inside"] == "coloring" and after["layers"] == [{
        "coloring": "smooth", "palette": "grayscale", "density": 0.02, "offset": 0.75,
        "curve": "linear", "blend": "normal", "opacity": "(3)*escaped", "over": False}]


def test_a_setting_changes_one_layer_wherever_it_is():
    scene = {"duration": 3, "layers": [{}], "keyframes": [{"time": 1, "layers": [{}, {}]}]}

    def blends(*settings):
        flags = [word for setting in settings for word in ("--set", setting)]
        lines = inspect(scene, *flags)
        return [[layer["blend"] for layer in lines[frame]["layers"]] for frame in (0, 60)]

    assert blends("layers.0.blend=add") == [["add"], ["add", "normal"]]
    assert blends("layers.1.blend=add") == [["normal"], ["normal", "add"]]
    (added,) = inspect({}, "--frame", 0, "--set", "layers.0.opacity=0.5")[0]["layers"]
    assert added["opacity"] == "0.5"
    for setting in "layers.2.blend=add", "layers.blend=add":
        assert "has no layer" in run("check", "-", "--set", setting, input=json.dumps(scene),
                                     status=2).stderr
