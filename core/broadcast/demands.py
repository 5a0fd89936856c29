"""A share of some people or cells that is to be served, and the margin by which it is."""

from typing import NamedTuple

import numpy as np

from ..units import FloatArray


class Demand(NamedTuple):
    """Groups with a weight and a margin each, which is NaN without a known field."""

    weights: FloatArray
    margins_db: FloatArray
    share_pct: float = 100

    @classmethod
    def of_point(cls, margin_db: float | None) -> "Demand":
        return cls(np.ones(1), np.array([margin_db], float))

    @property
    def deciding(self) -> int:
        """The index of the last group that is needed."""
        order = np.argsort(-self.margins_db)  # NaN comes last
        reached = np.cumsum(self.weights[order])
        return int(order[np.searchsorted(reached, reached[-1] * self.share_pct / 100 * (1 - 1e-12))])

    @property
    def margin_db(self) -> float | None:
        """By how much every field could fall and still serve the share. None if it takes groups without a field."""
        last_db = float(self.margins_db[self.deciding])
        return None if np.isnan(last_db) else last_db

    def left_to(self, alone: "Demand") -> "Demand":
        """What one transmitter, whose own margins are `alone`, has to add: the groups that are served need nothing."""
        return self._replace(margins_db=np.where(self.margins_db >= 0, np.inf, alone.margins_db))
