"""Searching, climbing and swapping a site, without a browser."""

from pytest import approx

from core.files.site_lists import read_site_list
from core.geodesy import course
from tests.pages.test_views import HEIGHT, opened, shown


def form_of(app):
    return app.session_state.workspace.forms["height"]


def test_a_hit_of_the_own_list_comes_first_stays_text_and_moves_the_site():
    app = opened(HEIGHT)
    content = b"Name;Breite;L\xe4nge\nTalstadt <b>Mast</b>;47,4;-20,1"
    app.session_state.workspace.uploads["sites"] = read_site_list(content, "masten.csv")
    app.text_input(key="height-tx-search").set_value("talstadt").run()
    assert shown(app).index("Talstadt &lt;b&gt;Mast") < shown(app).index("<b>Talstadt</b>")
    app.button(key="height-tx-search-1").click().run()
    assert (form_of(app).point("tx."), form_of(app)["tx.name"]) == ((47.4, -20.1), "Talstadt <b>Mast</b>")
    assert app.text_input(key="height-tx-search").value == ""
    app.text_input(key="height-tx-search").set_value("qqqq").run()
    assert "Kein Treffer" in shown(app)


def test_swapped_coordinates_are_named_and_mended():
    app = opened(HEIGHT)
    assert "vertauscht" not in shown(app)
    app.text_input(key="height-tx-lat").set_value("-20,1; 47,4").run()
    assert "vertauscht" in shown(app)
    app.button(key="height-tx-swap").click().run()
    assert form_of(app).point("tx.") == (47.4, -20.1)
    app.text_input(key="height-end_point").set_value("-20,1; 47,5").run()
    app.button(key="height-end_swap").click().run()
    assert (form_of(app)["direction_deg"], form_of(app)["distance_km"]) == approx((0, 11.118), abs=0.01)
    assert "vertauscht" not in shown(app)


def test_to_the_highest_point():
    app = opened(HEIGHT.replace(tx=HEIGHT.tx.replace(lat=47.4, lon=-20.1)))
    app.session_state["opened_site_menus"] = {"height-tx-more"}
    app.run().button(key="height-tx-summit-go").click().run()
    assert 0 < course(form_of(app).point("tx."), HEIGHT.tx.replace(lat=47.4, lon=-20.1).point).distance_m <= 500
    assert "versetzt" in app.toast[0].value
