"""The command `sites`: a site list as it is read."""

from ..files.spreadsheets import Value
from ..places.gazetteer import SiteList

HEADER = "name", "lat", "lon", "district", "ground_m", "warnings", "error"


def site_rows(found: SiteList) -> list[list[Value]]:
    """A row for each site, and in its place one with the `error` for each row of a table that is left out."""
    rows: list[tuple[int, list[Value]]] = [
        (row.before, [row.name, None, None, "", None, "", row.cause]) for row in found.skipped
    ]
    rows += [
        (index, [site.name, *site.point, site.district, site.ground_m, site.remark, ""])
        for index, site in enumerate(found.sites)
    ]
    return [row for _, row in sorted(rows, key=lambda pair: pair[0])]
