"""Runs the programs of a case, and checks that their digits agree."""

import decimal
import itertools
import re
import signal
import subprocess
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Optional, Sequence

from cases import Case, Program

NUMBER = r"[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?"
SPARE_DIGITS = 2
REPEAT_BELOW_SECONDS = 5.0


@dataclass
class Timing:
    """The best of a program's runs. Without `problem`, the figures are valid."""

    name: str
    is_peer: bool
    wall_seconds: float = 0.0
    cpu_seconds: float = 0.0
    peak_bytes: int = 0
    agreeing_digits: Optional[int] = None
    problem: Optional[str] = None
    failed: bool = False


def read_numbers(text: str) -> list[Decimal]:
    """The numbers in `0.07 - 0.68i`, in `[0.07 +/- 1e-9]` or on lines of their own."""
    text = re.sub(r"\+/-" + NUMBER, "", text.replace(" ", ""))
    return [Decimal(number) for number in re.findall("-?" + NUMBER, text)]


def agreeing_digits(left: list[Decimal], right: list[Decimal], most: int) -> int:
    """The largest d up to `most` for which all parts differ by less than 10^-d."""
    context = decimal.Context(Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    pairs = itertools.zip_longest(left, right, fillvalue=Decimal(0))
    gaps = [context.subtract(a, b) for a, b in pairs]
    return max(0, min([most] + [-gap.adjusted() - 1 for gap in gaps if gap]))


@dataclass(frozen=True)
class Stopwatch:
    build: Path
    repeat: int
    timeout: int

    def run_once(self, program: Program) -> tuple[Timing, list[Decimal]]:
        timing = Timing(program.name, program.is_peer)
        if program.command is None:
            timing.problem = "not installed"
            return timing, []
        command = [str(self.build / "bench" / "measure"), str(self.timeout), *program.command]
        done = subprocess.run(command, input=program.stdin, capture_output=True, text=True,
                              check=False)
        messages, _, figures = done.stderr.rstrip().rpartition("\n")
        numbers = read_numbers(done.stdout)
        if done.returncode == 128 + signal.SIGALRM:
            timing.problem = f"stopped after {self.timeout} s"
            timing.failed = not program.is_peer
        elif done.returncode or not numbers:
            timing.problem = f"FAILED, exit {done.returncode}: {' '.join(messages.split())[:300]}"
            timing.failed = True
        else:
            wall, cpu, peak = figures.split()
            timing.wall_seconds, timing.cpu_seconds = float(wall), float(cpu)
            timing.peak_bytes = int(peak)
        return timing, numbers

    def run_best(self, programs: Sequence[Program]) -> list[tuple[Timing, list[Decimal]]]:
        """The programs take turns, so that a slow spell of the machine falls on all of them."""
        results = [self.run_once(program) for program in programs]
        for _ in range(self.repeat - 1):
            for index, (best, numbers) in enumerate(results):
                if best.problem or best.wall_seconds > REPEAT_BELOW_SECONDS:
                    continue
                timing, _ = self.run_once(programs[index])
                if timing.problem or timing.wall_seconds < best.wall_seconds:
                    results[index] = timing, numbers
        return results

    def run_reporter(self, program: Program) -> tuple[list[str], bool]:
        """Its lines, each after its name, and whether it went well."""
        command = [str(self.build / "bench" / "measure"), str(self.timeout),
                   *(program.command or [])]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        lines = [f"FAILED, exit {done.returncode}"] if done.returncode else done.stdout.splitlines()
        return [f"{program.name}: {line}" for line in lines], done.returncode == 0

    def run_case(self, case: Case) -> list[Timing]:
        """Times each program, and compares its result with the first that there is."""
        timings: list[Timing] = []
        first: list[Decimal] = []
        for timing, numbers in self.run_best(case.programs):
            timings.append(timing)
            if timing.problem:
                continue
            if first:
                timing.agreeing_digits = agreeing_digits(first, numbers, case.digits)
                if timing.agreeing_digits < case.digits - SPARE_DIGITS:
                    timing.problem = f"DISAGREES after {timing.agreeing_digits} digits"
                    timing.failed = True
            first = first or numbers
        return timings


def ratios(timings: list[Timing]) -> list[tuple[Timing, Timing]]:
    """The numerators and denominators worth printing."""
    valid = [timing for timing in timings if not timing.problem]
    ours = [timing for timing in valid if not timing.is_peer]
    if any(timing.is_peer for timing in timings):
        return [(peer, own) for peer in valid if peer.is_peer for own in ours]
    return [(later, ours[0]) for later in ours[1:]]
