"""Asks the program about scenes, through `inspect` and `check`."""
import json

import mpmath

from support.program import run, write_scene


def inspect(scene, *arguments):
    """The `values` of each line."""
    done = run("inspect", "-", *arguments, input=json.dumps(scene))
    return [json.loads(line)["values"] for line in done.stdout.splitlines()]


def point(pair):
    return mpmath.mpc(*pair)


def check_all(folder, scenes):
    """The diagnostics of each scene, from one run."""
    paths = []
    for number, scene in enumerate(scenes):
        paths.append(folder / f"{number}.json")
        if isinstance(scene, bytes):
            paths[-1].write_bytes(scene)
        else:
            write_scene(folder, scene, paths[-1].name)
    done = run("check", "--json", *paths, status=None)
    report = json.loads(done.stdout)
    assert done.returncode == (2 if report["errors"] else 0)
    return [[found for found in report["diagnostics"] if found["file"] == str(path)]
            for path in paths]
