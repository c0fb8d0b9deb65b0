"""Keyframes, tracks, eases, sound and playback, worked with the mouse."""
import math
import struct

import numpy as np
import pytest

from studio.client import number
from support.files import write_wave

DIVE = {"time": 10, "zoom": 1e4, "center": [-0.1011, 0.9563]}


@pytest.mark.slow
@pytest.mark.parametrize("scene", [
    {"keyframes": [{**DIVE, "ease": "ease-in-out"}]},
    {"keyframes": [{**DIVE, "ease": "ease-in", "rotation": 90, "offset": 1}]},
    {"keyframes": [{**DIVE, "ease": "ease-out", "zoom": 1.5}]},
    {"keyframes": [{**DIVE, "fly": True}], "zoom": 50, "center": 0.25},
    {"keyframes": [{"time": 3, "zoom": 9}, {**DIVE, "ease": "smooth"}], "c": "rabbit"},
], ids=["dive", "turn", "pan", "flight", "spline"])
def test_adding_a_keyframe_leaves_the_motion_as_it_was(open_page, studio, scene):
    def motion():
        text = studio.scene.read_text()
        states = [studio.ask("edit", text=text, frame=frame, edits=[])
                  for frame in range(0, 301, 20)]
        return states[0]["outline"], [state["instant"]["values"] for state in states]

    page = open_page(scene)
    outline, before = motion()
    for share in 0.5, 0.7:
        page.scrub(share)
        page.click("add-keyframe")
    page.save()
    new_outline, after = motion()
    assert new_outline["frames"] == outline["frames"]
    assert {150, 210} <= {keyframe["frame"] for keyframe in new_outline["keyframes"]}
    for old, new in zip(before, after):
        zoom = float(old["zoom"])
        assert float(new["zoom"]) == pytest.approx(zoom, rel=1e-3)
        assert number(new["center"]) == pytest.approx(number(old["center"]), abs=4e-3 / zoom)
        for name in "rotation", "offset":
            assert new[name] == pytest.approx(old[name], rel=1e-3)


def test_one_key_is_moved_copied_and_eased_on_its_own_track(open_page):
    page = open_page({"duration": 10, "keyframes": [{"time": 4, "zoom": 4, "offset": 1}]})
    assert [label.text for label in page.all("#lanes span")] == ["zoom", "offset"]
    tenth = round(page["scrubber"].rect["width"] / 10)
    page.drag(page.all("#lanes [name=offset]")[0], (0, 0), (tenth, 0), (tenth, 0))
    page.settle()
    page.click("copy")
    side = page["ease-curve"].rect["width"]
    page.drag(page["ease-curve"], (-10, 10), (10, round(side / 3) - 10))
    page.scrub(0.9)
    page.click("paste")
    zoom, moved, pasted = page.saved()["keyframes"]
    curve = moved.pop("ease").removeprefix("cubic-bezier(").rstrip(")").split(",")
    assert list(map(float, curve)) == pytest.approx([0.5, 0, 2 / 3, 2 / 3], abs=0.02)
    assert [zoom, moved, pasted] == [{"time": 4, "zoom": 4}, {"time": 6, "offset": 1},
                                     {"time": 9, "offset": 1}]


def test_the_timeline_zooms_about_the_pointer(open_page):
    page = open_page({"duration": 16, "fps": 5})
    page.wheel(page["scrubber"], 0, -14, -480)
    page.until(page["scroll-thumb"].is_displayed)
    page.scrub(0.75)
    assert page["clock"].text == "0:09.00"


def write_tone(path):
    """Two seconds, of which the first is silent."""
    write_wave(path, bytes(16000) + b"".join(
        struct.pack("<h", round(20000 * math.sin(i / 10))) for i in range(8000)))


def test_a_film_is_set_to_music_and_plays_from_kept_frames(open_page, studio):
    write_tone(studio.scene.with_name("tone.wav"))
    page = open_page({"fps": 4, "duration": 8, "keyframes": [{"time": 8, "zoom": 2}]})
    page.choose("key-audio-menu", "tone.wav")
    page.click("music-fit")
    page.click("music-add")
    assert page.saved() == {"fps": 4, "audio": "tone.wav", "duration": "audio",
                            "offset": "0.4*sound_sum(20, 150)",
                            "keyframes": [{"time": 2, "zoom": 2}]}
    page.until(lambda: page.pixels("waveform").any())
    silent, loud = np.array_split(page.pixels("waveform").any(axis=2), 2, axis=1)
    assert not silent[:, :-9].any() and loud[:, 9:-9].mean() > 0.9

    page.driver.execute_script("""const real = fetch, {start} = AudioBufferSourceNode.prototype;
        Object.assign(window, {drawn: [], heard: []});
        window.fetch = (route, request) => {
            if (request?.body.includes('"draft"'))
                drawn.push(JSON.parse(request.body).frame);
            return real(route, request);
        };
        AudioBufferSourceNode.prototype.start = function (when, from) {
            heard.push([from, this.buffer.duration]);
            start.call(this, when, from);
        };""")
    page.scrub(0.5)
    page["play"].click()
    page.until(lambda: page.pixels("cache-bar").any(axis=2).all())
    page.says("frame-readout", "frame 2 ")
    page.click("play")
    assert sorted(page.driver.execute_script("return drawn")) == list(range(8))
    assert page.driver.execute_script("return heard") == [[1, 2]]
