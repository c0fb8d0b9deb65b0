"""The gallery's films are sound, render without a warning, and are all on its page."""
import json
import re

import numpy
import pytest
from PIL import Image

from support.program import ROOT, run

SCENES = sorted((ROOT / "scenes").glob("*.json"))
DOCS = ROOT / "docs"
LOOPS = ["cardioid-edge", "carpet", "endless-spiral", "flight", "lissajous", "six-julias",
         "silk", "plaster", "ink-wash", "seeded"]


def pixels(path):
    return numpy.asarray(Image.open(path).convert("RGB"), dtype=float)


def frame_count(scene):
    return 30 * int(re.search(r'"duration": (\d+)', scene.read_text())[1])


def test_check_has_nothing_to_say():
    done = run("check", *SCENES)
    assert done.stdout + done.stderr == ""


@pytest.mark.parametrize("scene", [
    pytest.param(scene, id=scene.stem, marks=[pytest.mark.slow] * scene.stem.endswith("-dive"))
    for scene in SCENES])
def test_film_renders(scene, tmp_path):
    frame = frame_count(scene) * 5 // 8
    done = run("render", scene, "-q", "--size", "48x28", "--frames", f"{frame}-{frame}",
               "-o", tmp_path / "%d.png")
    assert done.stderr == ""
    assert pixels(tmp_path / f"{frame}.png").std(axis=(0, 1)).max() > 10, "the picture is blank"


@pytest.mark.parametrize("name", LOOPS)
def test_loop_closes(name, tmp_path):
    """At a very high frame rate, the last frame is as good as the end itself."""
    scene = ROOT / "scenes" / f"{name}.json"
    ends = []
    for frame in 0, frame_count(scene) // 30 * 1000 - 1:
        run("preview", scene, "--set", "fps=1000", "--frame", frame, "--size", "96x54",
            "-o", tmp_path / "end.png")
        ends.append(pixels(tmp_path / "end.png"))
    assert abs(ends[0] - ends[1]).mean() < 5


def test_page_and_list_describe_every_film():
    page = (DOCS / "gallery.md").read_text()
    listed = run("list", "scenes").stdout
    assert sorted(re.findall(r"\.\./scenes/([\w.-]+)", page)) == [scene.name for scene in SCENES]
    for scene in SCENES:
        first_line = scene.read_text().splitlines()[0]
        assert first_line.startswith("// ")
        assert first_line[3:] in page and first_line[3:] in " ".join(listed.split())


def test_pictures_are_those_that_the_pages_show():
    pages = "".join(page.read_text() for page in DOCS.glob("*.md"))
    pictures = list((DOCS / "pictures").glob("*.jpg"))
    shown = set(re.findall(r"pictures/([\w-]+\.jpg)", pages)) | {"hero.jpg"}
    assert shown == {picture.name for picture in pictures}
    assert sum(picture.stat().st_size for picture in pictures) < 2_000_000


def test_tour_circles_the_cardioid_with_four_formulas():
    lines = run("inspect", ROOT / "scenes" / "cardioid-tour.json").stdout.splitlines()
    frames = [json.loads(line)["values"] for line in lines]
    assert [values["formula"] for values in frames] == [
        name for name in ("julia", "burning_ship", "tricorn", "multibrot") for _ in range(240)]
    for index, values in enumerate(frames):
        expected = 0.7885j * numpy.exp(2j * numpy.pi * index / 960)
        assert complex(*map(float, values["c"])) == pytest.approx(expected)
        assert values["offset"] == pytest.approx(index / 960)
