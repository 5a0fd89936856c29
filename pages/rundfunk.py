"""Rundfunk E.R.P.: FM and TV field strength, needed E.R.P. and coverage maps (Kathrein)."""

from pages.ui.frame import run_page
from pages.ui.views import broadcast_inputs, broadcast_page, broadcast_view

run_page("broadcast", broadcast_inputs.inputs, broadcast_page.results, broadcast_view.report)
