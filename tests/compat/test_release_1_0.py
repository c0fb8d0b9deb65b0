"""What release 1.0 accepted, and what that must produce in every later release.

Neither this file nor the folder 1.0 changes when the program does: a release adds its own."""
import json
import math
import shlex
import shutil
from pathlib import Path

import mpmath
import numpy as np
import pytest
from PIL import Image

from support.program import run
from support.video import probe, raw_frames, samples

# Green, white, red and black by BT.709, in limited range.
FLAGS = [(100, 82, 74), (235, 128, 128), (63, 102, 240), (16, 128, 128)]


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).with_name("1.0"), tmp_path / "1.0"))


def escapement(line, **options):
    return run(*shlex.split(line), **options).stdout


def assert_shows(path, colors):
    frames = np.frombuffer(raw_frames(path), np.uint8).reshape(len(colors), -1).astype(int)
    for frame, color in zip(frames, colors):
        assert abs(frame - np.repeat(color, [32 * 18, 16 * 9, 16 * 9])).max() <= 1


def orbits(size, step, limit, bailout, center=0, zoom=1, turn=1, down=-1):
    """Yields each pixel's place, and its escape's step and z or else None."""
    for y, x in np.ndindex(size[1], size[0]):
        offset = mpmath.mpc(x + 0.5 - size[0] / 2, down * (y + 0.5 - size[1] / 2))
        pixel = center + turn * offset * 4 / (mpmath.mpf(zoom) * size[1])
        z, escape = None, None
        for n in range(1, limit + 1):
            z = step(z, pixel)
            if abs(z) > bailout:
                escape = n, z
                break
        yield (y, x), escape


def assert_counts(path, degree, expected):
    counts = np.load(path)
    for place, escape in expected:
        count = escape[0] - math.log(math.log2(abs(escape[1])), degree) if escape else math.inf
        assert counts[place] == pytest.approx(count, abs=0.01)


def test_the_defaults():
    lines = escapement("inspect -", input="{}").splitlines()
    values = json.loads(lines[-1])["values"]
    assert len(lines) == 300 and float(values["zoom"]) == 1
    assert values.items() >= {
        "c": "pixel", "power": 2, "rotation": 0, "flip": False, "bailout": 256, "offset": 0,
        "coloring": "smooth", "palette": "ocean", "density": 0.02, "curve": "linear", "falloff": 5,
        "trap": "circle", "outline": 0, "glow": 0, "bloom": 0, "bloom_radius": 0.02}.items()


def test_a_timeline():
    lines = [json.loads(line) for line in escapement("inspect moves.json").splitlines()]
    assert [line["time"] for line in lines] == [frame / 4 for frame in range(16)]
    for line in lines:
        t, values = line["time"], line["values"]
        zoom = 10 ** min(t, 2)
        c, center = (complex(*map(float, values[key])) for key in ("c", "center"))
        assert c == pytest.approx(-1 + 0.5j * 1j ** t)
        assert center == pytest.approx((1 + 2j) * (1 - 1 / zoom) / 0.99)
        assert [float(values["zoom"]), values["rotation"], values["offset"], values["density"]] == \
            pytest.approx([zoom, 360 * min(t, 2), 0.75 * t, 0.1 if t < 3 else 0.3])
        assert (values["formula"] == "burning_ship") == (t >= 3)
    chosen = json.loads(escapement("inspect moves.json --keyframe near --set vars.k=5"))
    assert (chosen["frame"], chosen["values"]["offset"]) == (8, 5.5)


def test_eases_paths_and_a_flight():
    def values(line):
        return json.loads(escapement(f"inspect paces.json {line}"))["values"]

    half = values("--time 1")
    # `smooth` leaves at the secant's slope and arrives flat; this Bézier curve is x^3 at x.
    paces = [half[key] for key in ("offset", "rotation", "density")]
    assert paces == pytest.approx([5 / 8, 1 / 8, 1 / 3])
    assert complex(*map(float, half["c"])) == pytest.approx(1j / 2 + 1 / 4)
    assert half["vars"]["k"] == pytest.approx([0, 1])
    # Halfway, a flight between equal widths w, a length l apart, is sqrt(w^2 + l^2) wide.
    assert [float(half["center"][0]), float(half["zoom"])] == pytest.approx([1.5, 4 / 5])
    assert float(values("--time 1 --set zoom=2")["zoom"]) == 2


