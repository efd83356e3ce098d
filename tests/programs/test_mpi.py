"""oscball-mpi on this machine, over shared memory."""

import contextlib
import os
import re
import resource
import shutil
import signal
import subprocess
import unittest

from support import PROGRAM, oscball
from support.runs import ScratchTest, await_piece, reference_line, sized_job

MPI_PROGRAM = PROGRAM + "-mpi"
LAUNCHER = os.environ.get("MPIEXEC") or shutil.which("mpiexec")

ENVIRONMENT = {
    **os.environ,
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    # MPI itself leaks. test_exchange checks our side of the protocol for leaks.
    "ASAN_OPTIONS": "detect_leaks=0",
}


def command(ranks, arguments):
    return [LAUNCHER, "-n", str(ranks), MPI_PROGRAM, *map(str, arguments)]


def launch(words, text=""):
    return subprocess.run(words, input=text, capture_output=True, encoding="utf-8", check=False,
                          env=ENVIRONMENT, timeout=300)


def mpi(ranks, *arguments, text=""):
    return launch(command(ranks, arguments), text)


@unittest.skipUnless(LAUNCHER and os.path.exists(MPI_PROGRAM), "oscball-mpi was not built")
class Ranks(ScratchTest):
    def test_one_two_and_three_ranks(self):
        # One line of JSON has series, contour and cvz in it, with the radius of the enclosure.
        arguments = ("digits", "mi + mrb", 400, "--format", "json", "--check", "--quiet")
        expected = oscball(*arguments).stdout
        for ranks in 1, 2, 3:
            with self.subTest(ranks):
                run = mpi(ranks, *arguments, "--threads", 4 - ranks)
                self.assert_prints(run, expected)
                self.assertNotIn("oscball:", run.stderr)

    def test_tables_are_shared_within_a_budget(self):
        # Of a shorter job, the ranks would take a part each.
        arguments = ("digits", "mi", 7000, "--threads", 1)
        run = mpi(3, *arguments, "--memory", "27M")
        self.assert_prints(run, oscball(*arguments).stdout)
        self.assertNotIn("oscball:", run.stderr)

    def test_the_parts_of_a_short_job_give_the_same_ball(self):
        arguments = ("digits", "mi", 4500, "--format", "json", "--threads", 8)
        expected = oscball(*arguments).stdout
        for ranks in 2, 3, 4:
            with self.subTest(ranks):
                self.assert_prints(mpi(ranks, *arguments), expected)

    def test_only_rank_0_writes(self):
        log = self.scratch / "log"
        os.mkfifo(log)
        reader = os.open(log, os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.assert_prints(mpi(3, "digits", "mi", 200, "-o", log), "")
        self.assertEqual(os.read(reader, 4096).decode(), reference_line("mi", 200))

    def test_all_ranks_get_the_standard_input(self):
        claim = reference_line("mi", 300)
        run = mpi(3, "verify", "mi", "-", text=claim)
        self.assert_prints(run, oscball("verify", "mi", "-", input=claim).stdout)
        self.assertNotIn("oscball:", run.stderr)

    def test_exit_codes_are_those_of_rank_0(self):
        self.assertEqual(mpi(2, "verify", "abs(mi)", "--value", "0.6876533").returncode, 1)
        self.assertEqual(mpi(2, "verify", "mi", self.scratch / "missing").returncode, 2)

    def test_a_refusal_ends_all_ranks(self):
        (self.scratch / "notes.txt").write_text("mine")
        run = mpi(3, "digits", "mi", 200, "--checkpoint", self.scratch)
        self.assertEqual((run.returncode, run.stderr.count("oscball:")), (2, 1))

    def test_ranks_with_different_work(self):
        run = launch([*command(1, ("digits", "mrb", 200)), ":",
                      *command(1, ("digits", "mrb", 900))[1:]])
        self.assert_prints(run, reference_line("mrb", 200))
        self.assertIn("rank 1 has not come to the same work", run.stderr)

    def test_ranks_on_one_machine_share_its_memory(self):
        def limit(run):
            amount, unit = re.search(r"limit of ([\d.]+) (.)B", run.stderr).groups()
            return float(amount) * 1000 ** "MGT".index(unit)
        arguments = ("digits", "mi", 10**8, "--dry-run")
        self.assertAlmostEqual(limit(mpi(3, *arguments)) / limit(oscball(*arguments)), 1 / 3, 2)

    @unittest.skipIf(os.environ.get("OSCBALL_SANITIZE"), "a sanitizer needs all address space")
    def test_a_follower_that_runs_out_of_memory_says_so(self):
        # The follower's limit falls only once it has checked the job against it, and is at work.
        arguments = ("digits", "mi", 10000, "--checkpoint", self.checkpoint, "--threads", 1)
        with self.job_with_known_follower(arguments, subprocess.PIPE) as (job, follower):
            resource.prlimit(follower, resource.RLIMIT_AS, (1, 1))
            errors = job.communicate(timeout=200)[1]
        self.assertNotEqual(job.returncode, 0)
        self.assertIn("oscball: rank 1 is out of memory", errors)

    @contextlib.contextmanager
    def job_with_known_follower(self, arguments, errors):
        """Two ranks that have saved some work, and the process id of rank 1."""
        id_file = self.scratch / "rank-1"
        words = [*command(1, arguments), ":", "-n", "1", "sh", "-c", 'echo $$ >"$0"; exec "$@"',
                 id_file, MPI_PROGRAM, *map(str, arguments)]
        with subprocess.Popen(words, env=ENVIRONMENT, stdin=subprocess.DEVNULL, text=True,
                              stdout=subprocess.DEVNULL, stderr=errors) as job:
            try:
                await_piece(self.checkpoint, job)
                yield job, int(id_file.read_text())
            finally:
                job.terminate()

    def test_a_lost_rank_resumes(self):
        arguments, expected, _ = sized_job("mrb", "cvz", 0.5)
        arguments += ("--checkpoint", self.checkpoint, "--threads", 1)
        with self.job_with_known_follower(arguments, subprocess.DEVNULL) as (job, follower):
            os.kill(follower, signal.SIGKILL)
            self.assertNotEqual(job.wait(timeout=60), 0)
        resumed = mpi(3, *arguments)
        self.assert_prints(resumed, expected)
        self.assertIn("resumed with", resumed.stderr)
