import pytest

from render.conftest import device  # noqa: F401
from render.device import Device


@pytest.fixture(scope="session")
def no_doubles():
    with Device(ESCAPEMENT_GPU="no-fp64") as opened:
        yield opened
