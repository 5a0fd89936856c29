import csv
import io
import itertools
import math
import random

import numpy as np
import pytest
from affine import Affine
from pyproj import Transformer
from pytest import approx

from core.commands.cli import main
from core.errors import PlanningError, UnknownTerrainError
from core.files import saved
from core.geodesy import Point, course, destination, from_mercator, to_mercator
from core.link import compute_link
from core.link.compute import swapped
from core.link.corridor import PER_DEGREE, Setting, survey_grid
from core.link.outputs import changed
from core.link.reach import Fitness, relay_map
from core.link.relay import best_relay, equipping, placing, relay_sites
from core.link.route import compute_route
from core.scenario import LinkScenario, PaperProfile, Station
from core.terrain import Terrain, TerrainInfo
from core.terrain.practice import INFO, practice_terrain
from core.terrain.rasters import ArrayRaster
from tests.support.terrains import HOME, flat, heights, link_north, terrain_of

YAGI = {"kind": "codes", "pattern_h": "030EA10", "pattern_v": "025EA10", "gain_dbd": 9, "loss_db": 2}


def plain_losses_db(scenario, point, terrain):
    """Two links, each stated from scratch."""
    relay = Station(lat=point.lat, lon=point.lon, height_m=scenario.relay.height_m)
    same = {"frequency_mhz": scenario.frequency_mhz, "tangents": scenario.tangents}
    hops = LinkScenario(tx=scenario.tx, rx=relay, **same), LinkScenario(tx=relay, rx=scenario.rx, **same)
    return [compute_link(hop, terrain).system_loss_db for hop in hops]


def off_path_m(scenario, point):
    path, seen = course(scenario.tx.point, scenario.rx.point), course(scenario.tx.point, point)
    along_m = seen.distance_m * math.cos(math.radians(seen.azimuth_deg - path.azimuth_deg))
    foot = destination(scenario.tx.point, path.azimuth_deg, min(max(along_m, 0), path.distance_m))
    return course(foot, point).distance_m


def brute_force_db(scenario, terrain, rng):
    """The best of a 300 m grid with a random origin."""
    path, width_m = course(scenario.tx.point, scenario.rx.point), 1000 * scenario.relay.search_km
    best_db = math.inf
    for along_m in np.arange(-width_m + rng.uniform(0, 300), path.distance_m + width_m, 300):
        foot = destination(scenario.tx.point, path.azimuth_deg, along_m)
        for aside_m in np.arange(-width_m + rng.uniform(0, 300), width_m, 300):
            point = destination(foot, path.azimuth_deg + 90, aside_m)
            if off_path_m(scenario, point) <= width_m:
                best_db = min(best_db, max(plain_losses_db(scenario, point, terrain)))
    return best_db


def random_link(rng, start, length_m=8000, search_km=2):
    end = destination(start, rng.uniform(0, 360), length_m)
    antenna = rng.choice([{}, YAGI, YAGI | {"azimuth_deg": rng.uniform(0, 360)}])
    return LinkScenario(
        tx=Station(**start._asdict(), height_m=rng.uniform(5, 40), **antenna),
        rx=Station(**end._asdict(), height_m=rng.uniform(5, 40)),
        frequency_mhz=rng.choice([80, 160, 450, 920]),
        tangents=rng.choice(["obstacles", "profile", "deepest"]),
        relay={"search_km": search_km, "height_m": rng.choice([8, 15, 30])},
    )


def check_against_brute_force(scenario, terrain, rng):
    site = best_relay(scenario, terrain)
    assert [site.first_loss_db, site.second_loss_db] == approx(plain_losses_db(scenario, site.point, terrain))
    assert off_path_m(scenario, site.point) <= 1000 * scenario.relay.search_km
    assert site.greater_loss_db <= brute_force_db(scenario, terrain, rng)


@pytest.mark.parametrize("seed", range(4))
def test_no_point_of_a_300_m_grid_is_better(seed):
    rng = random.Random(seed)
    start = Point(rng.uniform(47.3, 47.8), rng.uniform(-20.5, -19.6))
    check_against_brute_force(random_link(rng, start), practice_terrain(), rng)


