"""Wirksame Höhe: effective antenna height and terrain roughness (BFV Anlage 3)."""

from pages.ui.frame import run_page
from pages.ui.height import page as height_page
from pages.ui.height import view as height_view

run_page("height", height_page.inputs, height_page.results, height_view.report)
