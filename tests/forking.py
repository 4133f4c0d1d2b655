"""Children for the grader that share one start of Python, which is most of a short one's cost.

Each is still a process of its own, which runs the child's own `main` on its own pipes. The tests
of starting, limits and isolation do not use this.
"""

import gc
import os
import signal
import socket
import subprocess
import sys
import threading
from importlib import import_module

PRELOADED = (
    "autograder.editions.berkeley.recognition",
    "autograder.packs.tracking.drivers.agents",
    "autograder.packs.tracking.drivers.filters",
)


class ForkServer:
    """Stands in for `subprocess`, as far as `Child` uses it."""

    PIPE = subprocess.PIPE

    def __init__(self):
        self._lock, self._server = threading.Lock(), None
        self._env = dict(os.environ)

    def Popen(self, command, *, cwd, env, **options):
        if any(os.environ.get(name) != self._env.get(name) for name in env):
            return subprocess.Popen(command, cwd=cwd, env=env, **options)  # The test has set one.
        with self._lock:
            if self._server is None:
                self._socket, theirs = socket.socketpair()
                serving = [command[0], __file__, command[-1], str(theirs.fileno())]
                self._server = subprocess.Popen(
                    serving, env=env, pass_fds=[theirs.fileno()], start_new_session=True
                )
                theirs.close()
            (read_0, write_0), (read_1, write_1), (read_2, write_2) = (os.pipe() for _ in range(3))
            socket.send_fds(self._socket, [os.fsencode(cwd)], [read_0, write_1, write_2])
            pid = int(self._socket.recv(20))
            for descriptor in read_0, write_1, write_2:
                os.close(descriptor)
        return Forked(
            pid, os.fdopen(write_0, "wb"), os.fdopen(read_1, "rb"), os.fdopen(read_2, "rb")
        )

    def close(self):
        if self._server:
            self._socket.close()
            self._server.wait()


class Forked:
    """One such child. The server reaps it only at the end, so its id is not used again."""

    returncode = None

    def __init__(self, pid, stdin, stdout, stderr):
        self.pid, self.stdin, self.stdout, self.stderr = pid, stdin, stdout, stderr

    def wait(self):
        self.returncode = -signal.SIGKILL

    def kill(self):
        os.kill(self.pid, signal.SIGKILL)


def serve(root, descriptor):
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.path[0] = root
    child = import_module("autograder.grader.child_main")
    for name in PRELOADED:
        import_module(name)
    sys.path.remove(root)
    gc.freeze()
    requests = socket.socket(fileno=int(descriptor))
    while (request := socket.recv_fds(requests, 4096, 3))[0]:
        folder, pipes, *_ = request
        if os.fork() == 0:
            os.setsid()
            os.chdir(folder)
            requests.sendall(str(os.getpid()).encode())
            requests.close()
            for number, pipe in enumerate(pipes):
                os.dup2(pipe, number)
                os.close(pipe)
            sys.argv[:] = ["-c"]
            child.main()
        for pipe in pipes:
            os.close(pipe)


if __name__ == "__main__":
    serve(*sys.argv[1:])
