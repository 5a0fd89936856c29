"""Punkt-zu-Punkt: a link's system loss over a terrain section (BFV Anlage 2)."""

from pages.ui.application.report import application_report
from pages.ui.frame import run_page
from pages.ui.link import comparison, inputs, page, report

run_page("link", inputs.inputs, page.results, report.report, comparison.side, application_report)
