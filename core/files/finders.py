"""The office's list of direction finders, for § 7 BFV."""

from functools import lru_cache

from ..errors import PlanningError
from ..places.gazetteer import NamedSite, SiteList
from ..procedure import Finders, UnsureFinders
from ..settings import settings
from ..terrain import practice
from ..text.coordinates import swapped_onto
from ..text.grids import near_austria
from .site_lists import stored_site_list


def _doubt(site: NamedSite) -> str:
    if swapped_onto(site.point, near_austria):
        return "Bei mindestens einem Eintrag sind Breite und Länge wohl vertauscht."
    if not (near_austria(site.point) or practice.holds(site.point)):
        return "Mindestens ein Eintrag liegt weit außerhalb Österreichs."
    if site.remark:
        return "Mindestens ein Standort ist zu ungenau oder nicht eindeutig angegeben."
    return ""


@lru_cache(1)
def _finders(found: SiteList) -> Finders:
    sure = tuple(site.point for site in found.sites if not _doubt(site))
    doubts = dict.fromkeys(filter(None, [*found.doubts, *map(_doubt, found.sites)]))
    return UnsureFinders(" ".join(doubts), sure) if doubts else list(sure)


def office_finders() -> Finders:
    """What FUNKPLANER_DIRECTION_FINDERS names. The reader's own messages quote cells, which are not public here."""
    if not (path := settings().direction_finders):
        return None
    try:
        return _finders(stored_site_list(path, "Peilstellen"))
    except PlanningError:
        if not path.is_file():
            return UnsureFinders("Die Datei gibt es nicht.")
        return UnsureFinders("Die Datei ist nicht lesbar oder enthält keinen Punkt mit lesbarem Standort.")
