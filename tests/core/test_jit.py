import subprocess
import sys

import numpy as np

from core.datafiles import ROOT
from core.jit import kernel32

SCRIPT = """
import sys, numpy
from core.coverage.kernels import densify
print(densify(numpy.array([[0.0, 4.0]]), 4, 3).tolist(), {"numba.np.linalg", "numba.np.arrayobj"} & {*sys.modules})
"""


def test_a_second_process_loads_a_kernel_without_setting_up_the_compiler():
    """It rests on numba's private cache class, which an upgrade may change."""
    runs = [subprocess.run([sys.executable, "-c", SCRIPT], cwd=ROOT, capture_output=True, text=True) for _ in range(2)]
    assert runs[1].stdout.strip() == "[[0.0, 1.0, 2.0]] set()", runs[1].stderr


def test_float_literals_of_a_kernel32_do_not_widen():
    @kernel32
    def _scaled(x):
        return x * 0.1 + 1.0

    _scaled(np.float32(1))
    assert str(_scaled.nopython_signatures[0].return_type) == "float32"
