"""Rundfunk E.R.P.: FM and TV field strength, needed E.R.P. and coverage maps."""

from pages.ui.broadcast import comparison, inputs, page, report
from pages.ui.frame import run_page

run_page("broadcast", inputs.inputs, page.results, report.report, comparison.side)
