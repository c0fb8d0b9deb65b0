"""The stored pictures and probes of lists, kept names, endings, stretch and deep formulas."""
import json

import numpy as np
import pytest
from PIL import Image

from deep.test_probes import assert_probes
from support.marks import slow_after_first
from support.program import ROOT

FORMULAS = ROOT / "tests" / "render" / "formulas"
DEEP = sorted((ROOT / "tests" / "render" / "deep-formulas").glob("*.json"))


@pytest.mark.parametrize("path", sorted(FORMULAS.glob("*.json")), ids=lambda path: path.stem)
def test_formulas_match_their_pictures(device, path):
    found = device.rgb({**json.loads(path.read_text()), "width": 320, "height": 180}, 8)
    expected = np.asarray(Image.open(path.with_suffix(".png")).convert("RGB"))
    steady = np.asarray(Image.open(FORMULAS / "steady" / f"{path.stem}.png").convert("L")) > 0
    assert (abs(found * 255 - expected).max(2) < 3.5)[steady].mean() >= 0.99


@pytest.mark.parametrize("path", slow_after_first(DEEP), ids=lambda path: path.stem)
def test_probes_hold_with_and_without_doubles(device, no_doubles, path):
    scene = json.loads(path.read_text())
    for either in device, no_doubles:
        assert_probes(either.counts(scene), scene["_probes"])
