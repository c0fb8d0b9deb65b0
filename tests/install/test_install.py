"""The installed program, its Debian package, and the build recipes in docs/ci.md."""
import gzip
import os
import re
import subprocess

import pytest
import yaml

from support.program import PROGRAM, ROOT, run, write_scene
from support.video import count_frames

BUILD = PROGRAM.parent
SCENE = {"width": 64, "height": 36, "fps": 10, "duration": 0.4, "segment": 0.1, "offset": "u",
         "palette": "fire.map"}


def call(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def recipes(language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / "docs/ci.md").read_text(), re.DOTALL)


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """An installation that has been moved since."""
    folder = tmp_path_factory.mktemp("install")
    manifest = BUILD / "install_manifest.txt"
    users_own = manifest.read_bytes() if manifest.exists() else None
    call("cmake", "--install", BUILD, "--prefix", folder / "first")
    if users_own is None:
        manifest.unlink()
    else:
        manifest.write_bytes(users_own)
    return (folder / "first").rename(folder / "moved here")


@pytest.fixture
def project(tmp_path):
    films = tmp_path / "my project" / "films"
    films.mkdir(parents=True)
    write_scene(films, SCENE, "intro.json")
    (films / "fire.map").write_text("255 0 0\n255 255 0\n")
    return films.parent


def on_path(prefix, **more):
    return {**os.environ, "PATH": f"{prefix}/bin:{os.environ['PATH']}", **more}


def test_the_package_names_its_dependencies(package):
    depends = call("dpkg-deb", "--field", package, "Depends")
    for name in ["mesa-vulkan-drivers | vulkan-icd", "libvulkan1", "libavcodec", "libmpfr"]:
        assert name in depends
    assert "-dev" not in depends


def test_the_package_renders_without_the_checkout_or_a_home(package, tmp_path):
    if subprocess.run(["unshare", "--mount", "--map-root-user", "true"]).returncode != 0:
        pytest.skip("hiding the checkout takes a mount namespace")
    call("dpkg-deb", "--extract", package, tmp_path)
    home = tmp_path / "home"
    home.mkdir()
    script = '''mount -t tmpfs -o ro none "$1" && mount -t tmpfs -o ro none "$HOME" &&
                { ! test -d "$2" || mount -t tmpfs -o ro none "$2"; } &&
                escapement init -o film.json &&
                escapement render film.json --size 64x36 --frames 0-2 -o film.mp4'''
    env = on_path(tmp_path / "usr", HOME=str(home))
    env.pop("XDG_CACHE_HOME", None)
    call("unshare", "--mount", "--map-root-user", "sh", "-c", script, "sh", ROOT, BUILD,
         cwd=tmp_path, env=env)
    assert count_frames(tmp_path / "film.mp4") == 3
    assert (tmp_path / "usr/share/man/man1/escapement.1.gz").exists()


def test_manual_and_completions_are_installed(prefix):
    manual = gzip.decompress((prefix / "share/man/man1/escapement.1.gz").read_bytes()).decode()
    assert re.search(r"^\.TH ", manual, re.MULTILINE) and "farm" in manual
    bash = prefix / "share/bash-completion/completions/escapement"
    assert "escapement" in call("bash", "-c", 'source "$0" && complete -p', bash)
    for path in ["zsh/site-functions/_escapement", "fish/vendor_completions.d/escapement.fish"]:
        assert "reproducible" in (prefix / "share" / path).read_text()


def check_rebuilds(build, film, project):
    build()
    made = film.stat().st_mtime_ns, film.read_bytes()
    assert count_frames(film) == 4
    build()
    assert film.stat().st_mtime_ns == made[0]
    (project / "films/fire.map").write_text("0 0 255\n")
    build()
    assert film.read_bytes() != made[1]


def test_the_make_recipe(prefix, project):
    (project / "Makefile").write_text(*recipes("make"))
    check_rebuilds(lambda: call("make", cwd=project, env=on_path(prefix)),
                   project / "films/intro.mp4", project)


def test_the_cmake_recipe(prefix, project):
    (project / "CMakeLists.txt").write_text(*recipes("cmake"))
    build = project / "build"
    call("cmake", "-S", project, "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    check_rebuilds(lambda: call("cmake", "--build", build), build / "intro.mp4", project)
    assert (build / "small/intro.gif").read_bytes()[:10] == b"GIF89a\xa0\0\x5a\0"


def github_jobs(pipeline):
    for job in pipeline["jobs"].values():
        commands = [step["run"] for step in job["steps"] if "run" in step]
        for shard in job["strategy"]["matrix"]["shard"] if "strategy" in job else [0]:
            yield commands, {name: value.replace("${{ matrix.shard }}", str(shard))
                             for name, value in job.get("env", {}).items()}


def gitlab_jobs(pipeline):
    for job in pipeline["shard"], pipeline["join"]:
        total = job.get("parallel", 1)
        for index in range(1, total + 1):
            yield job["script"], {"CI_NODE_INDEX": str(index), "CI_NODE_TOTAL": str(total)}


def test_the_shard_matrices(prefix, project):
    """The second pipeline finds the first one's parts, as it would in its cache."""
    _, github, gitlab = map(yaml.safe_load, recipes("yaml"))
    run("render", "films/intro.json", "-o", "whole.mp4", cwd=project)
    whole = call("ffmpeg", "-i", project / "whole.mp4", "-f", "framemd5", "-")
    for jobs in github_jobs(github), gitlab_jobs(gitlab):
        for commands, variables in jobs:
            for command in commands:
                if command.startswith("escapement "):
                    call("sh", "-c", command, cwd=project, env=on_path(prefix, **variables))
        assert call("ffmpeg", "-i", project / "intro.mp4", "-f", "framemd5", "-") == whole
        (project / "intro.mp4").unlink()
