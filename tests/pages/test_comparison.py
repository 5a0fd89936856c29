"""Each page's comparison of two variants, on the page and in the report."""

import pytest
from streamlit.testing.v1 import AppTest

from core.datafiles import ROOT
from core.files import saved
from core.scenario.describe import differences
from core.terrain.practice import practice_terrain
from pages.ui.form import Form
from pages.ui.height.comparison import side
from pages.ui.variants.comparison import comparison_parts
from tests.pages.test_views import ADDRESSES, shown


def stored(page):
    return (ROOT / "tests/fixtures" / f"v2-{page}.url").read_text().strip().partition("?s=")[2]


@pytest.mark.parametrize(
    ("page", "differing"), [("link", "Relais"), ("broadcast", "P.1812"), ("height", "Polygon: 47°")]
)
def test_a_link_with_two_variants_opens_on_their_comparison(page, differing):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params["s"] = stored(page)
    app.run().switch_page(f"pages/{ADDRESSES[page]}.py").run()
    assert shown(app).count('class="fp-figure"') == 8 and differing in shown(app) and app.get("bidi_component")
    next(button for button in app.button if button.label == "A verwerfen").click().run()
    assert shown(app).count('class="fp-figure"') == 4


def test_a_variant_without_a_result_says_why_and_leaves_the_other():
    good = saved.from_link(stored("height")).scenario.replace(paper_profile=None)
    text = "".join(comparison_parts(good.replace(tx=good.tx.replace(lat=10)), good, practice_terrain(), side))
    assert "Gelände unbekannt" in text and text.count('class="fp-figure"') == 4


def test_both_variants_keep_one_file_number():
    form = Form(saved.from_link(stored("link")).scenario)
    form.keep_as_variant()
    form["file_number"], form["frequency_mhz"] = "GZ 7", 161
    assert [label for label, _, _ in differences(form.variant_scenario(), form.validate()[0])] == ["Frequenz"]
    form.swap_variants()
    assert form["file_number"] == "GZ 7" and form["frequency_mhz"] != 161
