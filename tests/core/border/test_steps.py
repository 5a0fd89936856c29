"""The Rechenweg against a pocket calculator, and the pieces for the map."""

import math
import re

import numpy as np
import pytest
from pytest import approx

from core.border.exposure import Exposure, pieces
from core.border.steps import path_steps
from tests.support.borders import checked, hills_without

SPELLINGS = {"\u202f": "", ",": ".", ";": ",", "−": "-", "·": "*", "^": "**", " log": " * log", "* *": "*", "/ *": "/"}
NAMES = {"log": math.log10, "min": min, "max": max, "arctan": lambda slope: math.degrees(math.atan(slope))}


def calculate(text):
    for old, new in SPELLINGS.items():
        text = text.replace(old, new)
    return eval(text, {"__builtins__": {}}, NAMES)


@pytest.fixture(scope="module")
def terrain():
    return hills_without(lambda lat, lon: (lat > 47.6) & (lon > 13.45))


@pytest.mark.parametrize(
    "how",
    [
        {"frequency_mhz": 40},
        {"kind": "beam", "gain_dbd": 8, "azimuth_deg": 200, "loss_db": 2.5},
        {"radius_km": 3, "height_m": 2},
        {"lon": 13.305, "frequency_mhz": 160},
    ],
)
def test_inserted_values_give_the_result_and_end_in_the_reported_field(terrain, how):
    check, calculated = checked(terrain, 6, **how), 0
    for peak in (peak for n in check.neighbours for peak in (n.at_border, n.at_range)):
        doubtful = peak.doubtful_path if peak.incomplete else None
        for path, dbuv_m in ((peak.path, peak.field_dbuv_m), (doubtful, peak.at_most_dbuv_m)):
            steps = path_steps(check, path) if path else []
            for step in steps:
                number = re.search(r"−?[\d\u202f,]+", step.result)[0]
                if step.result.startswith("unter"):
                    assert calculate(step.inserted) < 1e-6
                elif step.result.startswith("über"):
                    assert calculate(step.inserted) > calculate(number) == 1000
                elif step.inserted and not re.search("=|°", step.inserted):
                    stated = calculate(number)
                    tolerance = {"rel": 0.012} if step is steps[-1] else {"abs": 0.021}
                    assert calculate(step.inserted) == approx(stated, **tolerance), step
                    calculated += 1
            assert not path or calculate(steps[-3].result.split()[0]) == approx(dbuv_m, abs=0.005)
    assert calculated > 30


def test_thinning_keeps_the_line_whole_and_every_excess(terrain):
    check = checked(terrain, 1.5 * checked(terrain).neighbour("DE").uncoordinated_power_w)
    parts = pieces(check)
    assert sum(len(part.points) for part in parts) < 1500 < sum(len(s.line.lat) for s in check.border.stretches)
    (line,) = check.neighbour("DE").at_border.lines
    german = [part for part in parts if part.name == "Deutschland"]
    assert (german[0].points[0].tolist(), german[-1].points[-1].tolist()) == ([47.2, 13.3], [47.7, 13.3])
    spans = [part.points[[0, -1], 0] for part in german if part.exposure is Exposure.EXCEEDED]
    exceeded = line.fan.line.lat[line.fields_dbuv_m + check.erp_dbw > 26]
    assert exceeded.size and all(any(south <= lat <= north for south, north in spans) for lat in exceeded)
    assert max(part.dbuv_m for part in german) == approx(np.nanmax(line.fields_dbuv_m) + check.erp_dbw)
