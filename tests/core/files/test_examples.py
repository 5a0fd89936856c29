import math

import numpy as np

from core.explanation import Outcome
from core.files.examples import examples
from core.link import compute_link
from core.link.assessment import LinkAssessment
from core.office import Office
from core.terrain.practice import practice_terrain
from tests.support.terrains import terrain_of


def test_the_link_examples_are_what_their_titles_say_in_austria(austria):
    found = examples("link", austria)
    assert [(s.tx.name, compute_link(s, austria).fresnel_free) for s in found.values()] == [
        ("Rennfeld", True),
        ("Schöckl", True),
        ("Kahlenberg", False),
        ("Ischl", False),
    ]


def test_the_link_examples_are_what_their_titles_say_on_the_practice_terrain():
    results = {title: compute_link(s, practice_terrain()) for title, s in examples("link", practice_terrain()).items()}
    assert results["Freie Strecke"].fresnel_free
    assert not results["Mit Hindernis"].section.line_of_sight


def test_the_first_link_passes_everything_on_either_terrain(austria):
    for terrain in (austria, practice_terrain()):
        case = LinkAssessment.of(next(iter(examples("link", terrain).values())), terrain, Office())
        passed = {finding.paragraph for finding in case.findings if finding.passed}
        assert passed >= {"Anlage 2", "P.1812", "§ 8 Abs. 1", "§ 10", "§ 13"} and not case.warnings
        assert not {finding.outcome for finding in case.findings} & {Outcome.FAILED, Outcome.OPEN, Outcome.STEP}


def test_other_terrain_gets_an_example_at_its_centre():
    terrain = terrain_of(lambda lat, lon: np.where(lat < 47.6, 500, np.nan))  # without Ischl
    (scenario,) = examples("link", terrain).values()
    assert math.isclose(compute_link(scenario, terrain).distance_m, 3000, abs_tol=2)
