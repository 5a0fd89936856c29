import io
import json
import random
import zipfile
from contextlib import suppress

import pytest
from pytest import approx

from core.errors import InputError
from core.files import geodata
from core.files.geodata import is_geodata, read_geodata
from core.text import shapes
from core.text.shapes import Track, Waypoint

KML = """<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Liste</name><Folder>
<Placemark><name><![CDATA[Schöckl & Co]]></name>
<ExtendedData><Data name="Bezirk"><value>GU</value></Data></ExtendedData>
<LookAt><longitude>1</longitude></LookAt><Point><coordinates> 15.5, 47.25,1445 </coordinates></Point></Placemark>
<Placemark><name>Gebiet</name><MultiGeometry><Polygon>
<outerBoundaryIs><LinearRing><coordinates>15,47 16,47
16,48 15,47</coordinates></LinearRing></outerBoundaryIs>
<innerBoundaryIs><LinearRing><coordinates>15.6,47.1 15.9,47.1 15.9,47.4</coordinates></LinearRing></innerBoundaryIs>
</Polygon><LineString><coordinates>15,47 16,48</coordinates></LineString></MultiGeometry></Placemark>
</Folder></Document></kml>"""
RINGS = [[[15, 47], [16, 47], [16, 48], [15, 47]], [[15.6, 47.1], [15.9, 47.1], [15.9, 47.4], [15.6, 47.1]]]


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members}).encode()


def zipped(text, name="doc.kml"):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


GEOJSON = collection(
    feature("Point", [15.5, 47.25, 1445], NAME="Schöckl & Co", Bezirk="GU"),
    feature("MultiPolygon", [RINGS], name="Gebiet"),
    feature("LineString", [[15, 47], [16, 48]], name="Gebiet"),
)
FILES = [KML.encode(), KML.encode("cp1252"), KML.encode("utf-16"), zipped(KML), GEOJSON]


@pytest.mark.parametrize("content", FILES, ids=["kml", "cp1252", "utf-16", "kmz", "geojson"])
def test_every_format_gives_the_same_shapes(content):
    data = read_geodata(content)
    [site] = data.points
    assert (site.name, site.point, site.properties["Bezirk"]) == ("Schöckl & Co", (47.25, 15.5), "GU")
    hole = ((47.1, 15.6), (47.1, 15.9), (47.4, 15.9))
    assert [polygon[:3] for polygon in data.polygons] == [("Gebiet", ((47, 15), (47, 16), (48, 16)), (hole,))]
    assert [line[:2] for line in data.lines] == [("Gebiet", ((47, 15), (48, 16)))]
    assert is_geodata(content)
    assert not data.warnings


def test_gpx():
    data = read_geodata(
        b'<gpx xmlns="http://www.topografix.com/GPX/1/1"><wpt lat="47.25" lon="15.5"><name>A</name></wpt>'
        b'<trk><trkseg><trkpt lat="47" lon="15"/><trkpt lat="48" lon="16"/></trkseg></trk></gpx>'
    )
    assert (data.points, data.lines) == ([Waypoint("A", (47.25, 15.5), {})], [Track("", ((47, 15), (48, 16)), {})])


def test_a_stated_system_is_honoured():
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::31259"}}
    data = read_geodata(collection(feature("Point", [684433, 229236]), crs=crs))
    assert data.points[0].point == approx((47.1989, 15.4669), abs=3e-5)


def test_a_network_link_is_named_and_not_followed(tmp_path):
    (other := tmp_path / "other.kml").write_text(KML)
    link = f"<NetworkLink><Link><href>{other}</href></Link></NetworkLink>"
    data = read_geodata(KML.replace("<Folder>", link + "<Folder>").encode())
    assert len(data.points) == 1
    assert "NetworkLink" in data.warnings[0]


