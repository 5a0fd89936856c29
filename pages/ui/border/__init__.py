"""§ 8 on a page and in a report, for base stations, mobiles and the ends of a link."""

from .tab import border_tab
from .view import border_parts

__all__ = ["border_parts", "border_tab"]
