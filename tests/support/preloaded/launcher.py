"""Have the server run a program in this process's place: launcher.py SOCKET ARGUMENT..."""

import marshal
import os
import resource
import signal
import socket
import sys

with socket.socket(socket.AF_UNIX) as server:
    server.connect(sys.argv[1])
    # The listing includes the descriptor that it was read through, which is closed again.
    listed = [int(name) for name in os.listdir("/dev/fd") if os.path.exists(f"/dev/fd/{name}")]  # noqa: PTH110, PTH208
    numbers = [number for number in listed if number != server.fileno()]
    capped = resource.RLIMIT_CPU, resource.RLIMIT_DATA, resource.RLIMIT_FSIZE
    caps = {kind: resource.getrlimit(kind) for kind in capped}
    socket.send_fds(server, [b"."], numbers)
    server.sendall(marshal.dumps((sys.argv[2:], dict(os.environ), os.getcwd(), numbers, caps)))  # noqa: PTH109
    with server.makefile() as answers:
        program = int(answers.readline())
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda number, _frame: os.kill(program, number))
        status = answers.read()
# A program that gives no status was killed.
os._exit(int(status)) if status else signal.raise_signal(signal.SIGKILL)
