"""Captions, against the same text set by Pillow."""
import json
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from render.reference import to_linear
from support.program import run, write_scene

BLACK = {"width": 320, "height": 100, "fps": 10, "duration": 4, "zoom": 100, "iterations": 5}


def font_file(name):
    return subprocess.check_output(["fc-match", "--format=%{file}", name], text=True)


def light(folder, captions, *flags, **keys):
    """The picture's red, in linear light."""
    scene = write_scene(folder, {**BLACK, "captions": captions, **keys})
    run("preview", scene, "-o", folder / "a.png", *flags)
    return to_linear(np.array(Image.open(folder / "a.png"))[..., 0] / 255)


def bounds(picture):
    rows, columns = np.nonzero(picture > 0.2)
    return np.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1])


@pytest.mark.parametrize("text", ["AVAIL office", "Größe, ψυχή", "السلام عليكم", "שלום abc"])
def test_text_is_shaped_as_pillow_shapes_it(tmp_path, text):
    ours = light(tmp_path, [{"text": text, "size": 0.3, "at": -1.4, "align": "left",
                             "font": "DejaVu Sans"}])
    large = Image.new("L", (3200, 1000))
    ImageDraw.Draw(large).text((200, 500 + 108), text, 255, anchor="ls",
                               font=ImageFont.truetype(font_file("DejaVu Sans"), 300))
    theirs = np.array(large).reshape(100, 10, 320, 10).mean(axis=(1, 3)) / 255
    assert np.abs(ours - theirs).sum() < 0.1 * theirs.sum()


def test_where_a_caption_lies(tmp_path):
    def box(**fields):
        return bounds(light(tmp_path, [{"text": "HH", "size": 0.1, **fields}]))

    left, top, right, bottom = box()
    assert ((left + right) / 2, (top + bottom) / 2) == pytest.approx((160, 90), abs=0.5)
    assert list(box(at="0.5+0.3i") - box()) == [50, -70, 50, -70]
    assert 208 <= box(at=[0.5, 0], align="right")[2] <= 210
    two_lines = box(text="HH\nHH")
    assert two_lines[3] == bottom and two_lines[1] == pytest.approx(top - 12.5, abs=1)


def test_it_fades_in_and_out_within_its_times(tmp_path):
    captions = [{"text": "█", "size": 1, "at": 0, "from": 1, "to": "0:03", "fade": 0.5}]
    found = [light(tmp_path, captions, "--time", time)[50, 160] for time in (0.9, 1.1, 2, 2.8, 3)]
    assert found == pytest.approx([0, 0.2, 1, 0.4, 0], abs=0.01)


def test_numbers_are_filled_in_and_other_text_stays_text(tmp_path):
    def drawn(text):
        return light(tmp_path, [{"text": text, "size": 0.15}], "--time", 2, vars={"k": "t/8"})

    assert (drawn("{depth:1} {frame} {k:3} {-k/10:1} {1/0}") == drawn("2.0 20 0.250 0.0 ?")).all()
    widths = [np.ptp(bounds(drawn(text))[::2]) for text in ("{{t}}", "{{t}}%n%s<b>\\n")]
    assert 15 < widths[0] < 30 and widths[1] > 100


def test_it_is_drawn_last_and_is_opaque(tmp_path):
    scene = {**BLACK, "alpha": 0, "exposure": -3, "bloom": 5,
             "captions": [{"text": "█", "size": 0.5, "at": 0, "color": "#ff8000"}]}
    run("preview", write_scene(tmp_path, scene), "-o", tmp_path / "a.png")
    picture = np.array(Image.open(tmp_path / "a.png"))
    assert (picture[picture[..., 3] > 0, :3] == [255, 128, 0]).all()
    assert picture[50, 160, 3] == 255 and picture[50, 130, 3] == 0


def test_the_fonts_file_is_part_of_the_fingerprint(tmp_path):
    def fingerprint(family, folder):
        folder.mkdir(exist_ok=True)
        shutil.copy(font_file(family), folder / "title.ttf")
        scene = write_scene(folder, {**BLACK, "captions": [{"text": "a", "font": "title.ttf"}]})
        return json.loads(run("render", scene, "--frames", "0-0", "--format", "null",
                              "--json").stdout)["fingerprint"]

    first = fingerprint("DejaVu Sans", tmp_path)
    assert fingerprint("DejaVu Sans", tmp_path / "moved") == first
    assert fingerprint("DejaVu Serif", tmp_path) != first


def test_a_missing_font_is_blamed_on_its_own_caption(tmp_path):
    """An M is 0.863 ems wide, so 74 of them just fit."""
    fits = {"text": "M" * 74 + "\nM", "font": "DejaVu Sans"}
    scene = write_scene(tmp_path, {**BLACK, "captions": [fits, {"text": "a", "font": "Nil"}]})
    (error,) = json.loads(run("check", scene, "--json", status=2).stdout)["diagnostics"]
    assert error["column"] == scene.read_text().index('"Nil"') + 1


@pytest.mark.parametrize("caption, status, said", [
    ({"text": "a", "font": "No Such Grotesk"}, 2, '"No Such Grotesk" is not installed'),
    ({"text": "a", "font": "gone.otf"}, 2, "gone.otf"),
    ({"text": "a", "font": "./scene.json"}, 2, "is not a font"),
    ({"text": "a", "font": "/dev/null"}, 2, "not a regular file"),
    ({"text": "a", "font": "dejavu sans bold"}, 0, ""),
    ({"text": "\U00013000", "font": "DejaVu Sans"}, 0, "no character U+13000"),
    ({"text": "M" * 75, "font": "DejaVu Sans"}, 0, "wider than the picture"),
    ({"text": "a { b"}, 2, "a brace as {{"),
    ({"text": "{depth:16}"}, 2, "up to 15 decimals"),
    ({"text": "{dept}"}, 2, "`depth`"),
    ({"text": "a" * 2001}, 2, "limit of 2,000"),
    ({"text": "a", "from": 5}, 0, "never shown"),
    ({"text": "a", "size": 0}, 2, "out of range"),
    ({"txt": "a"}, 2, "`text`")])
def test_mistakes_are_named(tmp_path, caption, status, said):
    done = run("check", write_scene(tmp_path, {**BLACK, "captions": [caption]}), status=status)
    assert said in done.stdout + done.stderr
