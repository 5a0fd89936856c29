import random
from contextlib import suppress

import pytest
from pydantic import ValidationError

from core.files import saved
from core.geodesy import Point
from core.network import editing
from core.network.editing import Edited
from core.terrain.practice import INFO
from tests.support.applications import RESORT, TAXI, with_changes
from tests.support.terrains import link_north

ELSEWHERE = Point(47.44, -20.1)


def test_a_site_moves_in_every_member_and_leaves_its_height_and_address_behind():
    summit = RESORT.site_named("Bergstation").replace(ground_m=1500)
    stated = editing.with_site_changed(RESORT, "Bergstation", summit).application
    assert stated.scenarios["Zubringer"].tx.ground_m == stated.scenarios["Basis Berg"].tx.ground_m == 1500
    moved, notices = editing.with_site_moved(stated, "Bergstation", ELSEWHERE)
    for name in ("Basis Berg", "Zubringer"):
        scenario = moved.scenarios[name]
        assert (scenario.tx.point, scenario.tx.ground_m, scenario.application.address) == (ELSEWHERE, None, "")
    assert notices and moved.scenarios["Basis Tal"] == RESORT.scenarios["Basis Tal"]


def test_a_name_does_not_follow_a_long_move():
    far, near = Point(47.7, -20.3), Point(47.481, -20.01)
    assert editing.with_point_moved(RESORT, "Mittelstation", near).application.points[0].name == "Mittelstation"
    assert editing.with_point_moved(RESORT, "Mittelstation", far).application.points[0].name == "Punkt"
    assert editing.with_site_moved(RESORT, "Bergstation", far).application.members[2].sites[0] == "Standort"
    with pytest.raises(ValueError, match="gibt es schon"):
        editing.with_site_changed(RESORT, "Bergstation", RESORT.named_sites[1].replace(name="Talstation"))


def test_what_a_member_shares_reaches_the_others_and_the_rest_does_not():
    changes = {"tx.lat": 47.5, "tx.height_m": 22, "applicant": "Lifte", "portables.power_w": 1, "power_w": 3}
    valley, summit, link = with_changes(RESORT, "Basis Tal", changes).scenarios.values()
    assert (link.rx.lat, link.rx.height_m, link.applicant) == (47.5, 15, "Lifte")
    assert (summit.portables.power_w, summit.power_w, valley.power_w) == (1, 1, 3)


def test_an_end_that_is_put_on_a_named_site_stands_there_and_moves_nothing():
    summit = RESORT.site_named("Bergstation")
    changed = with_changes(RESORT, "Basis Tal", {"tx.lat": summit.lat, "tx.lon": summit.lon})
    assert changed.named_sites == RESORT.named_sites and changed.members[0].sites == ("Bergstation",)


def test_a_case_keeps_its_relay_and_second_frequency_as_a_member():
    link = link_north(tx={"name": "A"}, rx={"name": "B"}, return_frequency_mhz=460, relay={"lat": 47.55, "lon": 13.51})
    assert editing.application_of(link).scenarios == {"Strecke": link}
    joined = editing.with_case(editing.with_case(TAXI, link), link)
    assert [member.name for member in joined.members] == ["Basisstation", "Strecke", "Strecke 2"]
    assert len(joined.named_sites) == 3 and joined.scenarios["Strecke 2"].relay == link.relay


def test_what_cannot_stand_is_refused_with_its_cause():
    full, member = TAXI, TAXI.members[0]
    for _ in range(29):
        full = editing.with_member(full, "Basis", member.sites, member.base)
    assert saved.from_link(saved.to_link(full, INFO)).scenario == full
    for change, cause in (
        (lambda: editing.with_member(full, "Basis", member.sites, member.base), "höchstens 30"),
        (lambda: editing.without_member(TAXI, member), "mindestens eine"),
        (lambda: editing.without_site(RESORT, "Talstation"), "gibt es nicht"),
        (lambda: editing.with_member_named(RESORT, RESORT.members[0], "Zubringer"), "gibt es schon"),
    ):
        with pytest.raises(ValidationError, match=cause):
            change()


def test_after_any_edits_members_lie_at_their_sites_and_the_file_opens_whole():
    rng, application = random.Random(3), RESORT
    for _ in range(60):
        member, site = rng.choice(application.members), rng.choice(application.named_sites).name
        point = Point(round(rng.uniform(47.3, 47.6), 4), round(rng.uniform(-20.2, -19.9), 4))
        change, *arguments = rng.choice(
            [
                (editing.with_site, "", point),
                (editing.with_site_moved, site, point),
                (editing.with_end_at, member, rng.randrange(len(member.sites)), site),
                (editing.with_member, member.name, member.sites, application.scenario_of(member)),
                (editing.without_member, member),
                (with_changes, member.name, {"tx.lat": point.lat, "tx.name": rng.choice(["", "Talstation", "Neu"])}),
            ]
        )
        with suppress(ValidationError):
            changed = change(application, *arguments)
            application = changed.application if isinstance(changed, Edited) else changed
        for each in application.members:
            assert [end.point for end in each.stored.sites] == [application.site_named(n).point for n in each.sites]
    assert len(application.members) > 1
    assert saved.from_file(saved.to_file(application, INFO)).scenario == application
