import pytest
from pytest import approx

from core.antenna.pattern import pattern_of
from core.explanation import Outcome, Party
from core.geodesy import destination
from core.procedure import Emitter, UnsureFinders, general_findings
from core.scenario import HeightScenario, Station
from core.scenario.particulars import Particulars
from core.terrain import Terrain
from tests.support.terrains import HOME, flat, link_north

SITE = Station(lat=HOME.lat, lon=HOME.lon, height_m=10)
BASE = HeightScenario(tx=SITE, frequency_mhz=160, direction_deg=0, power_w=100)


def at_finders(finders, station=SITE, power_w=100):
    (finding,) = general_findings(
        BASE, [Emitter(Party.BASE, "", station, pattern_of(station), power_w)], flat(), finders
    )
    return finding


def test_the_nearest_finder_binds_and_the_remedy_keeps_the_limit():
    finders = [destination(HOME, 90, 5000), destination(HOME, 180, 350)]
    finding = at_finders(finders)  # 7000 · √100 / 0.35 = 200 000 µV/m
    assert (finding.outcome, finding.margin) == (Outcome.FAILED, approx(105 - 106.02, abs=0.01))
    assert "79\xa0W" in finding.remedy and at_finders(finders, power_w=79).passed


def test_the_pattern_counts_towards_a_finder():
    beam = SITE.replace(kind="codes", pattern_h="030EA10", azimuth_deg=0)
    assert at_finders([destination(HOME, 180, 350)], beam).margin == approx(20 - 1.02, abs=0.01)


def test_without_a_list_the_distance_is_given():
    finding = at_finders(None)  # 70 000 / 10^5.25 km
    assert finding.outcome is Outcome.UNCHECKED and "394\xa0m" in finding.remedy


def test_an_unreadable_list_is_no_pass():
    assert at_finders(UnsureFinders("Zeile 3")).outcome is Outcome.OPEN


@pytest.mark.parametrize(
    ("stated", "fields", "outcomes"),
    [
        ({"mode": "simplex", "occupancy": "shared"}, {}, {}),
        ({"occupancy": "shared"}, {"continuous": True}, {"§ 4 Abs. 3": Outcome.FAILED}),
        ({}, {"continuous": True}, {"§ 4 Abs. 3": Outcome.OPEN}),
        ({"occupancy": "exclusive"}, {"continuous": True}, {"§ 4 Abs. 1": Outcome.NOTE, "§ 4 Abs. 3": Outcome.PASSED}),
        ({"occupancy": "exclusive"}, {"priority": True}, {"§ 4 Abs. 1": Outcome.PASSED}),
        ({"mode": "duplex"}, {"frequency_mhz": 35}, {"§ 5": Outcome.NOTE}),
    ],
)
def test_notes_appear_where_they_apply(stated, fields, outcomes):
    found = general_findings(BASE.replace(application=Particulars(**stated), **fields), [], flat(), None)
    assert {finding.paragraph: finding.outcome for finding in found} == outcomes


@pytest.mark.parametrize(("frequency_mhz", "count"), [(32.1, 0), (32.2, 1), (39.65, 1), (40, 0)])
def test_a_link_in_the_television_band(frequency_mhz, count):
    assert len(general_findings(link_north(frequency_mhz=frequency_mhz), [], flat(), None)) == count


def test_unknown_ground_at_a_finder_earns_no_credit_for_a_tilt():
    tilted = SITE.replace(kind="beam", beamwidth_v_deg=10, azimuth_deg=0, elevation_deg=-20)
    emitters, finders = [Emitter(Party.BASE, "", tilted, pattern_of(tilted), 100)], [destination(HOME, 0, 350)]
    (finding,) = general_findings(BASE, emitters, Terrain(flat().info, []), finders)
    assert at_finders(finders, tilted).passed and finding.margin == approx(-1.02, abs=0.01)
