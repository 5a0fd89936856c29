"""The help: two walk-throughs, what each outcome means, and the terms. A test follows their steps."""

from typing import NamedTuple

import streamlit as st


class Do(NamedTuple):
    """A click on what has that label, or with `value` an entry into it. `then` says what follows."""

    label: str
    value: str = ""
    then: str = ""

    @property
    def markdown(self) -> str:
        return f"**{self.label}**" + (f": `{self.value}`." if self.value else " anklicken.") + f" {self.then}"


def taxi_walk(place: str) -> list[Do]:
    return [
        Do("Neuer Antrag", then="Er steht auf der Startseite."),
        Do("Antragsteller", "Taxi Beispiel"),
        Do("Ort suchen", place, "Die Eingabetaste übernimmt den Treffer."),
        Do("Fahrzeuge", "25"),
        Do("Vorschlag rechnen", then="Oben steht nun, ob das Netz bewilligt werden kann, was es versorgt und kostet."),
        Do("Zum Feld", then="So führt jede Zeile unter „Noch zu tun“ zu ihrer Eingabe."),
        Do("Bericht", then="Blatt 1 wird unterschrieben; der Anhang lässt sich vor dem Drucken abwählen."),
    ]


def resort_walk(valley: str, summit: str, lift: str) -> list[Do]:
    return [
        Do("Neuer Antrag"),
        Do("Ort suchen", valley),
        Do("Band", "70 cm (406 bis 470 MHz)"),
        Do("Handfunkgeräte", "40"),
        Do("Digital (DMR)"),
        Do("Vorschlag rechnen"),
        Do(
            "Weiterer Standort: Ort oder Koordinaten",
            summit,
            "Das ist die Bergstation; ein Klick auf die Karte tut es auch.",
        ),
        Do("Basisstation hier"),
        Do("Strecke von hier nach …", valley),
        Do("Muss versorgt sein: Ort oder Koordinaten", lift, "Unter der Karte steht, ob dort beide Wege tragen."),
        Do("Öffnen", then="Jeder Teil hat seine Seite, mit Abhilfen und Rechenweg. „Antrag“ führt zurück."),
    ]


WALKS = {
    True: {
        "Taxi": taxi_walk("Leoben"),
        "Skigebiet": resort_walk("Sankt Georgen ob Murau", "47,06; 14,058", "47,083; 14,066"),
    },
    False: {
        "Taxi": taxi_walk("Bad Übingen"),
        "Skigebiet": resort_walk("Bad Übingen", "47,4638; -20,0406", "47,48; -20,01"),
    },
}
"""For real ground, and for the practice terrain."""
_OUTCOMES = """
| Ergebnis | heißt | Nächster Schritt |
|---|---|---|
| grün, eingehalten | Alles Geprüfte passt. | Bericht drucken und unterschreiben. |
| gelb, zu koordinieren | Das Feld reicht ins Ausland; keine Ablehnung. | Koordinierung beantragen. Das dauert länger. |
| gelb, offen | Eine Angabe ist zweifelhaft, oder es fehlt Gelände. | Angabe berichtigen oder Gelände ergänzen. |
| rot, nicht eingehalten | Eine Grenze ist überschritten. | Unter „So ginge es“ eine Abhilfe anklicken. |
| blau, nicht beurteilt | Die BFV gilt hier nicht, oder die Leistung fehlt. | Frequenz, Ort und Leistung prüfen. |
"""
_TERMS = """
- **BFV:** die Betriebsfunkverordnung, nach der die Behörde den Antrag prüft.
- **Senderleistung:** was das Gerät abgibt, vor Kabel und Antenne.
- **E.R.P.:** die abgestrahlte Leistung, also die Senderleistung mit Antennengewinn und Kabelverlust.
- **dB, dBd:** 3 dB sind das Doppelte; dBd ist der Gewinn gegenüber einem Dipol.
- **Reserve:** um wie viel eine Grenze eingehalten ist; mit Minus, um wie viel sie verfehlt wird.
- **Wirksame Höhe:** die Höhe der Antenne über dem mittleren Gelände; je größer, desto weniger Leistung ist erlaubt.
- **Systemdämpfung:** was auf einer Strecke zwischen Sender und Empfänger verloren geht.
- **Beide Wege:** Ein Gerät muss die Basisstation hören und von ihr gehört werden.
- **Aussendung:** Bandbreite und Sendeart, etwa 11K0F3E für analoge Sprache und 7K60FXE für DMR.
- **Gemeinschaftsfrequenz:** wird mit anderen geteilt und kostet ein Viertel der Exklusivfrequenz.
- **Belegungszeit:** die Minuten, die das Netz in der stärksten Stunde sendet.
- **Koordinierung:** die Abstimmung der Frequenz mit dem Nachbarstaat.
- **Register:** die Liste fremder Funkstellen, gegen die eine Frequenz geprüft wird.
"""


def show_help(*, real: bool) -> None:
    """The button, and once it is open its content, with places of the terrain in use."""
    with (menu := st.popover("Hilfe", icon=":material/help:", key="help", on_change="rerun")):
        if menu.open:
            with st.container(width=620):
                walks = {
                    f"Beispiel {title}": "\n".join(
                        f"{number}. {step.markdown}" for number, step in enumerate(walk, start=1)
                    )
                    for title, walk in WALKS[real].items()
                }
                parts = walks | {"Ergebnisse": _OUTCOMES, "Begriffe": _TERMS}
                for tab, text in zip(st.tabs(list(parts)), parts.values(), strict=True):
                    tab.markdown(text)
