"""`farm` on real Slurm, and on GNU parallel with this machine's cores."""
import json
import os
import signal
import subprocess
import time
from pathlib import Path

import pytest

from support.program import PROGRAM, run, write_scene

SCENE = {"width": 64, "height": 36, "fps": 10, "duration": 0.9, "segment": 0.3, "offset": "u",
         "c": {"path": "circle", "radius": 0.7885}, "palette": "it's.map", "quality": "lossless"}
AWKWARD = "a b 'c' \"d\" $(touch e) `f` {1} %j;\\é"
FLAGS = ["--reproducible", "--set", f"title={AWKWARD}"]
# What a user may have set, to see and cancel jobs of some other kind.
FILTERS = {"SQUEUE_STATES": "SUSPENDED", "SCANCEL_NAME": "other"}


class Engine:
    """Runs farms, with a hook: shell commands that each worker meets first, given $shard."""

    def __init__(self, name, folder, cluster):
        self.name, self.cluster = name, cluster
        self.attempts = folder / "attempts"
        if cluster:
            self.env = {"SLURM_CONF": str(cluster / "slurm.conf")}
        else:
            self.shell = folder / "bin" / "sh"
            self.shell.parent.mkdir()
            self.env = {"PATH": f"{self.shell.parent}:{os.environ['PATH']}",
                        "PARALLEL_HOME": str(self.shell.parent), "PARALLEL_SHELL": "/bin/sh"}

    def spoil(self, condition):
        """Gives a device that does not exist to the workers for which the condition holds."""
        hook = f"echo $shard >>{self.attempts}\n{condition} && "
        spoiler = "export ESCAPEMENT_DEVICE=missing"
        if self.cluster:
            (self.cluster / "prolog").write_text(
                f"#!/bin/sh\nshard=$SLURM_ARRAY_TASK_ID\n{hook}echo {spoiler}\nexit 0\n")
        else:
            self.shell.write_text(f'#!/bin/sh\ncase $1 in */shard.sh) shard=$2\n{hook}{spoiler}\n'
                                  'esac\nexec /bin/sh "$@"\n')
            self.shell.chmod(0o755)

    def take_attempts(self):
        attempts = sorted(self.attempts.read_text().split())
        self.attempts.unlink()
        return "".join(attempts)

    def farm(self, folder, *arguments, scene="scene.json", **options):
        return run("farm", scene, "-o", "out.mp4", "--engine", self.name, *arguments,
                   cwd=folder, env={**self.env, **FILTERS}, **options)

    def slurm(self, *command):
        return subprocess.check_output(command, env={**os.environ, **self.env}, text=True).split()


@pytest.fixture(params=["slurm", "parallel"])
def engine(request, tmp_path):
    cluster = request.getfixturevalue("cluster") if request.param == "slurm" else None
    engine = Engine(request.param, tmp_path, cluster)
    engine.spoil("false")
    return engine


only_parallel = pytest.mark.parametrize("engine", ["parallel"], indirect=True)


def prepare(folder):
    folder.mkdir(exist_ok=True)
    (folder / "it's.map").write_text("255 0 0\n0 255 255\n")
    write_scene(folder, SCENE)
    return folder


@pytest.fixture
def folder(tmp_path):
    return prepare(tmp_path / AWKWARD)


@pytest.fixture(scope="session")
def one_go(tmp_path_factory):
    folder = prepare(tmp_path_factory.mktemp("one-go"))
    run("render", "scene.json", *FLAGS, cwd=folder)
    return (folder / "scene.mp4").read_bytes()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def workers_in(folder):
    """The processes that are writing a part there."""
    def is_worker(process):
        try:
            return os.fsencode(folder / ".out.mp4.farm.work") in (process / "cmdline").read_bytes()
        except OSError:
            return False
    return [process for process in Path("/proc").glob("[0-9]*") if is_worker(process)]


def test_a_failed_shard_is_retried_and_the_film_is_the_same(engine, folder, tmp_path, one_go):
    engine.spoil(f"[ $shard = 2 ] && mkdir {tmp_path}/once 2>/dev/null")
    done = engine.farm(folder, "--json", *FLAGS)
    report = json.loads(done.stdout)
    assert (report["frames"], report["rendered"], report["retries"]) == (9, 9, 1)
    assert "shard 2 failed" in done.stderr
    assert engine.take_attempts() == "1223"
    assert (folder / "out.mp4").read_bytes() == one_go
    assert sorted(path.name for path in folder.iterdir()) == ["it's.map", "out.mp4", "scene.json"]

    again = json.loads(engine.farm(folder, "--json", "--if-changed", *FLAGS).stdout)
    assert (report["unchanged"], again["unchanged"], again["rendered"]) == (False, True, 0)
    assert again["fingerprint"].encode() in one_go
    assert not engine.attempts.exists()


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["slurm"], indirect=True)
def test_the_second_attempt_is_prompt_and_the_last_waits_for_the_others(engine, folder, tmp_path):
    """Shard 2 fails for as long as shard 1 lingers, which is until well after its second try."""
    linger = tmp_path / "linger"
    linger.write_text(f"until [ $(grep -c 2 {engine.attempts}) = 2 ]; do sleep 0.1; done\n"
                      f"sleep 3; touch {tmp_path}/over")
    engine.spoil(f"{{ [ $shard = 2 ] || timeout 60 sh {linger}; [ ! -e {tmp_path}/over ]; }}")
    engine.farm(folder, "--shards", 2)
    assert engine.take_attempts() == "1222"


