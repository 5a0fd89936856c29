"""The one verdict of an application, its proposals, and `check`."""

import pytest

from core.commands.check import HEADER, checked_rows
from core.explanation import Outcome, Rule
from core.files import saved
from core.files.examples import application_examples
from core.geodesy import Point
from core.network import editing
from core.network.assessment import WHOLE, NetworkAssessment
from core.network.proposals import proposed_application, with_proposed_base, with_proposed_link
from core.network.tasks import tasks
from core.office import Office
from core.scenario import Site
from core.scenario.application import Enquiry
from core.terrain.practice import INFO, practice_terrain
from tests.support.applications import RESORT, TAXI, with_changes


def assessed(application, **options):
    return NetworkAssessment(application, practice_terrain(), options.pop("office", Office()), **options)


@pytest.mark.parametrize("application", [TAXI, RESORT])
def test_the_examples_pass_and_leave_nothing_to_do(application):
    network = assessed(application)
    assert network.verdict.status == "passed" and tasks(network) == [] and network.needs_no_coordination


def test_so_do_those_on_real_ground(austria):
    networks = [NetworkAssessment(each, austria, Office()) for each in application_examples(austria).values()]
    assert [(network.verdict.status, tasks(network)) for network in networks] == [("passed", [])] * 2


@pytest.mark.parametrize(
    ("name", "changes", "status", "path"),
    [
        ("Basis Berg", {"power_w": 25}, "failed", "power_w"),
        ("Zubringer", {"power_w": 2}, "failed", "power_w"),
        ("Basis Tal", {"portables.power_w": 100}, "failed", "portables.power_w"),
        ("Zubringer", {"application.emission": "laut"}, "open", "application.emission"),
    ],
)
def test_one_member_decides_the_verdict_in_the_page_and_by_check(name, changes, status, path):
    application = with_changes(RESORT, name, changes)
    network = assessed(application)
    assert network.verdict.status == status and network.obstacle[0] == name and name in network.verdict.sentence
    assert (tasks(network)[0].member, tasks(network)[0].path) == (name, path)
    rows = checked_rows(saved.from_file(saved.to_file(application, INFO)), practice_terrain())
    rows = [dict(zip(HEADER, row, strict=True)) for row in rows]
    assert {(row["verdict"], row["verdict_text"]) for row in rows} == {network.verdict}
    assert name in {row["member"] for row in rows if row["outcome"] == status}


def test_an_unserved_point_is_named_and_fails_nothing():
    network = assessed(editing.with_point(RESORT, "Jenseits", Point(47.35, -19.8)))
    assert network.verdict.status == "passed" and "1 von 3 Pflichtpunkten" in network.verdict.sentence
    assert ["Jenseits" in task.text for task in tasks(network)] == [True]


def test_a_confirmed_class_is_questioned_after_a_move_to_a_city():
    network = assessed(editing.with_site_moved(TAXI, "Bad Übingen", Point(47.6846, -19.9519)).application)
    assert [task.suggestion for task in tasks(network) if task.suggestion] == ["regional"]


def test_base_stations_in_two_bands_are_named():
    assert (
        "verschiedenen Bändern" in assessed(with_changes(RESORT, "Basis Tal", {"frequency_mhz": 160})).verdict.sentence
    )


def test_a_direction_finder_reaches_the_verdict():
    """44 m from 3.8 W E.R.P. the field is 110 dBµV/m."""
    assert assessed(TAXI, office=Office(finders=(Point(47.4958, -19.9806),))).verdict.status == "failed"


def test_a_member_without_ground_leaves_the_others_judged():
    network = assessed(editing.with_site_moved(RESORT, "Bergstation", Point(47.5, -22)).application)
    assert network.verdict.status == "open" and network.members["Basis Tal"].verdict.status == "passed"


@pytest.mark.parametrize(("portables", "outcome"), [(25, Outcome.NOTE), (26, Outcome.PASSED)])
def test_paragraph_4_counts_the_whole_network(portables, outcome):
    """Two base stations, a link's two ends, 10 vehicles and 26 portables are 40 transmitters."""
    stated = RESORT.application.replace(occupancy="exclusive", busy_minutes=2, portable_count=portables)
    findings = assessed(RESORT.replace(application=stated)).findings
    assert [(name, f.outcome) for name, own in findings.items() for f in own if f.rule is Rule.EXCLUSIVE] == [
        (WHOLE, outcome)
    ]


def test_a_member_that_did_not_change_is_not_judged_again():
    known = {}
    before = assessed(RESORT, known=known).members
    after = assessed(with_changes(RESORT, "Basis Tal", {"power_w": 2, "applicant": "Neu"}), known=known).members
    assert [after[name] is before[name] for name in before] == [False, True, True] and len(known) == 3


@pytest.mark.parametrize("frequency_mhz", [160, 450])
def test_a_proposal_passes_even_on_a_summit(frequency_mhz):
    given = practice_terrain(), Office()
    enquiry = Enquiry(base=Site(name="Tal", lat=47.4954, lon=-19.9806, height_m=15), frequency_mhz=frequency_mhz)
    application = editing.with_site(proposed_application(enquiry, *given), "Berg", Point(47.4638, -20.0406))
    application = with_proposed_link(with_proposed_base(application, "Berg", *given), ("Berg", "Tal"), *given)
    network = assessed(application)
    assert [judged.verdict.status for judged in network.members.values()] == ["passed"] * 3
    assert [task.site for task in tasks(network) if task.site] == ["Tal", "Berg"]