@pytest.mark.parametrize("seed", range(3))
def test_nor_in_the_alps(austria, seed):
    rng = random.Random(seed)
    check_against_brute_force(random_link(rng, Point(rng.uniform(47.2, 47.7), rng.uniform(13.5, 15))), austria, rng)


def test_nor_on_a_fine_projected_raster():
    def ridges(y, x):
        return 800 + 90 * np.sin(x / 310) * np.cos(y / 420) + 12 * np.sin(x / 23 + y / 31)

    x, y = Transformer.from_crs(4326, 32633, always_xy=True).transform(HOME.lon, HOME.lat)
    transform = Affine(10, 0, x - 5000, 0, -10, y + 5000)
    raster = ArrayRaster(heights(ridges, transform, 1000, 1000), transform, "EPSG:32633")
    rng = random.Random(5)
    terrain = Terrain(TerrainInfo("files", "fein", "fein", ""), [raster])
    check_against_brute_force(random_link(rng, HOME, 3000, 1.5), terrain, rng)


def test_in_free_space_the_relay_balances_the_hops():
    """6 dB more gain at one end lets its hop be twice as long, so 6667 m of 10 km: −152 + 76.478 + 173.064 − 6.02."""
    high = {"height_m": 300}
    site = best_relay(link_north(tx=high | {"gain_dbd": 6.0206}, rx=high, relay=high), flat())
    assert site.greater_loss_db == approx(91.52, abs=0.02)
    assert course(site.point, destination(HOME, 0, 6667)).distance_m < 150


def screening_error_db(seed, start, terrain):
    """Of 95 % of the hops."""
    rng = random.Random(seed)
    scenario = random_link(rng, start, 15_000, 3)
    grid = survey_grid(terrain, Setting.of(scenario, terrain))
    chosen = rng.sample(range(len(grid.places)), 60)
    single_db = [plain_losses_db(scenario, Point(*grid.places[index] / PER_DEGREE), terrain) for index in chosen]
    return np.percentile(abs(grid.losses_db(scenario)[:, chosen].T - single_db), 95)


@pytest.mark.parametrize("seed", range(6))
def test_the_screening_repeats_single_links_on_a_3_second_raster(austria, seed):
    assert screening_error_db(seed, Point(47.5, 14.5), austria) < 0.02


@pytest.mark.parametrize("seed", range(6))
def test_and_comes_close_on_one_that_it_must_resample(seed):
    assert screening_error_db(seed, Point(47.5, -20.1), practice_terrain()) < 0.2


def test_the_best_sites_are_apart_and_in_order():
    sites = relay_sites(random_link(random.Random(1), Point(47.5, -20.1), 12_000, 4), practice_terrain())
    assert len(sites) == 4
    assert all(course(a.point, b.point).distance_m >= 1500 for a, b in itertools.combinations(sites, 2))
    assert [site.greater_loss_db for site in sites] == sorted(site.greater_loss_db for site in sites)


def test_the_map_is_green_where_both_hops_reach_their_level():
    rng, terrain = random.Random(2), practice_terrain()
    ends = {"tx": {"lat": 47.5596, "lon": -20.3719, "height_m": 30}, "rx": {"lat": 47.68, "lon": -20.3, "height_m": 9}}
    scenario = LinkScenario(**ends, frequency_mhz=450, fade_margin_db=25, relay={"search_km": 4})
    reach = relay_map(scenario, terrain)
    (left, right), (bottom, top) = to_mercator(np.array(reach.box[::2]), np.array(reach.box[1::2]))
    rows, cols = reach.cells.shape
    for wanted, cells in ((True, reach.cells >= Fitness.SERVES), (False, reach.cells == Fitness.NEAR)):
        agreeing = 0
        for row, col in rng.sample(list(np.argwhere(cells)), 60):
            lat, lon = from_mercator(
                left + (right - left) * (col + 0.5) / cols, top + (bottom - top) * (row + 0.5) / rows
            )
            hops = compute_route(changed(scenario, {"relay.lat": float(lat), "relay.lon": float(lon)}), terrain)
            agreeing += all(hop.needed_power_w <= hop.max_power_w for hop in hops) == wanted
        assert agreeing >= 51  # a pixel's centre lies up to 33 m from the place that was computed


