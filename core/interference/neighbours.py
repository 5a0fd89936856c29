"""A register's row as it may be shown. Nothing else hands a row's name or place to a page, a report or a file."""

from typing import NamedTuple

import numpy as np

from ..geodesy import Point
from ..methods.hcm_places import course, moved
from ..text.numbers import exact, german
from .pairs import Cause, Neighbourhood, Pairs, Standing

_COMPASS = "N", "NO", "O", "SO", "S", "SW", "W", "NW"
_NEAR_KM = 5
_WHY = {
    Cause.SAME_AREA: "im selben Gebiet",
    Cause.GROUND: "Gelände fehlt",
    Cause.FIGURE: "Angabe fehlt",
    Cause.BAND: "außerhalb der Bänder des § 8",
}


class Way(NamedTuple):
    """The gravest pair with a row in one direction. `pair` is its index, and `second_db` the direction's least."""

    pair: int
    margin_db: float
    cause: Cause
    second_db: float | None

    @property
    def negative(self) -> bool:
        return self.margin_db < 0 and self.cause is not Cause.GROUND

    @property
    def text(self) -> str:
        if self.cause is Cause.NONE:
            return german(self.margin_db, 2 if abs(self.margin_db) < 0.05 else 1, "dB", signed=True)
        if self.cause is Cause.GROUND and self.margin_db >= 0:
            return f"≥ {german(self.margin_db, 1, 'dB', signed=True)}"
        return _WHY[self.cause]


class Neighbour(NamedTuple):
    """Of a confidential register it has no name and no remark, and `place` is rebuilt from the rough `whereabouts`."""

    row: int
    standing: Standing
    frequencies_mhz: tuple[float, ...]
    whereabouts: str = ""
    place: Point | None = None
    name: str = ""
    remark: str = ""
    radius_km: float = 0
    caused: Way | None = None
    suffered: Way | None = None
    shares: bool = False
    """It loads the same shared frequency."""
    protected: bool = True
    site: Point | None = None
    """The own place from which `whereabouts` count."""

    @property
    def title(self) -> str:
        return f"Zeile {self.row}" + (f" ({self.name})" if self.name else "")

    @property
    def frequencies(self) -> str:
        return " / ".join(map(exact, self.frequencies_mhz)) or "unbekannt"

    @property
    def ways(self) -> list[Way]:
        return [way for way in (self.caused, self.suffered) if way]

    @property
    def second_db(self) -> float | None:
        return min((way.second_db for way in self.ways if way.second_db is not None), default=None)

    @property
    def label(self) -> str:
        if self.standing is Standing.CLEAR and (self.shares or not self.protected):
            return "Mitbenutzer" if self.shares else "ohne Schutz"
        return ("verträglich", "zweifelhaft", "offen", "Konflikt")[self.standing]


def _whereabouts(site: Point, place: Point, *, rough: bool) -> tuple[str, Point]:
    distance_km, azimuth_deg = map(float, course(site, place))
    eighth = round(azimuth_deg / 45) % 8
    if not rough:
        return ("unter 100 m" if distance_km < 0.1 else f"{german(distance_km, 1, 'km')} {_COMPASS[eighth]}"), place
    if distance_km < _NEAR_KM:
        return f"unter {german(_NEAR_KM, 0, 'km')}", site
    step_km = 5 if distance_km < 30 else 10
    rough_km = step_km * round(distance_km / step_km)
    return f"etwa {german(rough_km, 0, 'km')} {_COMPASS[eighth]}", Point(
        *map(float, moved(site, 45 * eighth, rough_km))
    )


def _way(pairs: Pairs, at: np.ndarray) -> Way | None:
    """`at` are pairs in the order of their gravity."""
    if not at.size:
        return None
    seconds_db = pairs.second_db[at][~np.isnan(pairs.second_db[at]) & (pairs.protected[at] == pairs.protected[at[0]])]
    second_db = float(seconds_db.min()) if seconds_db.size else None
    return Way(int(at[0]), float(pairs.margin_db[at[0]]), Cause(pairs.cause[at[0]]), second_db)


def neighbours_of(around: Neighbourhood, pairs: Pairs, standings: dict[int, Standing], most: int) -> list[Neighbour]:
    """The gravest rows, of equals those with the least margin first."""
    others, hidden, rows = around.others, around.register.confidential, around.others.row[pairs.other]
    shares, grades = ~pairs.protected & pairs.same_channel & pairs.negative, pairs.standing
    severity_db = np.nan_to_num(pairs.margin_db, nan=0.0, neginf=-1e9)
    order = np.lexsort((rows, severity_db, ~pairs.protected, np.where(grades > 1, -grades, 0)))
    by_gravity = np.lexsort((rows, np.fmin(severity_db, pairs.second_db), ~pairs.protected, ~shares, -grades))
    listed = sorted(
        dict.fromkeys(rows[by_gravity].tolist() + around.blind_rows), key=lambda row: -standings.get(row, 0)
    )
    unreadable = {row.row: row for row in around.register.unreadable}
    several_sites, found = len({own.point for own in around.own.entries if not own.radius_km}) > 1, []
    for row in listed[:most]:
        at, fault = order[rows[order] == row], unreadable.get(row)
        remarks = [f"Nicht lesbar: {fault.reason}"] if fault else []
        standing = standings.get(row, Standing.CLEAR)
        if not at.size:
            assert fault
            shown = {"remark": "Nicht lesbar."} if hidden else {"remark": remarks[0], "name": fault.name}
            found.append(Neighbour(row, standing, ())._replace(**shown))  # type: ignore[arg-type]
            continue
        entry, radios = others.entries[pairs.other[at[0]]], np.flatnonzero(others.row == row)
        frequencies_hz = np.column_stack([others.tx_hz[radios], others.rx_hz[radios]]).ravel()
        frequencies_mhz = tuple(dict.fromkeys((frequencies_hz[~np.isnan(frequencies_hz)] / 1e6).tolist()))
        ways = {"caused": _way(pairs, at[pairs.caused[at]]), "suffered": _way(pairs, at[~pairs.caused[at]])}
        each = Neighbour(row, standing, frequencies_mhz, caused=ways["caused"], suffered=ways["suffered"])
        each = each._replace(shares=bool(shares[at].any()), protected=bool(pairs.protected[at].any()))
        if not np.isnan(entry.point.lat):
            own = around.own.entries[pairs.own[at[0]] if several_sites else 0]
            whereabouts, place = _whereabouts(own.point, entry.point, rough=hidden)
            whereabouts += f" ab {own.name}" if several_sites and own.name else ""
            each = each._replace(whereabouts=whereabouts, place=place, site=own.point)
        if hidden:
            found.append(each._replace(remark="Nicht lesbar." if fault else ""))
            continue
        base = others.entries[radios[0]]
        remarks += [f"Status: {base.status}."] if base.status else []
        remarks += [*base.remarks, *([] if base.emission or fault else ["Die Aussendung fehlt."])]
        name = ", ".join(filter(None, (base.name, base.network)))
        found.append(
            each._replace(name=name, remark=" ".join(remarks), radius_km=float(others.ends.radius_km[radios].max()))
        )
    return found
