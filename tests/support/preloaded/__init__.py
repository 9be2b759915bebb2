"""A stand-in for `python` that has circdiff and its libraries loaded, and so starts in a moment.

Each start is still a process, with its own arguments, environment, folder, files, caps and exit status:
launcher.py hands these to server.py, which forks. The locale and Python's own options are not handed over,
and the memory used is not the launcher's. A test of those starts the real Python.
"""

import multiprocessing.spawn
import shlex
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

COMMAND = str(Path(sys.executable).with_name("circdiff"))
_HERE = Path(__file__).parent
_commands = [COMMAND]


def quick_command():
    """The path of a program that does what `circdiff` does."""
    return _commands[-1]


@contextmanager
def preloaded_python():
    """Meanwhile `quick_command` and all worker processes start from it. Only Linux can fork so safely."""
    if sys.platform != "linux":
        yield
        return
    with tempfile.TemporaryDirectory() as name, socket.socket(socket.AF_UNIX) as listener:
        folder = Path(name)
        listener.bind(address := str(folder / "socket"))
        listener.listen()
        launcher = [sys.executable, "-IS", str(_HERE / "launcher.py"), address]
        python = _script(folder / "python", launcher)
        server = [sys.executable, "-P", _HERE / "server.py", str(listener.fileno()), python]
        with subprocess.Popen(server, stdin=subprocess.PIPE, pass_fds=[listener.fileno()]):
            # If the server fails, a launcher is then refused, and does not wait for ever.
            listener.close()
            _commands.append(_script(folder / "circdiff", [*launcher, COMMAND]))
            try:
                with workers_started_by(python):
                    yield
            finally:
                _commands.pop()


@contextmanager
def workers_started_by(python):
    before = multiprocessing.spawn.get_executable()
    multiprocessing.set_executable(python)
    try:
        yield
    finally:
        multiprocessing.set_executable(before)


def _script(path, command):
    path.write_text(f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
    path.chmod(0o700)
    return str(path)
