"""What an office has configured, and a verdict depends on."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .interference.register import FoundRegister, Register
from .procedure import Finders
from .terrain import Terrain


@dataclass(frozen=True)
class Office:
    """Every assessment requires one; `Office()` has nothing configured. The border goes with the terrain."""

    finders: Finders = None
    population: Path | None = None
    register: FoundRegister | Callable[[], FoundRegister] = None
    """The other stations, or a function that reads them when they are first needed."""
    practice_register: Callable[[], Register] | None = None
    """It takes their place on the practice terrain."""
    transmitters: Register | str | None = None
    """The operator's list of FM transmitters, or why it cannot be read. A user may upload another."""
    uploaded_transmitters: Register | str | None = None

    def readable_register(self, terrain: Terrain) -> Register | None:
        """The one that a link or file names. That of the practice terrain goes with its terrain."""
        found = self.register_on(terrain) if terrain.info.real or not self.practice_register else None
        return found if isinstance(found, Register) else None

    def register_on(self, terrain: Terrain) -> FoundRegister:
        if self.practice_register and not terrain.info.real:
            return self.practice_register()
        return self.register() if callable(self.register) else self.register
