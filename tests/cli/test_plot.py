"""`inspect --plot`."""
import re
from xml.etree import ElementTree

import pytest
from pytest import approx

from support.program import run, write_scene

SVG = "{http://www.w3.org/2000/svg}"


def read_map(root):
    """The cells that are inside the set, and the path of c in cells."""
    group = root.find(".//*[@id='set']")
    left, top, scale = map(float, re.findall(r"[\d.]+", group.get("transform")))
    runs = re.findall(r"M(\d+) (\d+)h(\d+)", group.find("*[@class='inside']").get("d"))
    inside = {(int(x) + i, int(y)) for x, y, length in runs for i in range(int(length))}
    path = [complex(float(x) - left, float(y) - top) / scale for x, y in
            re.findall(r"([\d.]+) ([\d.]+)", root.find(".//*[@id='path-of-c']").get("d"))]
    return inside, path


def test_the_plot_charts_what_moves_and_draws_c_over_the_set(tmp_path):
    title = "<script>&\x01\uffff"
    scene = write_scene(tmp_path, {
        "title": title, "c": {"path": "circle", "radius": 0.25, "center": -1}, "zoom": 2,
        "keyframes": [{"time": 2, "offset": 1, "palette": "dusk"}]})
    assert run("inspect", scene, "--plot", tmp_path / "new" / "plot.svg").stdout == ""
    root = ElementTree.parse(tmp_path / "new" / "plot.svg").getroot()
    labels = {text.text for text in root.iter(SVG + "text")}
    assert {"<script>&  ", "c", "offset", "palette", "dusk"} <= labels and "zoom" not in labels

    # That circle is the edge of the period-2 bulb, so what it encloses is drawn as inside.
    inside, path = read_map(root)
    middle = sum(path) / len(path)
    radius = abs(path[0] - middle)
    assert all((round(p.real), round(p.imag)) in inside
               for p in (middle + (p - middle) * 0.85 for p in path))
    assert (round(middle.real), round(middle.imag + 2 * radius)) not in inside
    assert len(inside) / (4 * radius) ** 2 == approx(1.5066, rel=0.15)


def test_the_plot_never_replaces_the_scene(tmp_path):
    scene = write_scene(tmp_path, {}, "scene.svg")
    run("inspect", scene, "--plot", scene, status=2)
    assert scene.read_text() == "{}"


@pytest.mark.parametrize("formula, stays, ends", [
    # Newton's method for z^2 - c never leaves the real axis from a real start.
    ("newton(z^2 - c)", -1.5, 1.5),
    # From 0 nothing would move. The critical orbit is bounded for real c from -2 to 4.
    ("c*z*(1 - z)", 1.5, 1.5j),
])
def test_the_map_suits_the_formula(tmp_path, formula, stays, ends):
    points = [[point.real, point.imag] for point in map(complex, (stays, ends))]
    scene = write_scene(tmp_path, {"formula": formula, "fps": 1, "duration": 2, "c": points[0],
                                   "keyframes": [{"time": 1, "c": points[1]}]})
    run("inspect", scene, "--plot", tmp_path / "plot.svg")
    inside, path = read_map(ElementTree.parse(tmp_path / "plot.svg").getroot())
    assert [(round(p.real), round(p.imag)) in inside for p in path] == [True, False]
