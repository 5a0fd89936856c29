"""What every report opens and ends with."""

import re

import pytest

from core.files.examples import examples
from core.geodesy import destination
from core.scenario.particulars import Particulars
from core.terrain.practice import practice_terrain
from core.text.coordinates import format_point
from pages.ui.height import report as height_view
from pages.ui.link import report as link_view
from pages.ui.report import render_report


@pytest.mark.parametrize(("page", "make"), [("link", link_view.report), ("height", height_view.report)])
def test_the_sheets_to_sign_come_before_the_annex(page, make):
    example = next(iter(examples(page, practice_terrain()).values()))
    scenario = example.replace(file_number='Z"1</style>', application=Particulars(address="<b>Weg 1"))
    html = render_report("Titel", scenario, practice_terrain(), make, "", [])
    head, _, body = html.partition("</style>")
    body = body.partition("<script>")[0]
    marks = ["fp-figures", "Unterschrift", "&lt;b&gt;Weg 1", "fp-overview", "fp-annex", "fp-findings", "Rechenweg"]
    assert sorted(marks, key=body.index) == marks
    margin = re.search(r'@top-right \{ content: "(.*?)"; \}', head)[1]
    assert re.sub(r"\\(\w{6})", lambda code: chr(int(code[1], 16)), margin) == 'Geschäftszahl: Z"1</style>'
    assert "m *" in body and "* Von Funkplaner berechnet" in body
    if page == "link":
        assert f"{scenario.tx.name} – {scenario.rx.name}" in body.partition("Unterschrift")[0]


def test_every_corner_of_a_polygon_is_in_the_annex():
    example = next(iter(examples("height", practice_terrain()).values()))
    corners = [destination(example.tx.point, azimuth_deg, 3000) for azimuth_deg in range(0, 360, 6)]
    scenario = example.replace(service_area={"kind": "polygon", "rings": [corners]})
    front, annex = render_report("", scenario, practice_terrain(), height_view.report, "", []).split('"fp-annex"')
    assert "Polygon mit 60 Ecken" in front and all(format_point(corner) in annex for corner in corners)