def test_unknown_ground_is_named_and_never_chosen():
    terrain = terrain_of(lambda lat, lon: np.where((abs(lat - 47.545) < 0.005) & (abs(lon - 13.5) < 0.01), np.nan, 500))
    scenario = link_north(relay={"search_km": 3})
    with pytest.raises(UnknownTerrainError):
        compute_link(scenario, terrain)
    site = best_relay(scenario, terrain)
    assert [site.first_loss_db, site.second_loss_db] == approx(plain_losses_db(scenario, site.point, terrain))
    assert any("des Suchgebiets fehlt Gelände" in warning for warning in site.warnings)
    assert (relay_map(scenario, terrain).cells == Fitness.UNKNOWN).any()
    with pytest.raises(UnknownTerrainError, match="Kein Ort"):
        best_relay(link_north(relay={"search_km": 0.3}), terrain)


def test_a_link_too_long_to_search_says_so():
    with pytest.raises(PlanningError, match="bis 300 km"):
        best_relay(link_north(400_000), flat())


def test_what_belongs_to_the_direct_path_or_the_receiver_stays_there():
    middle = destination(HOME, 0, 5000)
    relay = {"lat": middle.lat, "lon": middle.lon, "height_m": 100, "gain_dbd": 3, "loss_db": 1, "power_w": 0.05}
    paper = PaperProfile(distances_m=(0, 5000, 10_000), heights_m=(500, 2000, 500))
    scenario = link_north(relay=relay, attenuator_db=7, measured_loss_db=150, paper_profile=paper, power_w=0.1)
    free_db = -152 + 73.9794 + 173.0643 - 3 + 1
    for each, outputs_w in ((scenario, [0.1, 0.05]), (swapped(scenario), [0.05, 0.1])):
        hops = compute_route(each, flat())
        assert [hop.system_loss_db for hop in hops] == approx([free_db, free_db + 7], abs=1e-3)
        assert [hop.output_w for hop in hops] == outputs_w


def test_a_placed_relay_keeps_paragraph_10_and_travels_in_a_link():
    scenario = link_north(power_w=6, relay={"search_km": 1})
    placed = changed(scenario, placing(best_relay(scenario, flat()), scenario))
    assert (placed.power_w, placed.relay.power_w) == (0.1, 0.1)
    assert saved.from_link(saved.to_link(placed, INFO)).scenario == placed


@pytest.mark.parametrize(("relay", "message"), [({"lat": 47.5}, "Breite und Länge"), (HOME._asdict(), "selben Ort")])
def test_a_relay_needs_a_place_of_its_own(relay, message):
    with pytest.raises(ValueError, match=message):
        link_north(relay=relay)


def test_the_command_prints_a_site_whose_losses_link_repeats(shared, tmp_path, monkeypatch, capsys):
    def run(command, text):
        (tmp_path / "t.csv").write_text(text)
        assert main([command, str(tmp_path / "t.csv")]) == 0
        return list(csv.DictReader(io.StringIO(capsys.readouterr().out)))

    monkeypatch.setenv("FUNKPLANER_TERRAIN", str(shared / "terrain" / "austria.tif"))
    header = "tx_lat,tx_lon,tx_height_m,rx_lat,rx_lon,rx_height_m,frequency_mhz"
    (row,) = run("relay", f"{header},relay_height_m,search_km\n47.7185,13.6125,30,47.5845,13.5345,15,450,20,6\n")
    relay = f"{row['relay_lat']},{row['relay_lon']},20"
    hops = run("link", f"{header}\n47.7185,13.6125,30,{relay},450\n{relay},47.5845,13.5345,15,450\n")
    assert [hop["system_loss_db"] for hop in hops] == [row["first_loss_db"], row["second_loss_db"]]


def test_the_antennas_of_paragraph_13_move_no_site_and_replace_no_stated_ones():
    scenario = link_north(relay={"search_km": 1})
    bare, equipped = (best_relay(s, flat()) for s in (scenario, changed(scenario, equipping(scenario))))
    assert equipped.point == bare.point
    assert (equipped.first_loss_db, equipped.second_loss_db) == approx(
        (bare.first_loss_db - 9, bare.second_loss_db - 9)
    )
    assert not equipping(link_north(relay={"gain_dbd": 3})) and not equipping(link_north(frequency_mhz=500))
