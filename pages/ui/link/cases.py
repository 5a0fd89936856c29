"""The list tab: each link with its verdict, or for a long list only Anlage 2 and § 10."""

from core.commands.link import LINK
from core.commands.link_border import LINK_BORDER
from core.files.examples import examples
from core.terrain import Terrain

from ..lists import ListKind, list_tab

_MOST_JUDGED_UNASKED = 500
_KINDS = (
    ListKind(LINK_BORDER, "Mit Beurteilung wie auf dieser Seite"),
    ListKind(
        LINK,
        "Ohne Beurteilung: nur Anlage 2 und § 10 (schnell)",
        claims=lambda cases: len(cases) > _MOST_JUDGED_UNASKED,
    ),
)


def cases_tab(terrain: Terrain) -> None:
    list_tab("link", _KINDS, terrain, lambda: examples("link", terrain).values())
