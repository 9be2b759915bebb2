"""Load circdiff when first asked, and fork for each launcher: server.py LISTENER PYTHON

It ends when its standard input is closed.
"""

import atexit
import fcntl
import gc
import marshal
import multiprocessing
import os
import resource
import runpy
import select
import signal
import socket
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages

SAMPLES = Path(__file__).resolve().parents[3] / "samples"
_MOST_FILES = 100
_LOADED_LATE = ("multiprocessing.resource_tracker", "uvicorn", "watchfiles", "xlsxwriter")


def load():
    # Threads do not survive a fork.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    gc.disable()
    import apprise
    from circdiff.compare import compare
    from circdiff.ingest import parse
    from circdiff.reports import render

    for part in ("cli", "compare", "ingest", "model", "reports", "service"):
        package = import_module(f"circdiff.{part}")
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    for library in _LOADED_LATE:
        import_module(library)
    apprise.Apprise("json://localhost")
    read = [parse(SAMPLES / f"exmx-2025-{number}.pdf") for number in ("014", "052", "077", "091")]
    for format in ("terminal", "html"):
        render(compare(*read[:2]), format)
    gc.freeze()
    gc.enable()


def take_over(launcher):
    """Take its files, environment, folder and caps. Gives a line to it, and its arguments."""
    files = socket.recv_fds(launcher, 1, _MOST_FILES)[1]
    with launcher.makefile("rb") as request:
        arguments, environment, folder, numbers, caps = marshal.load(request)
    line, *files = _moved([launcher.detach(), *files], above=max(numbers))
    for file, number in zip(files, numbers, strict=True):
        os.dup2(file, number)
        os.close(file)
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(folder)
    for kind, cap in caps.items():
        resource.setrlimit(kind, cap)
    return line, arguments


def _moved(files, above):
    moved = [fcntl.fcntl(file, fcntl.F_DUPFD_CLOEXEC, above + 1) for file in files]
    for file in files:
        os.close(file)
    return moved


def exit_status(arguments):
    try:
        if arguments[0].startswith("-"):
            code, *rest = arguments[arguments.index("-c") + 1 :]
            sys.argv = ["-c", *rest]
            exec(code, {})
        else:
            sys.argv = arguments
            runpy.run_path(arguments[0], run_name="__main__")
    except SystemExit as end:
        return int(end.code or 0)
    except BaseException:
        traceback.print_exc()
        return 1
    return 0


def end_with_the_launcher(line):
    with suppress(OSError):
        os.read(line, 1)
    signal.raise_signal(signal.SIGKILL)


def run_for(launcher):
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    line, arguments = take_over(launcher)
    threading.Thread(target=end_with_the_launcher, args=[line], daemon=True).start()
    os.write(line, b"%d\n" % os.getpid())
    status = exit_status(arguments)
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    os.write(line, b"%d" % status)


def reap(_number, _frame):
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def serve(listener):
    def is_asked():
        return sys.stdin not in select.select([listener, sys.stdin], [], [])[0]

    if is_asked():
        load()
    signal.signal(signal.SIGCHLD, reap)
    while is_asked():
        with listener.accept()[0] as launcher:
            if not os.fork():
                try:
                    listener.close()
                    run_for(launcher)
                finally:
                    os._exit(0)


if __name__ == "__main__":
    multiprocessing.set_executable(sys.argv[2])
    serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)
