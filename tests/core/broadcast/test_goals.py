import random

import numpy as np
import pytest

from core.broadcast.areas import places_by_name
from core.broadcast.assessment import BroadcastAssessment
from core.broadcast.extents import has_extent
from core.broadcast.inhabitants import Inhabitants
from core.broadcast.remedies import remedies
from core.files.examples import examples
from core.geodesy import destination
from core.office import Office
from core.propagation import MODELS
from core.terrain.practice import practice_terrain
from core.text.numbers import rounded_up
from tests.support.broadcasts import aimed, broadcast, transmitter
from tests.support.terrains import HOME, flat

TERRAIN = practice_terrain()
EXAMPLES = examples("broadcast", TERRAIN)


def study_of(title="Ein Sender", power_w=1, **fields):
    scenario = EXAMPLES[title].replace(radius_km=30, **fields)
    return BroadcastAssessment(
        scenario.replace(transmitters=[tx.replace(power_w=power_w) for tx in scenario.transmitters]), TERRAIN, Office()
    )


def applied(study, remedy, factor=1):
    values = study.scenario.model_dump()
    for path, power_w in remedy.changes.items():
        values["transmitters"][int(path.split(".")[1])]["power_w"] = power_w * factor
    return BroadcastAssessment(study.scenario.model_validate(values), TERRAIN, Office())


def test_kathreins_second_example_needs_185_kw():
    (remedy,), remark = remedies(BroadcastAssessment(EXAMPLES["Kathrein 2: E.R.P."], TERRAIN, Office()))
    # 184.5 kW E.R.P. over 8 dB of gain are 29.25 kW, and with half a decibel 32.8 kW.
    assert (remedy.label, remark) == ("33\xa0kW Senderleistung für den Empfangsort", "")
    assert remedy.changes == {"transmitters.0.power_w": 33_000}


def test_nothing_is_offered_while_nothing_fails():
    assert remedies(study_of(power_w=5000, goal_places="Bad Übingen", goal_pct=5)) == ([], "")


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("title", ["Ein Sender", "Zwei Sender"])
def test_the_remedy_serves_the_receiving_point_and_a_little_less_does_not(title, model):
    rng, offered = random.Random(5), 0
    for _ in range(15):
        where = {"direction_deg": rng.uniform(0, 360), "distance_km": rng.uniform(5, 40)}
        study = study_of(title, 0.001, model=model, **where)
        for remedy in remedies(study)[0]:
            offered += 1
            assert [applied(study, remedy, factor).receiver.served for factor in (0.9, 0.8)] == [True, False]
            assert all(power_w == rounded_up(power_w, 2) for power_w in remedy.changes.values())
    assert offered > 7


@pytest.mark.parametrize("goal", [{"goal_places": "Bad Übingen; Föhrenried"}, {"goal_pct": 50}])
@pytest.mark.parametrize("title", ["Ein Sender", "Zwei Sender"])
def test_the_remedy_meets_the_goal_and_a_little_less_does_not(title, goal):
    study = study_of(title, **goal)
    remedy = remedies(study)[0][1]
    assert [applied(study, remedy, factor).goals[0].met for factor in (0.9, 0.8)] == [True, False]


@pytest.mark.parametrize("goal", [{}, {"goal_places": "Bad Übingen"}, {"goal_pct": 1}])
def test_a_weak_transmitter_nearby_is_raised_where_the_strong_one_cannot_help(goal):
    town = places_by_name(real=False)["Bad Übingen"].point
    far = transmitter(destination(town, 270, 25_000), power_w=100_000, height_m=10)
    near = transmitter(destination(town, 0, 2000), power_w=1e-6, height_m=100)
    scenario = aimed(broadcast(far, near, radius_km=30, min_field_dbuv_m=110, area="rural", **goal), town)
    found, remark = remedies(BroadcastAssessment(scenario, TERRAIN, Office()))
    assert not remark and list(found[0].changes) == ["transmitters.1.power_w"]


def test_it_is_said_plainly_when_no_erp_helps():
    found, remark = remedies(study_of(min_field_dbuv_m=130, distance_km=16))
    assert not found and remark.startswith("Keine E.R.P. bis 1000\xa0kW reicht für den Empfangsort")


def test_a_chosen_place_that_is_not_listed_leaves_the_goal_open():
    study = study_of(power_w=5000, goal_places="Musterbach; Atlantis")
    (goal,) = study.goals
    assert (goal.met, goal.state) == (None, "1 von 2 gewählten Orten versorgt; nicht in der Ortsliste: „Atlantis“")
    assert remedies(study)[0] == [] and remedies(study)[1].endswith("solange ein Name in der Ortsliste fehlt.")


def test_a_share_of_nobody_has_no_remedy_and_says_why():
    study = BroadcastAssessment(
        broadcast(transmitter(HOME), radius_km=1, distance_km=0.5, goal_pct=80), flat(), Office()
    )
    assert not study.listed and remedies(study)[1].endswith("solange im Umkreis niemand gezählt ist.")


def test_each_place_s_erp_in_dbkw_serves_it_as_printed():
    study = study_of()
    for row in (row.at for row in study.places[-8:] if not has_extent(row.place)):
        tx = study.scenario.transmitters[0].replace(gain_dbd=0, loss_db=0)
        for less_db, served in ((0, True), (0.1, False)):
            typed = tx.replace(power_w=1000 * 10 ** ((row.sufficient_erp_dbkw - less_db) / 10))
            network = BroadcastAssessment(study.scenario.replace(transmitters=(typed,)), TERRAIN, Office()).network
            assert network.serve(row.point, row.place).served is served


def test_the_margin_of_a_share_is_that_of_the_last_group_needed():
    margins_db = np.array([-7, 3, np.nan, -2])
    people = Inhabitants("", np.array([10.0, 50, 10, 30]), margins_db, np.isnan(margins_db), margins_db > 9)
    assert [people.margin_db(share) for share in (50, 51, 80, 90, 91)] == [3, -2, -2, -7, None]
    assert (people.served, people.unknown, people.total) == (50, 10, 100)


def test_rounding_up():
    values = 184_550, 0.1231, 999.1, 1000, 0.123
    assert [rounded_up(value, 3) for value in values] == [185_000, 0.124, 1000, 1000, 0.123]
