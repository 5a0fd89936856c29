import csv
import io

import openpyxl

from tests.pages.test_views import HEIGHT, LINK, opened, shown
from tests.support.apps import downloaded, in_tab, message, select, send, upload

TITLES = ["Breite", "Länge", "Masthöhe", "Azimut", "Frequenz", "Leistung"]
ROW = [47.56, -20.37, 20, 90, 160, 6]


def workbook(**last_titles):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, last in last_titles.items():
        sheet = book.create_sheet(name)
        sheet.append([*TITLES, last])
        sheet.append([*ROW, 12])
    book.save(file)
    return file.getvalue()


def listed(content, scenario=HEIGHT, name="a.xlsx"):
    return upload(in_tab(opened(scenario), scenario.page, "Liste"), "Eine Zeile je Fall", name, content)


def test_a_list_with_an_azimuth_is_one_of_stations_unless_a_distance_or_the_user_says_otherwise():
    app = listed(workbook(Stationen="Höhe", Pfade="Entfernung"))
    select(app, "station-sheet", "Stationen")
    assert list(app.dataframe[0].value)[:2] == ["Zeile", "Beurteilung"] and "über dem Meer" in shown(app)
    select(app, "station-column-G", "")
    assert "über dem Meer" not in shown(app)
    select(app, "station-kind", "height")
    assert "Rauigkeit Δh (m)" in app.dataframe[0].value and "Beurteilung" not in app.dataframe[0].value
    select(app, "station-kind", "station")
    select(app, "station-sheet", "Pfade")
    assert "Rauigkeit Δh (m)" in app.dataframe[0].value and "„Entfernung“ als Entfernung (km)" in shown(app)


def test_the_download_has_the_verdict_first_and_says_what_was_unread_or_asked_about():
    content = ";".join([*TITLES, "Höhe", "Windlast"]) + "\n" + ";".join(map(str, [*ROW, 12, 800]))
    text = downloaded(listed(content.encode(), name="a.csv"), "Ergebnis als CSV").decode("utf-8-sig")
    header, row = csv.reader(io.StringIO(text), delimiter=";")
    assert header[8:10] == ["Beurteilung", "Begründung"] and row[8] == "nicht eingehalten"
    assert "„Höhe“ wird nicht gelesen" in row[-3] and "„Windlast“ enthält Zahlen" in row[-3]


def test_a_late_choice_about_the_last_list_does_not_bring_it_back():
    app = listed(workbook(Alt="Höhe"), name="alt.xlsx")
    next(box for box in app.selectbox if box.key.startswith("station-column-G")).select("ground_m")
    late = message(app._tree)
    upload(app, "Eine Zeile je Fall", "neu.xlsx", workbook(Neu="Höhe"))
    both = message(app._tree)
    both.widgets.extend(widget for widget in late.widgets if "column-G" in widget.id)
    assert "neu.xlsx" in shown(send(app, both)) and "alt.xlsx" not in shown(app)


def test_only_a_long_list_of_links_goes_without_a_verdict_unasked(monkeypatch):
    monkeypatch.setattr("pages.ui.link.cases._MOST_JUDGED_UNASKED", 1)
    header = "tx_lat,tx_lon,tx_height_m,rx_lat,rx_lon,rx_height_m,frequency_mhz\n"
    for count, judged in ((1, True), (2, False)):
        app = listed((header + "47.45,-19.9,30,47.5,-19.98,15,450\n" * count).encode(), LINK, "a.csv")
        assert ("Beurteilung" in app.dataframe[0].value) == judged
