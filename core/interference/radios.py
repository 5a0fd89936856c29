"""Entries as arrays: one radio for each fixed station, and one for each circle of mobiles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..antenna.pattern import codes_of, pattern_of
from ..cache import bounded_cache
from ..geodesy import Point
from ..hcm.pairs import HcmEnds
from ..lazy import cached_property
from ..methods import bfv
from ..methods.antenna_cuts import Pattern
from ..methods.hcm_places import nearest, whole_seconds
from ..scenario.entries import HORIZONTAL, VERTICAL, Entry
from ..text.emissions import bandwidth_hz, is_tetra
from ..units import FloatArray
from .register import Register, UnreadableRow

UNKNOWN_WIDTH_HZ = 25_000
_MOBILE_HEIGHT_M = 2
_NOWHERE = Point(math.nan, math.nan)


def network_key(name: str) -> str:
    """Names are compared without case or blanks."""
    return "".join(name.casefold().split())


def assumed_mobiles(base: Entry) -> Entry:
    """Those of a base station with a service radius."""
    tx_mhz = base.rx_frequency_mhz
    erp_w = base.mobile_erp_w or (bfv.max_mobile_erp_w(tx_mhz, _MOBILE_HEIGHT_M) if tx_mhz else None)
    figures = base.point, _MOBILE_HEIGHT_M, tx_mhz, base.frequency_mhz, base.emission, erp_w, base.name, base.network
    shared = {"shared": base.shared, "busy_minutes": base.busy_minutes, "status": base.status, "row": base.row}
    return Entry(*figures, polarisation=VERTICAL, radius_km=base.service_radius_km, **shared)  # type: ignore[arg-type]


def _stand_ins(row: UnreadableRow) -> list[Entry]:
    """Without a height, they count by their frequency and have no margin."""
    known = row.emission, None, row.name, row.network
    return [Entry(row.point or _NOWHERE, math.nan, mhz, mhz, *known, row=row.row) for mhz in row.frequencies_mhz]


@dataclass(frozen=True, eq=False)
class Radios:
    """Each array has a value for each of `entries`, in which a base station's mobiles stand by themselves."""

    entries: Sequence[Entry] = field(repr=False)
    ends: HcmEnds
    lat: FloatArray
    """Not rounded, as are `lon`, `height_m` and `ground_m`."""
    lon: FloatArray
    height_m: FloatArray
    ground_m: FloatArray
    tx_hz: FloatArray
    """NaN where it does not send."""
    rx_hz: FloatArray
    width_hz: FloatArray
    tetra: np.ndarray
    complete: np.ndarray
    """Its place, height and emission are known."""
    erp_dbw: FloatArray
    gain_dbd: FloatArray
    plane: np.ndarray
    """1 for horizontal, −1 for vertical, else 0."""
    continuous: np.ndarray
    shared: np.ndarray
    busy_minutes: FloatArray
    row: np.ndarray

    @classmethod
    def of(cls, entries: Sequence[Entry]) -> "Radios":
        entries = [*entries, *(assumed_mobiles(entry) for entry in entries if entry.service_radius_km)]
        columns = dict(zip(Entry._fields, zip(*entries, strict=True), strict=False))

        def numbers(name: str) -> FloatArray:
            return np.array(columns.get(name, ()), float)

        lat, lon = numbers("point").reshape(-1, 2).T
        height_m, radius_km, emissions = numbers("height_m"), numbers("radius_km"), columns.get("emission", ())
        ground_m = np.where(radius_km > 0, np.nan, numbers("ground_m"))
        width_hz, tetra = np.array(list(map(bandwidth_hz, emissions)), float), set(filter(is_tetra, set(emissions)))
        return cls(
            entries,
            HcmEnds(whole_seconds(lat), whole_seconds(lon), nearest(height_m), nearest(ground_m), radius_km),
            lat=lat,
            lon=lon,
            height_m=height_m,
            ground_m=ground_m,
            tx_hz=np.rint(1e6 * numbers("frequency_mhz")),
            rx_hz=np.rint(1e6 * numbers("rx_frequency_mhz")),
            width_hz=np.nan_to_num(width_hz, nan=UNKNOWN_WIDTH_HZ),
            tetra=np.array([emission in tetra for emission in emissions], bool),
            complete=~np.isnan(lat + height_m + width_hz),
            erp_dbw=10 * np.log10(numbers("erp_w")),
            gain_dbd=numbers("gain_dbd"),
            plane=np.array([{HORIZONTAL: 1, VERTICAL: -1}.get(p, 0) for p in columns.get("polarisation", ())], int),
            continuous=numbers("continuous") > 0,
            shared=numbers("shared") > 0,
            busy_minutes=numbers("busy_minutes"),
            row=numbers("row").astype(int),
        )

    def __len__(self) -> int:
        return len(self.entries)

    @cached_property
    def networks(self) -> tuple[dict[str, int], np.ndarray]:
        """A negative number for each named network, and each radio's; one without a name has its row's number."""
        numbers: dict[str, int] = {}
        keys = (network_key(entry.network) for entry in self.entries)
        named = np.array([numbers.setdefault(key, -1 - len(numbers)) if key else 0 for key in keys], int)
        return numbers, np.where(named < 0, named, self.row)

    @cached_property
    def _patterns(self) -> tuple[list[Pattern], np.ndarray, FloatArray]:
        """Patterns that differ in more than their aim; each radio's, or −1; its azimuth and elevation."""
        patterns: dict[object, tuple[int, Pattern]] = {}
        aimed: dict[int, tuple[int, float, float]] = {id(None): (-1, 0, 0)}
        for entry in self.entries:
            if (antenna := entry.antenna) and id(antenna) not in aimed:
                pattern = pattern_of(antenna)
                cuts = codes_of(antenna) or (antenna.erp_list_dbw if antenna.kind == "erp_list" else id(antenna))
                number, _ = patterns.setdefault(cuts, (len(patterns), pattern))
                aimed[id(antenna)] = (
                    -1 if antenna.kind == "omni" else number,
                    pattern.azimuth_deg,
                    pattern.elevation_deg,
                )
        found = np.array([aimed[id(entry.antenna)] for entry in self.entries], float).reshape(-1, 3)
        return [pattern for _, pattern in patterns.values()], found[:, 0].astype(int), found[:, 1:].T

    def pattern_loss_db(self, radios: np.ndarray, azimuth_deg: FloatArray, elevation_deg: FloatArray) -> FloatArray:
        """Of some radios, each towards a direction. NaN where a pattern needs an elevation that is unknown."""
        patterns, numbers, aims_deg = self._patterns
        loss_db, beamed = np.zeros(len(radios)), np.flatnonzero(numbers[radios] >= 0)
        beamed = beamed[np.argsort(numbers[radios[beamed]], kind="stable")]
        for group in np.split(beamed, np.flatnonzero(np.diff(numbers[radios[beamed]])) + 1) if beamed.size else ():
            towards, tilt = aims_deg[:, radios[group]]
            pattern = replace(patterns[numbers[radios[group[0]]]], azimuth_deg=towards, elevation_deg=tilt)
            loss_db[group] = pattern.loss_db(azimuth_deg[group], np.nan_to_num(elevation_deg[group]))
        loss_db[beamed[np.isnan(elevation_deg[beamed])]] = np.nan
        return loss_db


@bounded_cache(64, lambda radios: 300 * len(radios))
def radios_of(register: Register) -> Radios:
    """With a stand-in for each known frequency of an unreadable row."""
    return Radios.of([*register.entries, *(entry for row in register.unreadable for entry in _stand_ins(row))])
