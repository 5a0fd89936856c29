from streamlit.testing.v1 import AppTest


def page():
    import io

    import openpyxl
    import streamlit as st

    from core.commands.height import HEIGHT
    from core.commands.station import STATION
    from core.terrain.practice import practice_terrain
    from pages.ui.list_columns import take
    from pages.ui.lists import ListKind, list_tab

    if "workspace" not in st.session_state:
        book, file = openpyxl.Workbook(), io.BytesIO()
        for name, last in (("Stationen", "Höhe"), ("Pfade", "Entfernung")):
            sheet = book.create_sheet(name)
            sheet.append(["Breite", "Länge", "Masthöhe", "Azimut", "Frequenz", "Leistung", last])
            sheet.append([47.56, -20.37, 20, 90, 160, 6, 12])
        book.save(file)
        take("station", "a.xlsx", file.getvalue(), [STATION, HEIGHT], "Stationen")
    list_tab(
        STATION,
        practice_terrain(),
        list,
        lambda case: case,
        "rundum",
        [ListKind(HEIGHT, "Richtung", lambda case: case)],
    )


def test_the_command_the_sheet_and_a_doubtful_column_are_the_user_s_choice():
    app = AppTest.from_function(page, default_timeout=60).run()

    def shown():
        assert not app.exception
        return " ".join(element.proto.body for element in app.get("html"))

    assert "beiden Lesarten" in shown() and "über Grund oder über dem Meer" in shown()
    assert "Rauigkeit Δh (m)" in app.dataframe[0].value
    app.selectbox("station-column-G").select("").run()
    assert "beiden Lesarten" in shown() and "über dem Meer" not in shown()
    app.selectbox("station-kind").select("station").run()
    assert "beiden Lesarten" not in shown() and "Rauigkeit Δh (m)" not in app.dataframe[0].value
    app.selectbox("station-sheet").select("Pfade").run()
    assert app.selectbox("station-kind").value == "height" and "„Entfernung“ als Entfernung (km)" in shown()
