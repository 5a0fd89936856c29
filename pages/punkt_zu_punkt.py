"""Punkt-zu-Punkt: a link's system loss over a terrain section (BFV Anlage 2)."""

from pages.ui.frame import run_page
from pages.ui.link import page as link_page
from pages.ui.link import view as link_view

run_page("link", link_page.inputs, link_page.results, link_view.report)
