"""Every arithmetic, and each change between two, against plain iteration in big integers."""
import json
import re
from pathlib import Path

import mpmath
import numpy as np
import pytest

from render.compare import assert_colors, assert_counts
from render.device import SIZE, Device
from support.marks import slow_after_first
from support.program import run, write_scene

PLACES = json.loads((Path(__file__).parent / "places.json").read_text())
PIXELS = 100
DENDRITE = {"center": [0, 1], "iterations": 2000}


def zoom_at(log2_spacing):
    return f"{4 / SIZE['height'] / 2 ** log2_spacing:.6e}"


@pytest.mark.parametrize("name", slow_after_first(PLACES))
def test_deep_places(device, name):
    assert_counts(device.counts(PLACES[name]), PLACES[name], PIXELS, least_steady=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("name, look", [
    ("mandelbrot", {"coloring": "banded", "density": 0.13}),
    ("mandelbrot", {"coloring": "trap", "trap": "min(abs(re(z)), abs(im(z)))", "falloff": 300}),
    ("mandelbrot", {"coloring": "root", "density": 0.0001, "bailout": 2}),
    ("mandelbrot", {"coloring": "histogram", "width": 20, "height": 12, "palette": {"b": 0.2}}),
    ("mandelbrot", {"outline": 0.1, "glow": 0.02}),
    ("celtic", {"outline": 0.1, "glow": 0.02}),
    ("celtic", {"outline": 0.1, "coloring": "trap", "trap": "abs(z)", "bailout": 1e12}),
    ("two-critical-points", {"outline": 0.1, "glow": 0.02}),
], ids=str)
def test_colorings_at_depth(device, name, look):
    scene = {**PLACES[name], "density": 0.004, **look}
    pixels = None if "width" in look else 50
    assert_colors(device.rgb(scene), scene, pixels, share=0.95, least_steady=0.2)


@pytest.mark.parametrize("zoom", ["1e6", "1e14", "1e20", "1e40", "1e400"])
def test_the_tip_of_the_dendrite_stays_sharp(device, zoom):
    scene = {**DENDRITE, "zoom": zoom}
    counts = device.counts(scene)
    assert len(np.unique(counts)) > 0.95 * counts.size
    assert_counts(counts, scene, 20 if zoom == "1e400" else PIXELS, share=1, least_steady=0.8)


@pytest.mark.parametrize("log2_spacing", [-16.9, -17.1, -43.9, -44.1, -59.9, -60.1, -127, -150])
@pytest.mark.parametrize("place", [DENDRITE, {**DENDRITE, "c": [0, 1]}], ids=["set", "julia"])
def test_both_sides_of_each_change_of_arithmetic(device, no_doubles, place, log2_spacing):
    scene = {**place, "zoom": zoom_at(log2_spacing), "rotation": 33}
    for either in device, no_doubles:
        assert_counts(either.counts(scene), scene, 40, share=1, least_steady=0.8)


@pytest.mark.parametrize("scene", [
    {"c": [0, 1], "zoom": 300}, {"c": [0, 1], "zoom": 10000}, {"c": [0, 1], "zoom": "1e30"},
    {"formula": "z^4 + c", "c": ["-1.259921049894873164767210607278228350570251464701508", 0],
     "zoom": 100, "rotation": 10},
], ids=str)
def test_a_julia_set_about_its_critical_point(device, no_doubles, scene):
    """The first step squares the gaps between pixels, so that they need twice the digits."""
    scene = {**scene, "iterations": 600, "_bits": 400}
    for either in device, no_doubles:
        assert_counts(either.counts(scene), scene, 40)


def test_c_keeps_the_digits_that_a_julia_sets_middle_needs(device):
    with mpmath.workdps(300):
        c = mpmath.findroot(lambda c: c ** 3 + 2 * c ** 2 + 2 * c + 2, -0.2 + 1.1j)
        scene = {"c": [str(c.real), str(c.imag)], "zoom": "1e100", "iterations": 2000, "_bits": 900}
    assert_counts(device.counts(scene), scene, 30)


def test_a_slow_escape_past_the_cusp(device, no_doubles):
    scene = {"center": [-0.75, 0.00003], "zoom": 1e6, "iterations": 200000, "width": 9, "height": 9}
    z, steps = 0, 0
    while abs(z) <= 256:
        z, steps = z * z + complex(-0.75, 0.00003), steps + 1
    assert steps == 104724
    for either in device, no_doubles:
        count = either.counts(scene)[4, 4]
        assert count == pytest.approx(steps - np.log2(np.log2(abs(z))), abs=2)


@pytest.mark.parametrize("scene", [
    {"center": ["-1.99999999999999999999", "1.2e-20"], "zoom": "1e20"},
    {"center": ["-2.0000000000000000000000000000001", 0], "zoom": "1e30"},
    {"center": ["-1.999996470335009", 0], "zoom": "3e11", "iterations": 400, "_bits": 200},
], ids=["centre escapes first", "centre outside", "small copy"])
def test_hard_references(no_doubles, scene):
    scene = {"iterations": 200, **scene}
    assert_counts(no_doubles.counts(scene), scene, 3 * PIXELS)


@pytest.mark.slow
def test_a_small_ship_whose_period_is_a_whole_number_of_blocks(no_doubles):
    """The reference lies beside it, so that skips end just where orbits pass near 0."""
    scene = {"formula": "fold(z)^2 + c", "zoom": "2e39", "iterations": 3500, "width": 160,
             "height": 90,
             "center": ["-1.7666582484317189253984173165427709510283535",
                        "-0.0346573478880838669344568129450041663988243"]}
    assert_counts(no_doubles.counts(scene), scene, 50, least_steady=0.2, steady_within=2)


@pytest.mark.parametrize("traits", ["", "no-fp64"])
def test_other_formulas_are_refused_past_the_reach_that_is_named(tmp_path, traits):
    scene = {**SIZE, **PLACES["rational"], "iterations": "auto"}
    scene["formula"] += " + 1e-30*floor(re(z))"
    film = {**scene, "zoom": 1, "keyframes": [{"time": 1, "zoom": 1e30}]}
    refusal = run("render", write_scene(tmp_path, film), "-o", tmp_path / "film.y4m", status=2,
                  env={"ESCAPEMENT_GPU": traits}).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["scene.json"]
    assert "its `floor` cannot go deeper" in refusal
    reach = float(re.search(r"reaches zoom (\S+)", refusal)[1])
    assert 1e4 < reach < 1e6 if traits else 1e13 < reach < 1e15
    with Device(ESCAPEMENT_GPU=traits) as device:
        assert not np.isnan(device.counts({**scene, "zoom": reach})).any()
        with pytest.raises(AssertionError, match="reaches zoom"):
            device.counts({**scene, "zoom": 1.2 * reach})


def test_too_few_iterations_get_a_warning_whose_advice_is_good(device, tmp_path):
    scene = {**SIZE, **PLACES["mandelbrot"]}

    def warning(limit):
        path = write_scene(tmp_path, {**scene, "iterations": limit})
        text = run("preview", path, "-o", tmp_path / "counts.npy").stderr
        return re.search(r"warning: .*iterations.* try (\d+)", text)

    advice = int(warning(20)[1])
    assert np.isfinite(device.counts({**scene, "iterations": advice})).mean() > 0.98
    assert not warning(advice)


def test_automatic_iterations_do_not_flicker(device):
    """Seahorse valley needs far more steps than its depth suggests."""
    scene = {"center": ["-0.7436438870371587", "0.1318259042053120"], "duration": 2, "fps": 30,
             "zoom": 1e6, "keyframes": [{"time": 2, "zoom": 1e9}]}
    lost = [np.isinf(device.counts(scene, frame=frame)).mean()
            - np.isinf(device.counts({**scene, "iterations": 100000}, frame=frame)).mean()
            for frame in range(26, 46)]
    # Only the slowest points, on the rim of the small copy, may be taken for inside.
    assert max(lost) < 0.01 and abs(np.diff(lost)).max() < 0.005


def test_a_bailout_that_cannot_be_honoured_gets_a_warning(tmp_path):
    def remarks(**keys):
        path = write_scene(tmp_path, {"width": 8, "height": 8, "bailout": 1e25, **keys})
        return run("preview", path, "-o", tmp_path / "counts.npy").stderr

    assert "`bailout` acts as 1.1e+12" in remarks(formula="3*z + c")
    assert "warning:" not in remarks()
