import random
from collections import Counter

import pytest

from core.geodesy import Box, Point
from core.places.gazetteer import NamedSite, SiteList, find_sites
from core.places.listed import places
from core.terrain import Terrain
from core.terrain.model import TerrainInfo
from core.terrain.practice import practice_terrain
from core.terrain.profiles import model_height_m

NOWHERE = Terrain(TerrainInfo("files", "leer", "0", ""), [])
GAISBERG = NamedSite("Gaisberg Sender", Point(47.805, 13.113), ground_m=1287, kind="Berg")


def names(query, *lists):
    return [hit.site.name for hit in find_sites(query, lists, NOWHERE).hits]


@pytest.mark.parametrize(
    "query", ["Poelten", "St Pölten", "st.pölten", "Sankt Polten", "ST. POELTEN", "Sankt Po\u0308lten", "st pöl"]
)
def test_spellings_of_st_poelten(query):
    assert names(query)[0] == "Sankt Pölten"


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("Wr. Neustadt", "Wiener Neustadt"),
        ("Bruck a.d. Mur", "Bruck an der Mur"),
        ("Bruck/Leitha", "Bruck an der Leitha"),
        ("Stey", "Steyr"),
        ("badischl", "Bad Ischl"),
        ("Insbruck", "Innsbruck"),
    ],
)
def test_short_forms_and_typos(query, name):
    assert names(query)[0] == name


def test_every_place_is_found_by_its_name():
    for place in random.Random(1).sample(places(real=True), 60):
        assert place.name in names(place.name)
    assert names("") == names("…") == names("qqqq") == []


def test_namesakes_are_told_apart_and_narrowed_by_district():
    for name, count in Counter(place.name for place in places(real=True)).items():
        if count > 1:  # two each of Au, Gschwandt, Maierhof and Reith even share their district
            hits = find_sites(name, [], NOWHERE, limit=20).hits
            assert len({hit.detail for hit in hits if hit.site.name == name}) == count, name
    assert names("Neumarkt Murau") == [
        "Neumarkt in Steiermark",
        "Sankt Georgen bei Neumarkt",
        "Sankt Marein bei Neumarkt",
    ]


def test_a_list_comes_first_but_hides_no_place_of_that_name():
    own = SiteList("Masten", [GAISBERG._replace(name=f"Gaisberg {n}") for n in range(9)])
    found = find_sites("Gaisberg", [own], NOWHERE)
    assert [hit.source for hit in found.hits] == ["Masten"] * 5 + [""]
    assert found.more == 4
    assert found.hits[0].detail.startswith("Berg · 1287\xa0m laut Liste · südlich von Esch")
    assert found.hits[-1].detail == "Gelände unbekannt · Bezirk Vöcklabruck, OÖ"


def test_the_height_is_the_terrain_s():
    [hit] = find_sites("Talstadt", [], practice_terrain()).hits
    assert hit.detail == f"{model_height_m(practice_terrain(), hit.site.point):.0f}\xa0m · erfunden"


def test_sites_within_a_box_nearest_first():
    own = SiteList("a", [NamedSite(str(lon), Point(47, lon)) for lon in (10, 12.9, 12.1, 11.5)])
    assert [site.name for site in own.within(Box(46, 11, 48, 13), 2)] == ["12.1", "11.5"]
    assert len(own.within(Box(46, 11, 48, 13), 9)) == 3
