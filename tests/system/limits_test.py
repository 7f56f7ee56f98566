"""Runs that are ended from outside, and runs on a terminal."""

import ctypes
import json
import os
import pty
import resource
import select
import signal
import subprocess
import time
import unittest
from pathlib import Path

from product import COLLATZ, CTRBMC, EXAMPLES, HANG_SECONDS, IS_SANITIZED, ProductTest


def wait_until(condition):
    end = time.monotonic() + HANG_SECONDS
    while not condition():
        if time.monotonic() > end:
            raise TimeoutError
        time.sleep(0.01)


def processes_in(folder):
    """The living processes whose working folder this is."""
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        try:
            found += [link.parent.name] if link.readlink() == folder else []
        except OSError:
            continue
    return found


def threads_of(process):
    """The identifiers of the living threads, by name."""
    found = {}
    for task in Path(f"/proc/{process.pid}/task").iterdir():
        try:
            found.setdefault((task / "comm").read_text().strip(), []).append(int(task.name))
        except OSError:
            continue
    return found


def signal_thread(process, name, number):
    """As a fault does. A signal to the whole process may reach any of its threads."""
    wait_until(lambda: name in threads_of(process))
    # A new thread has the name of its older parent for a moment.
    thread = process.pid if name == "ctrbmc" else min(threads_of(process)[name])
    if ctypes.CDLL(None).tgkill(process.pid, thread, int(number)) != 0:
        raise ProcessLookupError(name)


class LimitTest(ProductTest):
    def start(self, *arguments, **settings):
        settings = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **settings}
        process = subprocess.Popen([CTRBMC, *arguments], cwd=self.folder, text=True, **settings)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def start_search(self, *arguments):
        process = self.start(*arguments, self.write("a.c", COLLATZ))
        wait_until(lambda: len(os.listdir(f"/proc/{process.pid}/task")) > 2)
        return process

    def test_the_timeout_holds_under_every_strategy(self):
        for strategy in [[], ["--incremental"], ["--unwind", "100000"], ["--all-properties"]]:
            answer = self.json(5, "--timeout", "200ms", *strategy, self.write("a.c", COLLATZ))
            self.assertEqual(answer["reason"]["kind"], "timeout")

    def test_the_memory_limit_holds(self):
        answer = self.json(5, "--memlimit", "30", "--unwind", "100000", self.write("a.c", COLLATZ))
        self.assertEqual(answer["reason"]["kind"], "memory")

    @unittest.skipIf(IS_SANITIZED, "the sanitizers need all the address space")
    def test_a_failed_allocation_is_unknown(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (120 << 20, 120 << 20))

        name = self.write("a.c", COLLATZ)
        for solver in [[], ["--solver", "cadical"]]:
            result = self.ctrbmc(5, *solver, "--unwind", "2000", name, preexec_fn=limit)
            self.assertIn("out of memory", result.stdout)

    def test_an_interrupt_prints_what_is_known(self):
        for number in [signal.SIGINT, signal.SIGTERM]:
            process = self.start_search()
            process.send_signal(number)
            self.assertRegex(process.communicate()[0], r"(?s)interrupted.*VERIFICATION UNKNOWN\n\Z")
            self.assertEqual(process.returncode, 5)

    def test_a_crash_is_an_internal_error(self):
        for number in [signal.SIGSEGV, signal.SIGABRT]:
            for thread in ["ctrbmc", "pipeline", "bounded"]:
                process = self.start_search("--json")
                signal_thread(process, thread, number)
                output, errors = process.communicate(timeout=HANG_SECONDS)
                self.assertEqual(process.returncode, 6)
                self.assertEqual(json.loads(output)["error"]["kind"], "internal")
                self.assertRegex(errors, rf"\Actrbmc: internal error: .* in {thread};.*\n\Z")

    def test_no_preprocessor_outlives_the_run(self):
        os.mkfifo(self.folder / "endless.h")
        name = self.write("a.c", '#include "endless.h"\nint main(void) {}\n')
        for number in [signal.SIGINT, signal.SIGKILL]:
            process = self.start(name)
            wait_until(lambda: len(processes_in(self.folder)) > 1)
            process.send_signal(number)
            process.communicate(timeout=HANG_SECONDS)
            wait_until(lambda: not processes_in(self.folder))
            self.assertEqual(sorted(os.listdir(self.folder)), ["a.c", "endless.h"])

    def on_terminal(self, arguments, until, **environment):
        """What a terminal shows, up to the text `until`."""
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
        self.start(*arguments, stdout=theirs, stderr=theirs, env=environment)
        shown = b""
        while until not in shown:
            self.assertTrue(select.select([ours], [], [], HANG_SECONDS)[0], shown)
            shown += os.read(ours, 4096)
        return shown

    def test_colour_only_on_a_terminal_and_not_against_no_color(self):
        arguments = [EXAMPLES / "average.c"]
        self.assertIn(b"\x1b[1;31m", self.on_terminal(arguments, b"FAILED"))
        self.assertNotIn(b"\x1b[1", self.on_terminal(arguments, b"FAILED", NO_COLOR="1"))
        self.assertNotIn("\x1b", self.ctrbmc(10, *arguments).stdout)

    def test_progress_is_one_line_on_a_terminal(self):
        shown = self.on_terminal([self.write("a.c", COLLATZ)], b" MB")
        self.assertRegex(shown, rb"\A\r[\w-]+ +k = \d+ +[\d.]+ s +\d+ MB")


class EnvironmentTest(ProductTest):
    def test_solver_settings_in_the_environment_are_ignored(self):
        settings = {"BTOROUTPUTNUMBERFORMAT": "2", "BTORVERBOSITY": "2", "CADICAL_VERBOSE": "2"}
        for solver in ("boolector", "cadical"):
            flags = ["--json", "--only-technique", "bounded", "--solver", solver]
            result = self.ctrbmc(10, EXAMPLES / "average.c", *flags, env=os.environ | settings)
            self.assertEqual(json.loads(result.stdout)["verdict"], "failed")
