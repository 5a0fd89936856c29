"""Rundfunk E.R.P.: FM and TV field strength, needed E.R.P. and coverage maps (Kathrein)."""

from pages.ui.broadcast import inputs, page, view
from pages.ui.frame import run_page

run_page("broadcast", inputs.inputs, page.results, view.report)
