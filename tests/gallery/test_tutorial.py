"""The README and the tutorial work when followed, and the formula page's scenes are sound."""
import re
import shlex

from support.program import ROOT, run, write_scene
from support.video import count_frames


def blocks(page):
    """The language and text of each fenced block."""
    return re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


def follow(line, folder):
    program, command, *arguments = shlex.split(line)
    assert program == "escapement"
    if "--size" in arguments:
        at = arguments.index("--size")
        del arguments[at:at + 2]
    if command in ("preview", "render"):
        arguments += ["--size", "32x18", "--set", "fps=5"]
    assert "warning" not in run(command, *arguments, cwd=folder).stderr


def test_tutorial_ends_in_a_film(tmp_path):
    for language, text in blocks("tutorial.md"):
        if language == "jsonc":
            write_scene(tmp_path, text, "first.json")
        else:
            for line in text.splitlines():
                follow(line, tmp_path)
    assert (tmp_path / "rabbit.png").exists() and (tmp_path / "sheet.png").exists()
    assert count_frames(tmp_path / "draft.mp4") == count_frames(tmp_path / "first.mp4") == 12 * 5


def test_readme_ends_in_films(tmp_path):
    readme = (ROOT / "README.md").read_text()
    (tmp_path / "scenes").symlink_to(ROOT / "scenes")
    for line in re.findall(r"^    tools/run (?!studio)([^#]+)", readme, re.MULTILINE):
        follow("escapement " + line.replace("--watch", ""), tmp_path)
    assert count_frames(tmp_path / "cardioid-tour.mp4") == 32 * 5
    assert (tmp_path / "mine.png").exists() and count_frames(tmp_path / "mine.mp4") > 0
    (_, scene), = blocks("../README.md")
    assert run("check", "-", input=scene).stderr == ""


def test_formula_examples_are_sound():
    """A scene goes on over lines that are indented."""
    scenes = [line for _, text in blocks("formulas.md")
              for line in text.replace("\n ", " ").splitlines()]
    assert scenes
    for scene in scenes:
        assert run("check", "-", input=scene, cwd=ROOT / "tests/render/looks/images").stderr == ""
