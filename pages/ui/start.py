"""The start page without an application: what Funkplaner does, examples, a short guide and the terrain in use."""

import streamlit as st

from core import __version__
from core.explanation import DISCLAIMER
from core.files.examples import application_examples, examples
from core.scenario.application import Application
from core.terrain import Terrain

from . import markup, terrain_choice
from .application.enquiry import begin_enquiry
from .navigation import PAGES, load, open_page
from .previews import show_preview
from .sharing import open_file
from .workspace import workspace

_QUESTIONS = {
    "link": "Trägt die Funkstrecke, welche Leistung ist erlaubt, und hilft sonst ein Mast oder ein Relais?",
    "broadcast": "Welche Orte versorgt ein UKW- oder TV-Sender, und welche E.R.P. braucht er dafür?",
    "height": "Welche Leistung darf eine Basisstation haben, und muss sie mit dem Ausland koordiniert werden?",
}
_GUIDE = """
1. **Bild anklicken.** Die Seite öffnet mit ihrem Beispiel und rechnet nach jeder Eingabe neu (Eingabetaste).
2. **Standort setzen:** Ort suchen, Marke auf der Karte ziehen oder Koordinaten eintippen, etwa `47,1989`,
   `47°11′56″ N` oder UTM.
3. **Ergebnis lesen.** Oben steht die Antwort; reicht etwas nicht, folgt, was ginge. Unter dem Bild stehen
   Hinweise, Beurteilung und der **Rechenweg**.
4. **Vergleichen.** *Als A merken* hält den Stand fest; die Pfeile daneben nehmen jede Änderung zurück.
5. **Weitergeben.** *Link teilen* und *Datei* halten alle Eingaben fest. *Bericht* ist druckfertig;
   die Geschäftszahl steht bei den Eingaben unter *Akt*.
6. **Viele Fälle** rechnet der Reiter *Liste* aus einer Excel- oder CSV-Tabelle; dort liegt auch die Vorlage.
"""


def _applications(terrain: Terrain) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.button("Neuer Antrag", on_click=begin_enquiry, args=(terrain,), type="primary", icon=":material/add:")
        for title, application in application_examples(terrain).items():
            st.button(title, f"application:{title}", "Ein Antrag als Beispiel", load, (application,), {"example": True})
        if closed := workspace().forms.get(Application.page):
            st.button("Letzter Antrag", on_click=setattr, args=(closed, "closed", False))
        with st.popover("Datei", icon=":material/folder_open:"):
            open_file()


def show_start(terrain: Terrain) -> None:
    st.html(f"<style>{markup.asset('start.css')}</style>")
    offered = {page: examples(page, terrain) for page in PAGES}
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Funkplaner", anchor=False)
        _applications(terrain)
    st.write("Funkstrecken, Rundfunkversorgung und Basisstationen im Gelände planen, mit nachprüfbarem Rechenweg.")
    pictures = []
    for column, (page, info) in zip(st.columns(3, border=True), PAGES.items(), strict=True):
        found = offered[page]
        with column:
            st.page_link(info.script, label=f"**{info.label}**", icon=info.icon)
            with st.container(key=f"preview-{page}"):
                first, description = next(iter(found.values())), f"Beispiel öffnen: {info.label}"
                pictures.append((st.empty(), first, description))
                pictures[-1][0].html('<p class="fp-preview fp-caption">Das Bild wird berechnet …</p>')
                if st.button(description, key=f"open-{page}"):
                    open_page(first, example=True)
            st.write(_QUESTIONS[page])
            with st.container(horizontal=True, gap="xsmall"):
                for title, scenario in found.items():
                    if st.button(title, key=f"{page}:{title}"):
                        open_page(scenario, example=True)

    guide, ground = st.columns([3, 2], gap="large")
    with guide:
        st.subheader("Kurzanleitung", anchor=False)
        st.markdown(_GUIDE)
        st.html(
            markup.caption(f"Funkplaner {__version__}. {DISCLAIMER} BFV: Betriebsfunkverordnung, BGBl. II Nr. 12/2012.")
        )
    with ground:
        st.subheader("Gelände", anchor=False)
        terrain_choice.chooser(terrain)

    for place, scenario, description in pictures:  # last, so that nothing waits for a map
        with place.container():
            show_preview(scenario, terrain, description)
