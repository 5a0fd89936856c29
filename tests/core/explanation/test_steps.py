"""The Rechenweg must hold up against a pocket calculator."""

import re

import pytest
from pytest import approx

from core.broadcast.compute import compute_reception, coverage_cases, receiving_point
from core.broadcast.steps import broadcast_steps
from core.files.examples import examples
from core.height import compute_height
from core.height.steps import height_steps
from core.link import compute_link
from core.link.steps import link_steps
from core.propagation import MODELS
from core.propagation.paths import path_to
from core.terrain.practice import practice_terrain
from tests.support.calculator import calculate


def all_steps(page, scenario):
    terrain = practice_terrain()
    if page == "link":
        return link_steps(compute_link(scenario, terrain))
    if page == "height":
        return [
            step
            for case in (scenario.replace(distance_km=km, direction_deg=250) for km in (20, 70))
            for step in height_steps(compute_height(case, terrain))
        ]
    path = path_to(coverage_cases(scenario)[0], receiving_point(scenario), terrain)
    by_models = [step for model in MODELS.values() for step in model.steps(path)]
    return broadcast_steps(compute_reception(scenario, terrain)) + by_models


@pytest.mark.parametrize("page", ["link", "broadcast", "height"])
def test_inserted_values_give_the_result(page):
    checked = 0
    for scenario in examples(page, practice_terrain()).values():
        for step in all_steps(page, scenario):
            inserted = step.inserted.rpartition(": ")[2]
            if not inserted or re.search("=|°|dB", inserted):
                continue
            number, unit = re.search(r"(−?[\d\u202f,]+)\s?(\w*)", step.result).groups()
            stated = calculate(number)
            if unit.endswith("W") and not unit.startswith("dB"):
                stated *= {"W": 1, "kW": 1e3, "mW": 1e-3}[unit] / (1000 if step.formula.endswith("kW") else 1)
            assert calculate(inserted) == approx(stated, rel=0.005 if "W" in unit[-1:] else 2e-4, abs=0.021), step
            checked += 1
    assert checked > 15
