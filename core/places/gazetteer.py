"""Find a site by its name, in site lists and among the places, however it is spelled."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

import numpy as np

from ..errors import TerrainError
from ..geodesy import Box, Point, course
from ..terrain.model import Terrain
from ..text.numbers import german
from .listed import Place, places

_SHORT_FORMS = {"st": "sankt", "wr": "wiener", "gr": "gross", "kl": "klein", "hl": "heilig"}
_EXACT, _START, _WORDS, _INSIDE, _WITH_REST = range(5)
_NEARBY_KM = 15
_TOWN_POPULATION = 1500
_COMPASS = "nörd", "nordöst", "öst", "südöst", "süd", "südwest", "west", "nordwest"
_MOST_NAMES_FOR_TYPOS = 5000


class NamedSite(NamedTuple):
    """`kind` is a word such as "Berg"; `aliases` are further names that it is found by.

    `remark` says why its position is in doubt.
    """

    name: str
    point: Point
    district: str = ""
    ground_m: float | None = None
    kind: str = ""
    aliases: str = ""
    remark: str = ""


class SkippedRow(NamedTuple):
    """A table's row without a readable position. It stood before the site with the index `before`."""

    before: int
    name: str
    cause: str


def words_of(text: str) -> list[str]:
    """Lower case, without accents; ö, oe and o are one letter."""
    text = text.casefold()
    if not text.isascii():
        text = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return re.findall(r"[^\W_]+", re.sub("(?<=[aou])e", "", text))


def _key(text: str) -> str:
    return " ".join(_SHORT_FORMS.get(word, word) for word in words_of(text))


class SiteList:
    """`source` names it to the user. `warnings` say what its file held and was not read, or is in doubt.

    `doubts` say the same without quoting the file, for a list that is secret.
    """

    def __init__(
        self,
        source: str,
        sites: Iterable[NamedSite],
        warnings: Iterable[str] = (),
        doubts: Iterable[str] = (),
        skipped: Iterable[SkippedRow] = (),
    ) -> None:
        self.source, self.sites, self.skipped = source, tuple(sites), tuple(skipped)
        self.warnings, self.doubts = tuple(warnings), tuple(doubts)
        self._names = [_key(site.name) for site in self.sites]
        self._texts = [
            f"{name.replace(' ', '')} {_key(f'{site.district} {site.aliases}')}"
            for name, site in zip(self._names, self.sites, strict=True)
        ]
        self._lat, self._lon = np.array([site.point for site in self.sites], float).reshape(-1, 2).T
        self.size_bytes = 600 * (len(self.sites) + len(self.skipped)) + 4 * sum(map(len, self._texts))

    def within(self, box: Box, limit: int) -> list[NamedSite]:
        """Those nearest to the middle first."""
        north_deg = self._lat - (box.south + box.north) / 2
        east_deg = (self._lon - (box.west + box.east) / 2 + 180) % 360 - 180
        inside = (abs(north_deg) <= (box.north - box.south) / 2) & (abs(east_deg) <= (box.east - box.west) / 2)
        off_deg = np.hypot(north_deg, east_deg * math.cos(math.radians(box.south)))[inside]
        return [self.sites[index] for index in np.flatnonzero(inside)[off_deg.argsort(kind="stable")[:limit]]]

    def matches(self, query: str) -> list[tuple[int, NamedSite]]:
        """The matches with how well each fits, the best first. Among equals the list's order holds."""
        typed, whole = words_of(query), _key(query)
        forms = [(word, _SHORT_FORMS.get(word, word)) for word in typed]
        if not typed:
            return []
        longest, in_full = max(forms, key=lambda pair: len(pair[0]))
        found = []
        for index in [index for index, text in enumerate(self._texts) if longest in text or in_full in text]:
            name = self._names[index]
            joined, words = name.replace(" ", ""), name.split()
            if joined == whole.replace(" ", ""):
                grade = _EXACT
            elif joined.startswith("".join(typed)) or name.startswith(whole):
                grade = _START
            elif _begin(forms, words):
                grade = _WORDS
            elif len(longest) > 2 and all(word in joined for word in typed):
                grade = _INSIDE
            elif _begin(forms, words + self._texts[index].split()) and _begin(
                forms[:1], words + _key(self.sites[index].aliases).split()
            ):
                grade = _WITH_REST
            else:
                continue
            found.append((grade, self.sites[index]))
        return sorted(found, key=lambda match: match[0])

    def similar(self, query: str) -> list[NamedSite]:
        names = self._names if len(self._names) <= _MOST_NAMES_FOR_TYPOS else []
        close = get_close_matches(_key(query), dict.fromkeys(names), 4, 0.78)
        return [site for each in close for name, site in zip(names, self.sites, strict=True) if name == each]


