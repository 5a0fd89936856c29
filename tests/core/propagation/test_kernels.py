import numpy as np
import pytest
from pytest import approx

from core import propagation
from core.coverage.kernels import project
from core.geodesy import Point, destination
from core.methods.anlage2 import Section
from core.propagation.paths import Paths, path_to
from core.terrain import profiles
from core.terrain.practice import practice_terrain
from tests.support.transmitters import case


@pytest.mark.parametrize(("height_m", "frequency_mhz"), [(15, 100), (120, 450), (900, 80), (900, 2000)])
def test_the_kernel_gives_the_single_path_s_loss_at_every_sample(height_m, frequency_mhz):
    site = Point(47.5596, -20.3719)
    for azimuth_deg in (0, 70, 160, 300):
        profile = profiles.radial(practice_terrain(), site, azimuth_deg, 40_100)
        ground_m, antenna_m = profile.ground_m, profile.ground_m[0] + height_m
        paths = Paths(site, height_m, antenna_m, float(frequency_mhz), 10.0, 40_000, "diffraction", 50)
        losses_db, slopes = propagation.MODELS[paths.model].along_radials(paths)(ground_m[None].astype("float32"))
        for end in range(2, len(ground_m)):
            section = Section(
                profile.x_m[: end + 1], ground_m[: end + 1], antenna_m, ground_m[end] + 10, frequency_mhz * 1e6
            )
            obstacle = section.obstacle()
            assert losses_db[0, end] == approx(obstacle.loss_db if obstacle else 0, abs=0.005)
            assert np.degrees(np.arctan(slopes[0, end])) == approx(section.elevations_deg(obstacle)[0], abs=0.001)


@pytest.mark.parametrize("model", ["table", "curves"])
@pytest.mark.parametrize(("height_m", "frequency_mhz", "radius_km"), [(15, 100, 70), (400, 600, 70), (80, 100, 12)])
def test_the_height_kernels_give_the_single_path_s_field(model, height_m, frequency_mhz, radius_km):
    site = Point(47.5596, -20.3719)
    transmitter = case(site, height_m=height_m, frequency_mhz=frequency_mhz, model=model)
    for azimuth_deg in (70, 130):
        ground_m = profiles.radial(practice_terrain(), site, azimuth_deg, radius_km * 1000 + 100).ground_m
        paths = Paths(site, height_m, ground_m[0] + height_m, frequency_mhz, 10.0, radius_km * 1000, model, 50)
        losses_db = propagation.MODELS[paths.model].along_radials(paths)(ground_m[None].astype("float32"))[0][0]
        for end in (n for n in (*range(3, 700, 29), 9, 10, 99, 100, 150, 151, 500, 501) if n < len(ground_m)):
            single = path_to(transmitter, destination(site, azimuth_deg, end * 100), practice_terrain())
            assert 106.9 - 20 * np.log10(end / 10) - losses_db[end] == approx(
                propagation.MODELS[model].field_dbuv_m(single), abs=0.05
            )


def test_a_shadow_s_edge_is_carried_onto_cells_without_overshoot():
    polar_db = np.tile(np.array([0, 0, 0, 40, 40, 50, 60, 70, np.nan], np.float32), (4, 1))
    distance_km = np.array([[0.15, 0.225, 0.25, 0.275, 0.35, 0.525, 0.65, 0.75]], np.float32)
    loss_db, elevation = np.empty_like(distance_km), np.zeros(distance_km.shape, np.int16)
    project(distance_km, np.zeros_like(distance_km), polar_db, np.zeros(polar_db.shape, np.int16), loss_db, elevation)
    # 3 t² − 2 t³ between two levels, a line on an even slope, and level where the next sample is unknown.
    assert loss_db[0] == approx([0, 6.25, 20, 33.75, 40, 52.5, 66.25, np.nan], abs=1e-3, nan_ok=True)
