"""Heights of the ground, and where they come from."""

from .model import Terrain, TerrainInfo
from .sources import open_terrain

__all__ = ["Terrain", "TerrainInfo", "open_terrain"]
