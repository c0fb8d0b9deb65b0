"""The deep stills, whose probes come from plain MPFR iteration."""
import json

import numpy as np
import pytest

from support.program import ROOT

STILLS = sorted((ROOT / "tests" / "render" / "deep").glob("*.json"))


def assert_probes(counts, probes):
    for x, y, count, tolerance in probes:
        assert counts[y, x] == (np.inf if count is None else pytest.approx(count, abs=tolerance))


@pytest.mark.parametrize("path", STILLS, ids=lambda path: path.stem)
def test_probes_hold_without_doubles(no_doubles, path):
    scene = json.loads(path.read_text())
    assert_probes(no_doubles.counts(scene), scene["_probes"])


@pytest.mark.slow
@pytest.mark.parametrize("path", STILLS, ids=lambda path: path.stem)
def test_automatic_iterations_reach_every_probe_that_escapes(device, path):
    scene = {**json.loads(path.read_text()), "iterations": "auto"}
    assert_probes(device.counts(scene), [row for row in scene["_probes"] if row[2] is not None])
