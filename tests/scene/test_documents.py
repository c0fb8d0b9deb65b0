"""The schema, the reference page and the plot."""
import json
import re
from xml.etree import ElementTree

import jsonschema
import pytest
from pytest import approx

from scene.scenes import check_all, inspect
from support.program import ROOT, run, write_scene

PAGE = (ROOT / "docs" / "scene-format.md").read_text(encoding="utf-8")
SVG = "{http://www.w3.org/2000/svg}"

WRONG = [
    {"zom": 2}, {"width": 0}, {"width": 1.5}, {"width": "wide"}, {"version": 2}, {"zoom": -1},
    {"power": 1}, {"flip": 3}, {"quality": "fine"}, {"bit_depth": 12}, {"center": [1, 2, 3]},
    {"c": {"path": "square"}}, {"c": {"path": "spline"}}, {"c": {"path": "cardioid", "center": 1}},
    {"inside": "#12"}, {"inside": [2, 0, 0]}, {"palette": "no such"}, {"palette": []},
    {"palette": {"e": 1}}, {"palette": {"stops": [[0]]}}, {"vars": {"pi": 3}}, {"ease": "quick"},
    {"duration": "soon"}, {"keyframes": {}}, {"keyframes": [{}]}, {"fade": 1}, {"formula": {}},
    {"keyframes": [{"time": 1, "fps": 2}]}, {"keyframes": [{"time": -1}]}, {"encoder": []},
]


def without_comments(text):
    string = r'("(?:\\.|[^"\\])*")'
    text = re.sub(string + r"|//[^\n]*|/\*.*?\*/", lambda m: m[1] or "", text, flags=re.S)
    return json.loads(re.sub(string + r"|,(?=\s*[]}])", lambda m: m[1] or "", text))


@pytest.fixture(scope="module")
def schema():
    document = json.loads(run("schema").stdout)
    jsonschema.Draft7Validator.check_schema(document)
    return jsonschema.Draft7Validator(document)


def test_the_projects_scenes_fit_the_schema(schema):
    paths = [*ROOT.glob("scenes/*.json"), *ROOT.glob("tools/benchmarks/scenes/*.json")]
    assert paths
    for path in paths:
        schema.validate(without_comments(path.read_text(encoding="utf-8")))
    schema.validate(inspect({"c": "rabbit"}, "--frame", 0)[0])
    schema.validate({"$schema": "x", "_": [], "centre": None, "width": "640", "duration": "1:05"})


def test_wrong_scenes_fail_both_the_schema_and_check(schema, tmp_path):
    assert [scene for scene in WRONG if schema.is_valid(scene)] == []
    for scene, found in zip(WRONG, check_all(tmp_path, WRONG)):
        assert found and found[0]["severity"] == "error", scene


def test_every_example_and_default_is_taken_by_both(schema, tmp_path):
    def samples(properties):
        return [{name: value} for name, key in properties.items() if "$ref" not in key
                for value in key["examples"] + [key.get("default")] if name != "audio"]

    in_keyframe = schema.schema["definitions"]["keyframes"]["items"]["properties"]
    scenes = samples(schema.schema["properties"]) + [
        {"vars": {"k": 0}, "keyframes": [{"time": 1, **sample}]}
        for sample in samples(in_keyframe) if sample != {"time": None}]
    for scene, found in zip(scenes, check_all(tmp_path, scenes)):
        schema.validate(scene)
        assert not [d for d in found if d["severity"] == "error"]


def test_the_reference_page_has_not_drifted():
    tables = run("schema", "markdown", encoding="utf-8").stdout
    assert PAGE.endswith(tables), "its tables must be the output of `escapement schema markdown`"


def test_the_reference_pages_examples_are_sound(tmp_path):
    examples = re.findall(r"```jsonc\n(.*?)```", PAGE, flags=re.S)
    assert examples and check_all(tmp_path, examples) == [[]] * len(examples)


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
    group = root.find(".//*[@id='set']")
    left, top, scale = map(float, re.findall(r"[\d.]+", group.get("transform")))
    runs = re.findall(r"M(\d+) (\d+)h(\d+)", group.find("*[@class='inside']").get("d"))
    inside = {(int(x) + i, int(y)) for x, y, length in runs for i in range(int(length))}
    path = [complex(float(x) - left, float(y) - top) / scale for x, y in
            re.findall(r"([\d.]+) ([\d.]+)", root.find(".//*[@id='path-of-c']").get("d"))]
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
