import numpy as np

from core.explanation import reach


def test_a_field_that_never_suffices_has_no_range():
    assert str(reach(np.array([1.0, 2]), np.array([5.0, 4]), 10)) == "< 1,0\u00a0km"