def _begin(forms: list[tuple[str, str]], words: list[str]) -> bool:
    return all(any(word.startswith(either) for word in words) for either in forms)


def _region(place: Place) -> str:
    if not place.district:
        return place.state
    return place.state if place.state == "Wien" else f"Bezirk {place.district}, {place.state}"


def _is_town(place: Place) -> bool:
    return bool(place.district) and (place.population or 0) >= _TOWN_POPULATION


@cache
def _place_list(*, real: bool) -> SiteList:
    namesakes = Counter((place.name, place.district) for place in places(real=real))

    def region(place: Place) -> str:
        vague = not place.district or (namesakes[place.name, place.district] > 1 and not _is_town(place))
        return (real and vague and _near_town(place.point)) or _region(place)

    return SiteList("", (NamedSite(place.name, place.point, region(place)) for place in places(real=real)))


@cache
def _towns() -> SiteList:
    towns = filter(_is_town, places(real=True))
    return SiteList("", (NamedSite(town.name, town.point, _region(town)) for town in towns))


def _near_town(point: Point) -> str:
    """The district in brackets is the town's, which need not be the point's."""
    for town in _towns().within(Box(point.lat - 0.2, point.lon - 0.3, point.lat + 0.2, point.lon + 0.3), 1):
        if (way := course(town.point, point)).distance_m < 1000 * _NEARBY_KM:
            side = "bei" if way.distance_m < 2000 else f"{_COMPASS[round(way.azimuth_deg / 45) % 8]}lich von"
            return f"{side} {town.name} ({town.district})"
    return ""


class Hit(NamedTuple):
    """`detail` tells namesakes apart; `source` is the site list's name, or empty for a place."""

    site: NamedSite
    detail: str
    source: str


class Found(NamedTuple):
    hits: list[Hit]
    more: int = 0
    only_similar: bool = False
    plain: bool = False
    """There is one hit, and no doubt that it is meant."""


def describe(site: NamedSite, source: str, terrain: Terrain) -> Hit:
    region = site.district or _near_town(site.point)
    try:
        model_m = float(terrain.sample(np.array([site.point.lat]), np.array([site.point.lon]))[0])
    except TerrainError:  # the page says so once the site is taken
        model_m = math.nan
    if not math.isnan(model_m):
        ground = german(model_m, 0, "m")
    else:
        ground = "Gelände unbekannt" if site.ground_m is None else f"{german(site.ground_m, 0, 'm')} laut Liste"
    return Hit(site, " · ".join(filter(None, (site.kind, ground, region))), source)


def _is_plain(query: str, grade: int, site: NamedSite, source: str, *, real: bool) -> bool:
    """Its whole name is typed. A village also needs its district, as many share their name with a distant summit."""
    if grade == _WITH_REST:
        return _key(query).startswith(f"{_key(site.name)} ")
    towns = (place.point for place in places(real=real) if (place.population or 0) >= _TOWN_POPULATION)
    return grade == _EXACT and (bool(source) or site.point in towns)


def find_sites(query: str, lists: Sequence[SiteList], terrain: Terrain, limit: int = 6) -> Found:
    """The lists' sites come before the places, but crowd out no place of exactly that name."""
    query, everything = query[:100], [*lists, _place_list(real=terrain.info.real)]
    matches = [(grade, site, each.source) for each in everything for grade, site in each.matches(query)]
    if any(grade == _EXACT for grade, _, _ in matches):  # "St Pölten" is no "St…" in the district St. Pölten
        matches = [match for match in matches if match[0] != _WITH_REST]
    matches.sort(key=lambda match: (match[0] == _WITH_REST, not match[2], match[0]))
    twins = [site for grade, site, source in matches[:50] if source and grade == _EXACT]
    matches = [
        (grade, site, source)
        for grade, site, source in matches
        if source or grade != _EXACT or not any(course(site.point, twin.point).distance_m < 30 for twin in twins)
    ]
    exact = [index for index, (grade, _, source) in enumerate(matches) if grade == _EXACT and not source][: limit // 3]
    chosen = list(dict.fromkeys([*exact, *range(min(limit, len(matches)))]))[:limit]
    shown = [matches[index][1:] for index in sorted(chosen)]
    if not shown:
        shown = [(site, each.source) for each in everything for site in each.similar(query)][:limit]
    hits = [describe(site, source, terrain) for site, source in shown]
    plain = len(matches) == 1 and _is_plain(query, *matches[0], real=terrain.info.real)
    return Found(hits, max(0, len(matches) - limit), bool(hits and not matches), plain)
