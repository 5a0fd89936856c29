"""The tab "Verträglichkeit", and its part of a report."""

from .channels import channel_search
from .tab import compatibility_tab
from .view import compatibility_parts

__all__ = ["channel_search", "compatibility_parts", "compatibility_tab"]
