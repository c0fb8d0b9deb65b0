"""The archive, and the shell steps of the GitHub Action and the Containerfile."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml
from PIL import Image

from support.program import ROOT, write_scene
from support.video import probe

ACTION = yaml.safe_load((ROOT / "tools/action/action.yml").read_text())
SCENE = {"width": 64, "height": 36, "fps": 10, "duration": 0.2, "captions": [{"text": "{t:1}"}]}
RUNTIMES = {"libc", "libm", "libmvec", "libdl", "librt", "libpthread", "libresolv", "libgcc_s",
            "libstdc++"}


def run_action(runner, inputs):
    """Runs its shell steps as a runner would, and returns its outputs."""
    values = {f"inputs.{name}": inputs.get(name, about.get("default"))
              for name, about in ACTION["inputs"].items()}

    def expand(text):
        return re.sub(r"\$\{\{ (\S+) }}", lambda found: values[found[1]], text)

    files = {name: runner / name for name in ("GITHUB_OUTPUT", "GITHUB_PATH")}
    files["GITHUB_PATH"].write_text("")
    for step in ACTION["runs"]["steps"]:
        if "run" not in step:
            continue
        assert "${{" not in step["run"]
        files["GITHUB_OUTPUT"].write_text("")
        path = ":".join([*files["GITHUB_PATH"].read_text().splitlines(), os.environ["PATH"]])
        env = {name: expand(value) for name, value in step.get("env", {}).items()}
        subprocess.run(["bash", "-eo", "pipefail", "-c", step["run"]], cwd=runner, check=True,
                       env={**os.environ, **files, **env, "PATH": path, "RUNNER_TEMP": runner,
                            "GITHUB_ACTION_PATH": ROOT / "tools/action"})
        for line in files["GITHUB_OUTPUT"].read_text().splitlines():
            name, value = line.split("=", 1)
            values[f"steps.{step['id']}.outputs.{name}"] = value
    return {name: expand(about["value"]) for name, about in ACTION["outputs"].items()}


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    """A folder in which the action has run once, and so has unpacked the archive."""
    folder = tmp_path_factory.mktemp("a runner")
    write_scene(folder, SCENE)
    assert run_action(folder, {"scene": "scene.json"}) == {
        "film": "film.mp4", "sheet": "film-sheet.png", "unchanged": "false"}
    return folder


@pytest.mark.slow
def test_the_action_renders_only_what_has_changed(runner):
    built = (runner / "escapement/bin/escapement").stat().st_ctime_ns
    assert run_action(runner, {"scene": "scene.json"})["unchanged"] == "true"
    title = "a 'b' $(touch c) *"
    outputs = run_action(runner, {"scene": "scene.json", "set": f"zoom=2\ntitle={title}\n"})
    assert outputs["unchanged"] == "false"
    assert probe(runner / outputs["film"])["tags"]["title"] == title
    assert Image.open(runner / outputs["sheet"]).width > 4 * 64
    assert (runner / "escapement/bin/escapement").stat().st_ctime_ns == built


def test_the_archive_needs_only_the_systems_runtimes(runner):
    bundle = runner / "escapement/lib/escapement"
    listing = subprocess.check_output(["ldd", bundle / "escapement", bundle / "libvulkan_lvp.so"],
                                      text=True)
    found = dict(re.findall(r"(\S+) => (.*) \(", listing))
    outside = {name.split(".")[0] for name, path in found.items()
               if Path(path).parent != bundle and not (bundle / "fallback" / name).exists()}
    assert bundle not in Path(found["libdrm.so.2"]).parents, "a GPU's driver needs the system's"
    assert "not found" not in listing and "libavcodec" in listing
    assert outside <= RUNTIMES


def test_the_archive_brings_its_own_libraries_driver_and_font(runner):
    """The system's libraries are hidden, all but the runtimes."""
    if subprocess.run(["unshare", "--mount", "--map-root-user", "true"]).returncode != 0:
        pytest.skip("hiding the system's takes a mount namespace")
    script = """set -e
                for folder in /usr/share/vulkan /usr/share/fonts /etc/fonts; do
                    mount -t tmpfs none $folder
                done
                system=/usr/lib/$(uname -m)-linux-gnu
                mkdir runtimes
                for name; do cp $system/$name.so.? runtimes; done
                mount --bind runtimes $system
                escapement/bin/escapement render scene.json -o alone.mp4"""
    subprocess.run(["unshare", "--mount", "--map-root-user", "sh", "-c", script, "sh", "ld-linux*",
                    *RUNTIMES], cwd=runner, check=True)
    assert len(probe(runner / "alone.mp4")["video"]["packets"]) == 2


@pytest.mark.slow
def test_the_containerfile_installs_the_package_that_it_builds(package, tmp_path):
    """In place of installing, apt-get says what the package that it is given is called."""
    apt = tmp_path / "apt-get"
    apt.write_text('#!/bin/sh\nfor word; do case $word in *.deb) dpkg-deb -f "$word" Package;; '
                   'esac; done\n')
    apt.chmod(0o755)
    shutil.copytree(package.parent, tmp_path / package.parent.name)
    _, install = re.findall(r"^RUN (.*)", (ROOT / "Containerfile").read_text(), re.MULTILINE)
    assert subprocess.check_output(["sh", "-c", install], cwd=tmp_path, text=True, env={
        **os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"}) == "escapement\n"


@pytest.mark.skipif(not shutil.which("actionlint"), reason="actionlint is not installed")
def test_actionlint_accepts_the_action_and_the_manuals_workflows(tmp_path):
    """It reads only workflows, so the action's steps are also given to it as one."""
    subprocess.run(["git", "init", "--quiet", tmp_path], check=True)
    shutil.copytree(ROOT / "tools/action", tmp_path / "action")
    *manuals, _ = re.findall("```yaml\n(.*?)```", (ROOT / "docs/ci.md").read_text(), re.DOTALL)
    inputs = {name: {"type": "string"} for name in ACTION["inputs"]}
    steps = yaml.dump({"on": {"workflow_call": {"inputs": inputs}}, "jobs": {"action": {
        "runs-on": "ubuntu-latest", "steps": ACTION["runs"]["steps"],
        "outputs": {name: about["value"] for name, about in ACTION["outputs"].items()}}}})
    (tmp_path / ".github/workflows").mkdir(parents=True)
    for index, text in enumerate([steps, *manuals]):
        (tmp_path / f".github/workflows/{index}.yml").write_text(
            text.replace("OWNER/escapement/tools/action@main", "./action"))
    subprocess.run(["actionlint"], cwd=tmp_path, check=True)