@pytest.mark.parametrize(
    ("content", "word"),
    [
        (b'<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "Entitäten"),
        ('<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>'.encode("utf-16"), "Entitäten"),
        (KML[:300].encode(), "kein vollständiges KML"),
        (collection(feature("Point", [15.5, 47.25]), crs={"properties": {"name": "EPSG:31287"}}), "Grad.*31287"),
        (b"<html></html>", "keine Punkte"),
        (GEOJSON[:-9], "kein vollständiges GeoJSON"),
        (b'{"a":' * 5000, "GeoJSON"),
        (collection(feature("Point", [684433, 229236])), "WGS84"),
        (collection(feature("Point", [float("nan"), 4])), "WGS84"),
        (collection(feature("Point", "47")), "kein Koordinatenpaar"),
        (collection(feature("Polygon", [[[1, 2], [3, 4], [1, 2]]])), "drei"),
        (zipped("x", "a.shp"), "keine KML"),
        (zipped(KML)[:-30], "beschädigt"),
        (b"name;lat;lon", "weder"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, word):
    with pytest.raises(InputError, match=word):
        read_geodata(content)


@pytest.mark.parametrize(
    ("shape", "cause"),
    [
        ("<Point><coordinates>15,5,47,25</coordinates></Point>", "kein Koordinatenpaar"),
        ("<Point><coordinates>,,0</coordinates></Point>", "„,,0“ ist kein Koordinatenpaar"),
        ("<Point><coordinates>0,0,0</coordinates></Point>", "keine Position"),
        ("<Point/>", "Koordinaten fehlen"),
        ("<Polygon/>", "Koordinaten fehlen"),
        ("<LinearRing><coordinates>15,47 16,47 15,47</coordinates></LinearRing>", "drei"),
        ("<gx:Track/>", "weder Punkt"),
        ("<description>Mast<br>Zufahrt</description><Point><coordinates>15,47</coordinates></Point>", "XML"),
    ],
)
def test_a_bad_placemark_is_named_and_costs_no_other(shape, cause):
    data = read_geodata(KML.replace("<Folder>", f"<Folder><Placemark><name>Lager</name>{shape}</Placemark>").encode())
    [warning] = data.warnings
    assert (len(data.points), len(data.lines), len(data.polygons)) == (1, 1, 1)
    assert "„Lager“" in warning and cause in warning


@pytest.mark.parametrize(
    "bad",
    [
        None,
        {"type": "Feature", "geometry": None},
        {"type": "Feature"},
        feature("Point", []),
        feature("Point", [None, None]),
        feature("Polygon", [[]]),
        feature("Polygon", 5),
        feature("Curve", [[15, 47]]),
    ],
)
def test_a_bad_feature_is_named_by_its_number(bad):
    data = read_geodata(collection(feature("Point", [15, 47]), bad, feature("Point", [16, 48])))
    assert [each.point for each in data.points] == [(47, 15), (48, 16)]
    assert data.warnings[0].startswith("Ein Objekt ist übergangen. Objekt 2: ")


def test_a_bad_hole_costs_only_itself():
    data = read_geodata(collection(feature("Polygon", [RINGS[0], [[15.6, 47.1]] * 4, RINGS[1]], name="Gebiet")))
    assert len(data.polygons[0].holes) == 1 and "Loch" in data.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        KML.replace("<Document>", '<Document xsi:schemaLocation="a b"><atom:author/>'),
        KML.replace("<![CDATA[Schöckl & Co]]>", "Sch&ouml;ckl & Co"),
        KML.replace("<![CDATA[Schöckl & Co]]>", "Sch&#246;ckl&nbsp;&amp;\x0bCo"),
        KML.replace("Placemark>", "kml:Placemark>").replace("<Folder>", "<Folder><!-- <Placemark> & -->"),
    ],
    ids=["undeclared prefixes", "bare ampersand", "entities", "prefixed"],
)
def test_sloppy_xml_is_read_as_it_is_meant(text):
    data = read_geodata(text.encode())
    assert ([each.name for each in data.points], data.warnings) == (["Schöckl & Co"], [])


def test_limits(monkeypatch):
    monkeypatch.setattr(geodata, "MAX_UNPACKED_MB", 1)
    with pytest.raises(InputError, match="entpackt"):
        read_geodata(zipped(KML + " " * 2**20))
    monkeypatch.setattr(shapes, "MAX_VERTICES", 5)
    with pytest.raises(InputError, match="vereinfachen"):
        read_geodata(GEOJSON)


def test_damage_is_read_or_refused():
    rng = random.Random(2)
    for content in FILES * 150:
        damaged = bytearray(content)
        damaged[rng.randrange(len(content))] = rng.randrange(256)
        with suppress(InputError):
            assert all(abs(each.point.lat) <= 90 for each in read_geodata(bytes(damaged)).points)
