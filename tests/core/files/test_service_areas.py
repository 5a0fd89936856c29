import json
import re

import numpy as np
import pytest
import shapely
from pytest import approx

from core.errors import InputError
from core.files.service_areas import read_service_area


def box(west, east, south=47.0, north=47.1):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def geojson(*geometries):
    features = [{"type": "Feature", "properties": {}, "geometry": {"type": t, "coordinates": c}} for t, c in geometries]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def areas(area):
    """In hundredths of a square degree."""
    return sorted(100 * shapely.Polygon(ring).area for ring in area.rings)


def test_a_kml_polygon_comes_back_as_latitude_and_longitude():
    corners = " ".join(f"{lon},{lat},0" for lon, lat in box(13, 13.1))
    kml = (
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><Polygon><outerBoundaryIs><LinearRing>'
        f"<coordinates>{corners}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"
    )
    area, remarks = read_service_area(kml.encode())
    assert (set(*area.rings), remarks) == ({(47, 13), (47, 13.1), (47.1, 13.1), (47.1, 13)}, [])


def test_overlapping_polygons_are_united_and_what_is_left_out_is_named():
    content = geojson(("Polygon", [box(13, 13.2)]), ("Polygon", [box(13.1, 13.3)]), ("Point", [13, 47]))
    area, remarks = read_service_area(content)
    assert areas(area) == approx([3])
    assert "2 Flächen" in remarks[0] and "Punkte und Linien" in remarks[1]


def test_holes_and_exclaves_stay():
    parts = [[box(13, 13.3, 46.9, 47.2), box(13.1, 13.2)], [box(14, 14.2)]]
    assert areas(read_service_area(geojson(("MultiPolygon", parts)))[0]) == approx([1, 2, 9])


def test_a_closed_line_counts_if_there_is_no_polygon():
    area, remarks = read_service_area(geojson(("LineString", box(13, 13.1))))
    assert (areas(area), remarks) == (approx([1]), [])


def test_a_long_edge_is_thinned_and_says_by_how_much():
    angles = np.linspace(0, 2 * np.pi, 20_000)
    radii = 0.1 + 0.002 * np.sin(400 * angles)
    ring = np.column_stack([13 + radii * np.cos(angles), 47 + radii * np.sin(angles)])
    area, (remark,) = read_service_area(geojson(("Polygon", [ring.tolist()])))
    assert len(*area.rings) <= 500 and "vereinfacht" in remark
    assert areas(area) == approx([np.pi], rel=0.04)


@pytest.mark.parametrize(
    "geometry", [("Point", [13, 47]), ("LineString", box(13, 13.1)[:-1]), ("Polygon", [box(13, 13.1, 47, 47)])]
)
def test_a_file_without_an_area_is_refused(geometry):
    with pytest.raises(InputError, match=r"Fläche|Ecken"):
        read_service_area(geojson(geometry))


@pytest.mark.parametrize("plots", [1, 30, 400])
def test_no_plot_is_thinned_away_and_the_stated_distance_holds(plots):
    random = np.random.default_rng(plots)
    angles = np.linspace(0, 2 * np.pi, 1500, endpoint=False)
    radii = 0.1 + random.uniform(0, 0.004, angles.size)
    rings = [np.column_stack([13 + radii * np.cos(angles), 47 + radii * np.sin(angles)]).tolist()]
    rings += [
        box(lon, lon + 3e-4, lat, lat + 2e-4) for lon, lat in random.uniform((13.2, 47), (13.6, 47.3), (plots, 2))
    ]
    area, remarks = read_service_area(geojson(("MultiPolygon", [[ring] for ring in rings])))
    metres = np.array([111_200, 75_840])  # at 47° N
    kept = shapely.union_all([shapely.make_valid(shapely.Polygon(ring * metres)) for ring in area.rings])
    drawn = shapely.union_all([shapely.Polygon(np.fliplr(ring) * metres) for ring in rings])
    stated_m = int(re.sub(r"\D", "", remarks[-1].partition("bis zu")[2]))
    for one, other in ((drawn, kept), (kept, drawn)):
        assert shapely.distance(shapely.points(shapely.get_coordinates(one)), other).max() <= stated_m + 2


@pytest.mark.parametrize(
    "ring", [box(14, 14.1, 47, 47), [[14, 47], [14.1, 47], [14.2, 47], [14, 47]], [], [[14, 47], ["", ""]]]
)
def test_a_collapsed_part_is_named_and_costs_no_other(ring):
    area, remarks = read_service_area(geojson(("MultiPolygon", [[box(13, 13.1)], [ring]])))
    assert areas(area) == approx([1]) and "übergangen" in remarks[0]


def test_a_ring_that_crosses_itself_keeps_both_halves_and_is_named():
    area, (remark,) = read_service_area(geojson(("Polygon", [[[13, 47], [13.2, 47.2], [13.2, 47], [13, 47.2]]])))
    assert areas(area) == approx([1, 1]) and "kreuzt sich selbst" in remark
