"""The office's list of direction finders, for § 7 BFV."""

from ..errors import InputError, PlanningError
from ..procedure import Finders
from ..settings import settings
from .site_lists import stored_site_list


def office_finders() -> Finders:
    """What FUNKPLANER_DIRECTION_FINDERS names. The reader's own messages quote cells, which are not public here."""
    if not (path := settings().direction_finders):
        return None
    try:
        found = stored_site_list(path, "Peilstellen")
    except PlanningError:
        return InputError("Bitte Pfad und Format von FUNKPLANER_DIRECTION_FINDERS prüfen.")
    if found.skipped:
        return InputError(f"Bei {found.skipped} ihrer Einträge fehlt ein lesbarer Standort.")
    return [site.point for site in found.sites]
