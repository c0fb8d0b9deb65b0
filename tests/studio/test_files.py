"""The page loses no work, and replaces no file unasked."""
import pytest

from studio.browser import Page
from studio.client import Studio
from support.video import count_frames, probe


@pytest.mark.slow
def test_unsaved_changes_outlive_the_server(open_page, chromium, tmp_path):
    scene, downloads = tmp_path / "mine.json", tmp_path / "downloads"
    scene.write_text('{"zoom": 3}')
    chromium.execute_cdp_cmd("Browser.setDownloadBehavior",
                             {"behavior": "allow", "downloadPath": str(downloads)})
    with Studio(scene) as first:
        page = Page(chromium, first)
        page.settle()
        page.type("key-zoom", "5")
    page.until(page["offline"].is_displayed)
    page["download-scene"].click()
    page.until((downloads / "mine.json").exists)
    assert (downloads / "mine.json").read_text() == '{"zoom": 5}'

    old_tab = chromium.current_window_handle
    with Studio(scene) as second:
        assert second.port == first.port and second.prefix != first.prefix
        chromium.switch_to.new_window("tab")
        Page(chromium, second).says("restored", "are back")
        assert page.value("key-zoom") == "5" and scene.read_text() == '{"zoom": 3}'
        chromium.close()
        chromium.switch_to.window(old_tab)
        page.until(lambda: not page["offline"].is_displayed())
        assert page.saved() == {"zoom": 5}


def test_a_restored_draft_does_not_hide_a_newer_file(open_page):
    open_page({"zoom": 3}).type("key-zoom", "5")
    page = open_page({"zoom": 7})
    page.until(page["conflict"].is_displayed)
    assert page.value("key-zoom") == "5"
    page.click("discard")
    page.says("file-state", "Saved")
    assert page.value("key-zoom") == "7"
    page = open_page({"zoom": 7})
    page.rest()
    assert page["file-state"].text == "Saved"


def test_the_export_dialog_asks_before_it_replaces(open_page, studio):
    film = studio.scene.with_name("scene-draft.mkv")
    film.write_text("precious")
    page = open_page({"duration": 4, "fps": 5})
    page.click("render")
    page.click("export-draft")
    for name, text in {"width": "96", "height": "54", "from": "1", "to": "3"}.items():
        page[f"export-{name}"].clear()
        page[f"export-{name}"].send_keys(text)
    page.choose("export-format", "MKV")
    page.click("export-start")
    page.says("export-note", "scene-draft.mkv exists already")
    assert film.read_text() == "precious"
    page.click("export-replace")
    page.says("film-name", "scene-draft.mkv")
    stream, = probe(film)["streams"]
    assert (stream["width"], stream["height"], count_frames(film)) == (96, 54, 10)
    assert page["file-state"].text == "Saved"
