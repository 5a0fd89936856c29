"""The start page: what Funkplaner does, which terrain is in use, examples, and a short guide."""

import streamlit as st

from core import __version__
from core.explanation import DISCLAIMER
from core.files.examples import examples
from pages.ui import frame, markup, terrain_choice
from pages.ui.navigation import PAGES, navigation, open_link, open_page
from pages.ui.workspace import keep

QUESTIONS = {
    "link": (
        "Wie groß ist die Systemdämpfung einer Funkstrecke, wie hoch muss der Mast sein, und welche "
        "Leistung erlaubt § 10?"
    ),
    "broadcast": (
        "Welche Feldstärke erreicht ein UKW- oder TV-Sender, welche E.R.P. braucht er, und welche Orte versorgt er?"
    ),
    "height": (
        "Wie hoch wirkt eine Antenne in jede Richtung, wie weit reicht und stört sie, und welche E.R.P. erlaubt § 11?"
    ),
}
GUIDE = """
1. **Seite wählen.** Sie öffnet mit einem Beispiel und rechnet nach jeder Eingabe neu (Eingabetaste).
2. **Standort setzen:** Ort suchen, Marke auf der Karte ziehen oder Koordinaten eintippen, etwa `47,1989`,
   `47°11′56″ N` oder `47N1156`. Standorte der anderen Seiten stehen oben in der Ortssuche.
3. **Ergebnis lesen.** Oben steht die Antwort. Unter dem Bild folgen Hinweise, Beurteilung und der **Rechenweg**.
4. **Weitergeben.** *Link teilen* und *Datei* halten alle Eingaben fest. *Bericht* ist druckfertig für den Akt;
   Antragsteller und Geschäftszahl stehen links unten unter *Akt*.
5. **Viele Fälle** rechnet der Reiter *Liste* aus einer Excel- oder CSV-Tabelle; dort liegt auch die Vorlage.
"""

frame.begin(has_sidebar=False)
st.set_page_config("Funkplaner")
top = navigation()
open_link(None)
terrain = frame.terrain_or_stop()
with top:
    st.html(terrain_choice.badge(terrain), width="content")
    keep()

st.title("Funkplaner", anchor=False)
st.write("Funkstrecken, Rundfunkversorgung und Basisstationen im Gelände planen, mit nachprüfbarem Rechenweg.")
for column, (page, info) in zip(st.columns(3, border=True), PAGES.items(), strict=True):
    with column:
        st.page_link(info.script, label=f"**{info.label}**", icon=info.icon)
        st.write(QUESTIONS[page])
        st.html(markup.caption("Beispiele:"))
        with st.container(horizontal=True, gap="xsmall"):
            for title, scenario in examples(page, terrain).items():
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
