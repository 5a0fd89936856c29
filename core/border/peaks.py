"""The highest fields towards one neighbour, against the limit."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Literal

from ..explanation import keeps_limit
from ..geodesy import Point
from ..hcm.path import HcmPath
from ..lazy import cached_property
from ..units import db_to_power
from .search import LineField

Answer = Literal["yes", "no", "open"]


@dataclass(frozen=True)
class Peak:
    """The highest field on some stretches, or at the range beyond them, against the limit."""

    lines: tuple[LineField, ...]
    power_w: float
    erp_dbw: float
    limit_dbuv_m: float

    @property
    def path(self) -> HcmPath | None:
        """To the highest known field."""
        return max(self.lines, key=attrgetter("field_dbuv_m")).highest

    @property
    def doubtful_path(self) -> HcmPath | None:
        """The path over unknown ground with the highest bound."""
        return max(self.lines, key=attrgetter("bound_dbuv_m")).most_doubtful

    @property
    def point(self) -> Point | None:
        return self.path.rx.place if self.path else None

    @property
    def field_dbuv_m(self) -> float | None:
        return self.path.field_dbuv_m + self.erp_dbw if self.path else None

    @property
    def at_most_dbuv_m(self) -> float:
        """The highest of all fields and bounds; −∞ where no point counts."""
        return max(max(line.field_dbuv_m, line.bound_dbuv_m) for line in self.lines) + self.erp_dbw

    @property
    def incomplete(self) -> bool:
        """Whether a bound lies above the highest known field."""
        return self.at_most_dbuv_m > (-math.inf if self.field_dbuv_m is None else self.field_dbuv_m)

    @property
    def bounded_for_pattern(self) -> bool:
        """Whether the bound that counts stands for a path that would be known without a pattern."""
        return bool(self.incomplete and self.doubtful_path and self.doubtful_path.lacks_only_elevation)

    @property
    def kept(self) -> bool | None:
        if self.field_dbuv_m is not None and not keeps_limit(self.limit_dbuv_m - self.field_dbuv_m):
            return False
        return keeps_limit(self.limit_dbuv_m - self.at_most_dbuv_m) or None

    @property
    def margin_db(self) -> float | None:
        """What is certain: the least reserve if the limit is kept, the least excess if not, None if that is open."""
        decisive = self.at_most_dbuv_m if self.kept else None if self.kept is None else self.field_dbuv_m
        return None if decisive is None or math.isinf(decisive) else self.limit_dbuv_m - decisive

    @property
    def max_power_w(self) -> float:
        """The highest output at which all fields and bounds keep the limit."""
        return self.power_w * db_to_power(self.limit_dbuv_m - self.at_most_dbuv_m)

    @property
    def most_power_w(self) -> float:
        """Above it, a known field exceeds the limit."""
        known = self.field_dbuv_m
        return math.inf if known is None else self.power_w * db_to_power(self.limit_dbuv_m - known)


@dataclass(frozen=True)
class Neighbour:
    """`code` is its ISO code in capitals, `distance_km` that from the station's centre to its nearest stretch."""

    code: str
    name: str
    distance_km: float
    at_border: Peak
    search_range: Callable[[bool], Peak] = field(repr=False, compare=False)
    """Its argument says whether the known paths suffice."""

    @cached_property
    def at_range(self) -> Peak:
        """It takes as long again, so it is searched only when asked for."""
        return self.search_range(False)

    @property
    def range_field_dbuv_m(self) -> float | None:
        """The highest known field beyond the border. Where no coordination is needed, no bound is sought for it."""
        return (self.search_range(True) if self.at_border.kept else self.at_range).field_dbuv_m

    @property
    def coordination(self) -> Answer:
        return "open" if self.at_border.kept is None else "no" if self.at_border.kept else "yes"

    @property
    def range_kept(self) -> Answer:
        """The range binds only towards a neighbour that needs coordination."""
        if self.at_border.kept or self.at_range.kept:
            return "yes"
        return "open" if None in (self.at_border.kept, self.at_range.kept) else "no"

    @property
    def uncoordinated_power_w(self) -> float:
        return self.at_border.max_power_w
