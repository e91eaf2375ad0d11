"""Where the checks run. Importing this also keeps Python off the network."""

import os
import socket
import subprocess
import sys
from pathlib import Path

HOME = Path(__file__).resolve().parents[3]


def _refuse_network(event, arguments):
    connects = event == "socket.connect" and arguments[0].family != socket.AF_UNIX
    if connects or event == "socket.getaddrinfo":
        raise AssertionError(f"a check asked for the network: {arguments}")


sys.addaudithook(_refuse_network)


def checkout(name):
    """Returns a new folder in which `scripts/landloom` and `examples/` are found as in a clone."""
    folder = Path(os.environ["WORK"], name)
    (folder / "scripts").mkdir(parents=True)
    (folder / "scripts/landloom").symlink_to(os.environ["LANDLOOM"])
    (folder / "examples").symlink_to(HOME / "examples")
    return folder


def shell(folder, commands):
    """Runs commands in a folder and returns their standard output. Fails with all that they said."""
    result = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", commands],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    if result.returncode != 0:
        raise AssertionError(f"{commands}\nexited with {result.returncode}:\n{result.stdout}{result.stderr}")
    return result.stdout
