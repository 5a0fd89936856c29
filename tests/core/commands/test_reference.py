"""The table commands against cases that other programs computed."""

import subprocess
import sys

import pytest

from core.datafiles import ROOT


@pytest.mark.parametrize("folder", [".", "station", "cover", "register/reception.csv"])
def test_every_reference_case_passes(shared, folder):
    command = [sys.executable, shared / "check_reference.py", shared / "reference" / folder]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert " 0 failed" in done.stdout
