"""Runs the built program as a user would."""
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ESCAPEMENT", ROOT / "build" / "escapement")).resolve()
# An environment in which a command that gets as far as the device ends with exit code 3.
NO_DRIVER = {"VK_ICD_FILENAMES": "/nonexistent.json", "VK_DRIVER_FILES": "/nonexistent.json"}


def run(*arguments, status=0, env=None, **options):
    """Returns the finished process, having checked its exit code (unless that is None)."""
    options.setdefault("text", True)
    options.setdefault("timeout", 300)
    done = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True,
                          env={**os.environ, **(env or {})}, **options)
    assert status is None or done.returncode == status, done.stderr
    return done


def on_one_core():
    """For `preexec_fn`."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def write_scene(folder, scene, name="scene.json"):
    """Saves a scene, given as a dict or as its text."""
    path = Path(folder) / name
    path.write_text(scene if isinstance(scene, str) else json.dumps(scene), encoding="utf-8")
    return path
