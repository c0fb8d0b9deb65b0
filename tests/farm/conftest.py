import os
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest


def free_ports(count):
    with ExitStack() as stack:
        servers = [stack.enter_context(socket.create_server(("127.0.0.1", 0)))
                   for _ in range(count)]
        return [str(server.getsockname()[1]) for server in servers]


def listeners():
    """The address and port of each listening IPv4 socket."""
    for line in Path("/proc/net/tcp").read_text().splitlines()[1:]:
        _, local, _, state = line.split()[:4]
        address, port = (int(part, 16) for part in local.split(":"))
        if state == "0A":
            yield socket.inet_ntoa(address.to_bytes(4, sys.byteorder)), str(port)


@pytest.fixture(scope="session")
def cluster():
    """The folder of a running Slurm cluster."""
    if os.geteuid() != 0:
        pytest.skip("only root can start Slurm")
    if not shutil.which("slurmctld", path=os.environ["PATH"] + ":/usr/sbin"):
        pytest.skip("Slurm is not installed")
    with tempfile.TemporaryDirectory(prefix="slurm-") as folder:
        ports = free_ports(3)
        command = [Path(__file__).with_name("cluster.sh"), folder, *ports]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as script:
            answer = script.stdout.readline().decode().strip()
            if answer.startswith("refused"):
                pytest.skip(answer)
            assert answer == "ready"
            assert {(address.split(".")[0], port) for address, port in listeners()
                    if port in ports} == {("127", port) for port in ports}
            yield Path(folder)
            script.communicate()
