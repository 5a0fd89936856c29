"""The Schöckl in every grid. Its UTM, MGRS and BMN values are given; Gauß-Krüger follows by false origins."""

import random

import pytest
from pyproj import Transformer
from pytest import approx

from core.errors import InputError, PlanningError
from core.geodesy import Point, course
from core.text.coordinates import parse_position, swapped_onto

SITE = Point(47.1989, 15.4669)


def projected(code, point=SITE):
    return tuple(round(value) for value in Transformer.from_crs(4326, code, always_xy=True).transform(*point[::-1]))


LAMBERT, ETRS_LAMBERT = "{} {}".format(*projected(31287)), "{} {}".format(*projected(3416))
CLEAN = f"""33T 535364 5227373|33t535364 5227373|33 T 0535364 5227373|UTM 33N 535364 5227373|UTM33 535364/5227373
UTM Zone 33 Nord: 535364, 5227373|33 535364 5227373|33N 535364,4 5227373,2|33T 535364.4,5227373.2|33T 535364,5227373
33 T 535364.00 m E 5227373.00 m N|33T E 535364 N 5227373|33T N5227373 E535364|33T 535364mE 5227373mN
535364 5227373 33T|535364; 5227373 (UTM 33N)|ETRS89 / UTM zone 33N 535364 5227373|33T 535 364 5 227 373
33T 535.364 5.227.373|UTM 33535364 5227373|WGS84 UTM 33T O 535364 N 5227373|UTM-33N 535364 5227373
EPSG:32633 535364 5227373|535364 5227373 epsg 25833|UTM 33N (EPSG:25833) 535364 5227373|33T;535364;5227373
33T WN 35364 27373|33TWN3536427373|33 t wn 35364 27373|MGRS: 33T WN 3536 2737|UTMREF 33TWN 35364 27373
BMN M34 684433 229236|bmn m 34: 684433 / 229236|M34 684433 229236|BMN 684433 229236|BMN34 684433 229236
Bundesmeldenetz M34 RW 684433 HW 229236|BMN M34 H 229236 R 684433|684433 229236 BMN M34|BMN-M34 684 433 229 236
BMN M34 684433 5229236|BMN M34 Rechtswert: 684433, Hochwert: 229236|BMNM34 684433 229236|EPSG:31259 684433 229236
GK M34 -65567 229236|GK M34 −65567,0 5229236,0|Gauß-Krüger Ost -65567 229236|Gauss-Krueger M34 y=-65567 x=229236
MGI / Austria GK East -65567 229236|GK M34 X -65567 Y 229236|GK M34 684433 229236|EPSG:31256 -65567 229236
GK34 -65567 229236|EPSG:31287 {LAMBERT}|MGI Lambert {LAMBERT}|Lambert (EPSG 31287) {LAMBERT}
ETRS89 Austria Lambert {ETRS_LAMBERT}|EPSG:3416 {ETRS_LAMBERT}|EPSG:4326 47.1989 15.4669|47,1989; 15,4669 (WGS84)
33T:535364:5227373|SRID=31259;POINT(684433 229236)|Gauß-Krüger (Meridian 34) -65567 229236
015E280147N1156|15e280147n1156|47N1156015E2801|015E2801 47N1156|JN77RE67AR"""


@pytest.mark.parametrize("text", CLEAN.replace("\n", "|").split("|"))
def test_spellings_of_one_site(text):
    point, remark = parse_position(text)
    assert course(point, SITE).distance_m < (20 if text.startswith("JN") else 6)
    assert remark == ""


@pytest.mark.parametrize(
    ("text", "within_m", "word"),
    [
        ("JN77re", 3950, "3,9\xa0km"),
        ("Locator: jn77", 94000, "Maidenhead"),
        ("33T WN 353 273", 71, "71\xa0m"),
        (f"Lambert {LAMBERT}", 3, "EPSG:3416"),
        ("BMN M34 229236 684433", 3, "Hochwert"),
        ("33T 5227373 535364", 3, "Hochwert"),
        ("33U 535364 5227373", 3, "Breitenband"),
    ],
)
def test_what_is_coarse_or_assumed_comes_with_a_remark(text, within_m, word):
    point, remark = parse_position(text)
    assert course(point, SITE).distance_m < within_m
    assert word in remark


def test_a_locator_means_the_middle_of_its_square():
    assert parse_position("JN77").point == (47.5, 15)
    assert parse_position("JN77RE").point == approx((47 + 4.5 / 24, 14 + 17.5 / 12))


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("535364 5227373", "fehlt das Koordinatensystem"),
        ("684433; 229236", "fehlt das Koordinatensystem"),
        ("-65567 229236", "fehlt das Koordinatensystem"),
        ("UTM 535364 5227373", "Zone"),
        ("GK -65567 229236", "Meridianstreifen"),
        ("GK M28 100000 245000", "EPSG:31254 oder EPSG:31257"),
        ("BMN M31 684433 229236", "nicht im Gebiet"),
        ("EPSG:31256 684433 229236", "nicht im Gebiet"),
        ("EPSG:31258 M34 684433 229236", "verschiedene"),
        ("UTM BMN M34 684433 229236", "verschiedene"),
        ("ED50 UTM 33T 535364 5227373", "Koordinatensystem"),
        ("EPSG:31287 x=450000 y=350000", "mehrdeutig"),
        ("33S 535364 4000000", "mehrdeutig"),
        ("33T 535364 522737", "Breitenband"),
        ("63T 535364 5227373", "Zone 63"),
        ("EPSG:99999 1 2", "kein bekanntes"),
        ("EPSG:5778 1 2", "kein bekanntes"),
        ("BMN M34 684433", "Rechts- und Hochwert"),
        ("33T WN 35364 2737", "gleich viele"),
        ("33T AN 35364 27373", "gibt es"),
        ("015E286147N1156", "unter 60"),
    ],
)
def test_nothing_is_guessed(text, word):
    with pytest.raises(InputError, match=word):
        parse_position(text)


def test_points_all_over_austria_come_back():
    rng = random.Random(4)
    for name, code, west in [("BMN", 31257, 9.6), ("GK M31", 31255, 12), ("M34", 31286, 15), ("33N", 32633, 9.6)]:
        transformer = Transformer.from_crs(4326, code, always_xy=True)
        for _ in range(30):
            point = Point(rng.uniform(46.8, 47.6), west + rng.uniform(0, 2))
            found = parse_position("{} {:.1f} {:.1f}".format(name, *transformer.transform(*point[::-1])))
            assert course(found.point, point).distance_m < 2
            assert found.remark == ""


def test_any_mixture_of_parts_is_read_or_refused():
    rng = random.Random(5)
    parts = ["33", "T", "S", "WN", "UTM", "BMN", "M34", "EPSG:4326", "535364", "5227373", "9" * 30, "-", ",", " ", " "]
    for _ in range(1500):
        try:
            found = parse_position("".join(rng.choices(parts, k=rng.randrange(1, 8))))
        except PlanningError:
            continue
        assert found is None or (abs(found.point.lat) <= 90 and abs(found.point.lon) <= 180)


def test_a_pair_is_swapped_only_if_that_alone_puts_it_on_the_terrain():
    def in_austria(point):
        return 46 < point.lat < 49 and 9 < point.lon < 18

    assert swapped_onto(Point(15.4, 47.2), in_austria) == (47.2, 15.4)
    assert swapped_onto(Point(47.2, 15.4), in_austria) is None
    assert swapped_onto(Point(15.4, 57.2), in_austria) is None
    assert swapped_onto(Point(15.4, 47.2), lambda _: True) is None
