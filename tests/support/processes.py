"""Runs other programs, and waits for what they do. Arguments may be paths and numbers as well as text."""

import contextlib
import os
import signal
import subprocess
import tempfile
import time

# Only a failing test waits this long, so it can be generous to a loaded machine.
PATIENCE_SECONDS = 120


def host_environment(**variables):
    """The environment for another project's program that loads our plugins, such as gst-launch or ffmpeg.

    A plugin built with AddressSanitizer loads only into a process that started with its runtime.
    """
    environment = dict(os.environ)
    if runtime := os.environ.get("PITCHWELL_SANITIZER_RUNTIME"):
        # The runtime looks for the C++ library's throw as it starts, and a host written in C has none.
        environment["LD_PRELOAD"] = runtime + " libstdc++.so.6"
        environment["ASAN_OPTIONS"] = "detect_leaks=0"
    return environment | {name: str(value) for name, value in variables.items()}


def run(command, check=True, timeout=PATIENCE_SECONDS, text=True, **options):
    """Runs to the end and gives the CompletedProcess. With `check`, a failure shows what it printed."""
    words = [str(word) for word in command]
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    result = subprocess.run(words, capture_output=True, text=text, timeout=timeout, **options)
    if check and result.returncode != 0:
        raise AssertionError(f"{words} gave {result.returncode}:\n{result.stdout[-4000:]}\n{result.stderr}")
    return result


def wait_until(condition, what, alive=None, timeout=PATIENCE_SECONDS):
    """Gives the first true value of `condition()`. Fails at once if the Child `alive` ends first."""
    deadline = time.monotonic() + timeout
    while True:
        ended = alive is not None and alive.poll() is not None
        if value := condition():
            return value
        if ended or time.monotonic() > deadline:
            cause = f"{alive.args[0]} ended with {alive.returncode}" if ended else "time ran out"
            raise AssertionError(f"{cause} while waiting for {what}\n{alive.output() if alive else ''}")
        time.sleep(0.03)


class Child(subprocess.Popen):
    """A process in a group of its own. What it prints goes to a file, so that it never blocks on a pipe."""

    def __init__(self, command, **options):
        self._log = tempfile.TemporaryFile()
        streams = {"stdin": subprocess.DEVNULL, "stdout": self._log, "stderr": self._log}
        super().__init__([str(word) for word in command], start_new_session=True, **(streams | options))

    def output(self):
        """All that it has printed so far."""
        log = self._log.fileno()
        return os.pread(log, os.fstat(log).st_size, 0).decode(errors="replace")

    def stop(self, how=signal.SIGTERM, timeout=20):
        """Signals its group, as a terminal does, kills what stays, and gives the exit status."""
        if self.poll() is None:
            os.killpg(self.pid, how)
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.wait(timeout)
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
        return self.wait()


class Children(contextlib.ExitStack):
    """Leaving the `with` block stops every process started in it, the newest first."""

    def start(self, command, **options):
        child = Child(command, **options)
        self.callback(child.stop)
        return child
