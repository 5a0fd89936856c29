"""The table commands against cases that other programs computed."""

import subprocess
import sys

import pytest

from core.datafiles import ROOT

OF_REGISTERS = "margin", "compatibility", "compatibility-annex2a", "reception"


@pytest.mark.parametrize("folder", [".", "station", "cover", *(f"register/{name}.csv" for name in OF_REGISTERS)])
def test_every_reference_case_passes(shared, folder):
    command = [sys.executable, shared / "check_reference.py", shared / "reference" / folder]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert " 0 failed" in done.stdout
