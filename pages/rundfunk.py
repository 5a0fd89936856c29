"""Rundfunk E.R.P.: FM and TV field strength, needed E.R.P. and coverage maps."""

from pages.ui.broadcast import comparison, inputs, page, view
from pages.ui.frame import run_page

run_page("broadcast", inputs.inputs, page.results, view.report, comparison.side)
