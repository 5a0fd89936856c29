import numpy as np
from affine import Affine

from core.terrain.compiled import interpolate
from core.terrain.lattice import Lattice
from core.terrain.rasters import ArrayRaster


def lattice_of(heights_m):
    return Lattice(ArrayRaster(heights_m.astype(np.float32), Affine(0.001, 0, 14, 0, -0.001, 48)))


def test_a_plane_stays_a_plane_across_blocks():
    rows, cols = np.mgrid[:1100, :1100]
    row, col = np.random.default_rng(1).uniform(0, 1099, (2, 5000))
    assert np.allclose(interpolate(lattice_of(2 * rows + 3 * cols), row, col), 2 * row + 3 * col, atol=0.01)


def test_maps_and_single_paths_agree_on_holes_edges_and_samples():
    rng = np.random.default_rng(2)
    lattice = lattice_of(np.where(rng.random((600, 1025)) < 0.05, np.nan, rng.uniform(0, 3000, (600, 1025))))
    row, col = (
        rng.choice([-2, -1, 0, 7, 511, 512, 599, 600, 1023, 1024, 1026], 20_000)
        + rng.choice([0, -1e-9, 1e-9, -1e-6, 0.3], 20_000)
        for _ in range(2)
    )
    expected_m = lattice.interpolate(row, col)
    assert 0.2 < np.isnan(expected_m).mean() < 0.8
    assert np.allclose(interpolate(lattice, row, col), expected_m, atol=0.001, equal_nan=True)
