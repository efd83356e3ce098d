"""M_I from 100 digits up beside the baseline; from 100,000 digits, on two threads."""

from typing import Iterator

from cases import Case, Tools

DEFAULT = False


def cases(tools: Tools) -> Iterator[Case]:
    for digits in tools.sizes(full=[100, 300, 1000, 3000, 10000, 20000, 40000], quick=[100]):
        arguments = ("digits", "mi", digits)
        threads, named = (2, "two threads") if digits >= 100000 else (1, "one thread")
        yield Case(f"M_I, {digits} digits, {named}", digits,
                   [tools.oscball("oscball", *arguments, threads=threads),
                    *tools.baseline(*arguments, threads=threads)])
