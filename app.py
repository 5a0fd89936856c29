"""The start page: what Funkplaner does, which terrain is in use, examples, and a short guide."""

import streamlit as st

from core import __version__
from core.explanation import DISCLAIMER
from core.files.examples import examples
from pages.ui import frame, markup, terrain_choice
from pages.ui.navigation import PAGES, navigation, open_link, open_page
from pages.ui.previews import show_preview
from pages.ui.workspace import keep

QUESTIONS = {
    "link": "Trägt die Funkstrecke, welche Leistung ist erlaubt, und hilft sonst ein Mast oder ein Relais?",
    "broadcast": "Welche Orte versorgt ein UKW- oder TV-Sender, und welche E.R.P. braucht er dafür?",
    "height": "Welche Leistung darf eine Basisstation haben, und muss sie mit dem Ausland koordiniert werden?",
}
GUIDE = """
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

frame.begin(has_sidebar=False)
st.set_page_config("Funkplaner")
st.html(f"<style>{markup.asset('start.css')}</style>")
top = navigation()
open_link(None)
terrain = frame.terrain_or_stop()
with terrain_choice.faults_shown():
    offered = {page: examples(page, terrain) for page in PAGES}
with top:
    st.html(terrain_choice.badge(terrain), width="content")
    keep()

st.title("Funkplaner", anchor=False)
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
        st.write(QUESTIONS[page])
        with st.container(horizontal=True, gap="xsmall"):
            for title, scenario in found.items():
                if st.button(title, key=f"{page}:{title}"):
                    open_page(scenario, example=True)

guide, ground = st.columns([3, 2], gap="large")
with guide:
    st.subheader("Kurzanleitung", anchor=False)
    st.markdown(GUIDE)
    st.html(
        markup.caption(f"Funkplaner {__version__}. {DISCLAIMER} BFV: Betriebsfunkverordnung, BGBl. II Nr. 12/2012.")
    )
with ground:
    st.subheader("Gelände", anchor=False)
    terrain_choice.chooser(terrain)

for place, scenario, description in pictures:  # last, so that nothing waits for a map
    with place.container():
        show_preview(scenario, terrain, description)
