"""Wirksame Höhe: effective antenna height and terrain roughness (BFV Anlage 3)."""

from pages.ui.frame import run_page
from pages.ui.height import comparison, inputs, page, view

run_page("height", inputs.inputs, page.results, view.report, comparison.side)