def test_smooth_colour_and_a_fade():
    escapement("render fade.json -o stills/%02d.png")
    first, half = (np.array(Image.open(f"stills/{frame:02}.png")) for frame in (0, 1))
    for place, escape in orbits((8, 6), lambda z, c: (z or 0) ** 2 + c, 6, 256, -0.5):
        ocean = np.zeros(3)
        if escape:
            x = 0.02 * (escape[0] - math.log2(math.log2(abs(escape[1]))))
            ocean = 0.5 + 0.5 * np.cos(math.tau * (x + np.array([0.5, 0.6, 0.7])))
        light = np.where(ocean > 0.04045, ((ocean + 0.055) / 1.055) ** 2.4, ocean / 12.92)
        assert abs(first[place] - 255 * ocean).max() < 2
        assert abs(half[place] - 255 * (1.055 * ((light + 1) / 2) ** (1 / 2.4) - 0.055)).max() < 2


def test_counts():
    escapement("preview cubic.json -o cubic.npy")
    assert_counts("cubic.npy", 3, orbits((12, 8), lambda z, c: mpmath.conj(z or 0) ** 3 + c, 12, 50,
                                         0.9 + 0.3j, 2, 1j ** (1 / 3), down=1))


def test_deep_counts():
    escapement("preview tip.json --time 0 -o tip.npy")
    with mpmath.workdps(100):
        assert_counts("tip.npy", 2,
                      orbits((6, 4), lambda z, c: (z or 0) ** 2 + c, 900, 256, 1j, "1e60"))


def test_colours_from_a_palette_file():
    escapement("preview stripes.json")
    picture, ring = np.array(Image.open("stripes.png")), np.loadtxt("stripes.map")
    rabbit = orbits((16, 9), lambda z, pixel: (z or pixel) ** 2 - 0.123 + 0.745j, 8, 256)
    for place, escape in rabbit:
        assert abs(picture[place] - (ring[escape[0] % 4] if escape else (0, 0, 255))).max() <= 1


def test_stored_parts_join():
    escapement("join flags.2-of-2.mp4 flags.1-of-2.mp4 -o joined.mp4")
    assert_shows("joined.mp4", FLAGS)
    found = probe("joined.mp4")
    assert (found["video"]["r_frame_rate"], found["tags"]["title"]) == ("2/1", "Flags")
    spectrum = abs(np.fft.rfft(samples("joined.mp4")[:96000]))
    assert spectrum.argmax() == 500 * 2
    escapement("join flags.2-of-2.mp4 -o gap.mp4", status=2)


def test_renders_and_their_names():
    summary = json.loads(escapement("render flags.json --json -q --fresh --reproducible"))
    assert summary.keys() >= {"output", "frames", "rendered", "seconds", "device"}
    assert_shows("flags.mp4", FLAGS)
    again = escapement("render flags.json --json --reproducible --if-changed")
    assert (summary["rendered"], json.loads(again)["rendered"]) == (4, 0)
    escapement("render flags.json --frames 1-2 --size 32x18")
    assert_shows("flags.1-2.mp4", FLAGS[1:3])


def test_shards_and_a_pipe():
    for part in Path().glob("flags.*.mp4"):
        part.unlink()
    escapement("render flags.json --shard 2/2")
    assert_shows("flags.2-of-2.mp4", FLAGS[2:])
    Path("piped.y4m").write_bytes(escapement("render flags.json -o -", text=False))
    assert_shows("piped.y4m", FLAGS)


def test_diagnostics():
    report = json.loads(escapement("check - --json", input='{\n "zom": 2}', status=2))
    assert [(d["severity"], d["line"], d["column"]) for d in report["diagnostics"]] == \
        [("error", 2, 2)]


def test_a_location():
    escapement("import place.kfr -o place.json")
    values = json.loads(escapement("inspect place.json --frame 0"))["values"]
    assert [*map(float, values["center"]), float(values["zoom"])] == [-0.75, 0.125, 8e20]


@pytest.mark.parametrize("line, status", [
    ("check flags.json moves.json", 0),
    ("check flags.json --set version=1000", 2),
    ("render missing.json", 2),
    ("import place.kfr -o moves.json", 2),
    ("render flags.json -o flags.json/film.mp4", 1),
    ("render flags.json --device no-such-device", 3),
])
def test_exit_codes(line, status):
    escapement(line, status=status)
