import csv
import io


def test_an_unknown_column_is_assigned_by_hand(visit, server):
    tab = visit(f"{server}/rundfunk", height=1700)
    tab.ready()
    tab.click("Liste", "tab")
    table = "Dienst;Sendeleistung [kW];Gewinn (dBi);<b>Turm</b>;Distanz (km)\nUKW Stereo;5;10,15;100;40\n"
    tab.upload("Eine Zeile je Fall", "liste.csv", table.encode())
    tab.sees("fehlt die Spalte „Höhe über Grund (m)“")
    tab.sees("D: <b>Turm</b>")
    tab.page.locator("[class*=st-key-broadcast-column-D-] input").click()
    tab.click("Höhe über Grund (m)", "option")
    tab.sees("liste.csv: 1 von 1 Zeilen berechnet")
    (row,) = csv.DictReader(io.StringIO(tab.download("Ergebnis als CSV").decode("utf-8-sig")), delimiter=";")
    assert row["Feldstärke (dBµV/m)"].startswith("64,85")  # Kathrein's first example


def test_the_first_warnings_stand_above_the_table(visit, server):
    tab = visit(f"{server}/rundfunk", height=1700)
    tab.ready()
    tab.click("Liste", "tab")
    table = "service;power_w;height_m;distance_km\ntv_1;5;100;40\ntv_1;5;1500;40\ntv_1;9;1500;50\n"
    tab.upload("Eine Zeile je Fall", "liste.csv", table.encode())
    tab.sees("Zeile 3 und 1 weitere: Die Höhe")
