"""Chooses which cases of a test `tools/test` runs. CI runs them all."""
import pytest


def slow_after_first(cases):
    """For cases that each compile a large kernel, which takes seconds with no GPU."""
    first, *others = cases
    return [first, *(pytest.param(case, marks=pytest.mark.slow) for case in others)]
