import os
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil

from core.datafiles import ROOT

# A small process in between, because a child's peak memory starts from its parent's.
_WRAPPER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024, status)
"""


def process(command, folder=ROOT, terrain=""):
    """Seconds and peak MB of a whole command, on Linux."""
    environment = os.environ | {"FUNKPLANER_TERRAIN": str(terrain), "FUNKPLANER_DOWNLOADS": "off"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode too
    done = subprocess.run(
        [sys.executable, "-c", _WRAPPER, *map(str, command)],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
    )
    seconds, megabytes, status = map(float, done.stdout.split())
    assert status == 0, done.stderr
    return seconds, megabytes


def funkplaner(terrain, *arguments):
    return process([sys.executable, "-m", "core", *arguments], terrain=terrain)


@contextmanager
def machine_load():
    """Afterwards, prints how far other guests of a shared host slowed this one."""
    before = psutil.cpu_times()
    yield
    after, start = psutil.cpu_times(), time.perf_counter()
    sum(n * n for n in range(20_000_000))
    stolen_s, used_s = after.steal - before.steal, after.user + after.system - before.user - before.system
    print(f"machine: test loop {time.perf_counter() - start:.1f} s, {stolen_s / (stolen_s + used_s):.0%} of CPU stolen")
