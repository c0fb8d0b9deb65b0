"""`escapement doctor`, on a sound device and on ones that compute wrongly."""
import json
import os
import subprocess

import pytest

from support.program import PROGRAM, run


def test_a_sound_device_passes():
    report = json.loads(run("doctor", "--json").stdout)
    assert report["ok"] and report["device"] and report["driver"] and report["ffmpeg"]
    assert all(each["ok"] and each["compared"] > 50 for each in report["pictures"])
    assert [each["name"] for each in report["speeds"] if each["seconds"] > 0] == ["shallow", "deep"]
    assert {"name": "ffv1", "codec": "ffv1", "hardware": False, "works": True} in report["encoders"]


@pytest.mark.slow
@pytest.mark.parametrize("fault, wrong, right", [
    ("doubles", "doubles", "floats"), ("exp", "floats, exp", "perturbation"),
    ("floats", "perturbation", None)])
def test_a_device_that_computes_wrongly_fails(fault, wrong, right):
    done = subprocess.run([PROGRAM.parent / "tests" / "wrong_device", "doctor", "--json"],
                          capture_output=True, text=True, env={**os.environ, "FAULT": fault})
    assert done.returncode == 3 and "of the pictures wrongly" in done.stderr
    report = json.loads(done.stdout)
    verdicts = {each["name"]: each["ok"] for each in report["pictures"]}
    assert not report["ok"] and not verdicts[wrong] and (right is None or verdicts[right])


def test_without_a_device_it_still_reports_the_rest():
    done = run("doctor", "--device", "no such thing", status=3)
    assert "ffmpeg" in done.stdout and "no Vulkan device matches" in done.stderr
    assert json.loads(run("doctor", "--json", "--device", "63", status=3).stdout)["ok"] is False
