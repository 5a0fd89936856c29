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

    def register_on(self, terrain: Terrain) -> FoundRegister:
        if self.practice_register and not terrain.info.real:
            return self.practice_register()
        return self.register() if callable(self.register) else self.register
