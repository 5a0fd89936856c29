import random
from functools import partial

import pytest

from core.broadcast.compute import receiving_point
from core.files.examples import examples
from core.geodesy import Point, course, destination
from core.scenario.describe import differences
from core.terrain.practice import practice_terrain
from pages.ui.form import Form
from tests.support.terrains import link_north


@pytest.mark.parametrize(
    ("path", "text", "field", "cause"),
    [
        ("power_w", "-1", "power_w", "nicht möglich"),
        ("power_w", "1.000", "power_w", "mehrdeutig"),
        ("frequency_mhz", "nan", "frequency_mhz", "keine Zahl"),
        ("frequency_mhz", "", "frequency_mhz", "Bitte einen Wert"),
        ("tx.lat", "13°E", "tx.lat", "vertauscht"),
        ("rx.lat", "47,5", "rx.lat", "selben Ort"),
        ("tx.lon", "40", "tx.lon", "1000 km"),
    ],
)
def test_messages_stand_at_their_field(path, text, field, cause):
    form = Form(link_north())
    form.enter(path, text)
    errors = form.validate()[1]
    assert list(errors) == [field] and cause in errors[field]


@pytest.mark.parametrize(
    ("text", "power_w"), [("1,125", 1.125), ("1.5", 1.5), ("2 W", 2), ("100 mW", 0.1), ("1,5kW", 1500), ("", None)]
)
def test_typed_values(text, power_w):
    form = Form(link_north(power_w=9))
    form.enter("power_w", text)
    assert form.validate() == (link_north(power_w=power_w), {})


def test_a_moved_site_drops_its_stated_ground_height():
    form = Form(link_north(tx={"ground_m": 900, "name": "Berg"}))
    form.move("tx.", Point(47.4, 13.4))
    assert (form["tx.ground_m"], form["tx.name"], form["tx.height_m"]) == (None, "", 100)


def test_the_receiving_point_stays_while_the_transmitter_moves():
    form = Form(examples("broadcast", practice_terrain())["Ein Sender"])
    before = receiving_point(form.validate()[0])
    form.move("transmitters.0.", Point(47.4, -19.8))
    form.enter("transmitters.0.lat", "47,55")
    assert course(before, receiving_point(form.validate()[0])).distance_m < 2


def test_replaced_entries_can_be_restored():
    form = Form(link_north())
    form.enter("frequency_mhz", "160")
    form.remember()
    form.load(link_north(5000))
    form.go(-1)
    assert form.validate()[0] == link_north(frequency_mhz=160)


def test_undo_and_redo_walk_through_every_state():
    rng, form, states = random.Random(5), Form(link_north()), [link_north()]
    for number in range(1, 30):
        rng.choice(
            [
                partial(form.enter, "frequency_mhz", str(100 + number)),
                partial(form.move, "rx.", Point(47.6, 13 + number / 100)),
                partial(form.load, link_north(1000 * number + 1)),
            ]
        )()
        form.remember()
        states.append(form.validate()[0])
    for step, expected in ((-1, states[-2::-1]), (1, states[1:])):
        for state in expected:
            form.go(step)
            assert form.validate() == (state, {})
        assert not form.history.can_go(step)


def test_undo_first_takes_back_a_wrong_entry_and_a_new_one_ends_redo():
    form = Form(link_north())
    form.enter("frequency_mhz", "160")
    form.enter("power_w", "x")
    form.go(-1)
    assert form.validate() == (link_north(frequency_mhz=160), {})
    form.go(-1)
    form.enter("power_w", "2")
    form.remember()
    assert not form.history.can_go(1)


def test_variant_a_stays_as_it_was_kept_and_dropping_it_can_be_undone():
    form = Form(link_north())
    form.keep_as_variant()
    form.enter("tx.height_m", "30")
    assert differences(form.variant_scenario(), form.validate()[0]) == [
        ("Sender T, Höhe über Grund", "100\xa0m", "30\xa0m")
    ]
    form.remember()
    form.drop_variant()
    form.go(-1)
    assert form.variant_scenario() == link_north()


def test_typed_coordinates_drop_a_search_hit_s_name_but_not_the_user_s_own():
    form = Form(link_north(rx={"name": "Mast 7"}))
    form.move("tx.", Point(47.4, 13.4), "Abtenau")
    form.enter("tx.lat", "47,401")
    assert form["tx.name"] == "Abtenau"
    form.enter("tx.lat", "47,3")
    form.enter("rx.lat", "47,9")
    assert (form["tx.name"], form["rx.name"]) == ("", "Mast 7")


def test_a_typed_name_survives_a_short_drag_and_undo_brings_it_back_after_a_long_one():
    form = Form(link_north())
    form.enter("tx.name", "Mein Mast")
    form.move("tx.", destination(form.point("tx."), 90, 3000))
    form.remember()
    assert form["tx.name"] == "Mein Mast"
    form.move("tx.", destination(form.point("tx."), 90, 30_000))
    assert form["tx.name"] == "" and "Rückgängig" in form.remark
    form.go(-1)
    assert form["tx.name"] == "Mein Mast"
