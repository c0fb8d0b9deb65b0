import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest


def free_ports(count):
    with ExitStack() as stack:
        servers = [stack.enter_context(socket.create_server(("127.0.0.1", 0)))
                   for _ in range(count)]
        return [str(server.getsockname()[1]) for server in servers]


@pytest.fixture(scope="session")
def cluster():
    """The folder of a running Slurm cluster."""
    if os.geteuid() != 0:
        pytest.skip("only root can start Slurm")
    if not shutil.which("slurmctld", path=os.environ["PATH"] + ":/usr/sbin"):
        pytest.skip("Slurm is not installed")
    with tempfile.TemporaryDirectory(prefix="slurm-") as folder:
        command = [Path(__file__).with_name("cluster.sh"), folder, *free_ports(3)]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as script:
            assert script.stdout.readline() == b"ready\n"
            yield Path(folder)
            script.communicate()
