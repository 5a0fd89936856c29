import io
import os
import zipfile

import openpyxl
import pytest
from pytest import approx

from core.errors import InputError
from core.files.site_lists import read_site_list, stored_site_list
from tests.core.files.test_geodata import collection, feature, zipped

DUMP = (
    "1\tSchöckl\tSchoeckl\tSchöckel\t47.1989\t15.4669\tT\tMT\tAT\t\t06\t606\t\t\t0\t1445\t1431\tEurope/Vienna\t2020\n"
)
KML = "<kml><Placemark><name>Schöckl</name><Point><coordinates>15.4669,47.1989</coordinates></Point></Placemark></kml>"
CSV = "Name;Breite;Länge\nSchöckl;47,1989;15,4669\n"


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def edited(content, *changes):
    """The workbook with texts replaced in all its parts."""
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer := io.BytesIO(), "w") as new:
        parts = {name: old.read(name).decode() for name in old.namelist()}
        for before, after in changes:
            assert any(before in text for text in parts.values())
            parts = {name: text.replace(before, after) for name, text in parts.items()}
        for name, text in parts.items():
            new.writestr(name, text)
    return buffer.getvalue()


def printed(name, value):
    entry = f'<definedName name="_xlnm.Print_{name}" localSheetId="0">{value}</definedName>'
    return edited(BOOK, ("</sheets>", f"</sheets><definedNames>{entry}</definedNames>"))


BOOK = workbook(["Name", "Breite", "Länge"], ["Schöckl", 47.1989, 15.4669])
USUAL, STRICT = "http://schemas.openxmlformats.org", "http://purl.oclc.org/ooxml"
FILES = {
    "strict": edited(
        BOOK,
        (f"{USUAL}/spreadsheetml/2006/", f"{STRICT}/spreadsheetml/"),
        (f"{USUAL}/officeDocument/2006/", f"{STRICT}/officeDocument/"),
    ),
    "broken print titles": printed("Titles", "#N/A"),
    "broken print area": printed("Area", "Sheet!#REF!,#N/A"),
    "line breaks": edited(BOOK, ("Schöckl", "Schöckl_x000D_\n"), ("Breite", "Geogr._x000D_\nBreite")),
    "longitude first": "Name;Länge/Breite\nSchöckl;15.4669, 47.1989".encode(),
    "as in KML": "Name;X/Y\nSchöckl;15.4669,47.1989,0".encode(),
    "summits": "name;summit_lon;summit_lat\n-;-;-\nScho\u0308ckl;15.4669;47.1989".encode(),
    "nested": collection(feature("Point", [15.4669, 47.1989], tags={"name": "Schöckl"})),
    "numbered": KML.replace(
        "Schöckl</name>", '1</name><ExtendedData><Data name="Gipfel"><value>Schöckl</value></Data></ExtendedData>'
    ).encode(),
    "regulator": "programm_liste,funkst_name,funkst_ost,funkst_nord\nRadio,Schöckl,015E28 01,47N11 56".encode(),
    "csv": CSV.encode("cp1252"),
    "english": "id,lon,lat,name\n7,15.4669,47.1989,Schöckl\n".encode("utf-16"),
    "other title": "Meine Liste\n\nGipfel;Geogr. Breite;Geogr. Länge\nSchöckl;47°11′56″;15°28′01″\n".encode(),
    "grid": "Standort;Rechtswert (BMN M34);Hochwert (BMN M34)\nSchöckl;684433;229236\n".encode(),
    "one column": "Standort;Koordinaten\nSchöckl;33T WN 35364 27373\n".encode(),
    "xlsx": BOOK,
    "kml": KML.encode(),
    "kmz": zipped(KML),
    "gpx": '<gpx><wpt lat="47.1989" lon="15.4669"><name>Schöckl</name></wpt></gpx>'.encode(),
    "geojson": collection(feature("Point", [15.4669, 47.1989], name="Schöckl")),
    "dump": DUMP.encode("utf-8-sig"),
    "zipped dump": zipped(DUMP, "AT.txt"),
}


