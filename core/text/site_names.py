"""Which of a list's columns, or of a GIS object's attributes, names the site."""

import re
from functools import lru_cache

_SITE = (
    "standorts?|stations?|sites?|funkst(ellen?|ation)?|sende(r|stelle|anlagen?)?|anlagen?|transmitter|gipfel|berg|summit"
    "|peak|mountain|mast|tower|objekt|object|punkt|point|waypoint|wpt|location|peilstellen?|relais|repeater"
)
_PLACE = "orts?|place|ortschaft|town|city"
_NAME = "nam(en?)?|bez(eichnung)?|benennung"
_OTHERS = (
    "associat|region|land|country|staat|state|provin|bezirk|district|gemeinde|programm|betreiber|operator|owner|inhaber"
    "|antragst|firm|kunde|user|bearbeit|datei|file|layer|folder|netz|network|antenn|typ|art$|vorname|nachname|kontakt"
    "|h(ö|oe)he|sort|port|nr$|nummer|id$|code"
)
_RANKS = tuple(
    map(
        re.compile,
        (
            f"^({_SITE})({_NAME})$|^({_NAME})(de[rs]|of|ofthe)?({_SITE})(es)?$",
            "^name$",
            f"^(funkst)?({_SITE}|{_NAME})$|^name(de|deutsch)$",
            "^(titel|title|label|beschriftung)$",
            f"^({_PLACE})({_NAME})?$",
            f"^(?!.*({_OTHERS})).*(name|bezeichnung|standort|gipfel|sender|station|site|location)",
            "kennung|rufzeichen|callsign",
        ),
    )
)
_ABOUT_OTHERS = re.compile(_OTHERS)
UNTOLD = len(_RANKS)
"""The rank of a title that says nothing of a name. One that is about something else ranks after it."""


@lru_cache(1024)
def name_rank(title: str) -> int:
    """0 for a title that surely names the site, and more for each less likely kind."""
    key = re.sub(r"[\W\d_]+", "", title[:60].casefold())
    rank = next((rank for rank, pattern in enumerate(_RANKS) if pattern.search(key)), UNTOLD)
    return rank + 1 if rank == UNTOLD and _ABOUT_OTHERS.search(key) else rank


def name_in(properties: dict[str, str]) -> str:
    """The value of the attribute that names an object best; nothing if none does."""
    best = min((key for key, value in properties.items() if value), key=name_rank, default="")
    return properties[best] if name_rank(best) < UNTOLD else ""
