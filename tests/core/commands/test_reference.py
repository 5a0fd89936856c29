"""The table commands against cases that other programs computed."""

import subprocess
import sys

from core.datafiles import ROOT


def test_every_reference_case_passes(shared):
    done = subprocess.run([sys.executable, shared / "check_reference.py"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert " 0 failed" in done.stdout
