"""Our own decisions where the sources are silent or unclear. Each stands beside its method; docs/ gives the reasons."""

from typing import NamedTuple


class Reading(NamedTuple):
    value: str
