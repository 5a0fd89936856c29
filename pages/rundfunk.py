"""Rundfunk E.R.P.: FM and TV field strength, needed E.R.P. and coverage maps (Kathrein)."""

from pages.ui.broadcast import inputs as broadcast_inputs
from pages.ui.broadcast import page as broadcast_page
from pages.ui.broadcast import view as broadcast_view
from pages.ui.frame import run_page

run_page("broadcast", broadcast_inputs.inputs, broadcast_page.results, broadcast_view.report)
