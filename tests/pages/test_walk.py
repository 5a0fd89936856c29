"""A seeded walk through whatever a page offers, by a user who is quicker than it. New widgets join by themselves."""

import copy
import os
import random

import pytest

from pages.ui.navigation import script_of
from tests.pages.test_views import BROADCAST, HEIGHT, LINK, TX, opened
from tests.support.applications import RESORT
from tests.support.apps import form_in, message, send, without_clicks

STARTS = {
    "link": LINK,
    "broadcast": BROADCAST.replace(radius_km=3, distance_km=5, transmitters=(TX, TX.replace(lat=TX.lat + 0.02))),
    "height": HEIGHT,
    "application": RESORT,
}
TEXTS = "3", "12,5", "2 W", "", "x", "47,51; -20,2", "Talstadt"
WALKS = int(os.environ.get("WALKS", 1))


def act(app, rng):
    """Sets or clicks something, and returns it."""
    kinds = ["button", "button", "button", "text_input", "text_input", "selectbox", "checkbox"]
    kind = rng.choice([kind for kind in kinds if len(getattr(app, kind))])
    widget = rng.choice([each for each in getattr(app, kind) if not each.disabled and each.key != "run_number"])
    if kind == "button":
        return widget.click()
    if kind == "selectbox":
        return widget.select_index(rng.randrange(len(widget.options)))
    return widget.set_value(not widget.value if kind == "checkbox" else rng.choice(TEXTS))


def look_around(app, page, rng):
    """Opens another tab and some folds."""
    if app.tabs:
        app.session_state[f"tabs:{page}"] = rng.choice(app.tabs).label
    for key in [key for key in app.session_state if "-fold-" in key or "-menu-" in key or key.endswith("-more")]:
        app.session_state[key] = rng.random() < 0.4
    if page == "application":
        form_in(app, page).closed = False
    app.switch_page(script_of(page)).run()


def entries(form):
    return copy.deepcopy(form.values | {"variant": form.variant, "rejected": form.rejected})


@pytest.mark.parametrize("seed", range(WALKS))
@pytest.mark.parametrize("page", STARTS)
def test_no_exception_and_no_lost_entry(page, seed):
    rng, app, trail = random.Random(seed), opened(STARTS[page]), []
    for step in range(16):
        if step % 4 == 0:
            look_around(app, page, rng)
        form, widget = form_in(app, page), act(app, rng)
        first, typed = message(app._tree), widget.value if widget.type == "text_input" else None
        late = act(app, rng)  # on the page as it was, with the first click no longer in the event
        second = message(app._tree)
        for each in second.widgets:
            if each.id == widget.id != late.id and each.trigger_value:
                each.trigger_value = False
        habit = rng.choice(["doubled", "hasty", "patient"])
        trail.append((habit, widget.label, typed, late.label))

        send(app, first, overtaken=habit != "patient" and rng.random() < 0.6)
        assert not app.exception, trail
        if habit == "patient":
            taken = entries(form)
            path = (widget.key or "").removeprefix(f"{page}-").replace("-", ".")
            if typed in ("3", "12,5") and path in form and "gain" not in path:
                assert form.text(path) == typed, trail
            send(app, without_clicks(first))  # the old values come back once more
            assert {name: (taken[name], now) for name, now in entries(form).items() if now != taken[name]} == {}, trail[
                -3:
            ]
        else:
            send(app, first if habit == "doubled" else second)
        assert not app.exception, trail
        if form.member:
            form_in(app, "application").closed = True
        if not any(each.key == f"{page}-report" for each in app.button):  # a button has led to another page
            look_around(app, page, rng)
    while form.history.can_go(-1):
        form.go(-1)
    assert form.validate()[0] == STARTS[page]
    assert not app.run().exception
