import pytest

from studio.client import Studio

SMALL = '{"width": 64, "height": 36, "duration": 1}'


@pytest.fixture(scope="session")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("home") / "films"
    folder.mkdir()
    with Studio(folder / "scene.json") as studio:
        yield studio


@pytest.fixture
def studio(running):
    """One server does for all tests, since it keeps no scene of its own."""
    running.scene.unlink(missing_ok=True)
    running.scene.write_text(SMALL)
    return running
