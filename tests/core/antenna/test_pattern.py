import numpy as np
import pytest
from pytest import approx

from core.errors import InputError
from core.methods.antenna_codes import codes_for_beam
from core.methods.antenna_cuts import Pattern
from core.scenario.stations import parse_code


def pattern(horizontal, vertical, *aim):
    return Pattern(parse_code(horizontal), parse_code(vertical), *aim)


@pytest.mark.parametrize("code", ["030EA05", "030EB05", "030EC05", "030DE05", "030LA05", "300TA05", "300PC05"])
def test_the_number_is_the_half_power_angle(code):
    assert parse_code(code)(np.array([0, 30, -30])) == approx([1, 0.5**0.5, 0.5**0.5], abs=1e-4)


def test_other_types_by_hand():
    assert parse_code("025KA00")(np.array([0, 90, 180])) == approx([1, 0.5, 0.25])
    assert parse_code("020CB00")(np.array([0, 60, 120])) == approx([1, 0.2, 1])
    assert parse_code("145VA10")(np.array([0, 90, -20, 225])) == approx([1, 1, 0.5**0.5, 0.1])
    assert parse_code("080WA24")(np.array([80, 260])) == approx([0.55, 0.1])


@pytest.mark.parametrize(
    ("codes", "aim", "direction", "loss_db"),
    [  # by the HCM program, V7.21.5
        (("889WD09", "049DE10"), (16.6, 0), (97.2, -30.6), 2.36),
        (("000ND00", "026EA05"), (191.2, -12), (233.1, 4.9), 0.919),
        (("029KA30", "083EC03"), (321.4, -5), (192.7, -33.9), 7.316),
        (("168VF03", "000ND00"), (143.1, 4), (205.5, 5.1), 10.827),
    ],
)
def test_joined_cuts(codes, aim, direction, loss_db):
    assert pattern(*codes, *aim).loss_db(*direction) == approx(loss_db, abs=0.02)


def test_losses_lie_between_0_and_40_db_and_turn_with_the_antenna():
    rng = np.random.default_rng(7)
    codes = [
        "000ND00",
        "012EA02",
        "070EB20",
        "040DE00",
        "100LA01",
        "010KA00",
        "030CC05",
        "330VE08",
        "100TA03",
        "080PF04",
    ]
    azimuths, elevations = rng.uniform(0, 360, 200), rng.uniform(-90, 90, 200)
    for _ in range(60):
        cuts, turn, tilt = rng.choice(codes, 2), rng.uniform(0, 360), rng.uniform(-20, 20)
        losses_db = pattern(*cuts, 0, tilt).loss_db(azimuths, elevations)
        assert ((losses_db >= 0) & (losses_db <= 40)).all()
        assert pattern(*cuts, turn, tilt).loss_db(azimuths + turn, elevations) == approx(losses_db, abs=1e-6)


def test_the_best_elevation_allows_for_electrical_tilt():
    assert pattern("030EA05", "010EA05").best_elevation_deg(70, -3) == approx(-3)
    assert pattern("030EA05", "050PE05").best_elevation_deg(70, -3) == approx(1)


def test_an_application_s_figures_give_codes():
    assert tuple(map(str, codes_for_beam(60, 50, 20))) == ("030EA10", "025EA10")
    assert tuple(map(str, codes_for_beam(360, 78, 20))) == ("000ND00", "039DE00")
    for width_deg in (10, 130, 150, 190, 240, 300):
        assert Pattern(*codes_for_beam(width_deg, 40, 25)).beamwidth_deg() == approx(width_deg, rel=0.02)


@pytest.mark.parametrize("code", ["", "30EA10", "066EA10", "030XX10", "001ND00", "030VJ10"])
def test_impossible_codes_are_refused(code):
    with pytest.raises(InputError):
        parse_code(code)
