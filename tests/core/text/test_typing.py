import random

import pytest
from pytest import approx

from core.errors import InputError
from core.geodesy import Point
from core.text.coordinates import format_dms, format_point, parse_coordinate, parse_position
from core.text.numbers import exact, german, parse_number, watts

DMS = 47 + 33 / 60 + 43 / 3600


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("47,5", 47.5),
        (" 47.5 ", 47.5),
        ("−3", -3),
        (",5", 0.5),
        ("1e3", 1000),
        ("0.125", 0.125),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("10 000", 10_000),
        ("1.000.000", 1e6),
        ("1234.567", 1234.567),
    ],
)
def test_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "4 7", "1,2,3", "1.2.3", "1_000", "zehn", "--1", "5²"])
def test_what_is_no_number(text):
    with pytest.raises(InputError, match="keine Zahl"):
        parse_number(text)


def test_a_number_with_two_readings_is_settled_or_refused():
    with pytest.raises(InputError, match="mehrdeutig"):
        parse_number("1.000")
    assert [parse_number("1.000", ","), parse_number("1.000", "."), parse_number("160.125", None, 30, 40_000)] == [
        1000,
        1,
        160.125,
    ]


def test_figures():
    assert [german(-0.04, 1), german(-3.26, 1), german(12345.6, 0), german(None)] == ["0,0", "−3,3", "12\u202f346", "–"]
    assert [watts(184_530), watts(0.1), watts(0.0012), watts(4.899, round_down=True)] == [
        "185\xa0kW",
        "0,1\xa0W",
        "1,2\xa0mW",
        "4,89\xa0W",
    ]


@pytest.mark.parametrize(
    ("text", "axis", "degrees"),
    [
        *(
            (text, "lat", DMS)
            for text in (
                "47°33′43″",
                "47° 33' 43'' N",
                "N47 33 43",
                "47:33:43",
                "47N3343",
                "47n 33 43",
                "47º33’43”",
                "47°33´43´´ Nord",
                "47-33-43N",
            )
        ),
        ("47,5", "lat", 47.5),
        ("4,75E+01", "lat", 47.5),
        ("47.5°S", "lat", -47.5),
        ("-0°30'", "lat", -0.5),
        ("47°33,5'", "lat", 47 + 33.5 / 60),
        ("013E25 01", "lon", 13 + 25 / 60 + 1 / 3600),
        ("O 13,25", "lon", 13.25),
        ("13 15 W", "lon", -13.25),
    ],
)
def test_coordinates(text, axis, degrees):
    assert parse_coordinate(text, axis) == approx(degrees)


@pytest.mark.parametrize(
    "text", ["", "nan", "91", "47 60", "47°33'61\"", "13 E", "-47 S", "N 47 S", "47,5 30", "473343", "47N334"]
)
def test_impossible_latitudes(text):
    with pytest.raises(InputError):
        parse_coordinate(text, "lat")


@pytest.mark.parametrize(
    "text",
    [
        "47.5, 13.25",
        "47.5,13.25",
        "47,5 13,25",
        "47,5; 13,25",
        "47,5, 13,25",
        "47.5\t13.25",
        "(47.5, 13.25)",
        "47°30'N 13°15'E",
        "47°30′00″N13°15′00″O",
        "N47.5 E13.25",
        "13.25E 47.5N",
        "013E15 00 47N30 00",
        "47N3000 / 013E1500",
        "47 30 0 13 15 0",
    ],
)
def test_pairs(text):
    assert parse_position(text).point == approx((47.5, 13.25))


@pytest.mark.parametrize(
    "text", ["47,5", "47 30", "47 30 15", "47N3343", "47°30,1234'", "47° 30,1234", "N 47 30,1234", "Graz"]
)
def test_single_values_are_no_pairs(text):
    assert parse_position(text) is None


def test_a_pair_that_could_be_minutes_is_refused():
    with pytest.raises(InputError, match="mehrdeutig"):
        parse_position("47 13.4164")


def test_what_is_shown_can_be_typed_again():
    rng = random.Random(9)
    assert format_dms(47.999999, "lat") == "48°00′00,0″\xa0N"
    for _ in range(300):
        point = Point(rng.uniform(-90, 90), rng.uniform(-180, 180))
        assert parse_position(format_point(point)).point == approx(point, abs=2e-5)
        value = round(rng.uniform(-2000, 2000), rng.randrange(6))
        assert parse_number(exact(value), ",") == value
