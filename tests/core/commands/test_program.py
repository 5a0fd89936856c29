import subprocess
import sys

from core.datafiles import ROOT

SCRIPT = """
import tempfile
from core.commands import cli

def main():
    cli.scratch = tempfile.TemporaryDirectory(dir={folder!r})
    print("unflushed", end="")
    return 2

cli.main = main
cli.program()
"""


def test_the_quick_exit_keeps_status_and_output_and_removes_temporary_files(tmp_path):
    script = SCRIPT.format(folder=str(tmp_path))
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (2, "unflushed", [])
