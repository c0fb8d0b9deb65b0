"""Palettes as a scene names them, judged by the colours that are drawn."""
import json
import struct

import numpy
import pytest
from PIL import Image

from scene.scenes import check_all
from support.files import png_file
from support.program import run, write_scene

COLORS = [(255, 128, 0), (0, 51, 204), (255, 255, 255)]


def drawn(folder, palette, offset):
    """The palette's colour at `offset`."""
    scene = {"palette": palette, "offset": offset, "density": 0, "center": 5, "zoom": 10}
    run("preview", write_scene(folder, scene), "--size", "2x2", "-o", folder / "out.png")
    return Image.open(folder / "out.png").convert("RGB").getpixel((0, 0))


def swatches(*colors):
    """An Adobe swatch file, with its colours in a group."""
    name = struct.pack(">H", 3) + "ab\0".encode("utf-16-be")
    records = [(0xc001, name), *[
        (1, name + model + struct.pack(f">{len(values)}fH", *values, 2))
        for model, *values in colors], (0xc002, b"")]
    return b"ASEF" + struct.pack(">HHI", 1, 0, len(records)) + b"".join(
        struct.pack(">HI", kind, len(body)) + body for kind, body in records)


def png(width, height, rows, interlaced=False):
    data = b"".join(b"\0" + bytes(row) for row in rows)
    return png_file(width, height, data, interlaced=interlaced)


FILES = {
    "a.gpl": b"GIMP Palette\r\nName: 3\r\nColumns: 3\r\n#\r\n255 128   0\tOrange 1\r\n"
             b"  0  51 204\r\n255 255 255 Untitled\r\n",
    "a.kfp": b"IterDiv: 1\r\nMultiColors: \r\nColors: 0,128,255,204,51,0,255,255,255,\r\n",
    "a.map": b"256 128 0\n0 51 204\n255 256 255\n\nmade in 1994\n3 colours only\n",
    "a.ase": swatches(*[(b"RGB ", *(level / 255 for level in color)) for color in COLORS]),
    "a.png": png(3, 2, [sum(COLORS, ()), [9] * 9]),
    # Adam7 stores pixel 0, then pixel 2, then pixel 1, then the second row.
    "interlaced.PNG": png(3, 2, [COLORS[0], COLORS[2], COLORS[1], [9] * 9], interlaced=True),
}


@pytest.mark.parametrize("name", FILES)
def test_files_give_their_colours_in_order(tmp_path, name):
    (tmp_path / name).write_bytes(FILES[name])
    assert drawn(tmp_path, name, 0) == pytest.approx(COLORS[0], abs=1)
    assert drawn(tmp_path, name, 0.5) == pytest.approx(numpy.mean(COLORS[1:], axis=0), abs=1)


@pytest.mark.parametrize("mode, color, expected", [
    ("P", COLORS[1], COLORS[1]), ("RGBA", (*COLORS[1], 7), COLORS[1]), ("I;16", 0x3333, [51] * 3)])
def test_every_kind_of_png(tmp_path, mode, color, expected):
    Image.new(mode, (5, 5), color).save(tmp_path / "a.png")
    assert drawn(tmp_path, "a.png", 0.3) == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("color, expected", [
    ((b"LAB ", 0.6, 0, 0), [145] * 3), ((b"LAB ", 0.5429, 80.8, 69.89), (255, 0, 0)),
    ((b"CMYK", 0, 0.5, 1, 0.2), (204, 102, 0)), ((b"Gray", 0.2), [51] * 3)])
def test_swatches_in_other_models(tmp_path, color, expected):
    (tmp_path / "a.ase").write_bytes(swatches(color))
    assert drawn(tmp_path, "a.ase", 0) == pytest.approx(expected, abs=1)


@pytest.mark.parametrize("palette, offset, expected", [
    # Oklab's lightness is the cube root of the light. The second is as CSS's color-mix() gives.
    ({"stops": [[0, "black"], [0.5, "white"]], "space": "oklab"}, 0.25, [99] * 3),
    ({"stops": "red, blue", "space": "Oklab"}, 0.25, (140, 83, 162)),
    ({"stops": ["red", "blue"], "space": "srgb"}, 0.25, (128, 0, 128)),
    ("navy, rgb(255, 128, 0) , #fff,", "1/3", (255, 128, 0)),
])
def test_blends_and_lists(tmp_path, palette, offset, expected):
    assert drawn(tmp_path, palette, offset) == pytest.approx(expected, abs=1)


def test_damaged_files_are_refused_with_the_cause(tmp_path):
    cases = [
        ("a.gpl", b"0 0 0", "a.gpl:1: a .gpl file starts"),
        ("b.gpl", b"GIMP Palette\nName: x\n0 0 300", "b.gpl:3: blue must be"),
        ("a.kfp", b"IterDiv: 1", "expected `Colors:`"),
        ("b.kfp", b"Re: 0\nColors: 1,2,3,4", "b.kfp:2: expected `Colors:`"),
        ("a.map", b"0 0 0\nl0 20 30\n1 1 1", "a.map:2: red must be"),
        ("a.ase", FILES["a.ase"][:-20], "cut short after 2 colours"),
        ("b.ase", swatches((b"RGB ", 0, float("nan"), 0)), "colour 1 is not valid"),
        ("c.ase", swatches(), "no colours"),
        ("d.ase", b"a sprite from Aseprite", "not an Adobe swatch file"),
        ("a.png", FILES["a.png"][:45], "cut short"),
        ("b.png", png(16385, 1, []), "16,384 pixels"),
        ("c.png", png(2000, 2001, [], interlaced=True), "4,000,000 pixels"),
    ]
    for name, contents, _ in cases:
        (tmp_path / name).write_bytes(contents)
    cases += [("navy, gould", None, "`gold`"), ({"space": "oklab"}, None, "with `stops`"),
              ({"stops": "red", "space": "lab"}, None, "oklab")]
    for (_, _, words), found in zip(cases, check_all(tmp_path, [{"palette": c[0]} for c in cases])):
        assert words in json.dumps(found[0])
