"""What the office has configured, as this browser tab uses it."""

from core.commands.office import configured_office
from core.office import Office
from core.terrain import Terrain


def tab_office(terrain: Terrain) -> Office:
    return configured_office()
