"""Each call that can fail does so in turn. FAULT_DEPTH=60 tells apart every path to each call."""
import collections
import os
import re
import shutil
import subprocess

import pytest

from support.files import write_wave
from support.program import PROGRAM, ROOT, run, write_scene

FAULTY = PROGRAM.parent / "tests" / "faults" / "faulty_escapement"
LOSABLE = {"vkQueueSubmit", "vkWaitForFences", "vkGetQueryPoolResults", "vkDeviceWaitIdle"}
ALLOCATORS = {"calloc", "realloc", "vasprintf"}
TINY = {"width": 32, "height": 18, "fps": 2, "duration": 3, "segment": 1, "quality": "draft"}
SHALLOW = {**TINY, "c": "rabbit", "offset": "u", "iterations": 50, "audio": "../sound.wav",
           "rotation": "sound(20, 200)", "encoder": {"crf": 30}}
DEEP = {**TINY, "center": [0, 1], "zoom": "1e40*1.02^frame"}
TITLED = {**TINY, "duration": 1, "iterations": 50, "captions": [{"text": "{t:1}", "size": 0.5}],
          "layers": [{"image": str(ROOT / "tests/render/looks/images/tile.png")}]}


class Film:
    """A film whose renders start from an older output, and from no unfinished work."""

    def __init__(self, folder, scene, traits):
        folder.mkdir()
        self.device = {"ESCAPEMENT_GPU": traits}
        self.output = folder / "out" / "film.mp4"
        self.command = ["render", write_scene(folder, scene), "--reproducible", "-q", "-o",
                        self.output]
        self.resumed = set()
        assert self.render(FAULT_LIST=folder / "calls").returncode == 0
        self.whole = self.output.read_bytes()
        self.calls = collections.Counter(
            tuple(line.split()) for line in (folder / "calls").read_text().splitlines())

    def render(self, **faults):
        shutil.rmtree(self.output.parent, ignore_errors=True)
        self.output.parent.mkdir()
        self.output.write_text("older")
        return subprocess.run([FAULTY, *self.command], capture_output=True, text=True, timeout=300,
                              env={"FAULT_DEPTH": "2", **os.environ, **self.device, **faults})

    def render_with_fault(self, kind, call):
        """At the site's last call, when there is most finished work to lose."""
        for number in (self.calls[call], 1):
            done = self.render(FAULT=f"{kind} {call[1]} {number}")
            if "injected" in done.stderr:
                return done
        return None

    def check_aftermath(self, done, status):
        if self.output.read_bytes() == self.whole:
            assert done.returncode == 0 or "error: " in done.stderr, done.stderr
            assert done.returncode in (0, status), done.stderr
            return
        assert done.returncode == status, done.stderr
        assert re.search(r"error: .*(memory|lost|thread|no Vulkan)", done.stderr), done.stderr
        assert self.output.read_bytes() == b"older"
        assert set(os.listdir(self.output.parent)) <= {"film.mp4", ".film.mp4.work"}
        # Runs that left the same bytes behind resume alike.
        left = frozenset((file.name, file.read_bytes()) for file in self.output.parent.glob("*/*"))
        if left not in self.resumed:
            self.resumed.add(left)
            run(*self.command, env=self.device)
            assert self.output.read_bytes() == self.whole
            assert os.listdir(self.output.parent) == ["film.mp4"]


@pytest.fixture(scope="module")
def films(tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults")
    write_wave(folder / "sound.wav", bytes(range(200)) * 20, sample_bytes=1)
    # Only a discrete GPU's frames come back through a staging buffer.
    return [Film(folder / "shallow", SHALLOW, "discrete"), Film(folder / "deep", DEEP, ""),
            Film(folder / "titled", TITLED, "")]


def sweep(films, kind, status, is_wanted):
    """Tries each site once, in the first film that reaches it."""
    tried, wrong = set(), []
    for film in films:
        for call in film.calls:
            if call in tried or not is_wanted(call[0]):
                continue
            done = film.render_with_fault(kind, call)
            if done is None:
                continue  # how work is cut into submissions depends on the clock
            tried.add(call)
            try:
                film.check_aftermath(done, 3 if call[0] == "vkEnumeratePhysicalDevices" else status)
            except AssertionError as problem:
                wrong.append(f"{call}: exit code {done.returncode}: {problem}")
    assert not wrong, "\n".join(wrong)
    return {function for function, _ in tried}


def test_a_lost_device(films):
    assert sweep(films, "lost", 3, LOSABLE.__contains__) == LOSABLE


@pytest.mark.slow
def test_a_device_lost_during_each_submission(films):
    for film in films[:2]:
        call = max((call for call in film.calls if call[0] == "vkWaitForFences"),
                   key=film.calls.get)
        for number in range(1, film.calls[call] + 1):
            film.check_aftermath(film.render(FAULT=f"lost {call[1]} {number}"), 3)
        segments_kept = {sum("-" in name for name, _ in left) for left in film.resumed}
        assert segments_kept >= {0, 1, 2}


@pytest.mark.slow
def test_a_failed_vulkan_call(films):
    tried = sweep(films, "fail", 1, lambda function: function.startswith("vk"))
    sources = "".join(file.read_text() for file in ROOT.glob("src/gpu/*.c"))
    assert tried >= set(re.findall(r"\bVK(?:\(|_CREATE\([^,]+,\s+)(vk\w+)", sources))


def test_a_reference_orbit_that_the_device_has_no_room_for_says_what_to_lower(films):
    deep = films[1]
    said = (deep.render(FAULT=f"fail {site} {number}").stderr
            for (function, site), count in deep.calls.items() if function == "vkAllocateMemory"
            for number in range(1, count + 1))
    assert any(re.search("reference orbit.*out of memory.*lower `iterations`", text)
               for text in said)


@pytest.mark.slow
def test_a_failed_call_into_another_library(films):
    tried = sweep(films, "fail", 1, lambda name: name not in ALLOCATORS and name[:2] != "vk")
    assert tried >= {"av_frame_alloc", "av_read_frame", "av_write_frame", "avcodec_send_packet",
                     "pthread_create", "av_new_packet", "raqm_layout"}


@pytest.mark.slow
def test_a_failed_allocation(films):
    assert sweep(films, "fail", 1, ALLOCATORS.__contains__) == ALLOCATORS
