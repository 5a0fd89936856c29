"""Wirksame Höhe: effective antenna height and terrain roughness (BFV Anlage 3)."""

from pages.ui.application.report import application_report
from pages.ui.frame import run_page
from pages.ui.height import comparison, inputs, page, report

run_page("height", inputs.inputs, page.results, report.report, comparison.side, application_report)
