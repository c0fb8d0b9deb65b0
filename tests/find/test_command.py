"""`escapement find` as a user runs it: its scenes, seeds, refusals and signals."""
import json
import math
import signal
import subprocess

import numpy as np
import pytest

from support.marks import slow_after_first
from support.program import PROGRAM, run, write_scene

AIRSHIP = {"center": [-1.76, 0.01], "zoom": 50}
# The real root of c^3 + 2c^2 + c + 1, the nucleus of period 3.
AIRSHIP_NUCLEUS = min(np.roots([1, 2, 1, 1]).real)


def find(scene, *arguments, **options):
    return run("find", "-", *arguments, input=json.dumps(scene), **options)


def values_at(scene, frame):
    return json.loads(run("inspect", scene, "--frame", frame).stdout)["values"]


def test_the_report_has_the_same_members_as_text_and_as_json():
    found = json.loads(find(AIRSHIP, "--json").stdout)
    assert list(found) == ["period", "center", "zoom", "rotation", "stretch", "stretch_angle"]
    assert float(found["center"][0]) == pytest.approx(AIRSHIP_NUCLEUS, abs=1e-13)
    assert find(AIRSHIP).stdout.split() == [
        "period", "3", "center", *found["center"], "zoom", found["zoom"], "rotation", "0"]


def test_a_time_or_a_keyframe_picks_the_view():
    scene = {"keyframes": [{"time": 2, "name": "there", **AIRSHIP}]}
    assert [json.loads(find(scene, "--json", *when).stdout)["period"]
            for when in ([], ["--time", 2], ["--keyframe", "there"])] == [1, 3, 3]


def test_the_new_scene_keeps_its_look_and_its_files(tmp_path):
    (tmp_path / "two.map").write_text("0 0 0\n255 128 0\n")
    old = write_scene(tmp_path, {**AIRSHIP, "title": 'A "find"', "palette": "two.map", "density": 1,
                                 "offset": "u", "keyframes": [{"time": 2, "glow": 0.02}]})
    new = tmp_path / "elsewhere" / "new.json"
    run("find", old, "--time", 1, "-o", new)
    keys = json.loads(new.read_text())
    assert (keys["title"], keys["offset"], keys["glow"]) == ('A "find"', "u", 0.01)
    assert keys["palette"] == str(tmp_path / "two.map") and "curve" not in keys
    assert float(values_at(new, 0)["center"][0]) == pytest.approx(AIRSHIP_NUCLEUS, abs=1e-13)
    assert "--force" in run("find", old, "-o", new, status=2).stderr
    assert json.loads(new.read_text()) == keys
    run("find", old, "-o", new, "--force")
    assert json.loads(new.read_text()) != keys


@pytest.mark.slow
def test_a_moving_formula_is_frozen_with_enough_digits(tmp_path):
    scene = {"formula": "z^3 - k*z^2 + c", "vars": {"k": "1 + sin(t)/3"}}
    still = tmp_path / "still.json"
    found = json.loads(find(scene, "--time", 1, "--zoom", "1e70", "-o", still, "--json").stdout)
    assert json.loads(run("find", still, "--json").stdout) == found


@pytest.mark.parametrize("formula", slow_after_first(["mandelbrot", "burning_ship", "tricorn"]))
def test_a_dive_leads_from_the_whole_set_to_the_minibrot(tmp_path, formula):
    film = tmp_path / "film.json"
    found = json.loads(find({"formula": formula, "fps": 10}, "--zoom", "1e20", "--seed", 2,
                            "--dive", 6, "-o", film, "--json").stdout)
    assert 18 <= math.log10(float(found["zoom"])) <= 22
    assert run("check", film).stderr.count("warning") == 0
    first, last = values_at(film, 0), values_at(film, 59)
    assert (float(first["zoom"]), first["rotation"], first["stretch"]) == (1, 0, 1)
    assert first["curve"] == "auto"
    for key in ("zoom", "rotation", "stretch"):
        assert float(last[key]) == pytest.approx(float(found[key]), 1e-4)
    if found["stretch"] != 1:
        assert math.remainder(last["stretch_angle"] - found["stretch_angle"], 180) == (
            pytest.approx(0, abs=1e-3))


def test_a_seed_alone_decides_the_place():
    """The setting makes the C library choose other code for sin, log and the like."""
    other_machine = {"GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA,-AVX2_Usable,-FMA_Usable",
                     "LC_ALL": "C"}
    places = set()
    for seed in ("abc", "12e4567", "12e4568"):
        place = find({"rotation": 33}, "--zoom", "1e9", "--seed", seed, "--json").stdout
        assert find({"rotation": 33, "seed": seed, "width": 640, "height": 400}, "--zoom", "1e9",
                    "--json", env=other_machine).stdout == place
        assert 8.1 <= math.log10(float(json.loads(place)["zoom"])) <= 9.9
        places.add(place)
    assert len(places) == 3


@pytest.mark.parametrize("scene, arguments, status, words", [
    ({"center": [1, 1], "zoom": 100}, [], 1, "zoom out"),
    ({"center": [-0.2, 0.2], "zoom": 100}, [], 1, "zoom out"),
    ({"center": [1, 1], "zoom": 100}, ["--zoom", "1e20"], 1, "wider view"),
    ({"center": [-0.2, 0.2], "zoom": 100}, ["--zoom", "1e20"], 1, "wider view"),
    ({"c": "rabbit"}, [], 2, "Julia set"),
    ({"formula": "sine"}, [], 2, "whole powers"),
    ({"formula": "phoenix"}, [], 2, "whole powers"),
    ({"power": 2.5}, [], 2, "whole powers"),
    ({"power": 49}, [], 2, "from 2 to 48"),
    ({"z0": "0.3"}, [], 2, "critical point"),
    ({}, ["--zoom", "1e1001"], 2, "1e2 to 1e1000"),
    ({}, ["--zoom", "deep"], 2, "1e2 to 1e1000"),
    ({}, ["--seed", "a"], 2, "needs a --zoom"),
    ({}, ["--dive", "0"], 2, "--dive"),
])
def test_refusals_say_why(scene, arguments, status, words):
    done = find(scene, *arguments, status=status)
    assert words in done.stderr and done.stdout == ""


def test_a_long_search_shows_progress_and_stops_on_a_signal(tmp_path):
    """Beside the cusp, an orbit takes millions of steps to escape."""
    scene = write_scene(tmp_path, {"center": ["0.25000000000000001", "0"], "zoom": "1e900"})
    with subprocess.Popen([PROGRAM, "find", scene, "-o", tmp_path / "new.json"], text=True,
                          stderr=subprocess.PIPE) as search:
        line = search.stderr.readline()
        search.send_signal(signal.SIGINT)
    assert "looking for the period" in line and "%" in line
    assert search.returncode in (130, -signal.SIGINT)
    assert [path.name for path in tmp_path.iterdir()] == [scene.name]