@only_parallel
def test_finished_shards_are_kept_unless_damaged(engine, folder, one_go):
    (folder / "out.mp4").write_text("older")
    engine.spoil("[ $shard = 3 ]")
    message = engine.farm(folder, *FLAGS, status=1).stderr.splitlines()[-1]
    assert "shard 3" in message and "missing" in message
    assert engine.take_attempts() == "12333"
    assert (folder / "out.mp4").read_text() == "older"

    engine.farm(folder, "--", "--no-such-option", status=1)  # another film: FLAGS were forgotten

    part, = (folder / ".out.mp4.farm.work").glob("shard-1-of-3.*.mp4")
    os.truncate(part, part.stat().st_size - 100)
    engine.spoil("false")
    assert json.loads(engine.farm(folder, "--json", *FLAGS).stdout)["rendered"] == 6
    assert engine.take_attempts() == "13"
    assert (folder / "out.mp4").read_bytes() == one_go


@only_parallel
def test_the_scene_may_come_from_standard_input(engine, folder, one_go):
    engine.farm(folder, "--shards", 1, *FLAGS, scene="-", input=json.dumps(SCENE))
    assert (folder / "out.mp4").read_bytes() == one_go


@only_parallel
def test_a_file_that_changes_under_way_is_noticed(engine, folder):
    engine.spoil("echo 1 2 3 >>\"it's.map\" && false")
    assert "has changed" in engine.farm(folder, "--shards", 1, status=1).stderr
    assert not (folder / "out.mp4").exists()


def test_an_interrupt_cancels_its_own_jobs_only(engine, folder):
    others = engine.slurm("sbatch", "--parsable", "--hold", "--job-name=escapement",
                          "--wrap=true") if engine.cluster else []
    command = [PROGRAM, "farm", "scene.json", "-o", "out.mp4", "--engine", engine.name,
               "--set", "duration=9000", "--set", "segment=3000"]
    with subprocess.Popen(command, cwd=folder,
                          env={**os.environ, **engine.env, **FILTERS}) as farm:
        try:
            wait_until(lambda: any("--shard" in (worker / "cmdline").read_text()
                                   for worker in workers_in(folder)))
            assert "another run" in engine.farm(folder, status=1).stderr
        finally:
            farm.send_signal(signal.SIGINT)
    assert farm.returncode == 130
    wait_until(lambda: not workers_in(folder))
    if engine.cluster:
        wait_until(lambda: engine.slurm("squeue", "--noheader", "--format=%i") == others)
    assert not (folder / "out.mp4").exists()


def test_the_engines_refusal_is_reported(engine, folder):
    done = engine.farm(folder, "--", "--no-such-option", status=1,
                       preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
    assert "no-such-option" in done.stderr
    assert len(list(folder.iterdir())) == 2


@only_parallel
@pytest.mark.parametrize("arguments, message", [
    (["-o", "out.mp4", "--shards", 4], "segment"),
    (["-o", "out.gif"], ".mp4"),
    (["-o", "%05d.png"], ".mp4"),
    (["-o", "out.webm", "--set", "codec=h264"], "h264"),
    (["-o", "out.mp4", "--set", "formula=z^z+c", "--set", "zoom=1e30"], "reaches zoom"),
])
def test_bad_input_starts_nothing(engine, folder, arguments, message):
    done = run("farm", "scene.json", "--engine", "parallel", *arguments, status=2, cwd=folder,
               env=engine.env)
    assert message in done.stderr
    assert len(list(folder.iterdir())) == 2


@only_parallel
def test_an_output_that_cannot_be_written_starts_nothing(engine, folder):
    (folder / "out.mp4").mkdir()
    assert "Is a directory" in engine.farm(folder, status=1).stderr
    assert not engine.attempts.exists()


def test_a_missing_engine_is_named(folder):
    done = run("farm", "scene.json", "-o", "out.mp4", "--engine", "slurm", status=1, cwd=folder,
               env={"PATH": "/nonexistent"})
    assert "cannot run sbatch" in done.stderr


def test_slurm_is_chosen_if_sbatch_is_on_the_path(folder, tmp_path):
    def complaint():
        return run("farm", "scene.json", "-o", "out.mp4", status=1, cwd=folder,
                   env={"PATH": f"/nonexistent:{tmp_path}", "SLURM_CONF": "slurm.conf"}).stderr

    assert "cannot run parallel" in complaint()
    (tmp_path / "sbatch").write_text("#!/bin/sh\necho no such partition\nexit 1\n")
    (tmp_path / "sbatch").chmod(0o755)
    assert "sbatch failed with exit code 1: no such partition" in complaint()
