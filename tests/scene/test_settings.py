"""--set, and the names of files."""
import json

import pytest

from support.program import run, write_scene


@pytest.mark.parametrize("name", ["007", "1.", "True", "[1]", "2 // 3"])
def test_text_is_taken_as_typed(tmp_path, name):
    done = run("check", "-", "--json", "--set", f"audio={name}", input="{}", cwd=tmp_path, status=2)
    assert f"/{name}: No such file" in json.loads(done.stdout)["diagnostics"][0]["message"]


def test_a_field_that_replaces_a_named_palette_says_so():
    arguments = "check", "-", "--set", "palette.a=0.4"
    assert "whole `palette`" in run(*arguments, input='{"palette": "dusk"}').stderr
    assert run(*arguments, input='{"palette": {"d": 0.1}}').stderr == ""


def test_spaces_round_a_palette_file_are_dropped(tmp_path):
    (tmp_path / "fire.map").write_text("255 0 0")
    done = run("inspect", write_scene(tmp_path, {"palette": " fire.map "}), "--frame", 0)
    assert json.loads(done.stdout)["values"]["palette"] == str(tmp_path / "fire.map")
