"""P.1812 as a model: its kernels, maps, Rechenweg and inputs."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx

from core.coverage import compute_coverage
from core.errors import UnknownTerrainError
from core.geodesy import Point, destination, travel
from core.methods import p1812
from core.propagation import MODELS
from core.propagation.p1812 import AUSTRIAN_CLIMATE, FREE_SPACE_NEARBY, NO_COVER, losses_on, predict_along
from core.propagation.p1812_steps import MECHANISMS, field_step, loss_steps
from core.propagation.paths import Paths, path_to
from core.scenario import CoverageCase
from core.scenario.record import problems
from tests.support.agreement import differences_db
from tests.support.calculator import calculate
from tests.support.profiles import random_conditions, random_profile
from tests.support.terrains import HOME, flat, terrain_of

MODEL = MODELS["p1812"]
PATSCHERKOFEL = Point(47.2086, 11.4606)


def case(point=HOME, **fields):
    defaults = {"height_m": 50, "frequency_mhz": 100, "erp_w": 1000, "radius_km": 10, "model": "p1812"}
    return CoverageCase(lat=point.lat, lon=point.lon, **defaults | fields)


def radial_of(ground_m, tx_height_m, rx_height_m, given):
    """The field of 1 kW and the elevation in mrad at every sample."""
    antenna_m, radius_m = ground_m[0] + tx_height_m, (len(ground_m) - 2) * 100
    paths = Paths(HOME, tx_height_m, antenna_m, given.frequency_ghz * 1000, rx_height_m, radius_m, "p1812", given)
    loss_db, slope = MODEL.along_radials(paths)(ground_m[None].astype("float32"))
    distances_km = np.arange(len(ground_m)).clip(1) / 10
    return 20 * np.log10(7e6 / 1000 / distances_km) + 30 - loss_db[0], 1000 * np.arctan(slope[0])


def assert_kernel_agrees(ground_m, tx_height_m, rx_height_m, given, ends):
    fields, elevations = radial_of(ground_m, tx_height_m, rx_height_m, given)
    for end in ends:
        single = predict_along(
            np.arange(end + 1) * 100.0, ground_m[: end + 1], tx_height_m, rx_height_m, HOME.lat, given
        )
        # In line of sight the kernel guesses the horizon for ducting, which has a weight of 1 % there.
        assert fields[end] == approx(single.field_dbuv_m(30), abs=0.2 if single.horizons.line_of_sight else 0.02), end
        assert elevations[end] == approx(single.horizons.tx_mrad, abs=0.01)


def test_the_kernels_give_the_single_path_s_field_with_every_option():
    rng = np.random.default_rng(11)
    for _ in range(60):
        ground_m, heights_m = random_profile(rng, 2001).astype("float32").astype(float), 10 ** rng.uniform(0, 3, 2)
        ends = np.geomspace(4, 2001, 20).astype(int)
        assert_kernel_agrees(ground_m, *heights_m, random_conditions(rng), ends)


@pytest.mark.parametrize("time_pct", [1, 50])
@pytest.mark.parametrize(("tx_height_m", "rx_height_m"), [(0, 1), (30, 10), (3000, 1), (1, 1000)])
def test_the_kernels_hold_on_a_smooth_sea(time_pct, tx_height_m, rx_height_m):
    for given in (p1812.Conditions(0.03, time_pct, vertical=True), p1812.Conditions(6, time_pct)):
        assert_kernel_agrees(np.zeros(2002), tx_height_m, rx_height_m, given, [1, 2, *range(4, 2002, 111)])


def test_the_kernels_do_not_overflow_between_the_highest_walls():
    ground_m = np.where(np.arange(2002) % 100, 9000.0, -500)
    for given in (p1812.Conditions(0.03, 1), p1812.Conditions(6)):
        assert_kernel_agrees(ground_m, 10, 1, given, range(100, 2002, 100))


@pytest.mark.parametrize(
    "options",
    [
        {"time_pct": 50, "radius_km": 60},
        {"time_pct": 1, "radius_km": 60},
        {"time_pct": 7.5, "frequency_mhz": 200, "clutter_m": 15, "rx_height_m": 1.5, "location_pct": 95},
        {"frequency_mhz": 3600, "rx_height_m": 1.5},
        {"frequency_mhz": 3600, "rx_height_m": 1.5, "clutter_m": 15},
        {"frequency_mhz": 40, "polarisation": "vertical", "location_pct": 70, "location_sigma_db": 5.5, "delta_n": 60},
        {"frequency_mhz": 600, "kind": "beam", "beamwidth_v_deg": 8, "azimuth_deg": 330, "elevation_deg": -6},
    ],
    ids=["median", "rare", "cover", "microwave", "microwave in cover", "vertical", "pattern"],
)
def test_cells_agree_with_single_paths_around_the_patscherkofel(austria, options):
    found = list(differences_db(case(PATSCHERKOFEL, **{"radius_km": 30} | options), austria, 300))
    assert np.median(found) <= 0.5
    assert np.percentile(found, 90) <= 2.5


@pytest.mark.parametrize("gap", [1, 2, 57])
def test_a_radial_is_unknown_from_its_first_gap_on(gap):
    ground_m = np.where(np.arange(100) == gap, np.nan, 500)
    for time_pct in (1, 50):
        fields = radial_of(ground_m, 30, 10, p1812.Conditions(0.1, time_pct))[0]
        assert np.isnan(fields[gap:]).all() and np.isfinite(fields[1:gap]).all()


def test_a_path_over_unknown_ground_has_no_result():
    terrain = terrain_of(lambda lat, lon: np.where(abs(lat - 47.66) < 0.001, np.nan, 500))
    with pytest.raises(UnknownTerrainError, match="unbekannt"):
        path_to(case(), destination(HOME, 0, 19_500), terrain)


def test_a_stated_ground_height_counts_in_map_and_path():
    terrain, stated = terrain_of(lambda lat, lon: 500), case(ground_m=700)
    coverage = compute_coverage([stated], terrain)
    path = path_to(stated, destination(HOME, 45, 8000), terrain)
    assert losses_on(path).path.tx_m == 750
    assert coverage.field_dbuv_m[coverage.grid.cell_at(*travel(HOME, 45, 8000))] == approx(
        MODEL.field_dbuv_m(path), abs=0.2
    )


def test_the_pattern_counts_towards_the_horizon():
    """A wall 1000 m over the antenna at 2 km is seen at 26.6°, and the receiver behind it at about 0°."""
    wall = destination(HOME, 0, 2000).lat
    terrain = terrain_of(lambda lat, lon: np.where((lat > wall - 0.002) & (lat < wall + 0.01), 1550, 500))
    plain, level, raised = (
        MODEL.field_dbuv_m(path_to(case(**antenna), destination(HOME, 0, 9000), terrain))
        for antenna in ({}, *({"kind": "beam", "beamwidth_v_deg": 20, "elevation_deg": up} for up in (0, 28)))
    )
    assert plain - raised < 0.5 and plain - level > 10


def test_a_short_path_has_four_steps_and_rests_on_its_reading():
    near, beyond = (path_to(case(), destination(HOME, 0, distance_m), flat()) for distance_m in (120, 260))
    assert len(losses_on(near).path.x_km) == len(losses_on(beyond).path.x_km) == 5
    assert MODEL.readings(near) == [FREE_SPACE_NEARBY] and MODEL.readings(beyond) == [NO_COVER, AUSTRIAN_CLIMATE]


def test_a_location_percentage_without_effect_is_named():
    def warned(**fields):
        return any("keine Wirkung" in text for text in compute_coverage([case(radius_km=1, **fields)], flat()).warnings)

    assert warned(location_pct=95) and warned(location_pct=95, clutter_m=10, rx_height_m=20)
    assert not (warned() or warned(location_pct=95, rx_height_m=3) or warned(location_pct=95, location_sigma_db=5.5))


def test_a_pocket_calculator_reproduces_every_step():
    rng, ruling = np.random.default_rng(5), set()
    for _ in range(120):
        ground_m, given = random_profile(rng, int(10 ** rng.uniform(0.4, 3.5))), random_conditions(rng)
        given = replace(given, frequency_ghz=round(given.frequency_ghz, 4))
        losses = predict_along(np.arange(len(ground_m)) * 99.0, ground_m, *10 ** rng.uniform(0, 2.5, 2), 47, given)
        steps = [*loss_steps(losses), field_step(losses, 33.3, 1.234)]
        for step in steps:
            if step.inserted and "=" not in step.inserted:
                assert calculate(step.inserted) == approx(calculate(step.result.split("\u00a0")[0]), 1e-5, 0.011), step
        ruling |= {name for name in MECHANISMS.values() for step in steps if f"maßgeblich ist {name}" in step.title}
    assert ruling == set(MECHANISMS.values())


@pytest.mark.parametrize("model", ["table", "diffraction", "curves"])
@pytest.mark.parametrize(("field", "value", "words"), [("frequency_mhz", 2001, "30 bis 2000"), ("time_pct", 5, "10 %")])
def test_only_p1812_takes_the_wider_range(model, field, value, words):
    wide = case(**{field: value})
    with pytest.raises(ValidationError) as refusal:
        wide.replace(model=model)
    assert words in problems(refusal.value)[field]
    path = path_to(wide, destination(HOME, 0, 5000), flat())
    assert (MODELS[model].field_dbuv_m(path) is not None) == MODELS[model].covers(wide)
    assert not MODELS["curves"].covers(wide) and not MODELS["curves"].steps(path)
