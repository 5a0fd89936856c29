"""The start page: an open application, the questions for a new one, or else the way in."""

import streamlit as st

from core.scenario.application import Application, Enquiry
from pages.ui import frame, members, terrain_choice
from pages.ui.application.enquiry import show_enquiry
from pages.ui.application.page import show_application
from pages.ui.help import show_help
from pages.ui.navigation import follow_go_to, navigation, open_link
from pages.ui.start import show_start
from pages.ui.workspace import keep, workspace

frame.begin()
st.set_page_config("Funkplaner")
follow_go_to(Application.page)
top = navigation()
open_link(Application.page)
terrain = frame.terrain_or_stop()
members.follow_members()
with terrain_choice.faults_shown():
    if whole := members.application_form():
        show_application(whole, terrain, top)
    else:
        with top:
            st.html(terrain_choice.badge(terrain), width="content")
            show_help(real=terrain.info.real)
            keep()
        if enquiry := workspace().forms.get(Enquiry.page):
            show_enquiry(enquiry, terrain)
        else:
            show_start(terrain)
