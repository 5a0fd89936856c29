"""The states that a form has been in, for undo and redo."""

import json
import zlib
from typing import Any

MAX_STEPS = 100
MAX_BYTES = 2**19


class History:
    """States are JSON values, kept packed. Each has a `note` beside it, which does not tell states apart."""

    def __init__(self) -> None:
        self._states: list[tuple[bytes, Any]] = []
        self._now = -1

    def record(self, state: Any, note: Any) -> None:
        """A state other than the present one ends what could be redone."""
        packed = zlib.compress(json.dumps(state).encode(), 1)
        if self._states and packed == self._states[self._now][0]:
            return
        self._states[self._now + 1 :] = [(packed, note)]
        while len(self._states) > MAX_STEPS + 1 or (len(self._states) > 2 and self.size_bytes > MAX_BYTES):
            del self._states[0]
        self._now = len(self._states) - 1

    @property
    def size_bytes(self) -> int:
        return sum(len(packed) for packed, _ in self._states)

    def can_go(self, step: int) -> bool:
        return 0 <= self._now + step < len(self._states)

    def go(self, step: int) -> tuple[Any, Any]:
        """The state and its note."""
        self._now += step * self.can_go(step)
        packed, note = self._states[self._now]
        return json.loads(zlib.decompress(packed)), note