@pytest.mark.parametrize("content", FILES.values(), ids=FILES)
def test_every_format_gives_the_site(content):
    found = read_site_list(content, "a")
    [site] = found.sites
    assert (site.name, found.warnings) == ("Schöckl", ())
    assert site.point == approx((47.1989, 15.4669), abs=5e-5)


@pytest.mark.parametrize(
    "title",
    ["Standortname", "SummitName", "site_name", "STANDORT", "location", "Name des Standortes", "Gipfel", "BEZ", "txt"],
)
def test_the_name_is_found_among_other_words(title):
    others = {"OBJECTID": 7, "country": "AUT", "channel": "5D", "AssociationName": "Austria", "Betreibername": "Funk"}
    names = ["Hausberg", "Kogel"]
    rows = [[*others, title, "lat", "lon"], *([*others.values(), name, 47.2, 15.5] for name in names)]
    table = "\n".join(";".join(map(str, row)) for row in rows).encode()
    for content in (table, collection(*(feature("Point", [15.5, 47.2], **others, **{title: name}) for name in names))):
        assert [site.name for site in read_site_list(content, "a").sites] == names


def test_a_second_name_is_searched_too_and_stands_in():
    found = read_site_list(b"Ort;Standortname;lat;lon\nGraz;Kogel;47,2;15,5\nWeiz;;47,2;15,6", "a")
    assert [site.name for site in found.sites] == ["Kogel", "Weiz"]
    assert [site.name for _, site in found.matches("Graz")] == ["Kogel"]


def test_a_position_that_fits_only_swapped_is_kept_and_named():
    found = read_site_list(b"Name;Koordinaten\nKogel;15.4669, 47.1989", "a")
    assert found.sites[0].point == (15.4669, 47.1989) and "vertauscht" in found.warnings[0]


def test_one_coordinate_of_0_is_named():
    assert "genau 0" in read_site_list(b"Name;lat;lon\nKogel;47,2;0", "a").warnings[0]


def test_district_height_kind_and_other_names():
    [site] = read_site_list("Name;Bezirk;Seehöhe (m);lat;lon\nA;Weiz;1445;47,2;15,5".encode(), "a").sites
    assert (site.district, site.ground_m) == ("Weiz", 1445)
    dump = read_site_list(DUMP.encode(), "AT.txt")
    assert (dump.sites[0].kind, dump.sites[0].ground_m) == ("Berg", 1445)
    assert dump.matches("Schöckel")
    assert "CC BY" in dump.source


def test_bad_rows_are_named_and_cost_no_other():
    found = read_site_list(f"{CSV}B;hoch;15\nC;47;\nD;47;15\n".encode(), "a")
    assert ([site.name for site in found.sites], len(found.skipped)) == (["Schöckl", "D"], 2)
    assert "2 Zeilen sind übergangen. Zeile 3" in found.warnings[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "leer"),
        (b"Name;X;Y;EPSG\nA;15,4669;47,1989;31287", "Grad.*31287"),
        (b"Name;Ort\nA;B", "Kopfzeile"),
        (b"Name;Rechtswert;Hochwert\nA;684433;229236", "Zeile 2.*Koordinatensystem"),
        (collection(feature("LineString", [[15, 47], [16, 48]])), "keinen lesbaren Standort"),
    ],
)
def test_refusals(content, cause):
    with pytest.raises(InputError, match=cause):
        read_site_list(content, "a")


def test_an_operator_s_file_is_read_again_when_it_changes(tmp_path):
    path = tmp_path / "sites.csv"
    with pytest.raises(InputError, match="gibt es nicht"):
        stored_site_list(path, "a")
    path.write_text(CSV, "utf-8")
    assert stored_site_list(path, "a") is stored_site_list(path, "a")
    path.write_text(CSV.replace("47,1", "48,1"), "utf-8")
    os.utime(path, (1, 1))
    assert stored_site_list(path, "a").sites[0].point.lat == 48.1989
