"""The stored pictures and probes of lists, kept names, endings, stretch and deep formulas."""
import json

import pytest

from deep.test_probes import assert_probes
from render.compare import assert_matches_stored
from support.marks import slow_after_first
from support.program import ROOT

FORMULAS = ROOT / "tests" / "render" / "formulas"
DEEP = sorted((ROOT / "tests" / "render" / "deep-formulas").glob("*.json"))


@pytest.mark.parametrize("path", sorted(FORMULAS.glob("*.json")), ids=lambda path: path.stem)
def test_formulas_match_their_pictures(device, path):
    assert_matches_stored(device, json.loads(path.read_text()), path)


@pytest.mark.parametrize("path", slow_after_first(DEEP), ids=lambda path: path.stem)
def test_probes_hold_with_and_without_doubles(device, no_doubles, path):
    scene = json.loads(path.read_text())
    for either in device, no_doubles:
        assert_probes(either.counts(scene), scene["_probes"])
